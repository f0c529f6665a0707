package translate

import (
	"strings"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/translate/internal/resolver"
	"github.com/sparql2dl/sparql2dl/translate/strongsafety"
)

// A Survey is the translation of every rule of a dataset, whether or not a
// query can reach it and whether or not it is safe. It is for looking at: its
// program answers no query.
type Survey struct {
	Translation
	// Queries says what each query reads.
	Queries []strongsafety.Rule
	// Titles describes the graphs that go by a symbol, less those that only merge others.
	Titles map[rdf.Term]string
}

// NewSurvey translates all rules, and queries that have the same FROM clauses.
func NewSurvey(queries []*ast.Query, opts Options) (*Survey, error) {
	t := newTranslator(opts)
	var from []ast.From
	if len(queries) > 0 {
		from = queries[0].Dataset
	}
	dataset, err := t.graphs.ForQuery(from, false)
	if err != nil {
		return nil, err
	}
	survey := &Survey{Titles: map[rdf.Term]string{}}
	for _, query := range queries {
		sc := t.newScope(query, dataset, "", new(section))
		sc.answer(query)
		survey.Queries = append(survey.Queries, strongsafety.Rule{Span: query.Span, Reads: sc.reads})
	}
	for _, g := range append([]*resolver.Graph{dataset.Default}, members(dataset)...) {
		t.layout.use(g)
	}
	if t.defineGraphs(); t.err != nil {
		return nil, t.err
	}
	for _, g := range t.layout.used {
		if title := t.titleOf(g); title != "" && !g.IsGiven() {
			survey.Titles[g.Name.Value] = title
		}
	}
	survey.Translation = Translation{Program: t.assemble(t.Settings, datalog.Output{}, false), Rules: t.rules, Flow: t.flow}
	return survey, nil
}

func (t *translator) titleOf(g *resolver.Graph) string {
	rules, _ := t.graphs.Rules(g) // defineGraphs has reported any error
	switch {
	case g.Name == datalog.DefaultGraph():
		return "default graph"
	case g.Name == datalog.Symbol("given"):
		return "default graph of the command line"
	case len(g.Files) > 0:
		return "FROM " + strings.Join(g.Files, ", ")
	case len(rules) > 0:
		return "FROM { CONSTRUCT } at " + rules[0].Query.Span.Position().String()
	}
	return ""
}
