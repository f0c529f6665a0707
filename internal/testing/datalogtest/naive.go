// Package datalogtest is for tests only. It holds an evaluator that is too
// simple to be wrong, a few external atoms, and generators of random programs.
// It shares no code with the solver or the analyses that it is used to check.
package datalogtest

import (
	"errors"
	"math"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
)

// The ways in which a program can have no model.
var (
	ErrConstraint  = errors.New("the body of a constraint is true")
	ErrNoAnswerSet = errors.New("the program has no answer set")
)

// Naive returns the well-founded model of a safe program, or the ordered one. With
// Settings.Stable, what holds in every answer set is true, and the rest of what
// the well-founded model leaves open is undefined.
func Naive(p *datalog.Program) (*Model, error) {
	strata, constraints := stratify(p)
	model, err := partial{facts{}, facts{}}.with(p.Rules, p.Settings)
	if err != nil {
		return nil, err
	}
	certain, possible := model.certain, model.possible
	violates := func(certain, possible facts) bool {
		return len(view{certain, possible, possible, certain}.consequences(constraints)) > 0
	}
	if !p.Settings.Stable {
		if violates(certain, possible) {
			return nil, ErrConstraint
		}
		return newModel(p, certain, possible.minus(certain)), nil
	}
	search := bruteForce{guessesLeft: math.MaxInt}
	sets := slices.DeleteFunc(search.answerSets(strata), func(set facts) bool { return violates(set, set) })
	if len(sets) == 0 {
		return nil, ErrNoAnswerSet
	}
	common := sets[0]
	for _, set := range sets {
		common = common.intersect(set)
	}
	return newModel(p, common, possible.minus(certain).minus(common)), nil
}

// A partial model has the facts that are true, and those that are true or undefined.
type partial struct{ certain, possible facts }

// with returns the model that rules make on top of a lower one.
func (lower partial) with(rules []datalog.Rule, settings datalog.Settings) (model partial, err error) {
	strata, _ := stratify(&datalog.Program{Rules: rules, Settings: settings})
	model = lower
	for i := 0; i < len(strata) && err == nil; i++ {
		switch all, start := readingBefore(strata[i]); {
		case len(start) < len(all):
			model, err = model.inSteps(all, start, settings)
		case settings.Ordered:
			model = model.inOrder(all)
		default:
			model.certain, model.possible = newStratum(all, model.certain, model.possible).wellFounded()
		}
	}
	return model, err
}

// A stratum is a group of rules, and the model of the groups before it.
type stratum struct {
	rules             []datalog.Rule
	certain, possible facts
	ceiling           facts // all that follows if no "not" within the stratum fails

	recursive, throughNegation bool
}

func newStratum(rules []datalog.Rule, certain, possible facts) stratum {
	s := stratum{rules: rules, certain: certain, possible: possible}
	s.recursive, s.throughNegation = readsItself(rules)
	s.ceiling = s.least(possible, certain)
	return s
}

// least returns all that follows from base when "not" is judged by assumed.
func (s stratum) least(base, assumed facts) facts {
	for derived := base; ; {
		v := view{positive: derived, negative: assumed, guards: s.ceiling, complete: s.certain}
		if s.ceiling == nil {
			v.guards = derived
		}
		news := v.consequences(s.rules).minus(derived)
		if derived = derived.union(news); len(news) == 0 || !s.recursive {
			return derived
		}
	}
}

func (s stratum) wellFounded() (certain, possible facts) { return s.narrow(s.certain, s.ceiling) }

// narrow is the alternating fixpoint. What follows although all of upper is
// assumed must hold; what does not follow although only lower is assumed cannot.
func (s stratum) narrow(lower, upper facts) (facts, facts) {
	if !s.throughNegation && s.certain.size() == s.possible.size() {
		return s.ceiling, s.ceiling
	}
	for {
		more := lower.union(s.least(s.certain, upper))
		fewer := upper.intersect(s.least(s.possible, more))
		if more.size() == lower.size() && fewer.size() == upper.size() || !s.throughNegation {
			return more, fewer
		}
		lower, upper = more, fewer
	}
}
