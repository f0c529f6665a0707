package specialise

import (
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/datalog"
)

// IsNonMonotone reports whether more facts could take away a conclusion of r.
func IsNonMonotone(r datalog.Rule) bool {
	return slices.ContainsFunc(r.Body, func(l datalog.Literal) bool { return isOpenNegation(l) || hasSelection(l) })
}

// isOpenNegation reports whether l negates anything but the groups, which are given.
func isOpenNegation(l datalog.Literal) bool {
	negation, ok := l.(datalog.Negation)
	return ok && !strings.HasPrefix(negation.Atom.Predicate, replaced) && !strings.HasPrefix(negation.Atom.Predicate, grouped)
}

func hasSelection(l datalog.Literal) bool {
	call, ok := l.(datalog.External)
	return ok && slices.ContainsFunc(call.Inputs, func(in datalog.Input) bool {
		_, isSelection := in.(datalog.Selection)
		return isSelection
	})
}

// relaxed returns a program that shows every fact that is true or undefined in
// p, or true in one of its answer sets, under a new name. It is p without its
// negations. Aggregates have no such bound, so they read a copy of p as it is.
func relaxed(p *datalog.Program) (*datalog.Program, func(predicate string) string) {
	renamed := func(predicate string) string { return "may_" + predicate }
	out := &datalog.Program{Settings: p.Settings, Rules: slices.Clone(p.Rules), Output: show()}
	for _, r := range p.Rules {
		r.Head.Predicate = renamed(r.Head.Predicate)
		r.Body = slices.DeleteFunc(slices.Clone(r.Body), isOpenNegation)
		for i, l := range r.Body {
			switch l := l.(type) {
			case datalog.Atom:
				r.Body[i] = atom(renamed(l.Predicate), l.Args...)
			case datalog.Guard:
				r.Body[i] = atom(renamed(l.Atom.Predicate), l.Atom.Args...)
			}
		}
		out.Rules = append(out.Rules, r)
	}
	for _, shown := range p.Output.Shown {
		out.Output.Shown = append(out.Output.Shown, renamed(shown))
	}
	return out, renamed
}
