package solver

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/analysis"
	"github.com/sparql2dl/sparql2dl/internal/data/order"
)

// mostLevels bounds the columns that a limit restricts.
const mostLevels = 12

// A tracer follows the columns of a limited predicate down through the rules.
// With result restricted by X, both left and right can be:
//
//	result(X, Y)    :- left(X), right(X, Y).
//	result(X, null) :- left(X), not right(X, _).
type tracer struct {
	*solver
	program *datalog.Program
	graph   *analysis.Graph
	readers map[string][]int
	taken   map[string]bool // the predicates whose rules a limit has

	// Of the limit in hand:
	restricted map[string]bool // at some level
	whole      map[string]bool // a level takes its values from them
}

// trace fills in the levels and the program of l. It reports false if that would gain nothing.
func (t *tracer) trace(l *limit) bool {
	name := l.head.Predicate
	if t.taken[name] || t.shortcuts[name] != nil || !t.isOnlyReadForLimit(l) {
		return false
	}
	t.restricted, t.whole = map[string]bool{}, map[string]bool{}
	for _, next := range l.order() {
		if len(l.levels) == mostLevels || !t.traceLevel(l, &next) {
			break
		}
		l.levels = append(l.levels, next)
	}
	// The run stops at a goal as soon as it is reached, which is all that its own rules need.
	if len(l.levels) == 0 || l.isGoal && (len(t.restricted) == 1 || t.hasRecursionToCutShort()) {
		return false
	}
	l.program = withRules(t.program, slices.DeleteFunc(slices.Clone(t.program.Rules), func(r datalog.Rule) bool { return !t.restricted[r.Head.Predicate] }))
	for name := range t.restricted {
		t.taken[name] = true
	}
	return true
}

// order returns the levels of l's order, each column once.
func (l *limit) order() []level {
	var levels []level
	add := func(key order.SortKey, valuesTie bool) {
		if !slices.ContainsFunc(levels, func(other level) bool { return other.Column == key.Column }) {
			levels = append(levels, level{SortKey: key, valuesTie: valuesTie})
		}
	}
	for _, key := range l.keys {
		add(key, true)
	}
	for _, column := range l.columns {
		add(order.SortKey{Column: column}, false)
	}
	return levels
}

// isOnlyReadForLimit reports whether nothing but the slice, if any, and the
// predicate's own rules read it.
func (t *tracer) isOnlyReadForLimit(l *limit) bool {
	reads := 0
	for _, i := range t.readers[l.head.Predicate] {
		for name := range predicatesRead([]*datalog.Rule{&t.program.Rules[i]}) {
			if name == l.head.Predicate && t.program.Rules[i].Head.Predicate != name {
				reads++
			}
		}
	}
	return l.isOutput && reads == 0 || !l.isOutput && reads == 1
}

// hasRecursionToCutShort reports whether a closure that no level restricts may
// run along with the goal, and so be cut short (enough.go). A limit would need it whole.
func (t *tracer) hasRecursionToCutShort() bool {
	needed := map[string]bool{} // whole, by some literal
	for i := range t.program.Rules {
		for name, l := range predicatesRead([]*datalog.Rule{&t.program.Rules[i]}) {
			_, isPlain := l.(datalog.Atom)
			needed[name] = needed[name] || !isPlain
		}
	}
	return slices.ContainsFunc(t.graph.Components(), func(c analysis.Component) bool {
		name := c.Predicates[0]
		return c.Recursive && !needed[name] && !t.restricted[name] && len(t.program.Rules[c.Rules[0]].Head.Args) > 1
	})
}

// traceLevel finds the carriers and the values of the next level, if it can be restricted.
func (t *tracer) traceLevel(l *limit, next *level) bool {
	top, _ := t.graph.ComponentOf(l.head.Predicate)
	next.carriers = map[string]int{}
	if top < 0 || !t.carry(next.carriers, t.graph.Components()[top], next.Column, l.head.Predicate) {
		return false
	}
	for _, c := range slices.Backward(t.graph.Components()[:top]) {
		if column, ok := t.carriedColumn(next.carriers, c.Predicates[0]); ok {
			t.carry(next.carriers, c, column, "")
		}
	}
	var sources []string
	for pending := []string{l.head.Predicate}; len(pending) > 0; pending = pending[1:] {
		for _, r := range t.rulesOf(pending[0]) {
			value := r.Head.Args[next.carriers[r.Head.Predicate]]
			table := bestTable(r, value, next.carriers, l.levels)
			atom, _ := table.(datalog.Atom)
			_, isCarrier := next.carriers[atom.Predicate]
			switch {
			case isCarrier && !slices.Contains(sources, atom.Predicate):
				sources, pending = append(sources, atom.Predicate), append(pending, atom.Predicate)
			case isCarrier:
			case t.restricted[atom.Predicate]:
				return false
			default:
				t.whole[atom.Predicate] = true
				next.values = append(next.values, valuesRule(r, value, table, l.levels))
			}
		}
	}
	for name := range next.carriers {
		t.restricted[name] = true
	}
	return true
}

