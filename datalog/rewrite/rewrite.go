// Package rewrite turns a Datalog program into one that gives the same answer
// and is cheaper to solve. Call [Split] first, and then [Optimize].
//
// The same answer means: the same true and undefined facts for the output, with
// the same duplicates; the same constraint violations; and under stable
// semantics the same answer sets, as far as the output shows them.
//
// Each pass is a file named for its job. It is a function from program to
// program that takes about linear time, keeps Rule.Origin, and does not depend
// on the data. README.md shows each at work.
package rewrite

import (
	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/analysis"
)

// A pass returns an equivalent program: the surveyed one itself if it has
// nothing to do.
type pass func(*survey) *datalog.Program

// Optimize returns a program with the same answer as p, which must be safe.
// Of p's Parts it keeps those that may have undefined facts, and keeps them whole.
func Optimize(p *datalog.Program) *datalog.Program {
	s := begin(p).thenTidy(lineariseClosures, bindFilteredEnds, passDemand)
	return finish(s.thenTidy(unfoldAggregated))
}

// Shrink is [Optimize] without the passes that add rules in order to spare facts.
// It suits a back end for which each rule is costly.
func Shrink(p *datalog.Program) *datalog.Program { return finish(begin(p)) }

func begin(p *datalog.Program) *survey {
	s := newSurvey(spreadComments(nameShown(analysis.WithWrittenOrder(p))))
	return s.after(forgetSettledParts, narrowOutput, tidy)
}

func finish(s *survey) *datalog.Program {
	s = s.thenTidy(dropImplied).after(inlineSources, dropUnused)
	return gatherComments(keepDefinedParts(s.Program))
}

// tidy repeats the passes that shrink a program, each of which can make work
// for the others, until none does anything.
func tidy(s *survey) *datalog.Program {
	// A pass follows a chain of any length in one go, so few rounds are needed.
	const maxRounds = 8
	for range maxRounds {
		before := s
		s = s.after(lowerTests, simplify, dropEmpty, inlineViews, dropSubsumed, dropUnused,
			pushFilters, dropConstantColumns, dropColumns, inline)
		if s == before {
			break
		}
	}
	return s.Program
}

// thenTidy applies the passes, and tidies up if they have done anything.
func (s *survey) thenTidy(passes ...pass) *survey {
	if changed := s.after(passes...); changed != s {
		return changed.after(tidy)
	}
	return s
}

// after applies the passes in turn.
func (s *survey) after(passes ...pass) *survey {
	for _, rewrite := range passes {
		if p := rewrite(s); p != s.Program {
			s = newSurvey(p)
		}
	}
	return s
}
