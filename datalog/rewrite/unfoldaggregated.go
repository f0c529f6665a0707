package rewrite

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
)

// maxUnfoldedRules is the most rules that one predicate is unfolded into.
const maxUnfoldedRules = 16

// unfoldAggregated copies a join that may be far larger than the data into the
// rules of an aggregated predicate, though several of them read it, as both rules
// of an OPTIONAL read its left side. The solver can then aggregate the whole join
// without storing any of it.
func unfoldAggregated(s *survey) *datalog.Program {
	u := unfolder{s, map[string]bool{}}
	changes, done := edit{}, map[string]bool{}
	for _, r := range s.Rules {
		for at, atom := range ruleReads(r) {
			call, isSelection := r.Body[at].(datalog.External)
			isAggregate := isSelection && call.Name != datalog.Slice && call.Name != datalog.SliceDistinct
			if isAggregate && !done[atom.Predicate] && u.isPlain(atom.Predicate) {
				done[atom.Predicate] = true
				u.unfoldRules(atom.Predicate, changes)
			}
		}
	}
	return changes.apply(s.Program)
}

type unfolder struct {
	*survey
	large map[string]bool // the answers of mayBeLarge so far
}

func (u unfolder) isPlain(predicate string) bool {
	return !u.pinned(predicate) && u.settled(predicate) && !u.graph().Components()[u.component(predicate)].Recursive
}

// unfoldRules unfolds all the rules of a predicate, unless they would be too many.
func (u unfolder) unfoldRules(predicate string, changes edit) {
	unfolded, room := edit{}, maxUnfoldedRules
	for _, i := range u.usage(predicate).rules {
		var rules []datalog.Rule
		for pending := []datalog.Rule{u.Rules[i]}; len(pending) > 0; pending = pending[1:] {
			r := pending[0]
			at := slices.IndexFunc(r.Body, u.readsLarge)
			if at < 0 {
				rules = append(rules, r)
				continue
			}
			pending = append(pending, u.unfoldAt(r, at)...)
			if len(rules)+len(pending)-1 > room || len(r.Body) > maxJoin {
				return
			}
		}
		if room -= len(rules); slices.ContainsFunc(u.Rules[i].Body, u.readsLarge) {
			unfolded.replace(i, rules...)
		}
	}
	for i, rules := range unfolded {
		changes.replace(i, rules...)
	}
}

// unfoldAt returns a copy of r for each rule of the atom at the given index.
func (u unfolder) unfoldAt(r datalog.Rule, at int) []datalog.Rule {
	call := r.Body[at].(datalog.Atom)
	var rules []datalog.Rule
	for _, i := range u.usage(call.Predicate).rules {
		copied := r
		copied.Body = slices.Concat(r.Body[:at], unfold(call, variableScope(r).apart(u.Rules[i])), r.Body[at+1:])
		if copied, ok := solveComparisons(copied); ok {
			rules = append(rules, copied)
		}
	}
	return rules
}

// readsLarge reports whether l takes each fact of a predicate that may be large.
func (u unfolder) readsLarge(l datalog.Literal) bool {
	atom, ok := l.(datalog.Atom)
	return ok && !slices.Contains(atom.Args, datalog.Wildcard()) && u.mayBeLarge(atom.Predicate)
}

// mayBeLarge reports whether a predicate has a fact for each match of a join that may be large.
func (u unfolder) mayBeLarge(predicate string) bool {
	large, known := u.large[predicate]
	rules := u.usage(predicate).rules
	if known || len(rules) > maxUnfoldedRules || !u.isPlain(predicate) {
		return large
	}
	for _, i := range rules {
		r := u.Rules[i]
		if hidesJoinVariable(r) {
			large = false
			break
		}
		large = large || joinsManyToMany(r.Body) || slices.ContainsFunc(r.Body, u.readsLarge)
	}
	u.large[predicate] = large
	return large
}

// hidesJoinVariable reports whether a table of r binds a variable that its head lacks.
func hidesJoinVariable(r datalog.Rule) bool {
	for _, l := range r.Body {
		args, _ := asTable(l)
		if slices.ContainsFunc(args, func(t datalog.Term) bool { return t.IsNamed() && !slices.Contains(r.Head.Args, t) }) {
			return true
		}
	}
	return false
}

// joinsManyToMany reports whether a body starts from two subjects, neither of
// which leads to the other. Following properties from one subject seldom multiplies rows.
func joinsManyToMany(body []datalog.Literal) bool {
	var subjects, objects []datalog.Term
	for _, l := range body {
		if args, _ := asTable(l); len(args) > 0 {
			subjects, objects = append(subjects, args[0]), append(objects, args[1:]...)
		}
	}
	starts := slices.DeleteFunc(subjects, func(t datalog.Term) bool { return isConstant(t) || t.IsNamed() && slices.Contains(objects, t) })
	return len(starts) > 1 && slices.ContainsFunc(starts[1:], func(t datalog.Term) bool { return t != starts[0] || t.IsWildcard() })
}
