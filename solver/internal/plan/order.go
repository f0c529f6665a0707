package plan

import (
	"cmp"
	"context"
	"math"
	"slices"
)

// searchEffort bounds the comparisons of goals spent on further starting points.
const searchEffort = 20_000

// mostRows keeps the estimates for very long bodies finite.
const mostRows = 1e100

// An order is a sequence of all the goals of a query.
type order struct {
	goals     []int
	estimates []estimate // of each goal, in its place
	Forecast
}

// A search orders goals greedily. The first choice matters most and is the one
// that greed gets wrong, so it is run from several starting points.
type search struct {
	query    *Query
	profiles []profile
	users    [][]int // the goals that mention each variable
}

func chooseOrder(ctx context.Context, q *Query) (order, error) {
	if len(q.Goals) == 1 {
		return order{goals: []int{0}, estimates: []estimate{{fanOut: 1, cost: 1}}}, nil
	}
	return searchOrder(ctx, q)
}

func searchOrder(ctx context.Context, q *Query) (order, error) {
	s := search{query: q, profiles: make([]profile, len(q.Goals)), users: make([][]int, q.Variables)}
	for i := range q.Goals {
		g := &q.Goals[i]
		for v := range g.mentions {
			if users := s.users[v]; len(users) == 0 || users[len(users)-1] != i {
				s.users[v] = append(users, i)
			}
		}
		if g.Table != nil {
			var err error
			if s.profiles[i], err = profileOf(ctx, g); err != nil {
				return order{}, err
			}
		}
	}
	var best order
	for i, start := range s.starts() {
		if o := s.from(ctx, start); i == 0 || o.Cost < best.Cost {
			best = o
		}
	}
	return best, ctx.Err()
}

// starts returns the goals that are worth enumerating first, or just -1 for no preference.
func (s *search) starts() []int {
	var starts []int
	for i := range s.query.Goals {
		switch g := &s.query.Goals[i]; {
		case g.leads():
			return []int{i}
		case g.Table != nil && g.binds() && hasVariable(g.Args):
			starts = append(starts, i)
		}
	}
	if starts == nil {
		return []int{-1}
	}
	slices.SortStableFunc(starts, func(a, b int) int { return cmp.Compare(s.profiles[a].rows, s.profiles[b].rows) })
	n := len(s.query.Goals)
	return starts[:min(len(starts), max(1, searchEffort/(n*n)))]
}

func hasVariable(terms []Term) bool {
	return slices.ContainsFunc(terms, func(t Term) bool { return t.kind == variable })
}

// from returns the order that has the goals without variables, then start, and
// then always the goal of the lowest rank.
func (s *search) from(ctx context.Context, start int) order {
	goals := s.query.Goals
	values := make([]float64, s.query.Variables)
	estimates := make([]estimate, len(goals))
	placed := make([]bool, len(goals))
	for i := range goals {
		estimates[i] = estimateOf(&goals[i], s.profiles[i], values)
	}
	var o order
	rows := 1.0
	place := func(i int) {
		e := estimates[i]
		o.goals, o.estimates, placed[i] = append(o.goals, i), append(o.estimates, e), true
		o.Cost += rows * (e.cost + e.fanOut)
		rows = min(rows*e.fanOut, mostRows)
		s.bind(i, rows, values)
		for v := range variablesOf(goals[i].Args) {
			for _, user := range s.users[v] {
				if !placed[user] {
					estimates[user] = estimateOf(&goals[user], s.profiles[user], values)
				}
			}
		}
	}
	for i := range goals {
		if i != start && estimates[i].ready && !hasVariable(goals[i].Args) {
			place(i)
		}
	}
	if start >= 0 {
		place(start)
	}
	for len(o.goals) < len(goals) && ctx.Err() == nil {
		place(cheapest(estimates, placed))
	}
	o.Rows, o.values = rows, values
	return o
}

// bind notes how many values the variables of a goal have once it is placed.
func (s *search) bind(goal int, rows float64, values []float64) {
	g := &s.query.Goals[goal]
	if !g.binds() {
		return
	}
	for column, t := range g.Args {
		v, ok := t.Variable()
		if !ok {
			continue
		}
		limit := math.Inf(1)
		if values[v] > 0 {
			limit = values[v]
		}
		if g.Table != nil {
			limit = min(limit, s.profiles[goal].spreads[column].Distinct)
		}
		values[v] = max(1, min(limit, rows))
	}
}

// cheapest returns the ready goal of the lowest rank. A cross product is the last resort.
func cheapest(estimates []estimate, placed []bool) int {
	best := -1
	for i, e := range estimates {
		if placed[i] || !e.ready {
			continue
		}
		if best < 0 || estimates[best].apart && !e.apart ||
			estimates[best].apart == e.apart && e.rank() < estimates[best].rank() {
			best = i
		}
	}
	return best
}

// followingGain is how much cheaper an order must be for a window not to lead.
const followingGain = 4

// withWindowFollowing returns q with its leading window free to come later, and
// its order, if that is much cheaper than the given cost. A large delta is then
// looked up from a few selective rows, and not joined with hubs first.
func withWindowFollowing(ctx context.Context, q *Query, cost float64) (*Query, order, error) {
	at := slices.IndexFunc(q.Goals, func(g Goal) bool { return g.leads() })
	if at < 0 {
		return nil, order{}, nil
	}
	indexing := float64(q.Goals[at].Table.Len())
	if cost <= followingGain*indexing {
		return nil, order{}, nil
	}
	free := &Query{Head: q.Head, Goals: slices.Clone(q.Goals), Variables: q.Variables}
	free.Goals[at].follows = true
	best, err := searchOrder(ctx, free)
	if err != nil || cost <= followingGain*(indexing+best.Cost) {
		return nil, order{}, err
	}
	return free, best, nil
}
