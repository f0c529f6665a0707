package translate_test

import (
	"strings"
	"testing"

	"github.com/sparql2dl/sparql2dl/datalog/hex"
	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/translate"
	"github.com/sparql2dl/sparql2dl/translate/graphs"
)

func over(elements ...ast.Pattern) *ast.Query {
	return &ast.Query{Where: &ast.Group{Elements: elements}, Limit: ast.NoLimit}
}

var (
	x, y    = ast.Term{Variable: "x"}, ast.Term{Variable: "y"}
	link    = ast.Term{Value: rdf.IRI("e:link")}
	oneLink = &ast.Triples{Triples: []ast.Triple{{Subject: x, Predicate: link, Object: y}}}
)

func printed(t *testing.T, query *ast.Query, opts translate.Options) string {
	t.Helper()
	translation, err := translate.Query(query, opts)
	if err != nil {
		t.Fatal(err)
	}
	return hex.Print(translation.Program, hex.Options{})
}

func TestMalformedTreesAreRefused(t *testing.T) {
	for name, query := range map[string]*ast.Query{
		"no query":      nil,
		"no pattern":    {},
		"no group":      over(&ast.Optional{}),
		"no subquery":   over(&ast.Subquery{}),
		"no predicate":  over(&ast.Triples{Triples: []ast.Triple{{Subject: x, Object: y}}}),
		"no object":     over(&ast.Triples{Triples: []ast.Triple{{Subject: x, Predicate: link}}}),
		"no operand":    over(&ast.Filter{Condition: &ast.Call{Function: "!"}}),
		"no branch":     over(&ast.Union{}),
		"short row":     over(&ast.Values{Variables: []ast.Term{x}, Rows: [][]rdf.Term{{}}}),
		"inner pattern": {Where: &ast.Group{}, Dataset: []ast.From{{Construct: &ast.Query{}}}},
	} {
		if _, err := translate.Query(query, translate.Options{}); err == nil || !strings.Contains(err.Error(), "malformed") {
			t.Errorf("%s: got %v, want a refusal", name, err)
		}
	}
}

// Built nodes have no source text, so nothing may be told apart by that.
func TestBuiltAggregatesStayApart(t *testing.T) {
	query := over(oneLink)
	query.Projection = []ast.Projection{
		{Variable: ast.Term{Variable: "least"}, Expr: &ast.Aggregate{Function: "min", Arg: y}},
		{Variable: ast.Term{Variable: "most"}, Expr: &ast.Aggregate{Function: "max", Arg: y}},
	}
	if text := printed(t, query, translate.Options{}); !strings.Contains(text, "&min[") || !strings.Contains(text, "&max[") {
		t.Errorf("want both aggregates:\n%s", text)
	}
}

func TestBuiltRulesHaveBlankNodesOfTheirOwn(t *testing.T) {
	var opts translate.Options
	for range 2 {
		rule := over(oneLink)
		rule.Form, rule.Template = ast.Construct, []ast.TemplateTriple{{Subject: x, Predicate: link, Object: ast.Term{Value: rdf.Blank("new")}}}
		opts.Sources.Ready = append(opts.Sources.Ready, graphs.ReadyRule{Query: rule})
	}
	if text := printed(t, over(oneLink), opts); !strings.Contains(text, "&sk[b1,") || !strings.Contains(text, "&sk[b2,") {
		t.Errorf("want two Skolem functions:\n%s", text)
	}
}
