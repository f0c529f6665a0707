package analysis

import (
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/lexical"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// A namer shows a predicate that was split off another as the user knows it.
type namer struct {
	wholes map[string]datalog.Atom
	terms  *lexical.Abbreviator
}

func newNamer(p *datalog.Program) namer {
	n := namer{map[string]datalog.Atom{}, lexical.NewAbbreviator(slices.Concat(p.Prefixes, vocab.WellKnown()))}
	for _, part := range p.Parts {
		n.wholes[part.Atom.Predicate] = part.Of
	}
	return n
}

func (n namer) predicate(name string) string {
	whole, ok := n.wholes[name]
	if !ok {
		return name
	}
	args := make([]string, len(whole.Args))
	for i, t := range whole.Args {
		args[i] = n.term(t)
	}
	if whole.Predicate != datalog.Triple || len(args) != 4 {
		return whole.Predicate + "(" + strings.Join(args, ", ") + ")"
	}
	if whole.Args[1].Value == rdf.IRI(vocab.Type) {
		args[1] = "a"
	}
	pattern := "{ " + strings.Join(args[:3], " ") + " }"
	if datalog.IsSymbol(whole.Args[3].Value) { // a default graph, which the user has no name for
		return pattern
	}
	return "GRAPH " + args[3] + " " + pattern
}

func (n namer) term(t datalog.Term) string {
	switch {
	case t.IsVariable():
		return "?" + strings.ToLower(t.Variable)
	case t == datalog.Null():
		return "null"
	case datalog.IsSymbol(t.Value):
		return t.Value.Value()
	}
	return n.terms.Term(t.Value)
}
