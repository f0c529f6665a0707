package shapes

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/internal/sparql/algebra"
	"github.com/sparql2dl/sparql2dl/internal/sparql/tree"
	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// SHACL pre-binds a variable by joining its value to every basic graph pattern of
// the query (appendix A). LATERAL does that too, except in a subquery that does not
// select the variable. So prebind makes each subquery select it.

// A prebinding says what the variables of a query stand for.
type prebinding struct {
	text *statement
	// values has a constant, or a variable that the caller pre-binds, for each name.
	values map[string]ast.Term
	// path is what $PATH stands for, if anything.
	path ast.Path
	// keepsNames says that no pattern encloses the query. Any other gets variables of its own.
	keepsNames bool
}

// prebound are the pre-bound variables that a query mentions, by their new names.
type prebound struct {
	variables []ast.Term
	constants []ast.Pattern // bind those that no enclosing pattern does
}

// around returns a pattern of the query with the constants pre-bound.
func (p prebound) around(pattern *ast.Group) *ast.Group {
	if len(p.constants) == 0 {
		return pattern
	}
	return group(pattern.At, append(slices.Clone(p.constants), &ast.Lateral{At: pattern.At, Group: pattern})...)
}

// prebind returns a copy of a parsed query that is ready to stand in the rule, with
// its calls of SHACL functions expanded.
func (b *builder) prebind(parsed *ast.Query, p prebinding) (*ast.Query, prebound) {
	renamed, given := b.renaming(parsed, p)
	isGiven := algebra.Named(given.variables...)
	refuseAssigning := func(v ast.Term) {
		if isGiven[v.Variable] {
			b.report(v.Span.Errorf("%s is pre-bound, so AS cannot assign it", v.Span.Text())).advise("choose a new name")
		}
	}
	query := tree.Rewritten(parsed, func(node any) any {
		switch n := node.(type) {
		case ast.Term:
			if n.Variable == "PATH" && p.path != nil {
				return p.path
			}
			n.Variable = renamed[n.Variable]
			return n
		case *ast.Call:
			return b.expand(n)
		case *ast.Bind:
			refuseAssigning(n.Variable)
		case ast.Projection:
			if n.Expr != nil {
				refuseAssigning(n.Variable)
			}
		case *ast.Query:
			if n.Form == ast.Select {
				project(n, variablesOf(n).among(given.variables))
			}
		}
		return node
	})
	return query, given
}

// renaming gives each variable of a query its name in the rule.
func (b *builder) renaming(parsed *ast.Query, p prebinding) (map[string]string, prebound) {
	renamed := map[string]string{}
	var given prebound
	for _, v := range variablesOf(parsed) {
		b.grow(p.text)
		value, isGiven := p.values[v.Variable]
		own := value
		switch {
		case value.IsVariable():
		case p.keepsNames:
			own, b.taken[v.Variable] = v, true
		default:
			own = b.fresh(v.Variable)
		}
		renamed[v.Variable] = own.Variable
		if isGiven && !slices.Contains(given.variables, own) {
			given.variables = append(given.variables, own)
		}
		switch {
		case v.Variable == "shapesGraph":
			b.report(v.Span.Errorf("$shapesGraph is not supported")).advise("load the shapes with --named IRI=FILE too, and write that IRI here")
		case value.Value.Kind() == rdf.KindBlank:
			b.report(v.Span.Errorf("%s stands for a blank node of the shapes, which the data does not have", v.Span.Text())).advise("give that node an IRI")
		case value.Value.IsBound():
			given.constants = append(given.constants, table(p.text.saying(v.Span.Text()+" is "+p.text.spell(value.Value)), own, value.Value))
		}
	}
	return renamed, given
}

// A variableList has each variable once.
type variableList []ast.Term

// variablesOf returns every variable that a query mentions, where it first does.
func variablesOf(query *ast.Query) variableList {
	var variables variableList
	seen := map[string]bool{}
	ast.InspectQuery(query, func(node ast.Node) bool {
		if t, ok := node.(ast.Term); ok && t.IsVariable() && !seen[t.Variable] {
			seen[t.Variable] = true
			variables = append(variables, t)
		}
		return true
	})
	return variables
}

func (l variableList) among(wanted []ast.Term) []ast.Term {
	isWanted := algebra.Named(wanted...)
	return slices.DeleteFunc(l, func(v ast.Term) bool { return !isWanted[v.Variable] })
}

// project makes a SELECT select some variables as well.
func project(query *ast.Query, variables []ast.Term) {
	if len(variables) == 0 {
		return
	}
	if query.Star {
		variables = append(query.Projected(), variables...)
		query.Star = false
	}
	selected := algebra.Named(query.Projected()...)
	for _, v := range variables {
		if !selected[v.Variable] {
			selected[v.Variable] = true
			query.Projection = append(query.Projection, ast.Projection{Span: v.Span, Variable: v})
		}
	}
}
