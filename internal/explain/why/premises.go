package why

import (
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/explain/why/search"
	"github.com/sparql2dl/sparql2dl/source"
	"github.com/sparql2dl/sparql2dl/translate"
)

// A finding is a premise, with the facts that lead on from it.
type finding struct {
	Premise
	fact  *search.Fact // of a triple
	match []finding    // of an absence
}

func premisesOf(findings []finding) []Premise {
	premises := make([]Premise, 0, len(findings))
	for _, f := range findings {
		f.Match = premisesOf(f.match)
		premises = append(premises, f.Premise)
	}
	return premises
}

// A frame is an instance whose body is being read.
type frame struct {
	instance  *search.Instance
	matched   []*search.Fact
	next, end int
	pattern   source.Span // the triple pattern that it helps to match, if any
	// backward says that the findings from the first on are a path, last step first.
	backward bool
	first    int
}

// findings returns what the first literals of an instance's body rest on, in
// written order. It reads through helper predicates, down to their triples.
func (x *explainer) findings(in *search.Instance, end int) []finding {
	type use struct {
		triple  quad
		pattern source.Span
	}
	found := make([]finding, 0, end/2)
	entered, used := map[*search.Fact]bool{}, map[use]bool{}
	for stack := []*frame{{instance: in, matched: in.Matched(), end: end}}; len(stack) > 0; {
		f := stack[len(stack)-1]
		if f.next == f.end {
			if stack = stack[:len(stack)-1]; f.backward {
				slices.Reverse(found[f.first:])
			}
			continue
		}
		body, position := f.instance.Rule.Body, f.next
		f.next++
		if n := x.noteAt(body, position); n != nil && n.Kind != translate.NotesNode {
			if clause, shown := x.clause(f.instance, n); shown {
				found = append(found, clause)
			}
		}
		atom, isAtom := body[position].(datalog.Atom)
		fact, pattern := f.matched[position], f.pattern
		if !isAtom || fact == nil {
			continue
		}
		n := x.noteFor(body, position)
		if n.isPattern() {
			pattern = n.Span
		}
		switch {
		case atom.Predicate == datalog.Triple:
			if key := (use{quad(fact.Args), pattern}); !used[key] {
				used[key], found = true, append(found, x.tripleFinding(fact, pattern))
			}
		case x.IsView(atom.Predicate) || !entered[fact]:
			entered[fact] = true
			stack = append(stack, &frame{
				instance: fact.By, matched: fact.By.Matched(), end: len(fact.By.Rule.Body), pattern: pattern,
				backward: n != nil && n.Kind == translate.NotesWayBack, first: len(found),
			})
		}
	}
	return found
}

// findingsOf returns what a fact of the model, or of a helper predicate, rests on.
func (x *explainer) findingsOf(fact *search.Fact) []finding {
	if fact.By == nil {
		return []finding{x.tripleFinding(fact, source.Span{})}
	}
	return x.findings(fact.By, len(fact.By.Rule.Body))
}

func (x *explainer) tripleFinding(fact *search.Fact, pattern source.Span) finding {
	undefined := x.Undefined.Len() > 0 && !x.Has(fact.Args, search.Certain)
	return finding{Premise: Premise{Kind: IsTriple, At: pattern.Position(), Triple: x.triple(quad(fact.Args)), Undefined: undefined}, fact: fact}
}

// clause returns the premise for a note, and false if it stands for none.
func (x *explainer) clause(in *search.Instance, n *note) (finding, bool) {
	f := finding{Premise: Premise{At: n.Span.Position(), Text: oneLine(n.Text)}}
	read := len(n.terms)
	switch n.Kind {
	case translate.NotesFilter:
		f.Kind = IsFilter
	case translate.NotesTable:
		f.Kind = IsTable
	case translate.NotesService:
		f.Kind = IsService
	case translate.NotesSlice:
		f.Kind = IsSlice
	case translate.NotesAbsence:
		f.Kind = IsAbsence
		f.match, f.Undefined = x.undefinedMatch(in, n.position-1)
		if !f.Undefined {
			f.match = x.laterMatch(in, n.position-1)
		}
	case translate.NotesNode:
		f.Text = "the template's blank node"
		fallthrough
	case translate.NotesValue:
		read--
		f.Kind, f.Result = IsValue, x.term(x.valueIn(in, n.terms[read]))
		if !f.Result.IsBound() {
			f.Problem = x.problemWith(in, n)
		}
	case translate.NotesAggregate:
		read--
		f.Kind, f.Result = IsAggregate, x.term(x.valueIn(in, n.terms[read]))
		f.Inputs, f.Count = x.inputs(in, n.position-1)
	default:
		return f, false
	}
	f.Values = x.bindings(in, n.Names[:read], n.terms)
	return f, true
}

// bindings returns the values of those terms that have a name and a value.
func (x *explainer) bindings(in *search.Instance, names []string, terms []datalog.Term) []Binding {
	var bindings []Binding
	for i, name := range names {
		if id := x.valueIn(in, terms[i]); name != "" && id != search.Free {
			bindings = append(bindings, Binding{name, x.term(id)})
		}
	}
	return bindings
}

// undefinedMatch returns the undefined match, if there is one, of a negation that may hold.
func (x *explainer) undefinedMatch(in *search.Instance, position int) ([]finding, bool) {
	if negation := in.Rule.Body[position].(datalog.Negation); negation.OfTruth || x.Undefined.Len() == 0 {
		return nil, false
	}
	witness := x.Witness(in, position, search.Possible)
	if witness == nil {
		return nil, false
	}
	return x.findingsOf(witness), true
}

// mostInputs is how many of an aggregate's solutions are shown.
const mostInputs = 10

func (x *explainer) inputs(in *search.Instance, position int) (inputs []Input, count int) {
	selection := in.Rule.Body[position].(datalog.External).Inputs[0].(datalog.Selection)
	column := -1
	if len(selection.Template) > 0 && selection.Template[0].IsVariable() {
		column = slices.Index(selection.Atom.Args, selection.Template[0])
	}
	facts := x.Selected(in, position)
	for _, fact := range facts[:min(len(facts), mostInputs)] {
		var input Input
		if column >= 0 {
			input.Value = x.term(fact.Args[column])
		}
		for _, f := range x.findingsOf(fact) {
			if f.Kind == IsTriple && len(input.Triples) < mostInputs {
				input.Triples = append(input.Triples, f.Triple)
			}
		}
		inputs = append(inputs, input)
	}
	return inputs, len(facts)
}

// longestClause is how many characters of a clause are quoted.
const longestClause = 200

// oneLine joins the lines of a clause, and cuts a long one short.
func oneLine(text string) string {
	var line []rune
	for part := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == '\n' || r == '\r' }) {
		if part = strings.TrimSpace(part); part == "" || part[0] == '#' {
			continue
		}
		if line = append(append(line, ' '), []rune(part)...); len(line) > longestClause+1 {
			return string(line[1:longestClause+1]) + " ..."
		}
	}
	return strings.TrimPrefix(string(line), " ")
}
