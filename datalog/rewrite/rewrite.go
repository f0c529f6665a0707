// Package rewrite turns a Datalog program into one that gives the same answer
// and is cheaper to solve. [Split] always runs; [Optimize] is optional.
//
// The same answer means: the same true and undefined facts for the output, with
// the same duplicates; the same constraint violations; and under stable
// semantics the same answer sets, as far as the output shows them.
//
// Each pass is a file named for its job. It is a function from program to
// program that takes about linear time, keeps Rule.Origin, and does not depend
// on the data. docs/internals/rewrites.md shows each at work.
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
	return optimize(p, lineariseClosures, bindFilteredEnds, passDemand)
}

// Shrink is [Optimize] without the passes that add rules in order to spare facts.
func Shrink(p *datalog.Program) *datalog.Program { return optimize(p) }

func optimize(p *datalog.Program, growing ...pass) *datalog.Program {
	s := newSurvey(spreadComments(nameShown(analysis.WithWrittenOrder(p))))
	s = s.after(forgetSettledParts, narrowOutput, tidy)
	s = s.thenTidy(growing...).thenTidy(dropImplied)
	s = s.after(inlineSources, dropUnused)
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
