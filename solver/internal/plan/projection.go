package plan

import (
	"context"
	"slices"
)

// A table is projected if it has this many rows and is estimated to shrink by this factor.
const (
	projectAboveRows = 64
	projectShrinks   = 8
)

// withProjections lets a goal with wildcards read a projection of its table,
// where that is much smaller. Otherwise each row that it is joined with would
// meet the same values again and again.
func withProjections(ctx context.Context, q *Query) (*Query, error) {
	result := q
	for i := range q.Goals {
		g := &q.Goals[i]
		columns := worthProjecting(g)
		if columns == nil || len(q.Goals) == 1 {
			continue
		}
		table, err := g.Table.Projection(ctx, columns)
		if err != nil {
			return nil, err
		}
		if result == q {
			result = &Query{Head: q.Head, Goals: slices.Clone(q.Goals), Variables: q.Variables}
		}
		result.Goals[i] = Goal{Table: table, Args: slices.DeleteFunc(slices.Clone(g.Args), Term.IsWildcard), Checks: g.Checks}
	}
	return result, nil
}

// worthProjecting returns the columns to keep of g's table, or nil to leave it.
func worthProjecting(g *Goal) []int {
	if g.Table == nil || g.Negated || g.Grows || g.Table.Len() < projectAboveRows ||
		!slices.Contains(g.Args, Wildcard()) || !hasVariable(g.Args) {
		return nil
	}
	var columns []int
	combinations := 1.0
	for column, t := range g.Args {
		if !t.IsWildcard() {
			columns, combinations = append(columns, column), combinations*g.Table.Spread(column).Distinct
		}
	}
	if combinations*projectShrinks > float64(g.Table.Len()) {
		return nil
	}
	return columns
}
