package clickhouse

import (
	"context"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/cluster/algebra"
)

// An estimate has a relation for each predicate of a unit.
type estimate map[string]*algebra.Relation

func (e estimate) size() (facts int64) {
	for _, r := range e {
		facts += r.Len()
	}
	return facts
}

// A bound says how one fixpoint reads its literals.
type bound struct {
	// upper takes what is undefined to hold, and so finds all that may be true.
	// Otherwise the fixpoint finds what must be.
	upper   bool
	growing estimate
	assumed estimate // judges "not" within the unit
	ceiling estimate // answers guards within the unit; nil while it is itself growing
}

// wellFounded is the alternating fixpoint. What follows although all that is
// possible is assumed must hold; what does not follow although only what is
// certain is assumed cannot.
func (r *run) wellFounded(ctx context.Context, u *unit) (certain, possible estimate, err error) {
	certain, ceiling := r.newEstimate(u), r.newEstimate(u)
	if err := r.fixpoint(ctx, u, bound{upper: true, growing: ceiling, assumed: certain}); err != nil {
		return nil, nil, err
	}
	if !u.ThroughNegation && !slices.ContainsFunc(u.rules, r.readsUndefined) {
		return ceiling, ceiling, nil
	}
	u.isCounted = true
	for possible = ceiling; ; {
		known := certain.size()
		if err := r.fixpoint(ctx, u, bound{growing: certain, assumed: possible, ceiling: ceiling}); err != nil {
			return nil, nil, err
		}
		if !u.ThroughNegation || certain.size() == known || certain.size() == possible.size() {
			break
		}
		fewer := r.newEstimate(u)
		if err := r.fixpoint(ctx, u, bound{upper: true, growing: fewer, assumed: certain, ceiling: ceiling}); err != nil {
			return nil, nil, err
		}
		r.freeUnless(possible, ceiling)
		possible = fewer
	}
	r.freeUnless(ceiling, possible)
	return certain, possible, nil
}

func (r *run) newEstimate(u *unit) estimate {
	e := estimate{}
	for name, head := range u.heads {
		e[name] = r.store.New(len(head.Args), max(0, slices.IndexFunc(head.Args, datalog.Term.IsVariable)))
	}
	return e
}

func (r *run) freeUnless(e, kept estimate) {
	for name, relation := range e {
		if kept[name] != relation {
			r.store.Free(relation)
		}
	}
}

func (r *run) readsUndefined(rule *rule) bool {
	return slices.ContainsFunc(rule.goals, func(g goal) bool {
		return g.fixed == nil && (g.mode == positive || g.mode == negated) && r.extension(g.atom).isOpen()
	})
}

// relationOf returns the facts that a goal is judged by.
func (r *run) relationOf(g goal, b bound) *algebra.Relation {
	if g.fixed != nil {
		return g.fixed
	}
	name := g.atom.Predicate
	if own := b.growing[name]; own != nil {
		switch {
		case g.mode == negated:
			return b.assumed[name]
		case g.mode == guard && b.ceiling != nil:
			return b.ceiling[name]
		}
		return own
	}
	e := r.extension(g.atom)
	if g.mode == guard || g.mode == positive && b.upper || g.mode == negated && !b.upper {
		return e.possible
	}
	return e.certain
}
