package rewrite

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
)

// inlineViews replaces reads of a predicate that is only another name for one
// atom, or that has only one fact, with what it stands for.
func inlineViews(s *survey) *datalog.Program {
	return inlineAliases(s, func(r datalog.Rule) bool {
		if len(r.Body) != 1 {
			return len(r.Body) == 0
		}
		_, ok := r.Body[0].(datalog.Atom)
		return ok
	})
}

// inlineSources does the same for a predicate that only reads files, unless
// something needs it as a predicate: its readers then share its indexes. It
// comes last, since the other passes are better at atoms.
func inlineSources(s *survey) *datalog.Program {
	stays := map[string]bool{}
	for _, r := range s.Rules {
		for at, atom := range ruleReads(r) {
			if !isTable(r.Body[at]) {
				stays[atom.Predicate] = true
			}
		}
	}
	return inlineAliases(s, func(r datalog.Rule) bool { return isData(r) && !stays[r.Head.Predicate] })
}

func inlineAliases(s *survey, isAlias func(datalog.Rule) bool) *datalog.Program {
	a := aliases{s, isAlias, edit{}, make([]bool, len(s.Rules))}
	for i := range s.Rules {
		a.resolve(i)
	}
	return a.changes.apply(s.Program)
}

type aliases struct {
	*survey
	isAlias func(datalog.Rule) bool
	changes edit
	begun   []bool
}

// resolve returns rule i with the aliases that it reads replaced. The = comparisons
// that this may call for are solved at once, so that a chain collapses in one pass.
func (a aliases) resolve(i int) (datalog.Rule, bool) {
	r := a.Rules[i]
	if a.begun[i] {
		return a.changes.current(a.Program, i)
	}
	a.begun[i] = true
	body, changed := a.resolveBody(r)
	if !changed {
		return r, true
	}
	r.Body = body
	a.changes.replaceSolved(i, r)
	return a.changes.current(a.Program, i)
}

func (a aliases) resolveBody(r datalog.Rule) (body []datalog.Literal, changed bool) {
	var names scope
	for _, l := range r.Body {
		atom, positive := l.(datalog.Atom)
		if !positive {
			body = append(body, datalog.MapReads(l, func(read datalog.Atom) datalog.Atom {
				renamed, ok := a.rename(l, read)
				changed = changed || ok
				return renamed
			}))
			continue
		}
		view, ok := a.alias(atom.Predicate, r)
		if !ok || projects(view) {
			body = append(body, l)
			continue
		}
		if names == nil {
			names = variableScope(r)
		}
		body, changed = append(body, unfold(atom, names.apart(view))...), true
	}
	return body, changed
}

// alias returns the one rule of a predicate, if it is an alias that reader may use.
func (a aliases) alias(predicate string, reader datalog.Rule) (datalog.Rule, bool) {
	rules := a.usage(predicate).rules
	if len(rules) != 1 || !a.isAlias(a.Rules[rules[0]]) || predicate == reader.Head.Predicate || a.stepwise(predicate) {
		return datalog.Rule{}, false
	}
	view, ok := a.resolve(rules[0])
	for _, read := range ruleReads(view) {
		ok = ok && read.Predicate != predicate
	}
	return view, ok && a.isAlias(view)
}

// rename returns the atom that a negation, guard or selection can read in place of read.
func (a aliases) rename(l datalog.Literal, read datalog.Atom) (datalog.Atom, bool) {
	view, ok := a.alias(read.Predicate, datalog.Rule{})
	if !ok || len(view.Body) == 0 || !areDistinctVariables(view.Head.Args) {
		return read, false
	}
	target, ok := view.Body[0].(datalog.Atom)
	if !ok || projects(view) && !isNegation(l) {
		return read, false
	}
	s := datalog.Substitution{}
	for name, count := range occurrences(target) {
		if count > 1 {
			return read, false
		}
		s[name] = datalog.Wildcard()
	}
	for i, t := range view.Head.Args {
		s[t.Variable] = read.Args[i]
	}
	return s.Atom(target), true
}

// unfold returns what call stands for by the given rule, which shares no
// variable with call's own: its body, and = comparisons for what its head demands.
func unfold(call datalog.Atom, r datalog.Rule) []datalog.Literal {
	s := datalog.Substitution{}
	var equalities []datalog.Literal
	for i, formal := range r.Head.Args {
		switch _, bound := s[formal.Variable]; {
		case call.Args[i].IsWildcard():
		case formal.IsVariable() && !bound:
			s[formal.Variable] = call.Args[i]
		default:
			equalities = append(equalities, datalog.Comparison{Left: call.Args[i], Right: s.Term(formal)})
		}
	}
	return append(s.Body(r.Body), equalities...)
}

// projects reports whether several matches of r's body can give the same fact.
// Its predicate then saves its readers from meeting each of them.
func projects(r datalog.Rule) bool {
	return slices.ContainsFunc(r.Body, func(l datalog.Literal) bool {
		if atom, ok := positiveAtom(l); ok {
			return !mentionsOnly(atom, r.Head.Args)
		}
		e, ok := l.(datalog.External)
		return ok && !e.Negated && !isTotal(e) && e.Name != datalog.Assign && !mentionsOnly(datalog.Atom{Args: e.Outputs}, r.Head.Args)
	})
}
