package ground

import (
	"context"
	"slices"
)

// WellFounded returns the truth of each atom in the well-founded model of p.
// Constraints are ignored.
//
// Three steps are repeated until none applies. An atom is true once the body
// of one of its rules is. It is false once all its rules are blocked by a false
// literal. And a set of atoms is false once it is unfounded: every rule for
// them that is not blocked needs one of them. Two counters make the first two
// steps linear; the third looks only at what the others have changed.
func WellFounded(ctx context.Context, p *Program) ([]Truth, error) {
	w, err := propagateAll(ctx, p)
	return w.truth, err
}

func propagateAll(ctx context.Context, p *Program) (*propagation, error) {
	if err := p.checkSize(); err != nil {
		return &propagation{}, err
	}
	w := newPropagation(p)
	if err := w.propagate(ctx); err != nil || len(w.decided) == p.atoms {
		return w, err
	}
	// Loops are looked for only now, when most of them are gone.
	w.sources = newSources(p, w)
	return w, w.settle(ctx)
}

// settle draws every conclusion from what has been decided.
func (w *propagation) settle(ctx context.Context) error {
	for {
		if err := w.propagate(ctx); err != nil || w.sources == nil {
			return err
		}
		unfounded := w.sources.unfounded()
		if len(unfounded) == 0 {
			return nil
		}
		for _, a := range unfounded {
			w.decide(fails(a))
		}
	}
}

// A propagation is a partial model that only grows.
type propagation struct {
	program *Program
	readers index[literal]
	sources *sources // nil while there are no positive loops to watch

	truth   []Truth
	decided []literal // in the order in which they came to hold
	done    int       // how many of them have been propagated

	waiting []int32 // by rule: its literals that are not yet true, or blockedRule
	chances []int32 // by atom: its rules that are not blocked
}

const blockedRule = -1

func newPropagation(p *Program) *propagation {
	w := &propagation{
		program: p,
		readers: newIndex(2*p.atoms, p.occurrences),
		truth:   slices.Repeat([]Truth{Undefined}, p.atoms),
		decided: make([]literal, 0, p.atoms),
		waiting: make([]int32, len(p.rules)),
		chances: make([]int32, p.atoms),
	}
	for head, r := range p.definitions {
		w.chances[head]++
		if w.waiting[r] = int32(len(p.body(r))); w.waiting[r] == 0 {
			w.decide(holds(head))
		}
	}
	for a, chances := range w.chances {
		if chances == 0 {
			w.decide(fails(Atom(a)))
		}
	}
	return w
}

func (w *propagation) decide(l literal) {
	a := l.atom()
	if w.truth[a] != Undefined {
		return
	}
	w.decided = append(w.decided, l)
	if !l.positive() {
		w.truth[a] = False
		return
	}
	w.truth[a] = True
	if w.sources != nil {
		w.sources.settle(a)
	}
}

// pollInterval is how many small steps pass between looks at the context.
const pollInterval = 1024

func (w *propagation) propagate(ctx context.Context) error {
	for ; w.done < len(w.decided); w.done++ {
		if w.done%pollInterval == 0 && ctx.Err() != nil {
			break
		}
		l := w.decided[w.done]
		for _, r := range w.readers.at(l) {
			w.advance(r)
		}
		for _, r := range w.readers.at(l.negated()) {
			w.block(r)
		}
	}
	return ctx.Err()
}

// advance notes that a literal of r is true.
func (w *propagation) advance(r ruleID) {
	if w.blocked(r) {
		return
	}
	if w.waiting[r]--; w.waiting[r] == 0 {
		w.decide(holds(w.program.head(r)))
	}
}

// block notes that a literal of r is false.
func (w *propagation) block(r ruleID) {
	if w.blocked(r) {
		return
	}
	w.waiting[r] = blockedRule
	head := w.program.head(r)
	if w.chances[head]--; w.chances[head] == 0 {
		w.decide(fails(head))
	} else if w.sources != nil {
		w.sources.block(r)
	}
}

func (w *propagation) blocked(r ruleID) bool { return w.waiting[r] == blockedRule }
func (w *propagation) truthOf(a Atom) Truth  { return w.truth[a] }
