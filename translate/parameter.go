package translate

import (
	"maps"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/sparql/algebra"
)

// A parameter is a value that comes from outside a pattern: a variable of the
// solution that an EXISTS is asked about, or the graph of GRAPH ?g. SPARQL
// evaluates the pattern once for each such value. Here it is one more column.
//
// Mostly the pattern's own triples bind that column, and the pattern is then
// independent of what surrounds it. Where they do not, its domain does.
type parameter struct {
	// variable is the SPARQL variable's own if that is sure to be bound. One
	// that may be null needs another, since the pattern is then free to bind it.
	variable string
	traits
	domain *domain
}

// A domain says which values a group of parameters can take.
type domain struct {
	of func(parameters []*parameter) datalog.Literal
}

func variablesOf(parameters []*parameter) []string {
	var names []string
	for _, p := range parameters {
		names = append(names, p.variable)
	}
	return names
}

// bodyOf returns the body of s with every parameter bound.
func (sc scope) bodyOf(s solutions) []datalog.Literal {
	var domains []*domain
	for _, p := range s.parameters {
		if !binds(s.body, datalog.Var(p.variable)) {
			domains = including(domains, p.domain)
		}
	}
	var body []datalog.Literal
	for _, d := range domains {
		body = append(body, d.of(slices.DeleteFunc(slices.Clone(s.parameters), func(p *parameter) bool { return p.domain != d })))
	}
	return append(body, s.body...)
}

// binds reports whether an atom of the body gives v its value, directly or
// through one equation.
func binds(body []datalog.Literal, v datalog.Term) bool {
	inAtom := func(t datalog.Term) bool {
		return !t.IsVariable() || slices.ContainsFunc(body, func(l datalog.Literal) bool {
			a, ok := l.(datalog.Atom)
			return ok && slices.Contains(a.Args, t)
		})
	}
	return inAtom(v) || slices.ContainsFunc(body, func(l datalog.Literal) bool {
		c, ok := l.(datalog.Comparison)
		return ok && !c.Differ && (c.Left == v && inAtom(c.Right) || c.Right == v && inAtom(c.Left))
	})
}

// A correlation offers the values of some solutions to an inner pattern.
type correlation struct {
	outer  solutions
	inner  scope // in which to translate that pattern
	domain *domain
	// actual maps each parameter to the outer variable that it stands for.
	actual datalog.Substitution
}

// correlate makes a parameter of each of the variables that outer binds.
func (sc scope) correlate(outer solutions, wanted algebra.Variables) *correlation {
	c := &correlation{outer: outer, inner: sc, actual: datalog.Substitution{}}
	c.domain = &domain{func(parameters []*parameter) datalog.Literal {
		sc.domainReads++
		formal, columns := datalog.Substitution{}, []string(nil)
		for _, p := range parameters {
			column := c.actual[p.variable].Variable
			formal[column], columns = datalog.Var(p.variable), append(columns, column)
		}
		values := formal.Atom(sc.project(&c.outer, columns))
		if sc.isRule { // asking about an undefined solution must not make the answer undefined
			return datalog.Guard{Atom: values}
		}
		return values
	}}
	c.inner.outer = map[string]*parameter{}
	maps.Copy(c.inner.outer, sc.outer)
	for _, b := range outer.bindings {
		if wanted[b.name] {
			v := sc.valueOf(&c.outer, b.name)
			c.inner.outer[b.name] = c.offer(b, sc.asColumn(&c.outer, v), v.traits)
		}
	}
	return c
}

// offer returns a parameter for the value of b, which column holds.
func (c *correlation) offer(b binding, column datalog.Term, t traits) *parameter {
	p := &parameter{b.variable, t, c.domain}
	if t.nullable() {
		p.variable = c.inner.names.fresh("Outer" + b.variable)
	}
	c.actual[p.variable] = column
	return p
}

// askAnew gives an inner pattern that calls RAND or the like a parameter that
// differs for each outer solution, so that no two share its values.
func (c *correlation) askAnew() {
	occasion := datalog.Var(c.inner.names.fresh("Occasion"))
	identity := c.inner.identify(&c.outer)
	c.outer = c.outer.and(external(datalog.Skolem, inputs(identity...), occasion)).tagged(occasion.Variable)
	c.inner.occasions = []*parameter{c.offer(binding{variable: occasion.Variable}, occasion, traits{kinds: mayBeBlank})}
}

// inherit makes the outer solutions depend on those parameters of the inner
// ones that come from further out.
func (c *correlation) inherit(inner solutions) {
	for _, p := range inner.parameters {
		if p.domain != c.domain {
			c.outer = c.outer.dependingOn(p)
		}
	}
}

// onceAsked returns the condition under which an aggregate in a rule has seen
// the rows for its parameters, if the rows have read a domain since the given
// count. In a recursion it reads the step before, where a new value has no rows yet.
func (sc scope) onceAsked(parameters []*parameter, domainReads int) []datalog.Literal {
	if !sc.isRule || sc.domainReads == domainReads || len(parameters) == 0 {
		return nil
	}
	return []datalog.Literal{someAreTrue(sc.define("asked", solutions{parameters: parameters}, variablesOf(parameters)))}
}

// wideColumns is the width above which solutions are not copied whole.
const wideColumns = 10

func (s solutions) isWide() bool { return len(s.columns()) > wideColumns }

// project returns an atom with the given columns of s, and perhaps with values
// that s does not have. It names s, unless s is wide and one of its atoms will
// do: copying every column at every step would make a program quadratic.
func (sc scope) project(s *solutions, columns []string) datalog.Atom {
	if s.isWide() {
		for _, l := range s.body {
			if a, ok := l.(datalog.Atom); ok && holdsAll(a, columns) {
				return keeping(a, columns)
			}
		}
	}
	*s = sc.named(*s)
	return keeping(sc.atomOf(*s), columns)
}

// substituted restricts the solutions of a leaf pattern to the outer values of
// its variables, as if those had been written in their place.
func (sc scope) substituted(leaf solutions) solutions {
	var outer solutions
	var pairs []pair
	var replaced []string
	for _, b := range leaf.bindings {
		p := sc.outer[b.name]
		if p == nil {
			continue
		}
		outer = outer.dependingOn(p)
		if p.nullable() || b.nullable() {
			pairs = append(pairs, sc.pairUp(p.variable, p.traits, &leaf, b))
		} else {
			leaf = leaf.dependingOn(p)
		}
		if !p.nullable() {
			replaced = append(replaced, b.name)
		}
	}
	if len(pairs) > 0 {
		leaf = sc.compatible(outer, leaf, pairs)
	}
	for _, name := range replaced {
		leaf = leaf.without(name)
	}
	return leaf
}