func (t *tracer) rulesOf(predicate string) []datalog.Rule {
	c, _ := t.graph.ComponentOf(predicate)
	var rules []datalog.Rule
	for _, i := range t.graph.Components()[c].Rules {
		rules = append(rules, t.program.Rules[i])
	}
	return rules
}

// carriedColumn returns a column in which the predicate's first read by a carrier has the carrier's value.
func (t *tracer) carriedColumn(carriers map[string]int, predicate string) (int, bool) {
	if t.keeps(predicate) || t.taken[predicate] || t.whole[predicate] {
		return 0, false
	}
	for _, i := range t.readers[predicate] {
		r := t.program.Rules[i]
		column, isCarrier := carriers[r.Head.Predicate]
		if !isCarrier {
			continue
		}
		for _, l := range r.Body {
			for atom := range datalog.Reads(l) {
				if at := slices.Index(atom.Args, r.Head.Args[column]); atom.Predicate == predicate && at >= 0 {
					return at, true
				}
			}
		}
	}
	return 0, false
}

// carry makes a component a carrier if it can be one. The reads of the limited
// predicate from outside are exempt: they are the limit.
func (t *tracer) carry(carriers map[string]int, c analysis.Component, column int, limited string) bool {
	name := c.Predicates[0]
	if len(c.Predicates) > 1 || len(c.Rules) == 0 || !isSettled(c) {
		return false
	}
	carriers[name] = column
	ok := true
	for _, i := range c.Rules {
		r := t.program.Rules[i]
		value := r.Head.Args[column]
		ok = ok && (!value.IsVariable() || bestTable(r, value, nil, nil) != nil) && !slices.ContainsFunc(r.Body, asksService)
	}
	for _, i := range t.readers[name] {
		r := t.program.Rules[i]
		ok = ok && (name == limited && r.Head.Predicate != name || readsOwnValue(r, name, carriers))
	}
	if !ok {
		delete(carriers, name)
	}
	return ok
}

func asksService(l datalog.Literal) bool {
	call, _ := l.(datalog.External)
	return call.Name == datalog.Service || call.Name == datalog.SilentService
}

// readsOwnValue reports whether r is a carrier's, and reads the predicate only for its own value.
func readsOwnValue(r datalog.Rule, predicate string, carriers map[string]int) bool {
	column, isCarrier := carriers[r.Head.Predicate]
	if !isCarrier {
		return false
	}
	for _, l := range r.Body {
		for atom := range datalog.Reads(l) {
			if atom.Predicate == predicate && atom.Args[carriers[predicate]] != r.Head.Args[column] {
				return false
			}
		}
	}
	return true
}

// bestTable returns the atom or file of r that says most about the values of a
// variable: a carrier, or else the one that the levels before narrow most.
func bestTable(r datalog.Rule, value datalog.Term, carriers map[string]int, before []level) datalog.Literal {
	var best datalog.Literal
	most := -1
	for _, l := range r.Body {
		args := tableArgs(l)
		if !value.IsVariable() || !slices.Contains(args, value) {
			continue
		}
		atom, _ := l.(datalog.Atom)
		if _, isCarrier := carriers[atom.Predicate]; isCarrier {
			return l
		}
		if narrowed := len(restrictionsOn(r, args, before)); narrowed > most {
			best, most = l, narrowed
		}
	}
	return best
}

func tableArgs(l datalog.Literal) []datalog.Term {
	if call, ok := l.(datalog.External); ok && call.Name == datalog.ReadRDF && !call.Negated && !slices.ContainsFunc(call.Inputs, isComputed) {
		return call.Outputs
	}
	atom, _ := l.(datalog.Atom)
	return atom.Args
}

// restrictionsOn returns the atoms by which the levels restrict those of r's terms that are among args.
func restrictionsOn(r datalog.Rule, args []datalog.Term, levels []level) []datalog.Literal {
	var restrictions []datalog.Literal
	for depth, l := range levels {
		if column, ok := l.carriers[r.Head.Predicate]; ok && slices.Contains(args, r.Head.Args[column]) {
			restrictions = append(restrictions, allowedAt(depth, r.Head.Args[column]))
		}
	}
	return restrictions
}

// valuesRule returns the rule for the values that r may give a column. It is a fact for a constant.
func valuesRule(r datalog.Rule, value datalog.Term, table datalog.Literal, before []level) datalog.Rule {
	values := datalog.Rule{Head: datalog.Atom{Predicate: valuesPredicate, Args: []datalog.Term{value}}, Origin: r.Origin, Comment: r.Comment}
	if table != nil {
		values.Body = append(restrictionsOn(r, tableArgs(table), before), table)
	}
	return values
}
