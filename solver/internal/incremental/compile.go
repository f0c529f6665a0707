package incremental

import (
	"context"
	"slices"

	"github.com/sparql2dl/sparql2dl/internal/base/digraph"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/solver/internal/plan"
)

// A goal is a literal in the form that is joined. Every literal that can change
// is a whole row of a relation, so that a fact which comes or goes changes it
// for exactly one binding.
type goal struct {
	Literal
	relation *relation
	site     *site // set if a group must be asked for before relation has its results
	needs    []plan.Term
}

// A clause is a rule of goals.
type clause struct {
	head      *relation
	args      []plan.Term
	goals     []goal
	variables int
}

// newEngine compiles a program. Its first relations are the program's predicates.
func newEngine(ctx context.Context, p *Program) (*engine, error) {
	e := &engine{ctx: ctx, Program: p}
	for _, arity := range p.Arities {
		e.newRelation(arity)
	}
	c := &compiler{engine: e, projections: map[*relation][]projection{}}
	for i, r := range p.Rules {
		if len(r.Body) == 0 {
			continue
		}
		own := clause{head: e.relations[r.Head.Predicate], args: r.Head.Args, variables: r.Variables}
		for at, l := range r.withWildcards().Body {
			own.goals = append(own.goals, c.goalOf(l, place{i, at}))
		}
		c.clauses = append(c.clauses, own)
	}
	c.stratify()
	for _, own := range c.clauses {
		c.addVariants(own)
	}
	return e, e.err
}

type compiler struct {
	*engine
	clauses     []clause
	projections map[*relation][]projection
}

// A projection holds some columns of a relation.
type projection struct {
	columns  []int
	relation *relation
}

// A place is that of a literal in a program.
type place struct{ rule, literal int }

func (e *engine) newRelation(arity int) *relation {
	r := newRelation(len(e.relations), arity)
	e.relations = append(e.relations, r)
	return r
}

func (c *compiler) goalOf(l Literal, at place) goal {
	g := goal{Literal: l, needs: l.Needs()}
	switch {
	case l.Kind == Groups, l.Kind == Invoke && len(l.Call.Selections) > 0:
		s := c.newSite(l, at)
		g = goal{relation: s.results}
		g.Args = slices.Clone(s.key)
		if l.Kind == Invoke {
			g.site, g.needs = s, s.key
		}
		if l.Kind == Invoke && !l.Negated {
			g.Args = append(g.Args, l.Args...)
		}
	case l.Kind == Match:
		var columns []int
		g.Args = nil
		for column, t := range l.Args {
			if !t.IsWildcard() {
				columns, g.Args = append(columns, column), append(g.Args, t)
			}
		}
		if l.isOnCycle() {
			g.relation = c.project(c.relations[l.Predicate], columns)
		} else {
			g.Table = c.projectTable(l.Table, columns)
		}
	}
	return g
}

func (c *compiler) projectTable(t *store.Table, columns []int) *store.Table {
	switch len(columns) {
	case t.Arity():
		return t
	case 0:
		return store.TableOf(0, min(t.Len(), 1), nil)
	}
	projected, err := t.Projection(c.ctx, columns)
	if err != nil {
		c.fail(err)
		return store.NewTable(len(columns), nil)
	}
	return projected
}

func (c *compiler) project(r *relation, columns []int) *relation {
	if len(columns) == r.arity {
		return r
	}
	for _, known := range c.projections[r] {
		if slices.Equal(known.columns, columns) {
			return known.relation
		}
	}
	copying := clause{head: c.newRelation(len(columns)), goals: []goal{{relation: r}}, variables: r.arity}
	for column := range r.arity {
		copying.goals[0].Args = append(copying.goals[0].Args, plan.Variable(column))
	}
	for _, column := range columns {
		copying.args = append(copying.args, plan.Variable(column))
	}
	c.clauses = append(c.clauses, copying)
	c.projections[r] = append(c.projections[r], projection{columns, copying.head})
	return copying.head
}

