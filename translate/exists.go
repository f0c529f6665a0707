package translate

import (
	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/sparql/algebra"
	"github.com/sparql2dl/sparql2dl/parser/ast"
)

// exists returns an atom over the columns of s that holds for the solutions
// under which the pattern of an EXISTS or a nested ASK has a match.
func (sc scope) exists(s *solutions, e *ast.Exists) datalog.Atom {
	c := sc.correlate(*s, algebra.MentionedIn(e.Group))
	if algebra.CallsVolatile(e) {
		c.askAnew()
	}
	if len(e.Dataset) > 0 {
		if dataset, err := sc.graphs.For(e.Dataset, sc.referrer); err != nil {
			sc.fail(err)
		} else {
			c.inner = c.inner.reading(dataset)
		}
	}
	matches := c.inner.innerPattern(e.Group, nil)
	holds := sc.probe("exists", matches, variablesOf(matches.parameters))
	c.inherit(matches)
	*s = c.outer
	return c.actual.Atom(holds)
}

// innerPattern translates a pattern inside an expression, of which only the
// distinct values of some variables matter.
func (sc scope) innerPattern(group *ast.Group, used algebra.Variables) solutions {
	sc.bag, sc.lateralVariables = false, nil
	node := algebra.OfGroup(group)
	if sc.isRule && !sc.volatile {
		outer := algebra.Variables{}
		for name := range sc.outer {
			outer[name] = true
		}
		node = algebra.NewOptionalResolver(outer).Resolve(node, algebra.Needs{Used: used})
	}
	return sc.pattern(node)
}

// existsAsValue translates an EXISTS whose truth is used as a value:
//
//	truth(X, true)  :- outer(X), exists(X).
//	truth(X, false) :- outer(X), not exists(X).
func (sc scope) existsAsValue(s *solutions, e *ast.Exists) value {
	holds := sc.exists(s, e)
	var asked []datalog.Literal
	columns := namedVariables(holds)
	if len(columns) > 0 {
		asked = append(asked, sc.candidates(sc.project(s, columns)))
	}
	truth := datalog.Var(sc.names.fresh("Exists"))
	predicate := sc.newPredicate("truth")
	is := func(t datalog.Term) datalog.Atom { return atom(predicate, append(variables(columns), t)...) }
	sc.emit(sc.quote(e.Span),
		rule(is(boolean(true)), solutions{body: asked}.and(holds).body...),
		rule(is(boolean(false)), sc.notedAbsence(solutions{body: asked}.and(sc.not(holds)), e.Group.Span).body...))
	// As a tag it survives if the solutions are named before it is used.
	*s = s.and(is(truth)).tagged(truth.Variable)
	return value{truth, traits{kinds: mayBeLiteral}}
}
