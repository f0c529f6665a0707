package why

import (
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/internal/explain/why/search"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/translate"
)

// mostFailures is how many branches of one rule are reported.
const mostFailures = 20

func (x *explainer) explainMissing(e *Explanation, goal quad) {
	e.Verdict = Missing
	e.Attempts = x.attempts(goal, e.Triple)
	e.Attempts = append(e.Attempts, x.attemptsBehindExpressions(e.Attempts, goal)...)
	if x.hasAnswerSets() {
		e.Remarks = append(e.Remarks, "No answer set has it.")
	}
	if len(e.Attempts) == 0 {
		e.Remarks = append(e.Remarks, "No file states it, and no rule has a template that fits it.")
	}
	e.Remarks = append(e.Remarks, x.nearMisses(goal)...)
}

// attempts says where each rule fails whose template fits a missing triple.
func (x *explainer) attempts(goal quad, spelled Triple) (attempts []Attempt) {
	x.goalText = spellTriple(x.short, spelled)
	for _, start := range x.Starts(datalog.Triple, goal[:]) {
		reason := x.reason(start)
		if reason.By == ByData || x.needsBlankNode(start) || x.stopped() {
			continue
		}
		attempt := Attempt{Reason: reason, Failures: x.failuresOf(start)}
		isRepeat := len(attempts) > 0 && reflect.DeepEqual(attempt, attempts[len(attempts)-1])
		if len(attempt.Failures) > 0 && !isRepeat {
			attempts = append(attempts, attempt)
		}
	}
	return attempts
}

// mostExpressions is how many class expressions are looked into.
const mostExpressions = 20

// attemptsBehindExpressions goes on wherever a rule of the regime lacks the
// membership of an unnamed class, which would tell the user nothing.
func (x *explainer) attemptsBehindExpressions(attempts []Attempt, goal quad) (further []Attempt) {
	seen := map[quad]bool{goal: true}
	for todo := attempts; len(todo) > 0; todo = todo[1:] {
		for _, f := range todo[0].Failures {
			if todo[0].By != ByRegime || f.lacks == nil || !x.isOfExpression(*f.lacks) || seen[*f.lacks] || len(seen) > mostExpressions {
				continue
			}
			seen[*f.lacks] = true
			lacked := x.triple(*f.lacks)
			for _, a := range x.attempts(*f.lacks, lacked) {
				isCircular := a.Failures[0].lacks != nil && seen[*a.Failures[0].lacks]
				a.For = &lacked
				if !isCircular && !a.getsNowhere(x.goalText) {
					further, todo = append(further, a), append(slices.Clip(todo), a)
				}
			}
		}
	}
	return further
}

func (x *explainer) isOfExpression(q quad) bool {
	return x.Terms.Term(q[datalog.PredicateColumn]) == rdf.IRI(vocab.Type) && x.Terms.Term(q[datalog.ObjectColumn]).Kind() == rdf.KindBlank
}

// getsNowhere reports whether a regime's rule finds no axiom to apply, or needs the missing triple itself.
func (a Attempt) getsNowhere(missing string) bool {
	f := a.Failures[0]
	return a.By == ByRegime && (len(f.Held) == 0 || f.isOfList || f.Failed.Kind != IsPattern || f.Failed.Text == missing)
}

// needsBlankNode reports whether a template has a blank node where the triple has none.
func (x *explainer) needsBlankNode(start *search.Instance) bool {
	return slices.ContainsFunc(start.Rule.Body, func(l datalog.Literal) bool {
		skolem, ok := l.(datalog.External)
		if !ok || skolem.Name != datalog.Skolem {
			return false
		}
		node := x.valueIn(start, skolem.Outputs[0])
		return node != search.Free && x.Terms.Term(node).Kind() != rdf.KindBlank
	})
}

// failuresOf matches ever more of a body, in written order, until that fails.
func (x *explainer) failuresOf(start *search.Instance) []Failure {
	for position := range start.Rule.Body {
		if x.noteAt(start.Rule.Body, position) == nil && len(x.Matches(start, 0, position+1, 1)) == 0 {
			return x.failuresAt(start, position)
		}
	}
	return nil
}

// mostWays is how many matches of what holds are tried for one that is worth showing.
const mostWays = 8

