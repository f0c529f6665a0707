package lint

import (
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/sparql/algebra"
	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// foreignFunctions are the namespaces in which other engines have predicates
// that compute their matches, and that data does not use.
var foreignFunctions = []struct{ namespace, engine string }{
	{"http://jena.apache.org/ARQ/property#", "Jena"},
	{"http://jena.apache.org/ARQ/list#", "Jena"},
	{"http://jena.hpl.hp.com/ARQ/property#", "Jena"},
	{"http://jena.hpl.hp.com/ARQ/list#", "Jena"},
	{"http://jena.apache.org/text#", "Jena"},
	{"http://jena.apache.org/spatial#", "Jena"},
	{"java:", "Jena"},
	{"http://spinrdf.org/spif#", "SPIN"},
	{"http://www.openrdf.org/contrib/lucenesail#", "RDF4J"},
	{"bif:", "Virtuoso"},
	{"http://www.openlinksw.com/schemas/bif#", "Virtuoso"},
	{"http://www.bigdata.com/rdf/search#", "Blazegraph"},
	{"http://www.bigdata.com/rdf/gas#", "Blazegraph"},
	{"http://www.bigdata.com/rdf/geospatial#", "Blazegraph"},
	{"http://www.bigdata.com/queryHints#", "Blazegraph"},
	{"http://www.ontotext.com/owlim/", "GraphDB"},
	{"http://www.ontotext.com/connectors/", "GraphDB"},
	{"http://www.ontotext.com/graphdb/similarity/", "GraphDB"},
	{"http://www.ontotext.com/path#", "GraphDB"},
	{"http://www.ontotext.com/fts", "GraphDB"},
	{"tag:stardog:api:property:", "Stardog"},
	{"http://franz.com/ns/allegrograph/", "AllegroGraph"},
	{"http://qlever.cs.uni-freiburg.de/builtin-functions/", "QLever"},
}

// checkPredicates warns of each property function that is matched as a plain predicate.
func (r *report) checkPredicates(run *ast.Triples, strict bool) {
	for _, t := range run.Triples {
		ast.Inspect(t.Predicate, func(node ast.Node) bool {
			if predicate, ok := node.(ast.Term); ok && predicate.Value.Kind() == rdf.KindIRI {
				r.checkPredicate(predicate, strict)
			}
			return true
		})
	}
}

func (r *report) checkPredicate(predicate ast.Term, strict bool) {
	name, isOurs := predicate.Value.Value(), algebra.FunctionOf(predicate) != algebra.NoFunction
	if isOurs && !strict {
		return
	}
	for _, foreign := range foreignFunctions {
		if !strings.HasPrefix(name, foreign.namespace) || !r.isNews(subject{mistake: "property function", name: name}) {
			continue
		}
		warning := r.warn(predicate.Span, "%s is a property function of %s; here it matches only triples of the data", predicate.Value, foreign.engine)
		warning.advise("those that work here are apf:strSplit, list:member, list:index and list:length; to search text, use CONTAINS or REGEX")
		if isOurs {
			warning.advise("leave out --strict")
		}
	}
}
