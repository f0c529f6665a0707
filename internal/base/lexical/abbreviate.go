package lexical

import (
	"slices"
	"strings"
	"sync/atomic"
	"unicode/utf8"

	"github.com/sparql2dl/sparql2dl/internal/base/termkey"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// An Abbreviator spells terms the short way that Turtle, SPARQL and HEX allow,
// and remembers which prefixes it used. It is safe for concurrent use.
type Abbreviator struct {
	prefixes []rdf.Prefix
	used     []atomic.Bool
	byStem   map[string][]int // positions in prefixes, the longest namespace first
}

// NewAbbreviator returns an Abbreviator for the prefixes. Of several with one
// name, the first counts.
func NewAbbreviator(prefixes []rdf.Prefix) *Abbreviator {
	a := &Abbreviator{byStem: map[string][]int{}}
	seen := map[string]bool{}
	for _, p := range prefixes {
		if !seen[p.Name] && NameLength(p.Name, IsNameStart) == len(p.Name) {
			seen[p.Name] = true
			a.byStem[stem(p.IRI)] = append(a.byStem[stem(p.IRI)], len(a.prefixes))
			a.prefixes = append(a.prefixes, p)
		}
	}
	for _, positions := range a.byStem {
		slices.SortStableFunc(positions, func(i, j int) int { return len(a.prefixes[j].IRI) - len(a.prefixes[i].IRI) })
	}
	a.used = make([]atomic.Bool, len(a.prefixes))
	return a
}

// stem cuts off the end of an IRI that could be part of a local name. A
// namespace thus has the same stem as every IRI that it abbreviates.
func stem(iri string) string {
	end := len(iri)
	for end > 0 && (classes[iri[end-1]]&inName != 0 || iri[end-1] == '.' || iri[end-1] >= utf8.RuneSelf) {
		end--
	}
	return iri[:end]
}

// Used returns the prefixes that have been needed so far, in their given order.
func (a *Abbreviator) Used() []rdf.Prefix {
	var used []rdf.Prefix
	for i, p := range a.prefixes {
		if a.used[i].Load() {
			used = append(used, p)
		}
	}
	return used
}

// Term returns the shortest spelling that reads back as exactly t.
func (a *Abbreviator) Term(t rdf.Term) string { return string(a.Append(make([]byte, 0, 64), t)) }

// Append appends [Abbreviator.Term] to buf.
func (a *Abbreviator) Append(buf []byte, t rdf.Term) []byte {
	switch t.Kind() {
	case rdf.KindIRI:
		if prefix, local, ok := a.split(t.Value()); ok {
			return append(append(append(buf, prefix...), ':'), local...)
		}
	case rdf.KindTriple:
		subject, predicate, object := t.Triple()
		buf = a.Append(append(buf, "<<( "...), subject)
		buf = a.Append(append(buf, ' '), predicate)
		buf = a.Append(append(buf, ' '), object)
		return append(buf, " )>>"...)
	case rdf.KindLiteral:
		text, datatype, isTyped := splitTyped(t)
		if isTyped && IsBare(t) {
			return append(buf, t.Value()...)
		}
		if isTyped {
			return a.Append(append(text.Append(buf), "^^"...), datatype)
		}
	}
	return t.Append(buf)
}

// Use notes the prefixes that [Abbreviator.Append] would need, without spelling t.
func (a *Abbreviator) Use(t rdf.Term) {
	switch t.Kind() {
	case rdf.KindIRI:
		a.split(t.Value())
	case rdf.KindTriple:
		a.Append(nil, t)
	case rdf.KindLiteral:
		if _, datatype, isTyped := splitTyped(t); isTyped && !IsBare(t) {
			a.Use(datatype)
		}
	}
}

// splitTyped returns the string and the datatype of a literal that is written with ^^.
func splitTyped(literal rdf.Term) (text, datatype rdf.Term, isTyped bool) {
	key := termkey.Of(literal)
	end := strings.LastIndexByte(key, '"') + 1
	suffix, isTyped := strings.CutPrefix(key[end:], "^^")
	return termkey.Term(key[:end]), termkey.Term(suffix), isTyped
}

// PrefixedName returns iri as prefix:local, by the longest namespace that
// leaves a local part needing no escape.
func (a *Abbreviator) PrefixedName(iri string) (string, bool) {
	if prefix, local, ok := a.split(iri); ok {
		return prefix + ":" + local, true
	}
	return "", false
}

func (a *Abbreviator) split(iri string) (prefix, local string, ok bool) {
	for _, i := range a.byStem[stem(iri)] {
		local, ok = strings.CutPrefix(iri, a.prefixes[i].IRI)
		if ok && NameLength(local, IsLabelStart) == len(local) {
			if !a.used[i].Load() { // a store would take the cache line from the other threads
				a.used[i].Store(true)
			}
			return a.prefixes[i].Name, local, true
		}
	}
	return "", "", false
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
