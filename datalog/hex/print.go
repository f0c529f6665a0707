package hex

import (
	"fmt"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/layout"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// Options adjust [Print].
type Options struct {
	// Base, if set, is the IRI that file IRIs are written relative to.
	Base string
}

// Print returns p as text. [Parse] reads it back as p, but for comments,
// origins and the prefixes: those that the text uses are declared, no others.
func Print(p *datalog.Program, opts Options) string {
	s := newSpeller(p.Prefixes, opts.Base)
	var body layout.Page
	body.Rules(spellAll(p.Rules, s.rule))
	body.Paragraph()
	for _, part := range p.Parts {
		body.Line("#part " + s.atom(part.Atom) + gap + "of " + s.atom(part.Of) + ".")
	}
	body.Paragraph()
	body.Line(s.output(p))

	var head layout.Page
	for _, prefix := range s.prefixes.Used() {
		head.Line("#prefix " + prefix.Name + ": " + s.fullIRI(prefix.IRI) + ".")
	}
	for _, setting := range s.settings(p.Settings) {
		head.Line(setting)
	}
	return head.String() + when(head.String() != "" && body.String() != "", "\n") + body.String()
}

// Rule returns r on one line, without its comment.
func Rule(r datalog.Rule, prefixes []rdf.Prefix) string {
	return newSpeller(prefixes, "").rule(r).String()
}

// Atom returns a on one line.
func Atom(a datalog.Atom, prefixes []rdf.Prefix) string {
	return layout.Flat(newSpeller(prefixes, "").atom(a))
}

// Expression returns in on one line.
func Expression(in datalog.Input, prefixes []rdf.Prefix) string {
	return layout.Flat(newSpeller(prefixes, "").input(in))
}

func (s *speller) rule(r datalog.Rule) layout.Rule {
	spelled := layout.Rule{Comment: r.Comment, Predicate: r.Head.Predicate, Body: spellAll(r.Body, s.literal)}
	if !r.IsConstraint() {
		spelled.Head = s.atom(r.Head)
	} else if len(r.Body) == 0 {
		spelled.Body = []string{"null = null"} // a body cannot be empty
	}
	if r.Order > 0 && !r.IsConstraint() {
		spelled.Head = fmt.Sprintf("[%d] %s", r.Order, spelled.Head)
	}
	return spelled
}
