package rdf

import (
	"strconv"
	"strings"
)

// MaxNesting is how many triple terms may stand one inside the other.
const MaxNesting = 64

// TripleTerm returns the RDF 1.2 term <<( subject predicate object )>>. It
// returns the zero Term unless subject is an IRI or a blank node, predicate is
// an IRI, and object is bound and leaves the nesting within [MaxNesting].
func TripleTerm(subject, predicate, object Term) Term {
	if kind := subject.Kind(); kind != KindIRI && kind != KindBlank {
		return Term{}
	}
	if predicate.Kind() != KindIRI || !object.IsBound() || object.Nesting() >= MaxNesting {
		return Term{}
	}
	// Keys have no escapes, so only their lengths can tell where they end. The
	// lengths come last, so that keys sort by subject, predicate and object.
	lengths := strconv.Itoa(len(subject.key)) + " " + strconv.Itoa(len(predicate.key))
	return Term{"(" + subject.key + " " + predicate.key + " " + object.key + " " + lengths + ")"}
}

// Triple returns the parts of a triple term, and zero Terms for any other
// term. It does not allocate.
func (t Term) Triple() (subject, predicate, object Term) {
	if t.Kind() != KindTriple {
		return Term{}, Term{}, Term{}
	}
	rest := t.key[1 : len(t.key)-1]
	rest, predicateLength := cutLength(rest)
	rest, subjectLength := cutLength(rest)
	subject, rest = Term{rest[:subjectLength]}, rest[subjectLength+1:]
	return subject, Term{rest[:predicateLength]}, Term{rest[predicateLength+1:]}
}

// cutLength removes the last space of key and the number that follows it.
func cutLength(key string) (rest string, length int) {
	space := strings.LastIndexByte(key, ' ')
	length, _ = strconv.Atoi(key[space+1:])
	return key[:space], length
}

// Nesting returns how many triple terms stand one inside the other in t,
// counting t itself. It is 0 for any other kind of term.
func (t Term) Nesting() int {
	depth := 0
	for t.Kind() == KindTriple {
		_, _, t = t.Triple()
		depth++
	}
	return depth
}
