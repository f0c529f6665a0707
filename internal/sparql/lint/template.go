package lint

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/builtins"
	"github.com/sparql2dl/sparql2dl/internal/base/iri"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/sparql/algebra"
	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// kinds is a set of the kinds of term.
type kinds uint8

const (
	iris kinds = 1 << iota
	blanks
	literals
	tripleTerms

	resources = iris | blanks
	anyKind   = resources | literals | tripleTerms
)

func kindOf(term rdf.Term) kinds {
	switch term.Kind() {
	case rdf.KindIRI:
		return iris
	case rdf.KindBlank:
		return blanks
	case rdf.KindLiteral:
		return literals
	case rdf.KindTriple:
		return tripleTerms
	default:
		return 0
	}
}

func isKeyword(function string) bool { return !iri.IsAbsolute(function) }

// checkTemplateVariables warns of each variable of a template that the pattern
// does not have in scope, and of each constant that cannot be a subject.
func checkTemplateVariables(r *report) {
	if len(r.query.Template) == 0 {
		return
	}
	inScope := algebra.Named(algebra.OfQuery(r.query).Variables...)
	for _, t := range r.query.Template {
		if subject, ok := t.Subject.(ast.Term); ok && !subject.IsVariable() {
			walker{report: r}.templateSubject(subject, nil)
		}
		for _, part := range t.Parts() {
			ast.Inspect(part, func(node ast.Node) bool {
				switch n := node.(type) {
				case ast.Term:
					if n.IsVariable() && !inScope[n.Variable] {
						r.unbound(n, consequenceFor(part))
					}
				case *ast.Exists, *ast.PatternAggregate: // they bind their own
					return false
				}
				return true
			})
		}
	}
}

// template warns of a triple that no solution can fill in.
func (w walker) template(t ast.TemplateTriple, solutions bindings) {
	for _, part := range t.Parts() {
		w.expression(part, solutions, consequenceFor(part))
	}
	w.templateSubject(t.Subject, solutions)
	if k := w.kindsOf(t.Predicate, solutions); k != 0 && k&iris == 0 && w.isNews(subject{mistake: "predicate", at: t.Predicate.Span}) {
		w.warn(t.Predicate.Span, "this predicate is never an IRI, as RDF demands, so its triples are never made").
			advise("make an IRI of it with IRI(...)")
	}
	if t.Predicate.Value == rdf.IRI(vocab.DefinedBy) && w.isNews(subject{mistake: "view", at: t.Predicate.Span}) {
		w.warn(t.Predicate.Span, "a derived g:definedBy statement is only a triple, and defines no view").
			advise("to define a view, state it in the graph that it defines")
	}
}

func (w walker) templateSubject(e ast.Expr, solutions bindings) {
	k := w.kindsOf(e, solutions)
	switch {
	case k != literals && k != tripleTerms, !w.isNews(subject{mistake: "subject", at: e.Source()}):
	case k == literals:
		w.warn(e.Source(), "this subject is always a literal, which RDF forbids, so its triples are never made").
			advise("make an IRI of it with IRI(...), or swap subject and object")
	default:
		w.warn(e.Source(), "this subject is always a triple term, which RDF forbids, so its triples are never made").
			advise("to say something of a triple, write << s p o >> or an annotation")
	}
}

func consequenceFor(part ast.Expr) string {
	if _, isTerm := part.(ast.Term); isTerm {
		return "so the triples that hold it are never made"
	}
	return "so this expression has no value for it"
}

// kindsOf returns the kinds that the value of e may have.
func (w walker) kindsOf(e ast.Expr, solutions bindings) kinds {
	switch e := e.(type) {
	case ast.Term:
		if b, ok := w.lookUp(e.Variable, solutions); ok {
			return b.kinds
		}
		if e.Triple != nil {
			return tripleTerms
		}
		return kindOf(e.Value)
	case *ast.Call:
		return w.kindsOfCall(e, solutions)
	case *ast.PatternAggregate:
		if !slices.Contains([]string{"count", "sum", "avg"}, e.Function) {
			return anyKind
		}
	}
	return literals
}

func (w walker) kindsOfCall(call *ast.Call, solutions bindings) (found kinds) {
	results := call.Args
	switch call.Function {
	case "iri", "uuid", "datatype", "predicate", vocab.Resource:
		return iris
	case "bnode":
		return blanks
	case "triple":
		return tripleTerms
	case "subject":
		return resources
	case "object":
		return anyKind
	case "if":
		results = results[1:]
	case "coalesce":
	default:
		if _, _, known := new(builtins.Library).Arity(call.Function); known && call.Function != vocab.Fn+"resolve-uri" {
			return literals
		}
		return anyKind
	}
	for _, result := range results {
		found |= w.kindsOf(result, solutions)
	}
	return found
}
