// Package lint warns of what is valid SPARQL++ but unlikely to be meant.
//
// Most warnings come from one walk up the algebra, which knows at each operator
// which variables are in scope and which of them may be unbound (scope.go). It
// finds variables that have no value where they are used (unbound.go), joins on
// ones that may have none (welldesigned.go), and templates that cannot be
// filled in (template.go). The others each take a walk of their own: calls.go,
// products.go and, given data, vocabulary.go.
//
// A false alarm teaches people to pass over the true ones, so where a check
// cannot tell, it keeps quiet.
package lint

import (
	"fmt"
	"slices"

	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/source"
)

// Options say which functions there are.
type Options struct {
	IsPlugin func(iri string) bool // may be nil
	Strict   bool
}

// Losses returns the warnings that every run gives, because each means that
// answers are missing: for calls that always fail, other engines' property
// functions, and template variables that nothing binds. It covers the CONSTRUCTs
// nested in the queries, each once.
func Losses(queries []*ast.Query, opts Options) (warnings []*source.Diagnostic) {
	for _, q := range withNested(queries...) {
		r := &report{query: q}
		checkCalls(r, opts)
		checkTemplateVariables(r)
		warnings = append(warnings, r.warnings...)
	}
	return warnings
}

// Query returns all the warnings that need no data, for a query or a rule and the
// CONSTRUCTs nested in it.
func Query(query *ast.Query, opts Options) (warnings []*source.Diagnostic) {
	for _, q := range withNested(query) {
		r := &report{query: q}
		checkCalls(r, opts)
		checkScopes(r)
		checkProducts(r)
		warnings = append(warnings, r.warnings...)
	}
	return warnings
}

// withNested returns the queries and the CONSTRUCTs in their FROM clauses, to
// any depth, each once.
func withNested(queries ...*ast.Query) []*ast.Query {
	all, listed := slices.Clone(queries), map[*ast.Query]bool{}
	for _, q := range all {
		listed[q] = true
	}
	for i := 0; i < len(all); i++ {
		for _, from := range fromClauses(all[i]) {
			if q := from.Construct; q != nil && !listed[q] {
				all, listed[q] = append(all, q), true
			}
		}
	}
	return all
}

// fromClauses returns a query's own FROM clauses and those of its nested ASKs.
func fromClauses(query *ast.Query) []ast.From {
	clauses := slices.Clone(query.Dataset)
	ast.InspectQuery(query, func(n ast.Node) bool {
		if ask, ok := n.(*ast.Exists); ok {
			clauses = append(clauses, ask.Dataset...)
		}
		return true
	})
	return clauses
}

// mostWarnings bounds each report, since wording a warning takes a walk of the query.
const mostWarnings = 100

// A report gathers the warnings of one query.
type report struct {
	query    *ast.Query
	warnings []*source.Diagnostic
	told     map[subject]bool
}

// A subject is what a warning is about: a kind of mistake, and a name or a place.
type subject struct {
	mistake, name string
	at            source.Span
}

// isNews reports whether to warn of a subject, which is so only once.
func (r *report) isNews(s subject) bool {
	if r.told[s] || len(r.warnings) >= mostWarnings {
		return false
	}
	if r.told == nil {
		r.told = map[subject]bool{}
	}
	r.told[s] = true
	return true
}

func (r *report) warn(at source.Span, format string, args ...any) draft {
	warning := at.Errorf(format, args...).AsWarning()
	r.warnings = append(r.warnings, warning)
	return draft{warning}
}

// A draft is a reported warning that can still be told what to change.
type draft struct{ warning *source.Diagnostic }

func (d draft) advise(format string, args ...any) { d.warning.Hint = fmt.Sprintf(format, args...) }

func contains(outer, inner source.Span) bool {
	return outer.Start <= inner.Start && inner.End <= outer.End
}

func line(s source.Span) int { return s.Position().Line }