func (c *compiler) stratify() {
	reads := make([][]int, len(c.relations))
	for _, own := range c.clauses {
		for _, g := range own.goals {
			if g.relation != nil {
				reads[own.head.number] = append(reads[own.head.number], g.relation.number)
			}
		}
	}
	for number, members := range digraph.Components(len(reads), func(r int) []int { return reads[r] }) {
		c.strata = append(c.strata, &stratum{number: number})
		for _, r := range members {
			c.relations[r].stratum = c.strata[number]
		}
	}
}

// addVariants plans a clause for each of its relations and, if it needs a fact
// of none to start from, once more for the beginning.
func (c *compiler) addVariants(own clause) {
	if slices.ContainsFunc(own.goals, func(g goal) bool { return g.Kind == Match && g.Table != nil && !g.Negated && g.Table.Len() == 0 }) {
		return
	}
	startsAlone := true
	for i, g := range own.goals {
		if g.relation != nil {
			g.relation.readers = append(g.relation.readers, c.newVariant(own, i))
			startsAlone = startsAlone && (g.Negated || g.site != nil)
		}
	}
	if startsAlone {
		c.initial = append(c.initial, c.newVariant(own, noDriver))
	}
}

const noDriver = -1

func (c *compiler) newVariant(own clause, driver int) *variant {
	v := &variant{head: own.head, sign: 1, row: make([]store.ID, len(own.args))}
	f := newFrame(own.variables)
	var waiting []int
	for i, g := range own.goals {
		v.isRecursive = v.isRecursive || g.relation != nil && g.relation.stratum == own.head.stratum
		if i != driver {
			waiting = append(waiting, i)
		}
	}
	if driver != noDriver {
		v.driver = f.matcher(own.goals[driver].Args, nil)
		if own.goals[driver].Negated {
			v.sign = -1
		}
	}
	for len(waiting) > 0 {
		at := f.cheapest(own.goals, waiting)
		g := own.goals[waiting[at]]
		s := c.newStep(g, f)
		s.hidesDriver = driver != noDriver && waiting[at] > driver && g.relation == own.goals[driver].relation
		v.steps, waiting = append(v.steps, s), slices.Delete(waiting, at, at+1)
	}
	v.args = f.slots(own.args)
	v.values = f.values
	return v
}

func (c *compiler) newStep(g goal, f *frame) step {
	s := step{kind: g.Kind, negated: g.Negated, call: g.Call, site: g.site}
	switch g.Kind {
	case Differ:
		s.key = f.slots(g.Args)
	case Invoke:
		s.key = f.slots(g.Call.Values)
		s.matcher = f.matcher(g.Args, nil)
		if g.Call.Verdicts != nil {
			s.subject = f.slots(variablesOf(g.Call.Values))[0]
		}
	default:
		if g.site != nil {
			s.asks = f.slots(g.site.key)
		}
		s.lookup = c.newLookup(g.Table, g.relation, g.Args, f)
	}
	s.buffer = make([]store.ID, len(s.key))
	return s
}

// newLookup finds the rows of a table or a relation that agree with what f has bound.
func (e *engine) newLookup(table *store.Table, r *relation, args []plan.Term, f *frame) lookup {
	l := lookup{table: table, relation: r}
	var columns []int
	for column, t := range args {
		if f.isBound(t) {
			columns, l.key = append(columns, column), append(l.key, f.slot(t))
		}
	}
	l.matcher, l.buffer = f.matcher(args, columns), make([]store.ID, len(columns))
	switch {
	case r != nil:
		l.index = r.indexOn(columns)
	case columns != nil:
		l.tableIndex = table.Index(columns)
	default:
		l.everyRow = make([]uint32, table.Len())
		for i := range l.everyRow {
			l.everyRow[i] = uint32(i)
		}
	}
	return l
}
