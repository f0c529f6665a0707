package tree

import (
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/base/blanks"
	"github.com/sparql2dl/sparql2dl/internal/base/message"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/parser"
	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
)

// Bind returns a query with a constant in place of each parameter, wherever that
// variable stands: in subqueries, filters and nested CONSTRUCTs too. A parameter
// that the query selects stays a column.
func Bind(query *ast.Query, values map[string]rdf.Term) (*ast.Query, error) {
	if len(values) == 0 {
		return query, nil
	}
	b := binder{values: values, mentioned: map[string]bool{}, shared: map[source.Span][]ast.Term{}, replaced: map[source.Span]ast.Term{}}
	query = Rewritten(query, b.survey)
	for _, name := range slices.Sorted(maps.Keys(values)) {
		b.checkParameter(name)
	}
	if len(b.errs) > 0 {
		return nil, errors.Join(b.errs...)
	}
	return Rewritten(query, b.substitute), nil
}

type binder struct {
	values    map[string]rdf.Term
	mentioned map[string]bool
	// shared has, for each MINUS, the parameters that stand on both of its sides.
	shared map[source.Span][]ast.Term
	// replaced has the variable that stood where a constant now does.
	replaced map[source.Span]ast.Term
	errs     []error
}

func (b *binder) isParameter(t ast.Term) bool {
	_, ok := b.values[t.Variable]
	return ok && t.IsVariable()
}

func (b *binder) checkParameter(name string) {
	var problem *source.Diagnostic
	switch value := b.values[name]; {
	case !b.mentioned[name]:
		problem = source.Span{}.Errorf("the query has no variable ?%s", name)
		if meant, ok := message.Nearest(name, slices.Sorted(maps.Keys(b.mentioned))); ok {
			problem = problem.WithHint("did you mean the parameter %s?", meant)
		}
	case !value.IsBound():
		problem = source.Span{}.Errorf("the parameter %s has no value", name)
	case blanks.Any(value):
		problem = source.Span{}.Errorf("the parameter %s is a blank node, whose label means nothing outside one result", name)
	default:
		return
	}
	b.errs = append(b.errs, problem)
}

// survey notes the variables, refuses assignments to parameters, and spells out
// SELECT *, which would otherwise lose them.
func (b *binder) survey(node any) any {
	switch n := node.(type) {
	case ast.Term:
		b.mentioned[n.Variable] = n.IsVariable()
	case *ast.Bind:
		b.refuse(n.Variable)
	case *ast.Values:
		b.refuse(n.Variables...)
	case *ast.PatternAggregate:
		b.refuse(n.Variables...)
	case ast.Projection:
		if n.Expr != nil {
			b.refuse(n.Variable)
		}
	case ast.GroupKey:
		if n.As != nil {
			b.refuse(*n.As)
		}
	case *ast.Group:
		b.noteShared(n)
	case *ast.Query:
		if n.Star && n.Form == ast.Select {
			for _, v := range n.Projected() {
				n.Projection = append(n.Projection, ast.Projection{Span: v.Span, Variable: v})
			}
			n.Star = len(n.Projection) == 0
		}
	}
	return node
}

func (b *binder) refuse(assigned ...ast.Term) {
	for _, v := range assigned {
		if b.isParameter(v) {
			b.errs = append(b.errs, v.Span.Errorf("?%s is a parameter, so the query cannot give it values", v.Variable))
		}
	}
}

func (b *binder) noteShared(group *ast.Group) {
	for i, element := range group.Elements {
		minus, ok := element.(*ast.Minus)
		if !ok {
			continue
		}
		left := ast.InScope(&ast.Group{Elements: group.Elements[:i]})
		for _, v := range ast.InScope(minus.Group) {
			if b.isParameter(v) && slices.ContainsFunc(left, func(l ast.Term) bool { return l.Variable == v.Variable }) {
				b.shared[minus.Span] = append(b.shared[minus.Span], v)
			}
		}
	}
}

// substitute is given each node after its parts.
func (b *binder) substitute(node any) any {
	switch n := node.(type) {
	case ast.Term:
		if b.isParameter(n) {
			b.replaced[n.Span] = n
			return ast.Term{At: n.At, Value: b.values[n.Variable]}
		}
	case ast.Projection:
		if !n.Variable.IsVariable() {
			n.Expr, n.Variable = n.Variable, b.replaced[n.Variable.Span]
			return n
		}
	case *ast.Call:
		if n.Function == "bound" && !n.Args[0].(ast.Term).IsVariable() {
			return ast.Term{At: n.At, Value: rdf.Bool(true)}
		}
	case *ast.Group:
		b.keepShared(n)
	}
	return node
}

// keepShared gives both sides of a MINUS their parameters back, since it removes
// nothing unless they share a variable.
func (b *binder) keepShared(group *ast.Group) {
	var elements []ast.Pattern
	for _, element := range group.Elements {
		if minus, ok := element.(*ast.Minus); ok {
			for _, v := range b.shared[minus.Span] {
				table := &ast.Values{At: v.At, Variables: []ast.Term{v}, Rows: [][]rdf.Term{{b.values[v.Variable]}}}
				elements = append(elements, table)
				minus.Group = &ast.Group{At: minus.Group.At, Elements: []ast.Pattern{minus.Group, table}}
			}
		}
		elements = append(elements, element)
	}
	group.Elements = elements
}

// ParseValue reads the text of a parameter: one constant, in the syntax and with
// the prefixes of a query.
func ParseValue(name, text string, query *ast.Query) (rdf.Term, error) {
	const before, after = "ASK { ?s ?p ", "\n}"
	options := parser.Options{Base: query.Base, Prefixes: append(vocab.WellKnown(), query.Prefixes...)}
	text = strings.TrimSpace(text)
	parsed, err := parser.Parse(&source.File{Text: before + text + after}, options)
	if err == nil && len(parsed.Where.Elements) == 1 {
		triples, ok := parsed.Where.Elements[0].(*ast.Triples)
		if ok && triples.Triples[0].Object.Span.Text() == text && triples.Triples[0].Object.Value.IsBound() {
			return triples.Triples[0].Object.Value, nil
		}
	}
	return rdf.Term{}, source.Span{}.Errorf("the parameter %s is not one term: %s", name, text).
		WithHint(`write it as in the query: <IRI>, prefix:name, 12.5, true, or "text" with its quotes, as in --param '%s="text"'`, name)
}
