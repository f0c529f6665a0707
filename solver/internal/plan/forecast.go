package plan

import "context"

// A Forecast is what a query is estimated to cost and to give.
type Forecast struct {
	Cost float64 // in lookups
	Rows float64 // with repeats

	values []float64 // how many each variable takes
}

// ForecastOf estimates q as [Make] would plan it, without laying out a plan.
func ForecastOf(ctx context.Context, q *Query) (Forecast, error) {
	best, err := searchOrder(ctx, q)
	return best.Forecast, err
}

// Combinations estimates the distinct tuples that the terms take.
func (f Forecast) Combinations(terms []Term) float64 {
	product := 1.0
	for v := range variablesOf(terms) {
		product *= f.values[v]
	}
	return max(1, min(product, f.Rows))
}

// A part is some of the goals of a query, which can be evaluated without the others.
type part struct {
	query *Query
	has   []bool // by goal
	bound []bool // by variable
}

func newPart(q *Query) *part {
	return &part{query: q, has: make([]bool, len(q.Goals)), bound: make([]bool, q.Variables)}
}

func (p *part) add(goal int) {
	p.has[goal] = true
	for v := range variablesOf(p.query.Goals[goal].Args) {
		p.bound[v] = true
	}
}

// addReady adds the eligible goals whose needs are met, until there is none left.
func (p *part) addReady(eligible func(goal int) bool) {
	for grown := true; grown; {
		grown = false
		for i := range p.query.Goals {
			if !p.has[i] && eligible(i) && p.isReady(i) {
				p.add(i)
				grown = true
			}
		}
	}
}

func (p *part) isReady(goal int) bool {
	for v := range p.query.Goals[goal].needs {
		if !p.bound[v] {
			return false
		}
	}
	return true
}

// binds reports whether all the variables among the terms are bound.
func (p *part) binds(terms []Term) bool {
	for v := range variablesOf(terms) {
		if !p.bound[v] {
			return false
		}
	}
	return true
}

// touches reports whether some variable among the terms is bound.
func (p *part) touches(terms []Term) bool {
	for v := range variablesOf(terms) {
		if p.bound[v] {
			return true
		}
	}
	return false
}

// goals returns the goals that are in the part, or those that are not.
func (p *part) goals(inside bool) []Goal {
	var goals []Goal
	for i, has := range p.has {
		if has == inside {
			goals = append(goals, p.query.Goals[i])
		}
	}
	return goals
}

// mentioned tells for each variable whether q's head or one of its goals has it.
func (q *Query) mentioned() []bool {
	used := make([]bool, q.Variables)
	for v := range variablesOf(q.Head) {
		used[v] = true
	}
	for i := range q.Goals {
		for v := range q.Goals[i].mentions {
			used[v] = true
		}
	}
	return used
}

// enumerates reports whether g is a table that gives values to variables.
func (g *Goal) enumerates() bool { return g.Table != nil && g.binds() && hasVariable(g.Args) }

// Grows reports whether a table of q may gain rows between runs.
func (q *Query) Grows() bool {
	for i := range q.Goals {
		if q.Goals[i].Grows {
			return true
		}
	}
	return false
}
