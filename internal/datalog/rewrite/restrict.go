package rewrite

import (
	"fmt"
	"slices"

	"github.com/sparql2dl/sparql2dl/internal/datalog"
)

// A method is a way to restrict a component to a seed, the best first.
type method uint8

const (
	byFilter  method = iota // recursion, if any, leaves the columns alone
	byTurning               // the closure is walked from the bound end
	byMagic                 // the seed grows with the recursion
)

// methodFor picks the best method for the bound columns, and those that it uses.
func (t *target) methodFor(bound []int, b breadth) (method, []int) {
	if len(t.Predicates) > 1 {
		return byMagic, bound
	}
	invariant := slices.DeleteFunc(slices.Clone(bound), func(c int) bool { return !t.closure.invariant(c) })
	if slices.ContainsFunc(invariant, func(c int) bool { return !t.isParameter(c) }) || len(invariant) == len(bound) {
		return byFilter, invariant
	}
	for _, c := range bound {
		if _, ok := t.closure.separable(c); ok && (b == anchored || t.closure.isTransitive(c)) {
			return byTurning, []int{c}
		}
	}
	return byMagic, bound
}

// usableColumns returns those of the bound columns of a read by which the
// target can be restricted.
func (t *target) usableColumns(a datalog.Atom, bound []int, b breadth) []int {
	key := fmt.Sprint(a.Predicate, bound, b)
	if _, known := t.usable[key]; !known {
		m, columns := t.methodFor(bound, b)
		if m == byMagic && t.planMagic(a.Predicate, columns) == nil {
			columns = nil
		}
		t.usable[key] = columns
	}
	return t.usable[key]
}

// restrict writes a copy of the target for a seed and returns the predicate
// that stands for the one read.
func (t *target) restrict(b binding, seed string) string {
	m, _ := t.methodFor(b.columns, b.breadth)
	if m == byMagic {
		return t.writeMagic(t.planMagic(b.Predicate, b.columns), b, seed)
	}
	c := restriction{target: t, seed: seed, columns: b.columns}
	c.name = t.newCopy(b.Predicate, b, t.stratumFor(b))
	for _, exit := range t.closure.exits {
		c.write(exit, c.name, c.asked(exit.Head))
	}
	if m == byTurning {
		c.turn(b)
	}
	for _, s := range t.closure.steps {
		if s.keeps(b.columns[0]) {
			c.writeStep(s, len(b.body) == 0)
		}
	}
	return c.name
}

// newCopy names a restricted copy of a predicate.
func (t *target) newCopy(predicate string, b binding, stratum int) string {
	suffix := "_asked"
	if len(b.body) == 0 {
		suffix = "_for_" + label(b.Args[b.columns[0]])
	}
	return t.newPredicate(predicate+suffix, stratum, estimate{breadth: max(b.breadth, narrow)})
}

// A restriction is a copy of a single predicate in the writing.
type restriction struct {
	*target
	name, seed string
	columns    []int
}

func (c restriction) asked(head datalog.Atom) datalog.Atom {
	return datalog.Atom{Predicate: c.seed, Args: pick(head.Args, c.columns)}
}

// write adds r under another predicate and with one more condition.
func (t *target) write(r placedRule, predicate string, first datalog.Atom) {
	r.Head.Predicate, r.Body = predicate, append([]datalog.Literal{first}, r.Body...)
	t.add(r, t.current)
}

// writeStep adds a step that keeps the bound columns, so needs no check of them.
// A seed that is one fact is checked all the same: that puts its constants in
// the rule, and the columns can then be dropped.
func (c restriction) writeStep(s step, oneFact bool) {
	r := s.placedRule
	if r.Body = s.rest; oneFact {
		r.Body = append([]datalog.Literal{c.asked(s.Head)}, s.rest...)
	}
	c.write(r, c.name, datalog.Atom{Predicate: c.name, Args: s.self.Args})
}

// turn handles the steps that move the bound column. It walks them backwards
// from the seed, remembering where it started, and takes the exits from there:
//
//	path(X, Z) :- path(X, Y), edge(Y, Z).      with Z bound, becomes
//
//	via(Z, Y)   :- asked(Z), edge(Y, Z).
//	via(End, Y) :- via(End, Z), edge(Y, Z).
//	path(X, End) :- via(End, Y), exit(X, Y).
//
// Plain magic sets would instead derive the paths to every node on the way.
func (c restriction) turn(b binding) {
	column := b.columns[0]
	parameters, _ := c.closure.separable(column)
	name := c.newPredicate(c.name+"_via", c.strata[c.name], c.estimates[c.name])
	via := func(end datalog.Term, a datalog.Atom) datalog.Atom {
		return datalog.Atom{Predicate: name, Args: append([]datalog.Term{end, a.Args[column]}, pick(a.Args, parameters)...)}
	}
	// endOf returns a term for the start of the walk that r does not use yet.
	endOf := func(r datalog.Rule) datalog.Term {
		if len(b.body) == 0 {
			return b.Args[column]
		}
		return datalog.Var(variableScope(r).fresh("End"))
	}
	for _, s := range c.closure.steps {
		if !s.keeps(column) {
			r, end := s.placedRule, endOf(s.Rule)
			r.Head, r.Body = via(s.Head.Args[column], s.self), s.rest
			c.write(r, name, c.asked(s.Head))
			r.Head = via(end, s.self)
			c.write(r, name, via(end, s.Head))
		}
	}
	for _, exit := range c.closure.exits {
		head, end := exit.Head, endOf(exit.Rule)
		exit.Head.Args = slices.Clone(head.Args)
		exit.Head.Args[column] = end
		c.write(exit, c.name, via(end, head))
	}
}
