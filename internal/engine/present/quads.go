package present

import (
	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/rdf"
)

const quadWidth = datalog.GraphColumn + 1

var defaultGraph = datalog.DefaultGraph().Value

// allowedInQuad has a test for each column of a quad.
var allowedInQuad = [quadWidth]func(rdf.Term) bool{isResource, isPredicate, isObject, isGraph}

// IsRDF reports whether RDF allows each term of a quad in its place.
func IsRDF(q rdf.Quad) bool {
	return isResource(q.Subject) && isPredicate(q.Predicate) && isObject(q.Object) && isGraph(q.Graph)
}

func isPredicate(t rdf.Term) bool { return t.Kind() == rdf.KindIRI && isResource(t) }

func isObject(t rdf.Term) bool {
	if t.Kind() == rdf.KindTriple {
		subject, predicate, object := t.Triple()
		return isResource(subject) && isPredicate(predicate) && isObject(object)
	}
	return t.Kind() == rdf.KindLiteral || isResource(t)
}

func isGraph(t rdf.Term) bool { return !t.IsBound() || isResource(t) }

func isResource(t rdf.Term) bool {
	return t.Kind() == rdf.KindBlank || t.Kind() == rdf.KindIRI && !datalog.IsSymbol(t)
}

// quadOf returns the quad of a row with three or four columns.
func quadOf(row []rdf.Term) rdf.Quad {
	q := rdf.Quad{Subject: row[0], Predicate: row[1], Object: row[2]}
	if len(row) == quadWidth {
		q.Graph = row[datalog.GraphColumn]
	}
	return q
}
