package why

import (
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/hex"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/internal/entailment"
	"github.com/sparql2dl/sparql2dl/internal/explain/why/search"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/translate"
)

// mostFailures is how many branches of one rule are reported.
const mostFailures = 20

func (x *explainer) explainMissing(e *Explanation, goal quad) {
	e.Verdict, x.goalText = Missing, spellTriple(x.short, e.Triple)
	for _, start := range x.Starts(datalog.Triple, goal[:]) {
		reason := x.reason(start)
		if reason.By == ByData || x.needsBlankNode(start) || x.stopped() {
			continue
		}
		attempt := Attempt{reason, x.failuresOf(start)}
		isRepeat := len(e.Attempts) > 0 && reflect.DeepEqual(attempt, e.Attempts[len(e.Attempts)-1])
		if len(attempt.Failures) > 0 && !isRepeat {
			e.Attempts = append(e.Attempts, attempt)
		}
	}
	if x.hasAnswerSets() {
		e.Remarks = append(e.Remarks, "No answer set has it.")
	}
	if len(e.Attempts) == 0 {
		e.Remarks = append(e.Remarks, "No file states it, and no rule has a template that fits it.")
	}
	e.Remarks = append(e.Remarks, x.nearMisses(goal)...)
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
	for i, held := range x.Matches(start, 0, position, mostWays) {
		found := slices.Clone(x.blame(held, position))
		isCircular := len(found) == 1 && found[0].Failed.Text == x.goalText
		if i > 0 && isCircular {
			continue
		}
		before := premisesOf(x.findings(held, end))
		for i, f := range found {
			found[i].Held = withoutRepeats(slices.Concat(before, f.Held))
		}
		if failures = found; !isCircular {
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
		return []Failure{{Failed: x.pattern(in, n)}}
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
		return []Failure{{Failed: x.pattern(in, unnoted)}}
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

// pattern spells a triple pattern with the values that are known.
func (x *explainer) pattern(in *search.Instance, n *note) Premise {
	var words []string
	for column, id := range x.valuesIn(in, n.terms[:datalog.GraphColumn]) {
		switch {
		case column == datalog.PredicateColumn && n.Kind != translate.NotesTriple:
			words = append(words, oneLine(n.Text))
		case id != search.Free:
			words = append(words, spellTerm(x.short, x.term(id), column))
		case n.Names[column] != "":
			words = append(words, "?"+n.Names[column])
		default:
			words = append(words, "[]")
		}
	}
	where := " in a named graph"
	if graph := x.valueIn(in, n.terms[datalog.GraphColumn]); graph != search.Free {
		where = spellGraph(x.short, x.triple(quad{datalog.GraphColumn: graph}))
	}
	return Premise{Kind: IsPattern, At: n.Span.Position(), Text: strings.Join(words, " ") + where}
}

// failedClause returns the premise for a note whose literals fail. A value is
// computed again, free of what the triple needs it to be.
func (x *explainer) failedClause(in *search.Instance, position int, n *note) (Premise, bool) {
	var needed rdf.Term
	switch n.Kind {
	case translate.NotesValue, translate.NotesNode, translate.NotesAggregate:
		result := n.terms[len(n.terms)-1]
		needed, in = x.term(x.valueIn(in, result)), in.Without(result)
		if computed := x.Matches(in, position, n.position, 1); len(computed) > 0 {
			in = computed[0]
		}
	case translate.NotesAbsence:
		return Premise{}, false
	}
	failed, ok := x.clause(in, n)
	failed.Needed = needed
	return failed.Premise, ok
}

// failedCondition words a literal that stands for no clause: a condition of a
// regime's rule, or one that the translation adds.
func (x *explainer) failedCondition(in *search.Instance, l datalog.Literal, n *note) Premise {
	if !isRegimes(in.Rule.Rule) {
		failed := Premise{Kind: IsPattern, At: in.Rule.Origin.Position(), Text: "the rule's pattern with these values"}
		if n == nil {
			n = x.templateOf(in.Rule)
		}
		if n != nil {
			failed.Values = x.bindings(in, n.Names, n.terms)
		}
		return failed
	}
	values := datalog.Substitution{}
	for t := range datalog.Terms(l) {
		if id := in.Value(t); id != search.Free {
			values[t.Variable] = datalog.Const(x.term(id))
		}
	}
	constraint := hex.Rule(datalog.Rule{Body: []datalog.Literal{values.Literal(l)}}, x.Prefixes)
	return Premise{Kind: IsFilter, Text: oneLine(strings.TrimSuffix(strings.TrimPrefix(strings.TrimSpace(constraint), ":-"), "."))}
}

func isRegimes(r datalog.Rule) bool { return entailment.RuleName(r.Origin) != "" }
