package translate

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/sparql/algebra"
)

// lateral translates LATERAL. As under EXISTS, the right side is answered for all
// values of the left at once, with those values as parameters. Then they join:
//
//	left(X), &slice[{Y : right(X, Y)}, 0, 1](Rank, Y)
func (sc scope) lateral(n *algebra.Lateral) solutions {
	left := sc.pattern(n.Left)
	c := sc.correlate(left, algebra.Mentioned(n.Right))
	if sc.volatile {
		c.askAnew()
	}
	c.inner.lateralVariables = sc.lateralVariables.With(algebra.InScope(n.Left))
	right := c.joinable(c.inner.pattern(n.Right))
	return sc.joinBy(Brave, c.outer, right)
}

// givenInputs translates a pattern with the values that left has for the inputs
// of its property functions.
func (sc scope) givenInputs(left *solutions, node algebra.Node, inputs algebra.Variables) solutions {
	c := sc.correlate(*left, inputs)
	right := c.joinable(c.inner.pattern(node))
	*left = c.outer
	return right
}

// joinable turns the parameters that c has offered into columns that the inner
// solutions share with the outer ones.
func (c *correlation) joinable(inner solutions) solutions {
	isOwn := func(p *parameter) bool { return p.domain == c.domain }
	own := slices.DeleteFunc(slices.Clone(inner.parameters), func(p *parameter) bool { return !isOwn(p) })
	inner.body = c.inner.bodyOf(solutions{body: inner.body, parameters: own})
	inner.parameters = slices.DeleteFunc(slices.Clone(inner.parameters), isOwn)
	for _, p := range own {
		actual := c.actual[p.variable]
		if actual.Variable != p.variable {
			// Its value may be null, and then stands for "not given". So the two
			// sides share a hidden variable, on which null joins only with null.
			copied := binding{algebra.Internal(p.variable), p.variable, traits{anyTerm, p.invented}}
			c.outer = c.outer.with(copied).and(same(datalog.Var(p.variable), actual))
			inner = inner.with(copied)
		} else if at := slices.IndexFunc(c.outer.bindings, func(b binding) bool { return b.variable == p.variable }); at >= 0 {
			inner = inner.with(c.outer.bindings[at])
		} else {
			inner = inner.tagged(p.variable)
		}
	}
	return inner
}

// inputsFirst orders the parts of a join so that each follows those that bind its inputs.
func inputsFirst(parts []algebra.Node) []algebra.Node {
	var ordered []algebra.Node
	bound := algebra.Variables{}
	for rest := slices.Clone(parts); len(rest) > 0; {
		next := max(0, slices.IndexFunc(rest, func(part algebra.Node) bool {
			missing := algebra.Inputs(part).Without(bound)
			return !slices.ContainsFunc(rest, func(other algebra.Node) bool {
				return len(missing) > 0 && other != part && len(outputsOf(other).Within(missing)) > 0
			})
		}))
		bound = bound.With(outputsOf(rest[next]))
		ordered = append(ordered, rest[next])
		rest = slices.Delete(rest, next, next+1)
	}
	return ordered
}

func outputsOf(n algebra.Node) algebra.Variables {
	if _, isBasic := n.(*algebra.BGP); isBasic {
		return algebra.InScope(n).Without(algebra.Inputs(n))
	}
	return algebra.InScope(n)
}
