package specialise

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/entailment"
)

// IsNonMonotone reports whether more derived facts could take away a conclusion of r.
func IsNonMonotone(r datalog.Rule) bool { return slices.ContainsFunc(r.Body, isNonMonotone) }

func isNonMonotone(l datalog.Literal) bool {
	negation, isNegation := l.(datalog.Negation)
	return isNegation && negation.Atom.Predicate != entailment.Given || hasSelection(l)
}

func hasSelection(l datalog.Literal) bool {
	call, ok := l.(datalog.External)
	return ok && slices.ContainsFunc(call.Inputs, datalog.IsSelection)
}

// relaxed returns a program that shows every fact that is true or undefined in
// p, or true in one of its answer sets, under a new name. It is p without its
// negations, except those of what is given. Aggregates have no
// such bound, so they read a copy of p as it is.
func relaxed(p *datalog.Program) (*datalog.Program, func(predicate string) string) {
	stem := unusedStem("may_", p.Rules)
	renamed := func(predicate string) string { return stem + predicate }
	isGiven := givenPredicates(p)
	out := &datalog.Program{Prefixes: p.Prefixes, Settings: p.Settings, Rules: slices.Clone(p.Rules), Output: show()}
	for _, r := range p.Rules {
		r.Head.Predicate = renamed(r.Head.Predicate)
		r.Body = slices.DeleteFunc(slices.Clone(r.Body), func(l datalog.Literal) bool {
			negation, ok := l.(datalog.Negation)
			return ok && !isGiven[negation.Atom.Predicate]
		})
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
	out.Rules = rulesFor(out.Rules, out.Output.Shown...)
	return out, renamed
}

// givenPredicates returns those that follow from the files and the groups of equal names alone.
func givenPredicates(p *datalog.Program) map[string]bool {
	definitions := byHead(p.Rules)
	for _, part := range p.Parts { // a later probe may have more rules for these
		delete(definitions, part.Atom.Predicate)
	}
	isGiven := map[string]bool{}
	isOpen := func(r datalog.Rule) bool {
		read := atomsOf(r)[1:]
		return len(read) == 0 && !calls(r, holder(alias)) && !calls(r, datalog.ReadRDF) || slices.ContainsFunc(read, func(a datalog.Atom) bool { return !isGiven[a.Predicate] })
	}
	for known := -1; known < len(isGiven); {
		known = len(isGiven)
		for predicate, rules := range definitions {
			if !slices.ContainsFunc(rules, isOpen) {
				isGiven[predicate] = true
			}
		}
	}
	return isGiven
}
