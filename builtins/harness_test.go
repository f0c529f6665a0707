package builtins_test

import (
	"context"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/sparql2dl/sparql2dl/builtins"
	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/hex"
	"github.com/sparql2dl/sparql2dl/internal/base/lexical"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/data/native"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
)

const example = "http://example.org/"

var prefixes = []rdf.Prefix{
	{Name: "", IRI: example}, {Name: "xsd", IRI: vocab.XSD}, {Name: "rdf", IRI: vocab.RDF}, {Name: "fn", IRI: vocab.Fn},
	{Name: "math", IRI: "http://www.w3.org/2005/xpath-functions/math#"}, {Name: "afn", IRI: "http://jena.apache.org/ARQ/function#"},
}

func parseRule(t testing.TB, rule string) datalog.Rule {
	t.Helper()
	var text strings.Builder
	for _, p := range prefixes {
		fmt.Fprintf(&text, "#prefix %s: <%s>.\n", p.Name, p.IRI)
	}
	program, err := hex.Parse(&source.File{Name: "test", Text: text.String() + rule}, example)
	if err != nil {
		t.Fatal(err)
	}
	return program.Rules[0]
}

func parseAtom(t testing.TB, atom string) datalog.External {
	t.Helper()
	return parseRule(t, "head :- "+atom+".").Body[0].(datalog.External)
}

// parseTerms reads constants that are separated by commas.
func parseTerms(t testing.TB, list string) (terms []rdf.Term) {
	t.Helper()
	for _, arg := range parseRule(t, "head("+list+").").Head.Args {
		terms = append(terms, arg.Value)
	}
	return terms
}

// A harness plays the solver for one external atom.
type harness struct {
	library  *builtins.Library
	terms    *store.Dictionary
	evaluate native.Evaluator
	in       native.Arguments
}

func newHarness(opts builtins.Options, call datalog.External) (*harness, error) {
	opts.Now = time.Date(2031, 5, 6, 7, 8, 9, 250e6, time.FixedZone("", 2*60*60))
	library := builtins.New(opts)
	external, ok := library.External(call.Name)
	if !ok {
		return nil, fmt.Errorf("no external atom %s", call.Name)
	}
	h := &harness{library: library, terms: store.NewDictionary()}
	for _, in := range call.Inputs {
		if selection, ok := in.(datalog.Selection); ok {
			h.in.Selections = []store.Rows{store.RowsOf(len(selection.Template), 0, nil)}
			continue
		}
		for term := range datalog.InputTerms(in) {
			h.in.Values = append(h.in.Values, h.terms.Intern(term.Value))
		}
	}
	var err error
	h.evaluate, err = external.(native.External).Prepare(call, h.terms)
	return h, err
}

func prepare(t testing.TB, opts builtins.Options, atom string) *harness {
	t.Helper()
	h, err := newHarness(opts, parseAtom(t, atom))
	if err != nil {
		t.Fatal(err)
	}
	return h
}

func (h *harness) intern(terms ...rdf.Term) (ids []store.ID) {
	for _, term := range terms {
		ids = append(ids, h.terms.Intern(term))
	}
	return ids
}

// selecting makes the given cells, row after row, the selection.
func (h *harness) selecting(cells []store.ID) *harness {
	width := h.in.Selections[0].Width()
	h.in.Selections[0] = store.RowsOf(width, len(cells)/max(width, 1), cells)
	return h
}

// run returns each output as a tuple in brackets, or "stop: " and the error.
func (h *harness) run(ctx context.Context) string {
	var out strings.Builder
	err := h.evaluate(ctx, &h.in, func(outputs []store.ID) {
		var terms []rdf.Term
		for _, id := range outputs {
			terms = append(terms, h.terms.Term(id))
		}
		out.WriteString(tuple(terms...))
	})
	if err != nil {
		return out.String() + "stop: " + err.Error()
	}
	return out.String()
}

func tuple(terms ...rdf.Term) string {
	var spelled []string
	for _, term := range terms {
		if term.IsBound() {
			spelled = append(spelled, lexical.NewAbbreviator(prefixes).Term(term))
		} else {
			spelled = append(spelled, "null")
		}
	}
	return "(" + strings.Join(spelled, ", ") + ")"
}

func integer(n int) rdf.Term { return datalog.Int(int64(n)).Value }
