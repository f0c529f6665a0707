package owl

import (
	"maps"
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/rdf"
)

func newSignature() Signature {
	set := func() map[rdf.Term]bool { return map[rdf.Term]bool{} }
	return Signature{
		Classes:   map[rdf.Term]bool{Thing(): true, Nothing(): true},
		Datatypes: set(), Individuals: set(), Literals: set(), Annotations: set(), Properties: set(),
	}
}

// Include adds the names of another signature.
func (s Signature) Include(other Signature) {
	maps.Copy(s.Classes, other.Classes)
	maps.Copy(s.Datatypes, other.Datatypes)
	maps.Copy(s.Individuals, other.Individuals)
	maps.Copy(s.Literals, other.Literals)
	maps.Copy(s.Properties, other.Properties)
}

// Sorted returns the names in one part of a signature, in the same order on every run.
func Sorted[V any](names map[rdf.Term]V) []rdf.Term {
	return slices.SortedFunc(maps.Keys(names), compare)
}

func compare(a, b rdf.Term) int {
	if order := strings.Compare(a.Value(), b.Value()); order != 0 || a == b {
		return order
	}
	return strings.Compare(a.String(), b.String())
}

func (s Signature) add(e *Expr) {
	switch {
	case e.Op == Class && e.Data:
		s.Datatypes[e.Term] = true
	case e.Op == Class:
		s.Classes[e.Term] = true
	case e.Op == Property:
		s.Properties[e.Term] = e.Data
	case e.Op == Individual:
		s.addValue(e.Term)
	}
}

func (s Signature) addValue(t rdf.Term) {
	if t.Kind() == rdf.KindLiteral {
		s.Literals[t] = true
	} else {
		s.Individuals[t] = true
	}
}

func (s Signature) isProperty(t rdf.Term) bool {
	_, known := s.Properties[t]
	return known
}

// isAnnotationWord reports whether a reserved predicate says nothing of the world.
func isAnnotationWord(word string) bool {
	switch word {
	case "label", "comment", "seeAlso", "isDefinedBy", "deprecated", "versionInfo", "priorVersion",
		"backwardCompatibleWith", "incompatibleWith", "imports", "versionIRI":
		return true
	}
	return false
}

func (o *Ontology) isAnnotation(p rdf.Term) bool {
	return o.Annotations[p] || isAnnotationWord(Word(p))
}

// isDataRange reports whether a node stands for a set of literals.
func (o *Ontology) isDataRange(node rdf.Term) bool {
	switch Word(node) {
	case "Literal", "PlainLiteral", "XMLLiteral", "langString", "HTML", "real", "rational":
		return true
	}
	if o.Datatypes[node] || node.Kind() == rdf.KindIRI && strings.HasPrefix(node.Value(), vocab.XSD) {
		return true
	}
	for _, t := range o.described[node] {
		switch Word(t.P) {
		case "onDatatype", "datatypeComplementOf":
			return true
		case "oneOf":
			return o.value(t.O, "first").Kind() == rdf.KindLiteral
		case "type":
			if word := Word(t.O); word == "Datatype" || word == "DataRange" {
				return true
			}
		}
	}
	return false
}

// declare takes in what a triple says of the kind of its subject.
func (o *Ontology) declare(t Triple) {
	if Word(t.P) != "type" || t.S.Kind() != rdf.KindIRI {
		return
	}
	switch Word(t.O) {
	case "Class", "DeprecatedClass":
		o.Classes[t.S] = true
	case "Datatype":
		o.Datatypes[t.S] = true
	case "ObjectProperty":
		o.Properties[t.S] = false
	case "DatatypeProperty":
		o.Properties[t.S] = true
	case "AnnotationProperty", "OntologyProperty":
		o.Annotations[t.S] = true
	case "NamedIndividual":
		o.Individuals[t.S] = true
	}
}

// guessKinds gives a kind to each property that no triple declares: by its
// values, else by the axioms about it, else by the properties it is tied to.
func (o *Ontology) guessKinds(schema, assertions []Triple) {
	guess := func(p rdf.Term, data bool) bool {
		isNew := p.Kind() == rdf.KindIRI && Word(p) == "" && !o.isProperty(p) && !o.Annotations[p]
		if isNew {
			o.Properties[p] = data
		}
		return isNew
	}
	for _, t := range assertions {
		if !o.isProperty(t.P) && Word(t.P) == "" && !o.isSchemaNode(t.S) {
			guess(t.P, t.O.Kind() == rdf.KindLiteral)
		}
	}
	tied := map[rdf.Term][]rdf.Term{}
	for _, t := range schema {
		switch Word(t.P) {
		case "range":
			guess(t.S, o.isDataRange(t.O))
		case "someValuesFrom", "allValuesFrom", "onClass", "onDataRange", "hasValue":
			guess(o.value(t.S, "onProperty"), t.O.Kind() == rdf.KindLiteral || o.isDataRange(t.O))
		case "subPropertyOf", "equivalentProperty", "propertyDisjointWith":
			tied[t.S], tied[t.O] = append(tied[t.S], t.O), append(tied[t.O], t.S)
		}
	}
	for known := Sorted(o.Properties); len(known) > 0; known = known[1:] {
		for _, p := range tied[known[0]] {
			if guess(p, o.Properties[known[0]]) {
				known = append(known, p)
			}
		}
	}
}

// isSchemaNode reports whether a term is declared, and as no individual. An
// undeclared property that only such terms have is an annotation.
func (o *Ontology) isSchemaNode(t rdf.Term) bool {
	return !o.Individuals[t] && slices.ContainsFunc(o.described[t], func(d Triple) bool {
		return Word(d.P) == "type" && Word(d.O) != "" && d.O != Thing() && d.O != Nothing()
	})
}

// isBookkeeping reports whether a node is an ontology's header or an annotated axiom.
func (o *Ontology) isBookkeeping(t rdf.Term) bool {
	return slices.ContainsFunc(o.described[t], func(d Triple) bool {
		word := Word(d.O)
		return Word(d.P) == "type" && (word == "Ontology" || word == "Axiom" || word == "Annotation")
	})
}
