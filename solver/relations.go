package solver

import (
	"context"
	"slices"

	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/solver/internal/plan"
)

// This file chooses the cheapest storage for the predicates of a unit: another
// table as it is, a relation with no set, or one with a set that suits its rules.

// renamedTable returns the table that u's only rule copies, if that is all u does.
func (u unit) renamedTable() (*store.Table, bool) {
	if len(u.rules) != 1 || len(u.predicates) != 1 || u.predicates[0].growth.facts > 0 || u.rules[0].isRecursive() {
		return nil, false
	}
	q := u.rules[0].over(overestimate)
	if len(q.Goals) != 1 || q.Goals[0].Table == nil || q.Goals[0].Negated || !slices.Equal(q.Goals[0].Args, q.Head) {
		return nil, false
	}
	for i, t := range q.Head {
		if !isVariable(t) || slices.Contains(q.Head[:i], t) {
			return nil, false
		}
	}
	return q.Goals[0].Table, true
}

// openRelations gives each predicate of u a relation that holds its facts. It
// returns the variants of the rules that are not recursive, whose plans it needs for that.
func (s *solver) openRelations(ctx context.Context, u unit) ([]*variant, error) {
	var first []*variant
	members, rulesOf := map[*predicate]int{}, map[*predicate][]*rule{}
	recursive := false
	for _, r := range u.rules {
		rulesOf[r.head] = append(rulesOf[r.head], r)
		if r.isRecursive() {
			members[r.head], recursive = r.newValueColumn(), true
			continue
		}
		v := s.newVariant(r)
		if v.query.HasEmptyTable() {
			continue
		}
		var err error
		if v.plan, err = s.planRun(ctx, v); err != nil {
			return nil, err
		}
		if _, chosen := members[r.head]; !chosen {
			members[r.head] = memberColumn(&v.query)
		}
		first = append(first, v)
	}
	for _, p := range u.predicates {
		g, arity := p.growth, p.possible.Arity()
		member, chosen := members[p]
		if !chosen {
			member = arity - 1
		}
		if other, ok := memberBesideConstants(rulesOf[p], member); ok && recursive {
			member = other
		}
		if recursive || g.facts > 0 || !neverRepeat(first) {
			g.relation = store.NewRelation(arity, member)
		} else {
			g.relation = store.NewRelationOfDistinct(arity)
		}
		g.facts, g.factCells = g.relation.Add(g.factCells, g.facts), nil
		g.delta.Leads, p.possible = true, g.relation.Table()
	}
	if !recursive && len(u.predicates) == 1 && s.goal == nil && !neverRepeat(first) {
		return first, s.putLargestLast(ctx, first)
	}
	return first, nil
}

// putLargestLast finds the largest of a predicate's variants that gives no row
// twice. If that runs last, its rows need not be entered in the set. This serves
// the common predicate that is many stated triples and a few derived ones.
func (s *solver) putLargestLast(ctx context.Context, variants []*variant) error {
	largest, most := -1, s.leastCost
	for i, v := range variants {
		isLarge := func(g plan.Goal) bool { return g.Table != nil && float64(g.Size()) >= most }
		if !v.plan.Distinct || v.out.single || !slices.ContainsFunc(v.query.Goals, isLarge) {
			continue
		}
		forecast, err := plan.ForecastOf(ctx, &v.query)
		if err != nil {
			return err
		}
		if forecast.Rows > most {
			largest, most = i, forecast.Rows
		}
	}
	if last := len(variants) - 1; largest >= 0 {
		variants[largest], variants[last] = variants[last], variants[largest]
		variants[last].sealsBelow = int(min(most/max(1, 2*s.leastGain), store.MaxRows))
	}
	return nil
}

// neverRepeat reports whether the variants give distinct rows: each of them
// does, and some column tells them apart. It has a different constant in each
// branch of a union, and null in just one of the two rules of an OPTIONAL.
func neverRepeat(variants []*variant) bool {
	if slices.ContainsFunc(variants, func(v *variant) bool { return !v.plan.Distinct }) {
		return false
	}
	if len(variants) <= 1 {
		return true
	}
	if a, b := variants[0], variants[1]; len(variants) == 2 && a.out.growth == b.out.growth &&
		(leavesUnbound(&a.query, &b.query) || leavesUnbound(&b.query, &a.query)) {
		return true
	}
	for column := range variants[0].query.Head {
		tags := map[plan.Term]bool{}
		for _, v := range variants {
			if head := v.query.Head; v.out.growth != variants[0].out.growth || isVariable(head[column]) {
				break
			}
			tags[v.query.Head[column]] = true
		}
		if len(tags) == len(variants) {
			return true
		}
	}
	return false
}

// leavesUnbound reports whether q has null in a column where other never has.
func leavesUnbound(q, other *plan.Query) bool {
	for column, t := range other.Head {
		if q.Head[column] != plan.Constant(store.Null) || !isVariable(t) {
			continue
		}
		for _, g := range other.Goals {
			if at := slices.Index(g.Args, t); at >= 0 && g.Table != nil && !g.Negated && !g.Table.HasNull(at) {
				return true
			}
		}
	}
	return false
}

// newValueColumn returns the member column for the head of a recursive rule:
// one that is not just carried over from the fact before, such as Z in
// path(X, Z) :- path(X, Y), edge(Y, Z). The facts that share a key then descend
// from each other, and are derived side by side.
func (r *rule) newValueColumn() int {
	last := len(r.query.Head) - 1
	for column, t := range slices.Backward(r.query.Head) {
		carried := slices.ContainsFunc(r.reads, func(read read) bool {
			return read.isRecursive() && slices.Contains(r.query.Goals[read.goal].Args, t)
		})
		if isVariable(t) && !carried {
			return column
		}
		if column == last && column > 0 && !isVariable(t) {
			last--
		}
	}
	return last
}

// memberBesideConstants returns a better member column than one that several rules fill with
// constants, as they do the class of type(X, C). Such a column has a few common
// values, which as keys lead to a few dense sets.
func memberBesideConstants(rules []*rule, member int) (column int, ok bool) {
	tagged := 0
	for _, r := range rules {
		if head := r.query.Head; slices.ContainsFunc(head, isVariable) && !isVariable(head[member]) {
			column, tagged = slices.IndexFunc(head, isVariable), tagged+1
		}
	}
	return column, tagged > 1
}

// sampleAbove is the size of a table from which the layout of a set matters.
const sampleAbove = 4096

// memberColumn returns the member column for the results of q: the one with
// the most values, which leaves the fewest keys.
func memberColumn(q *plan.Query) int {
	best, most := len(q.Head)-1, 0.0
	for column, t := range q.Head {
		if !isVariable(t) {
			continue
		}
		values := 1.0
		for _, g := range q.Goals {
			if at := slices.Index(g.Args, t); at >= 0 && g.Table != nil && !g.Negated && g.Table.Len() > sampleAbove {
				values = g.Table.Spread(at).Distinct
			}
		}
		if 2*values >= most { // the later of similar columns tends to vary faster
			best, most = column, values
		}
	}
	return best
}