// failuresAt shows one way to get as far as the literal that fails. If it can,
// it takes one that needs something other than the missing triple itself.
func (x *explainer) failuresAt(start *search.Instance, position int) (failures []Failure) {
	body, end := start.Rule.Body, position
	for end > 0 && !isAtom(body[end]) && x.noteFor(body, end).isPattern() {
		end-- // the triple of a negated property set has not held
	}
	for i, held := range x.waysTo(start, position) {
		found := slices.Clone(x.blame(held, position))
		isCircular := len(found) == 1 && found[0].Failed.Text == x.goalText
		if i > 0 && isCircular {
			continue
		}
		before := premisesOf(x.findings(held, end))
		for i, f := range found {
			found[i].Held = withoutRepeats(slices.Concat(before, f.Held))
		}
		failures = found
		if !isCircular {
			break
		}
	}
	return failures
}

func isAtom(l datalog.Literal) bool {
	_, ok := l.(datalog.Atom)
	return ok
}

// withoutRepeats drops the triples that a regime's helpers have matched before.
func withoutRepeats(premises []Premise) []Premise {
	seen := map[Triple]bool{}
	return slices.DeleteFunc(premises, func(p Premise) bool {
		repeated := p.Kind == IsTriple && p.At.Line == 0 && seen[p.Triple]
		seen[p.Triple] = true
		return repeated
	})
}

// blame says why a literal fails under the values of an instance.
func (x *explainer) blame(in *search.Instance, position int) []Failure {
	body := in.Rule.Body
	n := x.noteFor(body, position)
	if n.isPattern() {
		return []Failure{x.unmatched(in, n)}
	}
	switch l := body[position].(type) {
	case datalog.Guard:
		return x.blameAtom(in, l.Atom, nil)
	case datalog.Atom:
		return x.blameAtom(in, l, n)
	case datalog.Negation:
		if witness := x.Witness(in, position, search.Certain); n != nil && witness != nil {
			failed, _ := x.clause(in, n)
			failed.Undefined, failed.Match = false, premisesOf(x.findingsOf(witness))
			return []Failure{{Failed: failed.Premise}}
		}
	}
	if n != nil {
		if failed, ok := x.failedClause(in, position, n); ok {
			return []Failure{{Failed: failed}}
		}
	}
	return []Failure{{Failed: x.failedCondition(in, body[position], n)}}
}

func (x *explainer) blameAtom(in *search.Instance, atom datalog.Atom, n *note) []Failure {
	if x.IsView(atom.Predicate) {
		unnoted := &note{terms: atom.Args}
		for _, t := range atom.Args {
			unnoted.Names = append(unnoted.Names, strings.Trim(strings.ToLower(t.Variable), "_"))
		}
		return []Failure{x.unmatched(in, unnoted)}
	}
	if n != nil && (n.Kind == translate.NotesTable || n.Kind == translate.NotesService) {
		failed, _ := x.clause(in, n)
		return []Failure{{Failed: failed.Premise}}
	}
	if x.helpers[atom.Predicate] != nil {
		return nil // no triple would make it hold
	}
	failures := x.helperFailures(atom.Predicate, x.valuesIn(in, atom.Args))
	if len(failures) == 0 && in.Rule.Origin.File != nil && !isRegimes(in.Rule.Rule) {
		return []Failure{{Failed: x.failedCondition(in, atom, n)}}
	}
	return failures
}

// helperFailures says why a helper predicate has no fact for a pattern. If its
// rules are the branches of a UNION, each counts. Otherwise they are the cases
// of one clause, and the one that gets furthest speaks for all.
func (x *explainer) helperFailures(predicate string, pattern []store.ID) []Failure {
	key := fmt.Sprint(predicate, pattern)
	if failures, known := x.failures[key]; known || x.stopped() {
		return failures
	}
	x.failures[key] = nil // a recursive rule adds nothing new
	var failures []Failure
	for _, start := range x.Starts(predicate, pattern) {
		switch own := x.failuresOf(start); {
		case x.isBranch(start.Rule):
			failures = append(failures, own...)
		case len(own) > 0 && (failures == nil || progress(own) > progress(failures)):
			failures = own
		}
	}
	x.failures[key] = failures[:min(len(failures), mostFailures)]
	return x.failures[key]
}

func (x *explainer) isBranch(r *search.Rule) bool {
	if len(r.Body) == 0 {
		return false
	}
	n := x.noteAt(r.Body, len(r.Body)-1)
	return n != nil && n.Kind == translate.NotesBranch
}

func progress(failures []Failure) (most int) {
	for _, f := range failures {
		most = max(most, len(f.Held))
	}
	return most
}
