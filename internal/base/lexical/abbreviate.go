package lexical

import (
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// An Abbreviator spells terms the short way that Turtle, SPARQL and HEX allow,
// and remembers which prefixes it used. It is not safe for concurrent use.
type Abbreviator struct {
	prefixes []rdf.Prefix
	used     []bool
}

// NewAbbreviator returns an Abbreviator for the prefixes. Of several with one
// name, the first counts.
func NewAbbreviator(prefixes []rdf.Prefix) *Abbreviator {
	var kept []rdf.Prefix
	seen := map[string]bool{}
	for _, p := range prefixes {
		if !seen[p.Name] && isPrefixName(p.Name) {
			seen[p.Name] = true
			kept = append(kept, p)
		}
	}
	return &Abbreviator{kept, make([]bool, len(kept))}
}

// Used returns the prefixes that have been needed so far, in their given order.
func (a *Abbreviator) Used() []rdf.Prefix {
	var used []rdf.Prefix
	for i, p := range a.prefixes {
		if a.used[i] {
			used = append(used, p)
		}
	}
	return used
}

// Term returns the shortest spelling that reads back as exactly t.
func (a *Abbreviator) Term(t rdf.Term) string {
	switch {
	case t.Kind() == rdf.KindIRI:
		if name, ok := a.PrefixedName(t.Value()); ok {
			return name
		}
	case t.Kind() == rdf.KindTriple:
		subject, predicate, object := t.Triple()
		return "<<( " + a.Term(subject) + " " + a.Term(predicate) + " " + a.Term(object) + " )>>"
	case IsBare(t):
		return t.Value()
	case t.Kind() == rdf.KindLiteral && t.Language() == "" && t.Datatype() != vocab.String:
		return rdf.String(t.Value()).String() + "^^" + a.Term(rdf.IRI(t.Datatype()))
	}
	return t.String()
}

// PrefixedName returns iri as prefix:local, by the longest namespace that
// leaves a local part needing no escape.
func (a *Abbreviator) PrefixedName(iri string) (string, bool) {
	best := -1
	for i, p := range a.prefixes {
		local, ok := strings.CutPrefix(iri, p.IRI)
		if ok && (best < 0 || len(p.IRI) > len(a.prefixes[best].IRI)) && isPlainLocal(local) {
			best = i
		}
	}
	if best < 0 {
		return "", false
	}
	a.used[best] = true
	return a.prefixes[best].Name + ":" + iri[len(a.prefixes[best].IRI):], true
}

func isPrefixName(name string) bool { return isName(name, IsNameStart) }

func isPlainLocal(local string) bool { return isName(local, IsLabelStart) }

func isName(name string, mayStart func(rune) bool) bool {
	for i, r := range name {
		if i == 0 && !mayStart(r) || !IsNameChar(r) && r != '.' {
			return false
		}
	}
	return !strings.HasSuffix(name, ".")
}

// IsBare reports whether t is a number or boolean that reads back as itself
// when written without quotes.
func IsBare(t rdf.Term) bool {
	datatype, text := t.Datatype(), t.Value()
	if datatype == vocab.Boolean {
		return text == "true" || text == "false"
	}
	if !slices.Contains([]string{vocab.Integer, vocab.Decimal, vocab.Double}, datatype) {
		return false
	}
	size, read := Number(text)
	return size == len(text) && read == datatype
}
