package translate

import (
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/sparql/algebra"
	"github.com/sparql2dl/sparql2dl/parser"
	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// A value is a translated expression. Null stands for both unbound and error,
// which SPARQL treats alike.
type value struct {
	input datalog.Input
	traits
}

// expression translates e for each of the solutions. What an external atom
// cannot compute, EXISTS and aggregates, it adds to their body.
func (sc scope) expression(s *solutions, e ast.Expr) value {
	switch e := e.(type) {
	case ast.Term:
		if e.IsVariable() {
			return sc.valueOf(s, e.Variable)
		}
		return value{datalog.Const(e.Value), traits{kinds: kindOf(e.Value)}}
	case *ast.Exists:
		return sc.existsAsValue(s, e)
	case *ast.PatternAggregate:
		return sc.patternAggregate(s, e)
	case *ast.Call:
		return sc.call(s, e)
	}
	sc.fail(e.Source().Errorf("this aggregate has no groups to range over").
		WithHint("move it into a subquery, or write it with a pattern of its own: COUNT(?x : pattern)"))
	return value{datalog.Null(), traits{kinds: mayBeNull}}
}

func (sc scope) valueOf(s *solutions, name string) value {
	b, inScope := s.binding(name)
	p := sc.outer[name]
	switch {
	case inScope && (p == nil || !b.nullable()):
		return value{datalog.Var(b.variable), b.traits}
	case p == nil:
		return value{datalog.Null(), traits{kinds: mayBeNull}}
	}
	*s = s.dependingOn(p)
	if !inScope {
		return value{datalog.Var(p.variable), p.traits}
	}
	return value{call("coalesce", datalog.Var(b.variable), datalog.Var(p.variable)), b.orElse(p.traits)}
}

func (sc scope) call(s *solutions, e *ast.Call) value {
	c := call(e.Function)
	for i, arg := range e.Args {
		if isConnective(e.Function) || e.Function == "if" && i == 0 {
			c.Args = append(c.Args, sc.truth(s, arg))
		} else {
			c.Args = append(c.Args, sc.expression(s, arg).input)
		}
	}
	switch {
	case e.Function == "!!":
		c.Function = "ebv"
	case e.Function == "iri" && sc.base != "":
		c.Args = append(c.Args, datalog.Const(rdf.IRI(sc.base)))
	case e.Function == "bnode" && len(e.Args) == 1: // one node for each label and solution
		c = call("labelled_bnode", append(c.Args, inputs(sc.identify(s)...)...)...)
	case algebra.IsVolatile(e.Function):
		c.Args = inputs(slices.Concat([]datalog.Term{sc.siteOf(e)}, sc.identify(s)[1:])...)
	}
	c.Origin = e.Span
	return value{c, traits{kinds: anyTerm | mayBeNull, invented: true}}
}

func isConnective(function string) bool {
	return function == "!" || function == "&&" || function == "||"
}

// truth translates an expression that stands as a condition. The library takes its
// truth value as SPARQL 1.1 does. In 1.2, "a"@en and ill-formed numbers have none.
func (sc scope) truth(s *solutions, e ast.Expr) datalog.Input {
	v := sc.expression(s, e).input
	is12 := strings.HasPrefix(sc.query.Version, "1.2") || sc.Syntax.Strict && sc.Syntax.Version == parser.SPARQL12
	if c, ok := e.(*ast.Call); !is12 || ok && (isConnective(c.Function) || slices.Contains(comparisons, c.Function)) {
		return v
	}
	return call("ebv", v)
}

var comparisons = []string{"=", "!=", "<", "<=", ">", ">=", "in", "bound"}

// identify returns terms that tell a solution from every other. With them as
// arguments, RAND, UUID and BNODE are pure functions: it cannot matter how
// often the solver evaluates them, or where a rewrite puts them.
func (sc scope) identify(s *solutions) []datalog.Term {
	if s.identity == nil {
		*s = s.dependingOn(sc.graph.parameters()...).dependingOn(sc.occasions...)
		s.identity = append([]datalog.Term{sc.newSite()}, variables(s.columns())...)
	}
	return s.identity
}

// siteOf numbers a call. A template's subject is one call however many triples share it.
func (t *translator) siteOf(c *ast.Call) datalog.Term {
	if _, ok := t.callSites[c]; !ok {
		t.callSites[c] = t.newSite()
	}
	return t.callSites[c]
}

func (t *translator) newSite() datalog.Term {
	t.sites++
	return datalog.Int(t.sites)
}

// assign binds a variable to a value, and to null if computing it fails.
func assign(variable string, v value) datalog.Literal {
	if t, ok := v.input.(datalog.Term); ok {
		return same(datalog.Var(variable), t)
	}
	return external(datalog.Eval, []datalog.Input{v.input}, datalog.Var(variable))
}

// asColumn returns v as a constant or a column of s.
func (sc scope) asColumn(s *solutions, v value) datalog.Term {
	t, isTerm := v.input.(datalog.Term)
	if isTerm && (!t.IsVariable() || slices.Contains(s.columns(), t.Variable)) {
		return t
	}
	if !isTerm {
		t = datalog.Var(sc.names.fresh("Value"))
		*s = s.and(assign(t.Variable, v))
	}
	*s = s.tagged(t.Variable)
	return t
}

// extend translates BIND and (… AS ?v).
func (sc scope) extend(n *algebra.Extend) solutions {
	s := sc.pattern(n.Input)
	v := sc.expression(&s, n.Expr)
	name := n.Variable.Variable
	return sc.notedExpression(sc.bind(s.quoting(n.Span), name, v), NotesValue, n.Span, n.Expr, sc.names.term(name))
}

// bind brings a variable into scope with a computed value.
func (sc scope) bind(s solutions, name string, v value) solutions {
	if p := sc.outer[name]; p != nil { // the outer value stays, and the new one must not contradict it
		own, outer := sc.asColumn(&s, v), datalog.Var(p.variable)
		s = s.dependingOn(p).and(sameUnlessNull(own, outer))
		if !p.nullable() {
			return s
		}
		v = value{call("coalesce", own, outer), v.orElse(p.traits)}
	}
	return s.with(binding{name, sc.names.of(name), v.traits}).and(assign(sc.names.of(name), v))
}
