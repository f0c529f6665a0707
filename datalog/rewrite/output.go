package rewrite

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
)

// narrowOutput gives the output a predicate of its own, with only the facts
// and columns that it looks at. The other passes then need to know no more of
// the output than that its predicate must stay whole.
func narrowOutput(s *survey) *datalog.Program {
	out := s.Output
	if out.Form == datalog.ShowAll {
		return s.Program
	}
	read := datalog.Atom{Predicate: out.Atom.Predicate, Args: variableScope(datalog.Rule{Head: out.Atom}).named(out.Atom.Args)}
	// Merging facts could make an undefined one, or one of some answer sets, true.
	mayMerge := s.settled(read.Predicate) && (out.Form == datalog.Ask || out.Distinct)
	shown := len(out.Columns)
	if out.Form == datalog.Construct {
		shown = len(read.Args)
	}
	args := slices.Clone(read.Args[:shown])
	for _, t := range read.Args[shown:] {
		sorts := slices.ContainsFunc(out.OrderBy, func(key datalog.OrderKey) bool { return key.Variable == t.Variable })
		if t.IsVariable() && !slices.Contains(args, t) && (sorts || !mayMerge) {
			args = append(args, t)
		}
	}
	if len(args) == len(read.Args) && areDistinctVariables(args) {
		return s.Program
	}
	head := datalog.Atom{Predicate: predicateScope(s.Program).fresh("result"), Args: args}
	p := withRules(s.Program, append(slices.Clip(s.Rules), datalog.Rule{Head: head, Body: []datalog.Literal{read}}))
	p.Output.Atom = head
	return p
}

// nameShown lists the predicates of a program that shows them all, so that it
// does not go on to show those that a rewrite adds.
func nameShown(p *datalog.Program) *datalog.Program {
	if p.Output.Form != datalog.ShowAll || len(p.Output.Shown) > 0 {
		return p
	}
	out, seen := *p, map[string]bool{constraints: true}
	out.Output.Shown = nil
	for _, r := range p.Rules {
		if !seen[r.Head.Predicate] {
			seen[r.Head.Predicate] = true
			out.Output.Shown = append(out.Output.Shown, r.Head.Predicate)
		}
	}
	return &out
}

// forgetSettledParts drops the records of the parts that have no undefined
// facts to report, which frees the passes to change them.
func forgetSettledParts(s *survey) *datalog.Program {
	return keepParts(s.Program, s.graph().MayBeUndefined)
}

func keepDefinedParts(p *datalog.Program) *datalog.Program {
	if len(p.Parts) == 0 {
		return p
	}
	defined := map[string]bool{}
	for _, r := range p.Rules {
		defined[r.Head.Predicate] = true
	}
	return keepParts(p, func(predicate string) bool { return defined[predicate] })
}

func keepParts(p *datalog.Program, keep func(predicate string) bool) *datalog.Program {
	out := *p
	out.Parts = slices.DeleteFunc(slices.Clone(p.Parts), func(part datalog.Part) bool { return !keep(part.Atom.Predicate) })
	return &out
}
