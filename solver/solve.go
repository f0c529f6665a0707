package solver

import (
	"context"
	"errors"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/analysis"
	"github.com/sparql2dl/sparql2dl/internal/data/native"
)

func solve(ctx context.Context, program *datalog.Program, config native.Config) (*native.Model, error) {
	return solveWith(ctx, program, config, defaultTuning())
}

func solveWith(ctx context.Context, program *datalog.Program, config native.Config, tuning tuning) (*native.Model, error) {
	program, graph, err := analyse(program)
	if err != nil {
		return nil, err
	}
	running, abort := context.WithCancelCause(ctx)
	defer abort(nil)
	s := &solver{run: newRun(config, tuning, abort), predicates: map[string]*predicate{}}
	if config.MaxFacts > 0 && config.Terms != nil {
		defer s.limitText(config.MaxFacts)()
	}
	s.prefixes, s.ordered = program.Prefixes, program.Settings.Ordered && !program.Settings.Stable
	if program.Settings.Stable {
		s.stable, s.residual = true, newGrounder()
	}
	if program.Output.Form != datalog.ShowAll {
		s.predicate(program.Output.Atom)
	}

	program, graph = s.withShortcuts(program, graph)
	err = s.solve(running, s.agendaOf(program, graph))
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case running.Err() != nil:
		return nil, context.Cause(running)
	case err != nil && !errors.Is(err, errEnough):
		return nil, err
	case s.Terms.Err() != nil:
		return nil, s.Terms.Err()
	}
	return s.model(), nil
}

// analyse checks a program, and returns the one to run with its graph.
func analyse(program *datalog.Program) (*datalog.Program, *analysis.Graph, error) {
	if err := analysis.CheckSafety(program); err != nil {
		return nil, nil, err
	}
	if err := analysis.CheckStratified(program); err != nil {
		return nil, nil, err
	}
	rules := splitOffConditions(analysis.WithWrittenOrder(program).Rules)
	return withRules(program, rules), analysis.Dependencies(rules), nil
}

func withRules(program *datalog.Program, rules []datalog.Rule) *datalog.Program {
	changed := *program
	changed.Rules = rules
	return &changed
}

// A solver holds what is known of the predicates.
type solver struct {
	*run
	predicates map[string]*predicate
	shortcuts  map[string]shortcut // by predicate; see shortcuts.go
	goal       *native.Goal        // where to stop, if anywhere
	partial    bool                // some fact is undefined in the well-founded model

	ordered  bool
	stable   bool
	residual *grounder // if stable: the ground rules of the undefined facts
}

// solve works through an agenda.
func (s *solver) solve(ctx context.Context, todo agenda) error {
	later := postponed{predicates: map[string]bool{}}
	for _, c := range todo.components {
		if s.mustPostpone(&later, c.rules...) {
			later.add(c)
			continue
		}
		if err := s.solveComponent(ctx, c); err != nil {
			return err
		}
		if !s.partial || !s.stable {
			s.release(c.lastReads)
		}
	}
	for _, constraint := range todo.constraints {
		if s.mustPostpone(&later, constraint) {
			later.constraints = append(later.constraints, constraint)
		} else if err := s.checkConstraint(ctx, constraint); err != nil {
			return err
		}
	}
	if s.stable && s.partial {
		return s.intersectAnswerSets(ctx, later)
	}
	return nil
}

func (s *solver) solveComponent(ctx context.Context, c component) error {
	if len(c.rules) == 0 {
		return nil
	}
	if solve := s.shortcuts[c.rules[0].Head.Predicate]; solve != nil {
		return solve(ctx, c)
	}
	if c.steps != nil {
		return s.solveInSteps(ctx, c.steps)
	}
	u, err := s.compileUnit(ctx, c)
	if err != nil {
		return err
	}
	if slices.ContainsFunc(u.rules, (*rule).isUncertain) {
		return s.solveWellFounded(ctx, c, u)
	}
	err = s.guardedFixpoint(ctx, u, s.goal, c.watches)
	for _, p := range u.predicates {
		p.settle(p.possible)
	}
	return err
}

// release frees the predicates that no rule is left to read.
func (s *solver) release(names []string) {
	for _, name := range names {
		if !s.keeps(name) {
			delete(s.predicates, name)
		}
	}
	for _, worker := range s.workers {
		worker.Release()
	}
}

// model gathers the predicates that the caller wants.
func (s *solver) model() *native.Model {
	m := &native.Model{Predicates: map[string]native.Facts{}, Total: !s.partial}
	for name, p := range s.predicates {
		if s.keeps(name) {
			m.Predicates[name] = native.Facts{True: p.certain, Undefined: p.undefined}
		}
	}
	for _, t := range s.tallies {
		m.Stats = append(m.Stats, t.RuleStats)
	}
	return m
}
