package solver

import (
	"context"
	"slices"
	"sync/atomic"

	"github.com/sparql2dl/sparql2dl/internal/base/digraph"
	"github.com/sparql2dl/sparql2dl/solver/internal/incremental"
	"github.com/sparql2dl/sparql2dl/solver/internal/plan"
)

// prejoin joins the tables of a rule that are tied by variables of their own, as
// the properties of a link are by its node. Package incremental looks up one row
// at a time, and waits for memory at each table.
func (b *cycleBuilder) prejoin(ctx context.Context, r *incremental.Rule, blamed *rule) error {
	isTable := func(l incremental.Literal) bool { return l.Kind == incremental.Match && l.Table != nil && !l.Negated }
	elsewhere := slices.Clone(r.Head.Args)
	for _, l := range r.Body {
		if !isTable(l) {
			elsewhere = slices.Concat(elsewhere, l.Args, l.Needs())
		}
	}
	tied, firstUse := digraph.NewPartition[int](len(r.Body)), map[plan.Term]int{}
	for i, l := range r.Body {
		for _, t := range l.Args {
			if first, ok := firstUse[t]; ok {
				tied.Join(first, i)
			} else if isVariable(t) && !slices.Contains(elsewhere, t) {
				firstUse[t] = i
			}
		}
	}
	groups := make([][]incremental.Literal, len(r.Body))
	for i, l := range r.Body {
		groups[tied.Least(i)] = append(groups[tied.Least(i)], l)
	}
	for i, group := range groups {
		if len(group) < 2 || len(group) == len(r.Body) {
			continue
		}
		joined, err := b.joinTables(ctx, group, elsewhere, r.Variables, blamed)
		if err != nil {
			return err
		}
		groups[i] = joined
	}
	r.Body = slices.Concat(groups...)
	return nil
}

// joinTables returns one literal for several, unless its table would be much larger than theirs.
func (b *cycleBuilder) joinTables(ctx context.Context, tables []incremental.Literal, wanted []plan.Term, variables int, blamed *rule) ([]incremental.Literal, error) {
	q, limit := plan.Query{Variables: variables}, int64(1)
	for _, l := range tables {
		q.Goals = append(q.Goals, plan.Goal{Table: l.Table, Args: slices.Clone(l.Args)})
		limit += int64(l.Table.Len())
		for _, t := range l.Args {
			if isVariable(t) && slices.Contains(wanted, t) && !slices.Contains(q.Head, t) {
				q.Head = append(q.Head, t)
			}
		}
	}
	q.DropSingletons()
	out := &intake{rule: blamed, free: true, wanted: &atomic.Int64{}}
	out.wanted.Store(limit)
	table, err := b.collect(ctx, &q, out)
	if err != nil || int64(table.Len()) >= limit {
		return tables, err
	}
	return []incremental.Literal{{Atom: incremental.Atom{Table: table, Args: q.Head}}}, nil
}
