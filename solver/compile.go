package solver

import (
	"context"
	"maps"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/data/native"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/solver/internal/plan"
	"github.com/sparql2dl/sparql2dl/solver/internal/sets"
)

// A unit is a compiled component.
type unit struct {
	predicates []*predicate
	rules      []*rule // facts are not among them: they wait in their predicate's growth
}

// A rule is a compiled rule or constraint.
type rule struct {
	source *datalog.Rule
	head   *predicate // nil for a constraint
	// The goals of query that read a predicate have no table yet: see [rule.over].
	// The head of a constraint is its variables, in the order of their names.
	query plan.Query
	reads []read
	sets  *sets.Cache // shared by the rules of a unit

	tally   *tally          // nil unless statistics are wanted
	account *native.Account // nil unless memory is metered
}

// A read is a goal on a predicate.
type read struct {
	goal      int
	predicate *predicate
	negated   bool
	// twoValued marks "possible" and "not true", which are never undefined.
	twoValued bool
}

func (s *solver) compileUnit(ctx context.Context, c component) (unit, error) {
	var u unit
	shared := &sets.Cache{}
	for _, r := range c.rules {
		p := s.predicate(r.Head)
		if p.growth == nil {
			p.growth, u.predicates = &growth{}, append(u.predicates, p)
		}
		if len(r.Body) == 0 {
			p.growth.addFact(r.Head.Args, s.Terms)
			continue
		}
		compiled, err := s.compile(ctx, r)
		if err != nil {
			return u, err
		}
		compiled.sets = shared
		u.rules = append(u.rules, compiled)
	}
	return u, ctx.Err()
}

// A compiler compiles one rule.
type compiler struct {
	*solver
	scope
	rule   *rule
	global map[string]bool // see datalog.Rule.GlobalVariables; made on first use
}

func (s *solver) compile(ctx context.Context, source *datalog.Rule) (*rule, error) {
	c := compiler{solver: s, scope: scope{dictionary: s.Terms, named: map[string]plan.Term{}}}
	c.rule = &rule{source: source, tally: s.tallyOf(source), account: native.AccountOf(ctx, source.Origin), sets: &sets.Cache{}}
	c.rule.query.Goals = make([]plan.Goal, 0, len(source.Body))
	for _, l := range source.Body {
		if test, ok := l.(datalog.Comparison); ok && !test.Differ && !c.unify(test.Left, test.Right) {
			c.add(plan.Goal{Args: []plan.Term{plan.Constant(store.Null), plan.Constant(store.Null)}}) // never holds
		}
	}
	for _, l := range source.Body {
		if err := c.literal(ctx, l); err != nil {
			return nil, err
		}
	}
	if source.IsConstraint() {
		for _, name := range variableNames(source) {
			c.rule.query.Head = append(c.rule.query.Head, c.term(datalog.Var(name)))
		}
	} else {
		c.rule.head, c.rule.query.Head = s.predicate(source.Head), c.terms(source.Head.Args)
	}
	c.rule.query.Variables = len(c.equals)
	c.rule.query.DropSingletons()
	return c.rule, ctx.Err()
}

func variableNames(r *datalog.Rule) []string { return slices.Sorted(maps.Keys(r.GlobalVariables())) }

func (c *compiler) add(g plan.Goal) { c.rule.query.Goals = append(c.rule.query.Goals, g) }

func (c *compiler) literal(ctx context.Context, l datalog.Literal) error {
	switch l := l.(type) {
	case datalog.Atom:
		c.read(l, read{})
	case datalog.Guard:
		c.read(l.Atom, read{twoValued: !c.stable})
	case datalog.Negation:
		c.read(l.Atom, read{negated: true, twoValued: l.OfTruth && !c.stable})
	case datalog.Comparison:
		if l.Differ {
			c.add(plan.Goal{Args: []plan.Term{c.term(l.Left), c.term(l.Right)}})
		}
	case datalog.External:
		goal, err := c.external(ctx, l)
		c.add(goal)
		return err
	}
	return nil
}

func (c *compiler) read(atom datalog.Atom, how read) {
	how.goal, how.predicate = len(c.rule.query.Goals), c.predicate(atom)
	c.rule.reads = append(c.rule.reads, how)
	c.add(plan.Goal{Args: c.terms(atom.Args), Negated: how.negated})
}

// An approximation says what to make of facts that are neither true nor false.
type approximation bool

const (
	overestimate  approximation = true  // find the bodies that are not false
	underestimate approximation = false // find the bodies that are true
)

// over returns r's query over the facts known now.
func (r *rule) over(view approximation) plan.Query {
	q := r.query
	q.Goals = slices.Clone(q.Goals)
	for _, read := range r.reads {
		goal := &q.Goals[read.goal]
		goal.Table, goal.Grows = read.predicate.certain, read.isRecursive()
		overestimates := view == overestimate || read.twoValued
		if overestimates != read.negated {
			goal.Table = read.predicate.possible
		}
	}
	return q
}

// isUncertain reports whether r's body can be undefined other than by way of its own component.
func (r *rule) isUncertain() bool {
	return slices.ContainsFunc(r.reads, func(read read) bool {
		return !read.twoValued && (read.predicate.undefined.Len() > 0 || read.negated && read.predicate.growth != nil)
	})
}

// isRecursive reports whether the goal's table grows while its rule is evaluated.
func (r read) isRecursive() bool { return !r.negated && r.predicate.growth != nil }

func (r *rule) isRecursive() bool { return slices.ContainsFunc(r.reads, read.isRecursive) }
