// Package order sorts terms and rows as ORDER BY does.
//
// The standard orders only some pairs of terms. Here the order is total: first
// by class, then by value, and among equal values by spelling. To sort rows,
// the distinct terms of a column are ranked once, and the rows are then sorted
// by those small integers.
package order

import (
	"cmp"
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/base/termkey"
	"github.com/sparql2dl/sparql2dl/internal/base/xsd"
	"github.com/sparql2dl/sparql2dl/internal/data/memo"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// A class is a run of terms that lie together in the order.
type class uint8

const (
	unbound class = iota
	blank
	iri
	firstFamily // literals that have a value, by [xsd.Kind.Family]
	// textual literals sort by their lexical form: strings, with or without a
	// language, and those whose datatype is unknown or does not fit.
	textual = firstFamily + xsd.Families
	// tripleTerm is the class of triple terms, which sort by subject, predicate and object.
	tripleTerm = textual + 1
	classes    = tripleTerm + 1
)

func (c class) hasValue() bool { return firstFamily <= c && c < textual }

// A Key is a term made ready for comparing. The zero Key is that of unbound.
type Key struct {
	class class
	term  rdf.Term
	text  string
	value xsd.Value
}

// KeyOf returns the key of t.
func KeyOf(t rdf.Term) Key {
	k := Key{term: t, text: t.Value()}
	switch t.Kind() {
	case rdf.KindUnbound:
	case rdf.KindBlank:
		k.class = blank
	case rdf.KindIRI:
		k.class = iri
	case rdf.KindTriple:
		k.class = tripleTerm
	default:
		k.class = textual
		if strings.HasSuffix(termkey.Of(t), ">") {
			if k.value = xsd.Parse(k.text, t.Datatype()); k.value.Kind().HasValue() {
				k.class = firstFamily + class(k.value.Kind().Family())
			}
		}
	}
	return k
}

// Err is not nil for a literal that is past a limit, and so cannot be put in
// the order of its value.
func (k *Key) Err() error { return k.value.Err() }

// ByValue orders two keys so that equal values, such as 1 and 1.0, tie.
func (k *Key) ByValue(other *Key) int {
	switch {
	case k.class != other.class:
		return cmp.Compare(k.class, other.class)
	case k.class.hasValue():
		return xsd.Order(k.value, other.value)
	case k.class == tripleTerm:
		return k.byParts(other)
	}
	if order := strings.Compare(k.text, other.text); order != 0 {
		return order
	}
	return k.bySpelling(other)
}

// Compare orders two keys so that only those of the same term tie.
func (k *Key) Compare(other *Key) int {
	if order := k.ByValue(other); order != 0 {
		return order
	}
	return k.bySpelling(other)
}

func (k *Key) byParts(other *Key) int {
	var mine, others [3]rdf.Term
	mine[0], mine[1], mine[2] = k.term.Triple()
	others[0], others[1], others[2] = other.term.Triple()
	for i := range mine {
		a, b := KeyOf(mine[i]), KeyOf(others[i])
		if order := a.ByValue(&b); order != 0 {
			return order
		}
	}
	return 0
}

func (k *Key) bySpelling(other *Key) int {
	return strings.Compare(termkey.Of(k.term), termkey.Of(other.term))
}

// Value returns the value of a typed literal.
func (k *Key) Value() xsd.Value { return k.value }

// NewKeys returns a cache of the keys of terms.
func NewKeys(terms *store.Dictionary) *memo.Cache[Key] {
	return memo.New(func(id store.ID, key *Key) { *key = KeyOf(terms.Term(id)) })
}
