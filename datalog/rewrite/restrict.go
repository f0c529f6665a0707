package rewrite

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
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
	if len(t.predicates) > 1 {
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
	if len(b.columns) == 0 {
		return t.writeGated(b, seed)
	}
	m, _ := t.methodFor(b.columns, b.breadth)
	if m == byMagic {
		return t.writeMagic(t.planMagic(b.Predicate, b.columns), b, seed)
	}
	c := restriction{target: t, seed: seed, columns: b.columns}
	c.name = t.newCopy(b.Predicate, b, t.stratumFor(b))
	if m == byTurning {
		c.turn(b)
	} else {
		for _, exit := range t.closure.exits {
			c.write(exit, c.name, c.asked(exit.Head))
		}
	}
	for _, s := range t.closure.steps {
		if s.keeps(b.columns[0]) {
			c.writeStep(s, len(b.body) == 0)
		}
	}
	return c.name
}

// writeGated writes a whole copy that derives nothing unless the seed holds.
func (t *target) writeGated(b binding, seed string) string {
	copies, stratum := map[string]string{}, t.stratumFor(b)
	for _, predicate := range t.predicates {
		copies[predicate] = t.newPredicate(predicate+"_if_asked", stratum, t.estimate)
	}
	for _, i := range t.definitions {
		r := t.Rules[i].MapReads(func(a datalog.Atom) datalog.Atom {
			a.Predicate = cmp.Or(copies[a.Predicate], a.Predicate)
			return a
		})
		t.write(placedRule{r, i}, copies[r.Head.Predicate], datalog.Atom{Predicate: seed})
	}
	return copies[b.Predicate]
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
