package entailment_test

import (
	"context"
	"slices"
	"strings"
	"testing"

	"github.com/sparql2dl/sparql2dl"
	"github.com/sparql2dl/sparql2dl/rdf"
)

const prologue = `PREFIX : <http://example.org/>
PREFIX rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#>
PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
PREFIX owl: <http://www.w3.org/2002/07/owl#>
PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>
`

// under returns the options for one TriG text, which may have rules in it.
func under(regime sparql2dl.Entailment, data string) sparql2dl.Options {
	return sparql2dl.Options{Entailment: regime, Data: []sparql2dl.Source{sparql2dl.Text("data.trig", prologue+data)}}
}

func generic(opts sparql2dl.Options) sparql2dl.Options {
	opts.NoOptimize = true
	return opts
}

// compile returns the program of a query, or of the whole dataset if it is empty.
func compile(ctx context.Context, query string, opts sparql2dl.Options) (*sparql2dl.Program, error) {
	if query == "" {
		return sparql2dl.Materialize(ctx, sparql2dl.AllTriples, opts)
	}
	return sparql2dl.Compile(ctx, sparql2dl.Text("query.rq", prologue+query), opts)
}

// answer returns a result as sorted lines, with blank nodes as _.
func answer(ctx context.Context, query string, opts sparql2dl.Options) ([]string, error) {
	program, err := compile(ctx, query, opts)
	if err != nil {
		return nil, err
	}
	return run(ctx, program)
}

func run(ctx context.Context, program *sparql2dl.Program) ([]string, error) {
	result, err := program.Run(ctx)
	if err != nil {
		return nil, err
	}
	var lines []string
	switch result.Form() {
	case sparql2dl.BooleanForm:
		if result.Boolean() {
			lines = append(lines, "yes")
		}
	case sparql2dl.GraphForm:
		for q := range result.Quads() {
			lines = append(lines, spell(q.Subject, q.Predicate, q.Object, q.Graph))
		}
	default:
		for row := range result.Rows() {
			lines = append(lines, spell(row...))
		}
	}
	slices.Sort(lines)
	return lines, nil
}

func spell(terms ...rdf.Term) string {
	var words []string
	for _, t := range terms {
		switch {
		case t.Kind() == rdf.KindBlank:
			words = append(words, "_")
		case t.Kind() == rdf.KindIRI:
			words = append(words, t.Value()[strings.LastIndexAny(t.Value(), "/#")+1:])
		case t.IsBound():
			words = append(words, t.Value())
		}
	}
	return strings.Join(words, " ")
}

// expect checks the rows of a query, given as one text with commas between them.
func expect(t *testing.T, opts sparql2dl.Options, query, want string) {
	t.Helper()
	lines, err := answer(t.Context(), query, opts)
	if got := strings.Join(lines, ", "); err != nil || got != want {
		t.Errorf("%s (generic rules: %t)\ngot  %s\nwant %s\nerror: %v", query, opts.NoOptimize, got, want, err)
	}
}

func expectError(t *testing.T, err error, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) {
			t.Errorf("want an error with %q, got: %v", part, err)
		}
	}
}
