package lint

import (
	"maps"
	"slices"

	"github.com/sparql2dl/sparql2dl/internal/base/lexical"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/sparql/algebra"
	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
)

// Data is what is known of the data. It lumps all graphs together.
type Data struct {
	Predicates, Classes []rdf.Term
	// Mentions reports whether a term stands anywhere in the data.
	Mentions func(rdf.Term) bool
	// Entails reports whether a regime may make a predicate or a class of a term.
	Entails func(rdf.Term) bool
	// HasGraph reports whether the graph that a FROM clause names was read.
	HasGraph func(iri string) bool
}

// Vocabulary warns of each predicate and class that the queries and rules read,
// and that neither the data has nor any of them can write.
func Vocabulary(queries []*ast.Query, data Data) (warnings []*source.Diagnostic) {
	v := &vocabulary{Data: data, predicates: newStock("predicate", data.Predicates), classes: newStock("class", data.Classes)}
	all := withNested(queries...)
	for _, q := range all {
		v.addWrites(q)
	}
	for _, q := range all {
		if r := (&report{query: q}); v.seesAll(q) {
			v.checkReads(r)
			warnings = append(warnings, r.warnings...)
		}
	}
	return warnings
}

type vocabulary struct {
	Data
	predicates, classes *stock
}

// A stock is the IRIs that triples may have in one role.
type stock struct {
	role   string
	known  map[string]bool
	sorted []string // made when first needed
	// A template with a variable in this role may put there any term of the data,
	// or, if the variable is computed, any term at all.
	anyMentioned, anyAtAll bool
}

func newStock(role string, terms []rdf.Term) *stock {
	s := &stock{role: role, known: map[string]bool{}}
	for _, term := range terms {
		s.add(term)
	}
	return s
}

func (s *stock) add(term rdf.Term) {
	if term.Kind() == rdf.KindIRI {
		s.known[term.Value()] = true
	}
}

func (v *vocabulary) seesAll(q *ast.Query) bool {
	return !slices.ContainsFunc(fromClauses(q), func(from ast.From) bool { return from.Construct == nil && !v.HasGraph(from.IRI) })
}

func isType(predicate ast.Path) bool {
	term, ok := predicate.(ast.Term)
	return ok && term.Value == rdf.IRI(vocab.Type)
}

func (v *vocabulary) checkReads(r *report) {
	ast.InspectQuery(r.query, func(node ast.Node) bool {
		switch n := node.(type) {
		case *ast.Service:
			return false
		case *ast.Triples:
			plain, _ := algebra.SplitCalls(n.Triples)
			for _, t := range plain {
				v.checkTriple(r, t)
			}
		}
		return true
	})
}

func (v *vocabulary) checkTriple(r *report, t ast.Triple) {
	if isType(t.Predicate) && !t.Object.IsVariable() && v.check(r, t.Object, v.classes) {
		return
	}
	ast.Inspect(t.Predicate, func(node ast.Node) bool {
		if term, ok := node.(ast.Term); ok && algebra.FunctionOf(term) == algebra.NoFunction {
			v.check(r, term, v.predicates)
		}
		return true
	})
}

// check warns of a term that is not in stock, and reports whether it is missing.
func (v *vocabulary) check(r *report, term ast.Term, s *stock) bool {
	name := term.Value.Value()
	if term.Value.Kind() != rdf.KindIRI || s.known[name] || s.anyAtAll || s.anyMentioned && v.Mentions(term.Value) || v.Entails(term.Value) {
		return false
	}
	if !r.isNews(subject{mistake: s.role, name: name}) {
		return true
	}
	if s.sorted == nil {
		s.sorted = slices.Sorted(maps.Keys(s.known))
	}
	short := lexical.NewAbbreviator(r.query.Prefixes)
	warning := r.warn(term.Span, "neither the data nor the rules have the %s %s", s.role, short.Term(term.Value))
	switch meant, isClose := nearestIRI(name, s.sorted); {
	case isClose && v.Mentions(term.Value):
		warning.advise("%s\nif a schema should supply it, pass --entailment", suggestion(name, meant, short))
	case v.Mentions(term.Value):
		warning.advise("the data mentions it, but not as a %s; if a schema should supply it, pass --entailment", s.role)
	case isClose:
		warning.advise("%s", suggestion(name, meant, short))
	default:
		warning.advise("check that <%s> is what the data calls it, and that all data and rules are given", name)
	}
	return true
}
