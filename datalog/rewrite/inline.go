package rewrite

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
)

// maxJoin is the most literals that inlining brings together in one body.
const maxJoin = 16

// inline moves the rules of a predicate that is read once into its reader. That
// saves storing its facts and lets the solver order the whole join. It works
// down from the roots, so each rule is moved once however deep it lies.
func inline(s *survey) *datalog.Program {
	in := inliner{survey: s, changes: edit{}, visited: map[string]bool{}, pending: s.roots()}
	for next := 0; next < len(in.pending); next++ {
		if predicate := in.pending[next]; !in.visited[predicate] {
			in.visited[predicate] = true
			for _, i := range s.usage(predicate).rules {
				in.expand(i, s.Rules[i])
			}
		}
	}
	return in.changes.apply(s.Program)
}

type inliner struct {
	*survey
	changes edit
	visited map[string]bool
	pending []string
}

// expand inlines what it can into r, which takes the place of rule i.
func (in *inliner) expand(i int, r datalog.Rule) {
	mayChange := !r.IsConstraint() && !in.stepwise(r.Head.Predicate)
	if call, ok := in.soleCall(r); ok && mayChange {
		in.absorb(i, r, call)
		return
	}
	for at := 0; at < len(r.Body) && mayChange; {
		callee, ok := in.joinable(r, at)
		if !ok {
			at++
			continue
		}
		unfolded := unfold(r.Body[at].(datalog.Atom), variableScope(r).apart(in.Rules[callee]))
		r.Body = slices.Concat(r.Body[:at], unfolded, r.Body[at+1:])
		in.changes.replace(callee)
		in.changes.replace(i, r)
	}
	for _, atom := range ruleReads(r) {
		in.pending = append(in.pending, atom.Predicate)
	}
}

// readOnce reports whether l is the only read of a predicate that may vanish.
func (in *inliner) readOnce(l datalog.Literal) (datalog.Atom, bool) {
	call, ok := l.(datalog.Atom)
	return call, ok && len(in.usage(call.Predicate).readers) == 1 && !in.pinned(call.Predicate)
}

// soleCall returns the atom of a rule that only copies a predicate which nothing else reads.
func (in *inliner) soleCall(r datalog.Rule) (datalog.Atom, bool) {
	if len(r.Body) != 1 {
		return datalog.Atom{}, false
	}
	return in.readOnce(r.Body[0])
}

// absorb makes the rules that r copies from derive r's head themselves.
func (in *inliner) absorb(i int, r datalog.Rule, call datalog.Atom) {
	in.changes.replace(i)
	for _, k := range in.usage(call.Predicate).rules {
		callee := in.Rules[k]
		copier := variableScope(callee).apart(r)
		s, ok := unify(copier.Body[0].(datalog.Atom).Args, callee.Head.Args)
		if in.changes.replace(k); ok {
			callee.Head = copier.Head
			callee = s.Rule(callee)
			in.changes.replace(k, callee)
			in.expand(k, callee)
		}
	}
}

// joinable returns the index of the rule that should stand in for r's literal at.
func (in *inliner) joinable(r datalog.Rule, at int) (int, bool) {
	call, ok := in.readOnce(r.Body[at])
	rules := in.usage(call.Predicate).rules
	if !ok || len(rules) != 1 {
		return 0, false
	}
	callee := in.Rules[rules[0]]
	switch {
	case len(r.Body)+len(callee.Body) > maxJoin, projects(callee):
		return 0, false
	case in.isRecursive(r) && in.component(call.Predicate) != in.component(r.Head.Predicate):
		return 0, false // its join would run in every round
	case slices.ContainsFunc(callee.Body, computes) && slices.ContainsFunc(bodyWithout(r, at), isTable):
		return 0, false // a stored value is computed once, and can be joined by index
	}
	return rules[0], true
}

// isRecursive reports whether r reads a predicate that depends on its head.
func (s *survey) isRecursive(r datalog.Rule) bool {
	for _, atom := range ruleReads(r) {
		if s.component(atom.Predicate) == s.component(r.Head.Predicate) {
			return true
		}
	}
	return false
}

func isTable(l datalog.Literal) bool {
	_, ok := asTable(l)
	return ok
}

func computes(l datalog.Literal) bool {
	_, external := l.(datalog.External)
	return external && !isFilter(l) && !isTable(l)
}
