package translate

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
)

// validate refuses a tree of a shape that the parser never gives, such as a
// caller may have built. It does not apply SPARQL's scope rules.
func validate(query *ast.Query) (err error) {
	refuse := func(at source.Span, flaw string) {
		if flaw != "" && err == nil {
			err = at.Errorf("the syntax tree is malformed: %s", flaw)
		}
	}
	nested := func(dataset []ast.From) {
		for _, from := range dataset {
			if from.Construct != nil && err == nil {
				err = validate(from.Construct)
			}
		}
	}
	if refuse(source.Span{}, flawOfQuery(query)); err != nil {
		return err
	}
	nested(query.Dataset)
	ast.InspectQuery(query, func(node ast.Node) bool {
		if group, ok := node.(*ast.Group); ok && group == nil {
			refuse(query.Span, "a Group is nil")
			return false
		}
		if exists, ok := node.(*ast.Exists); ok {
			nested(exists.Dataset)
		}
		refuse(node.Source(), flawOf(node))
		return err == nil
	})
	return err
}

func flawOfQuery(q *ast.Query) string {
	lacksPart := func(t ast.TemplateTriple) bool { return t.Subject == nil || t.Object == nil }
	switch {
	case q == nil || q.Where == nil:
		return "a query has no Where"
	case slices.ContainsFunc(q.Template, lacksPart):
		return "a template triple lacks a part"
	case slices.Contains(q.Having, nil), slices.ContainsFunc(q.OrderBy, lacksKey),
		slices.ContainsFunc(q.GroupBy, func(key ast.GroupKey) bool { return key.Expr == nil }):
		return "a solution modifier has no expression"
	}
	return ""
}

func lacksKey(key ast.OrderKey) bool { return key.Expr == nil }

func flawOf(node ast.Node) string {
	flaw := func(isFlawed bool, text string) string {
		if isFlawed {
			return text
		}
		return ""
	}
	switch n := node.(type) {
	case ast.Term:
		return flaw(!n.IsVariable() && !n.Value.IsBound() && n.Triple == nil, "a Term is neither a variable nor a value")
	case *ast.Subquery:
		return flawOfQuery(n.Query)
	case *ast.Group:
		return flaw(slices.Contains(n.Elements, nil), "an element of a Group is nil")
	case *ast.Triples:
		return flaw(slices.ContainsFunc(n.Triples, func(t ast.Triple) bool { return t.Predicate == nil }), "a triple has no predicate")
	case *ast.Union:
		return flaw(len(n.Branches) == 0, "a Union has no branch")
	case *ast.Values:
		return flaw(slices.ContainsFunc(n.Rows, func(row []rdf.Term) bool { return len(row) != len(n.Variables) }), "a row of Values has the wrong length")
	case *ast.Filter:
		return flaw(n.Condition == nil, "a Filter has no condition")
	case *ast.Bind:
		return flaw(n.Expr == nil || !n.Variable.IsVariable(), "a Bind needs an expression and a variable")
	case *ast.Sequence:
		return flaw(len(n.Steps) == 0 || slices.Contains(n.Steps, nil), "a path lacks a step")
	case *ast.Alternative:
		return flaw(len(n.Choices) == 0 || slices.Contains(n.Choices, nil), "a path lacks a step")
	case *ast.Inverse:
		return flaw(n.Path == nil, "a path lacks a step")
	case *ast.Repeat:
		return flaw(n.Path == nil || !n.Zero && !n.Many, "a Repeat needs a path, and Zero or Many")
	case *ast.Aggregate:
		return flaw(n.Arg == nil && n.Function != "count" || slices.ContainsFunc(n.OrderBy, lacksKey), "an aggregate lacks an expression")
	case *ast.Counted:
		return flaw(n.Path == nil || n.Min < 0 || n.Max != ast.NoLimit && n.Max < n.Min, "a Counted needs a path, and counts in order")
	case *ast.PatternAggregate:
		return flaw(len(n.Variables) == 0, "an aggregate has no variable")
	case *ast.Call:
		return flaw(!fitsOperator(n), n.Function+" has the wrong arguments")
	}
	return ""
}

// fitsOperator checks the calls that the translation looks into. The library checks the others.
func fitsOperator(c *ast.Call) bool {
	switch c.Function {
	case "!", "!!", "bound":
		return len(c.Args) == 1 && c.Args[0] != nil
	case "=", "!=", "sameterm":
		return len(c.Args) == 2 && !slices.Contains(c.Args, nil)
	}
	return c.Function != "" && !slices.Contains(c.Args, nil)
}
