package search

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
)

// An Instance is a rule with values for its variables, of whose body all or a
// part has been matched. It never changes.
type Instance struct {
	Rule   *Rule
	values []store.ID
	todo   []int32 // the positions of the literals still to match
	last   *match
	// height and size sum up the facts matched so far.
	height, size int32
}

// A match is the fact for an atom, and a link to the match before it.
type match struct {
	position int32
	fact     *Fact
	before   *match
}

func (s *Searcher) start(r *Rule, pattern []store.ID) (*Instance, bool) {
	if r.slots == nil {
		s.compile(r)
	}
	for i, arg := range r.head { // most rules fail here, before anything is allocated
		if arg.slot == noSlot && pattern[i] != Free && pattern[i] != arg.value {
			return nil, false
		}
	}
	values, ok := unify(slices.Repeat([]store.ID{Free}, len(r.slots)), r.head, pattern)
	return &Instance{Rule: r, values: values, todo: r.positions(0, len(r.body))}, ok
}

// unify returns values with the arguments bound to a row. It copies them first
// if that changes any.
func unify(values []store.ID, args []argument, row []store.ID) ([]store.ID, bool) {
	copied := false
	for i, arg := range args {
		switch have := valueOf(values, arg); {
		case row[i] == Free || have == row[i]:
		case have != Free:
			return nil, false
		case arg.slot != noSlot:
			if !copied {
				values, copied = slices.Clone(values), true
			}
			values[arg.slot] = row[i]
		}
	}
	return values, true
}

func valueOf(values []store.ID, arg argument) store.ID {
	if arg.slot == noSlot {
		return arg.value
	}
	return values[arg.slot]
}

func (in *Instance) pattern(args []argument) []store.ID {
	pattern := make([]store.ID, len(args))
	for i, arg := range args {
		pattern[i] = valueOf(in.values, arg)
	}
	return pattern
}

func (in *Instance) isFree(arg argument) bool {
	return arg.slot != noSlot && in.values[arg.slot] == Free
}

// isOpen reports whether an atom would bind a variable that the rest of its rule uses.
func (in *Instance) isOpen(l *literal) bool {
	for i, arg := range l.args {
		if !l.isLocal[i] && in.isFree(arg) {
			return true
		}
	}
	return false
}

// past returns the instance with one literal done, and its arguments bound to a row.
func (in *Instance) past(position int32, row []store.ID) (*Instance, bool) {
	next := *in
	if row != nil {
		var ok bool
		if next.values, ok = unify(in.values, in.Rule.body[position].args, row); !ok {
			return nil, false
		}
	}
	at := slices.Index(in.todo, position)
	if next.todo = in.todo[1:]; at > 0 {
		next.todo = slices.Concat(in.todo[:at], in.todo[at+1:])
	}
	return &next, true
}

// Value returns the value of a variable, or [Free].
func (in *Instance) Value(variable datalog.Term) store.ID {
	if slot, known := in.Rule.slots[variable.Variable]; known {
		return in.values[slot]
	}
	return Free
}

// Without returns the instance with a variable unbound.
func (in *Instance) Without(variable datalog.Term) *Instance {
	freed := *in
	if slot, known := in.Rule.slots[variable.Variable]; known {
		freed.values = slices.Clone(in.values)
		freed.values[slot] = Free
	}
	return &freed
}

// Matched returns, for each position of the body, the fact that an atom there has matched.
func (in *Instance) Matched() []*Fact {
	facts := make([]*Fact, len(in.Rule.body))
	for m := in.last; m != nil; m = m.before {
		facts[m.position] = m.fact
	}
	return facts
}
