// Package termkey converts between an [rdf.Term] and the one string inside it,
// without copying. Readers and the dictionary need that for speed; keeping it
// here keeps the encoding out of the public API.
//
// A key is the term as N-Triples spells it with no escapes: <iri>, _:label,
// "text", "text"@tag with the tag in lower case, or "text"^^<datatype> for any
// datatype but xsd:string. The unbound term has the empty key. A base
// direction is part of the tag. A triple term is (S P O m n), where S, P and O
// are keys, and m and n the lengths in bytes of S and P.
package termkey

import (
	"strings"
	"unsafe"

	"github.com/sparql2dl/sparql2dl/rdf"
)

// The casts below need a Term to be exactly one string.
var _ [unsafe.Sizeof("")]struct{} = [unsafe.Sizeof(rdf.Term{})]struct{}{}

// Of returns the key of t.
func Of(t rdf.Term) string { return *(*string)(unsafe.Pointer(&t)) }

// Term returns the term with the given well-formed key.
func Term(key string) rdf.Term { return *(*rdf.Term)(unsafe.Pointer(&key)) }

// Borrow returns a term that shares key's memory. It is valid only while key
// stays unchanged; use [Clone] to keep it longer.
func Borrow(key []byte) rdf.Term { return Term(unsafe.String(unsafe.SliceData(key), len(key))) }

// Clone returns a copy of t that owns its memory.
func Clone(t rdf.Term) rdf.Term { return Term(strings.Clone(Of(t))) }

// CloneQuad returns a copy of q that owns its memory.
func CloneQuad(q rdf.Quad) rdf.Quad {
	return rdf.Quad{Subject: Clone(q.Subject), Predicate: Clone(q.Predicate), Object: Clone(q.Object), Graph: Clone(q.Graph)}
}
