package search

import (
	"math"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/data/native"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
)

// advance takes an instance through the literals that need no waiting, and
// leaves it waiting on its most selective atom, or concludes it.
func (a *agenda) advance(t *table, in *Instance) {
	if t.isFull() || a.stopped() {
		return
	}
	position, ok := in.firstReady(isCheap)
	if !ok {
		atom, matches := a.bestAtom(in)
		if matches == 0 || t.isPremiseOf(in) {
			return
		}
		if position, ok = in.firstReady(func(*literal) bool { return true }); !ok && atom >= 0 {
			if !a.bindAhead(t, in) {
				a.await(t, in, atom)
			}
			return
		}
	}
	if !ok { // only now does a guard have to supply values
		if position, ok = in.firstGuard(); !ok {
			a.conclude(t, in)
			return
		}
	}
	for _, row := range a.evaluate(in, int(position)) {
		if next, ok := in.past(position, row); ok {
			a.advance(t, next)
		}
	}
}

// isPremiseOf reports whether an instance needs the very fact that a table is for.
func (t *table) isPremiseOf(in *Instance) bool {
	return !slices.Contains(t.pattern, Free) && slices.ContainsFunc(in.todo, func(position int32) bool {
		l := &in.Rule.body[position]
		return l.kind == positive && l.predicate == t.predicate &&
			slices.EqualFunc(l.args, t.pattern, func(arg argument, id store.ID) bool { return valueOf(in.values, arg) == id })
	})
}

// fewMatches is how many facts are worth trying on the rest of a body before
// their proofs are asked for.
const fewMatches = 64

// bindAhead binds an atom's variables to each of its few matches in the model,
// and leaves the atom to be proved once the rest of the body has matched too. It
// reports whether there was such an atom. A proof can cost far more than this
// test, and one of a whole pattern leads to ever wider patterns.
func (a *agenda) bindAhead(t *table, in *Instance) bool {
	var best *literal
	fewest := fewMatches + 1
	for _, position := range in.todo {
		if l := &in.Rule.body[position]; l.kind == positive && a.isKnown(l.predicate) && in.isOpen(l) {
			if n := a.estimate(in, l); n < fewest {
				best, fewest = l, n
			}
		}
	}
	if best == nil {
		return false
	}
	var tried [][]store.ID
	for _, fact := range a.knownFacts(best.predicate, in.pattern(best.args), a.reading) {
		row := slices.Clone(fact.Args)
		for i, isLocal := range best.isLocal {
			if isLocal {
				row[i] = Free
			}
		}
		values, ok := unify(in.values, best.args, row)
		if ok && !slices.ContainsFunc(tried, func(other []store.ID) bool { return slices.Equal(other, row) }) {
			next := *in
			next.values, tried = values, append(tried, row)
			a.advance(t, &next)
		}
	}
	return true
}

// isKnown reports whether the facts of a predicate are at hand, though this
// search has to derive them.
func (a *agenda) isKnown(p *predicate) bool { return p.solved != nil || p.isTriple && a.number == 0 }

// isCheap reports whether evaluating l takes no further search.
func isCheap(l *literal) bool { return l.kind != negated && len(l.selections) == 0 }

// firstReady returns a wanted literal, other than an atom, whose inputs are bound.
func (in *Instance) firstReady(wanted func(*literal) bool) (int32, bool) {
	for _, position := range in.todo {
		if l := &in.Rule.body[position]; wanted(l) && in.isReady(l) {
			return position, true
		}
	}
	return 0, false
}

func (in *Instance) isReady(l *literal) bool {
	switch l.kind {
	case positive:
		return false
	case equal:
		return !in.isFree(l.args[0]) || !in.isFree(l.args[1])
	case computed:
		return !slices.ContainsFunc(l.needs, in.isFree)
	default:
		return !slices.ContainsFunc(l.args, in.isFree)
	}
}

func (in *Instance) firstGuard() (int32, bool) {
	for _, position := range in.todo {
		if in.Rule.body[position].kind == guard {
			return position, true
		}
	}
	return 0, false
}

