package specialise

import (
	"slices"
	"sort"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/internal/entailment/values"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// A schema has the facts that rules are instantiated with.
type schema map[shape]*relation

// A shape is a predicate or, of triple/4, one property or class.
type shape struct {
	predicate       string
	property, class rdf.Term
}

// shapeOf returns the shape of an atom and the arguments that it leaves open.
func shapeOf(a datalog.Atom) (shape, []datalog.Term) {
	switch {
	case has(a, vocab.Type):
		return shape{a.Predicate, a.Args[datalog.PredicateColumn].Value, a.Args[datalog.ObjectColumn].Value}, []datalog.Term{a.Args[datalog.SubjectColumn], graphOf(a)}
	case isTriple(a):
		return shape{predicate: a.Predicate, property: a.Args[datalog.PredicateColumn].Value}, []datalog.Term{a.Args[datalog.SubjectColumn], a.Args[datalog.ObjectColumn], graphOf(a)}
	}
	return shape{predicate: a.Predicate}, a.Args
}

// add makes s hold the facts too, and reports whether any was new.
func (s schema) add(at shape, facts *store.Table) bool {
	known := s[at].len()
	if known > 0 && facts.Len() > 0 {
		cells := make([]store.ID, 0, (known+facts.Len())*facts.Arity())
		for _, table := range []*store.Table{s[at].Table, facts} {
			for row := range table.Len() {
				cells = append(cells, table.Row(row)...)
			}
		}
		facts = store.NewTable(facts.Arity(), store.Distinct(facts.Arity(), cells))
	}
	if facts.Len() > known {
		s[at] = newRelation(facts)
	}
	return facts.Len() > known
}

// A relation is a table that can be searched by any one column.
type relation struct {
	*store.Table
	orders [][]int32 // for each column, the rows in its order, once asked for
}

func newRelation(table *store.Table) *relation {
	return &relation{table, make([][]int32, table.Arity())}
}

func (r *relation) len() int {
	if r == nil {
		return 0
	}
	return r.Len()
}

func (r *relation) order(column int) []int32 {
	if r.orders[column] == nil {
		rows, keys := make([]int32, r.Len()), make([]uint64, r.Len())
		for i := range keys {
			keys[i] = uint64(r.at(int32(i), column))<<32 | uint64(i)
		}
		slices.Sort(keys)
		for i, key := range keys {
			rows[i] = int32(key)
		}
		r.orders[column] = rows
	}
	return r.orders[column]
}

func (r *relation) at(row int32, column int) store.ID { return r.Row(int(row))[column] }

// where returns the rows with a value in a column.
func (r *relation) where(column int, value store.ID) []int32 {
	rows := r.order(column)
	rows = rows[sort.Search(len(rows), func(i int) bool { return r.at(rows[i], column) >= value }):]
	return rows[:sort.Search(len(rows), func(i int) bool { return r.at(rows[i], column) > value })]
}

// A search finds the ways in which a schema makes some atoms true.
type search struct {
	terms *store.Dictionary
	bound map[string]store.ID
	found func() bool
}

// A goal is an atom and the facts that it may match.
type goal struct {
	facts *relation
	args  []datalog.Term
}

// matches yields each substitution under which s holds the atoms about the
// schema of r, and which none of r's comparisons rules out.
func (s schema) matches(terms *store.Dictionary, r rule, yield func(datalog.Substitution) bool) {
	goals := make([]goal, len(r.schema))
	for i, a := range r.schema {
		at, args := shapeOf(a)
		if goals[i] = (goal{s[at], args}); s[at] == nil {
			return
		}
	}
	x := &search{terms: terms, bound: map[string]store.ID{}}
	x.found = func() bool {
		match := make(datalog.Substitution, len(x.bound))
		for name, id := range x.bound {
			match[name] = datalog.Const(terms.Term(id))
		}
		fails := func(l datalog.Literal) bool {
			holds, known := verdict(l, match)
			return known && !holds
		}
		return slices.ContainsFunc(r.Body, fails) || yield(match)
	}
	x.solve(goals)
}

// verdict evaluates a comparison or a test of a value, if s leaves it no variable.
func verdict(l datalog.Literal, s datalog.Substitution) (holds, known bool) {
	switch l := l.(type) {
	case datalog.Comparison:
		left, right := s.Term(l.Left), s.Term(l.Right)
		return (left == right) != l.Differ, !left.IsVariable() && !right.IsVariable()
	case datalog.External:
		if l.Name != values.Value {
			break
		}
		if literal := s.Term(l.Inputs[0].(datalog.Term)); !literal.IsVariable() {
			key, hasValue := values.Key(literal.Value)
			return hasValue && key == l.Outputs[0].Value, !hasValue || !l.Outputs[0].IsVariable()
		}
	}
	return false, false
}

// solve takes the goal with the fewest candidates first. It reports false to stop.
func (x *search) solve(goals []goal) bool {
	if len(goals) == 0 {
		return x.found()
	}
	first, rows := 0, x.candidates(goals[0])
	for i := 1; i < len(goals) && len(rows) > 1; i++ {
		if fewer := x.candidates(goals[i]); len(fewer) < len(rows) {
			first, rows = i, fewer
		}
	}
	if len(rows) == 0 {
		return true
	}
	others := slices.Delete(slices.Clone(goals), first, first+1)
	var fresh []string
	for _, row := range rows {
		fits := x.bind(goals[first].args, goals[first].facts.Row(int(row)), &fresh)
		if fits && !x.solve(others) {
			return false
		}
		for _, name := range fresh {
			delete(x.bound, name)
		}
		fresh = fresh[:0]
	}
	return true
}

// value returns what t stands for, if that is settled.
func (x *search) value(t datalog.Term) (store.ID, bool) {
	if t.IsVariable() {
		id, ok := x.bound[t.Variable]
		return id, ok
	}
	id, _ := x.terms.Lookup(t.Value) // null, which no fact has, for an unknown term
	return id, true
}

func (x *search) candidates(g goal) []int32 {
	for column, t := range g.args {
		if id, settled := x.value(t); settled {
			return g.facts.where(column, id)
		}
	}
	return g.facts.order(len(g.args) - 1)
}

// bind matches args with a row, and notes the variables that this binds.
func (x *search) bind(args []datalog.Term, row []store.ID, fresh *[]string) bool {
	for column, t := range args {
		switch id, settled := x.value(t); {
		case settled && id != row[column]:
			return false
		case !settled && t.IsNamed():
			x.bound[t.Variable], *fresh = row[column], append(*fresh, t.Variable)
		}
	}
	return true
}
