package engine

import (
	"errors"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/analysis"
	"github.com/sparql2dl/sparql2dl/datalog/rewrite"
	"github.com/sparql2dl/sparql2dl/internal/data/dataset"
	"github.com/sparql2dl/sparql2dl/internal/entailment"
	"github.com/sparql2dl/sparql2dl/source"
)

// A Program is a Datalog program and the engine that holds its data.
type Program struct {
	Direct   *datalog.Program // as translated or written
	Prepared *datalog.Program // as the solver will run it

	engine   *Engine
	maxFacts int64
	// entailing is set if the program has a regime. Prepared is then nil until
	// [Program.specialise] has run.
	entailing *entailing
}

// DefaultMaxFacts bounds a program that is not known to end, unless the user
// sets a bound.
const DefaultMaxFacts = 10_000_000

// newProgram checks and rewrites a translated program. Unchecked says that
// strong safety has not vouched for it.
func (e *Engine) newProgram(direct *datalog.Program, unchecked bool) (*Program, error) {
	return e.prepare(direct, unchecked, explainCorrelatedCycle)
}

// explainCorrelatedCycle words the one cycle through an aggregate that strong
// safety does not see: the values for which a pattern is asked are its input too.
func explainCorrelatedCycle(err error) error {
	if d, ok := errors.AsType[*source.Diagnostic](err); ok {
		d.Message = "an aggregate, LIMIT or OFFSET in this rule needs a value that comes from the rule's own recursion"
		d.Hint = "in its pattern, match each outer variable by a triple in the group that uses it, and see that the variable is always bound;\n" +
			"or compute it in a rule of its own"
	}
	return err
}

func (e *Engine) prepare(direct *datalog.Program, unchecked bool, explainCycle func(error) error) (*Program, error) {
	defer e.phases.time("rewrite")()
	if err := analysis.CheckSafety(direct); err != nil {
		return nil, err
	}
	if regime, own := entailment.Recognise(e.withSourcesAsDocuments(direct)); regime != nil {
		return &Program{Direct: direct, engine: e, entailing: &entailing{regime: regime, own: own}}, nil
	}
	prepared := rewrite.Split(e.withSourcesAsDocuments(direct))
	if err := analysis.CheckStratified(prepared); err != nil {
		return nil, explainCycle(err)
	}
	p := &Program{Direct: direct, Prepared: prepared, engine: e, maxFacts: e.config.MaxFacts}
	if unchecked {
		p.maxFacts = e.factLimit(prepared)
	}
	if !e.config.NoOptimize {
		p.Prepared = rewrite.Optimize(prepared)
	}
	return p, nil
}

// LacksData reports whether p reads triples that no document and no rule supplies.
func (p *Program) LacksData() bool {
	if locations, _ := dataset.Needs(p.Direct); len(locations) > 0 {
		return false
	}
	rules := p.Direct.Rules
	if p.entailing != nil {
		rules = p.entailing.own
	}
	defined := map[string]bool{}
	for _, rule := range rules {
		defined[rule.Head.Predicate] = true
	}
	for _, rule := range rules {
		for _, literal := range rule.Body {
			for atom := range datalog.Reads(literal) {
				if !defined[atom.Predicate] {
					return true
				}
			}
		}
	}
	return false
}

// factLimit bounds a program that strong safety has not vouched for. Any under a
// regime is one: the check follows the schema, and misses a cycle that only a
// generic rule closes.
func (e *Engine) factLimit(program *datalog.Program) int64 {
	if e.config.MaxFacts == 0 && analysis.InventsValues(program) {
		return DefaultMaxFacts
	}
	return e.config.MaxFacts
}