// bestAtom returns the atom that is likely to have the fewest matches, or -1.
// If it says that there are none, that is certain.
func (a *agenda) bestAtom(in *Instance) (best int32, matches int) {
	best, matches = -1, math.MaxInt
	for _, position := range in.todo {
		if l := &in.Rule.body[position]; l.kind == positive && matches > 0 {
			if n := a.estimate(in, l); n < matches {
				best, matches = position, n
			}
		}
	}
	return best, matches
}

// fanOut is the guess at how many values a free argument takes, where the model cannot tell.
const fanOut = 8

func (a *agenda) estimate(in *Instance, l *literal) int {
	pattern := in.pattern(l.args)
	switch p := l.predicate; {
	case p.file != nil:
		return len(a.lookup(p.file, pattern))
	case p.solved != nil:
		return len(a.lookup(p.solved, pattern))
	case p.isTriple:
		return a.count(pattern, a.reading)
	case p.isView:
		pattern[datalog.GraphColumn] = Free
		return a.count(pattern, a.reading)
	}
	free, isNarrowed := 0, false
	for _, arg := range l.args {
		if in.isFree(arg) {
			free++
		} else if arg.slot != noSlot {
			isNarrowed = true
		}
	}
	if free > 0 && !isNarrowed {
		return math.MaxInt32
	}
	return 1 + fanOut*free
}

// holds is the result of a literal that is true and binds nothing.
func holds(truth bool) [][]store.ID {
	if truth {
		return [][]store.ID{nil}
	}
	return nil
}

// evaluate returns the rows that the arguments of a literal may be bound to.
func (a *agenda) evaluate(in *Instance, position int) [][]store.ID {
	l := &in.Rule.body[position]
	pattern := in.pattern(l.args)
	switch l.kind {
	case equal:
		value := min(pattern[0], pattern[1]) // Free is the largest
		return [][]store.ID{{value, value}}
	case unequal:
		return holds(pattern[0] != pattern[1])
	case undecided:
		return holds(a.reading == Possible)
	case negated:
		against := Certain
		if a.reading == Certain && !l.ofTruth && a.config.Undefined.Len() > 0 {
			against = Possible
		}
		return holds(a.below(against).first(l.predicate, pattern) == nil || a.heldEarlier(in, position))
	case guard:
		if in.isReady(l) {
			return holds(true)
		}
		var rows [][]store.ID
		for _, fact := range a.below(Possible).all(l.predicate, pattern) {
			rows = append(rows, fact.Args)
		}
		return rows
	}
	rows := a.call(in, l)
	if l.external.Negated {
		return holds(!slices.ContainsFunc(rows, func(row []store.ID) bool {
			_, matches := unify(in.values, l.args, row)
			return matches
		}))
	}
	return rows
}

// heldEarlier reports whether a negation that fails held when ordered semantics applied its rule.
func (a *agenda) heldEarlier(in *Instance, position int) bool {
	l, defaults := &in.Rule.body[position], a.config.Defaults
	return defaults != nil && a.number == 0 && defaults.MayFollow(in.Rule, position) &&
		a.below(earlier).first(l.predicate, in.pattern(l.args)) == nil
}

// call returns the outputs of an external atom.
func (a *agenda) call(in *Instance, l *literal) [][]store.ID {
	var key string
	if l.results != nil {
		key = keyOf(in.pattern(l.needs))
		if rows, known := l.results[key]; known {
			return rows
		}
	}
	arguments := native.Arguments{Values: in.pattern(l.inputs)}
	for _, from := range l.selections {
		var cells []store.ID
		facts := a.below(Certain).selected(in, from)
		for _, fact := range facts {
			values, _ := unify(in.values, from.args, fact.Args)
			for _, arg := range from.template {
				cells = append(cells, valueOf(values, arg))
			}
		}
		arguments.Selections = append(arguments.Selections, store.RowsOf(len(from.template), len(facts), cells))
	}
	var rows [][]store.ID
	if a.err == nil {
		a.fail(l.evaluate(a.ctx, &arguments, func(outputs []store.ID) { rows = append(rows, slices.Clone(outputs)) }))
	}
	if l.results != nil {
		l.results[key] = rows
	}
	return rows
}

func (a *agenda) selected(in *Instance, from selection) []*Fact {
	return slices.DeleteFunc(slices.Clone(a.all(from.predicate, in.pattern(from.args))), func(fact *Fact) bool {
		_, matches := unify(in.values, from.args, fact.Args)
		return !matches
	})
}
