package translate

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/sparql/algebra"
	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/source"
)

// NoteAtom names the external atom &#note[number, term, …], which ties the
// literals before it to the clause that they stand for. It always holds. Being
// a literal, it follows them into helper predicates and through renamings.
// Only [Options.Annotate] makes any, and no solver knows it.
const NoteAtom = "#note"

// A Note describes a clause of a rule. The number in its atom is its index in
// [Translation.Notes].
type Note struct {
	Kind NoteKind
	Span source.Span
	// Text is the clause as written.
	Text string
	// Names has the SPARQL variable of each term of the atom, or "".
	Names []string
}

// A NoteKind is a kind of clause.
type NoteKind uint8

// The kinds of note. Unless said otherwise, the terms are the variables that the clause reads.
const (
	NotesTriple    NoteKind = iota // the terms are subject, predicate, object and graph
	NotesPath                      // the same, with null for the predicate
	NotesWayBack                   // a path whose steps are found from its end
	NotesFilter                    // FILTER or HAVING
	NotesAbsence                   // follows a negation
	NotesValue                     // BIND, or a call in a template; the last term is the result
	NotesNode                      // a blank node of a template; the only term is the node
	NotesAggregate                 // the only term is the result
	NotesTable                     // VALUES
	NotesService                   // SERVICE
	NotesSlice                     // LIMIT or OFFSET
	NotesBranch                    // ends a branch of a UNION
	NotesTemplate                  // ends a rule; the terms are the variables in scope
)

// noted returns s with a note at the end of its body, if notes are wanted.
func (sc scope) noted(s solutions, kind NoteKind, clause source.Span, terms ...datalog.Term) solutions {
	if !sc.Annotate {
		return s
	}
	note := Note{Kind: kind, Span: clause, Text: clause.Text()}
	for _, t := range terms {
		note.Names = append(note.Names, sc.names.inSPARQL(t))
	}
	number := datalog.Int(int64(len(sc.notes)))
	sc.notes = append(sc.notes, note)
	return s.and(external(NoteAtom, inputs(append([]datalog.Term{number}, terms...)...)))
}

// inSPARQL undoes [names.of]. It returns "" for a term that no user has named.
func (n *names) inSPARQL(t datalog.Term) string {
	for name, variable := range n.known {
		if variable == t.Variable && name[0] != ' ' && !algebra.IsInternal(name) {
			return name
		}
	}
	return ""
}

// notedStep notes one step of a triple pattern.
func (sc scope) notedStep(s solutions, step link) solutions {
	kind, verb := NotesPath, datalog.Null()
	if predicate, isPlain := step.path.(ast.Term); isPlain {
		if kind, verb = NotesTriple, datalog.Const(predicate.Value); predicate.IsVariable() {
			verb = sc.names.term(predicate.Variable)
		}
	}
	if _, repeats := step.path.(*ast.Repeat); repeats && step.from.IsVariable() && !step.to.IsVariable() {
		kind = NotesWayBack
	}
	return sc.noted(s, kind, step.path.Source(), step.from, verb, step.to, sc.graph.name)
}

// notedExpression notes a clause with the variables of its expression, and then its result, if any.
func (sc scope) notedExpression(s solutions, kind NoteKind, clause source.Span, e ast.Expr, result ...datalog.Term) solutions {
	if !sc.Annotate {
		return s
	}
	var terms []datalog.Term
	for _, name := range slices.Sorted(maps.Keys(algebra.MentionedIn(e))) {
		if _, inScope := s.binding(name); inScope || sc.outer[name] != nil {
			terms = append(terms, sc.names.term(name))
		}
	}
	return sc.noted(s, kind, clause, append(terms, result...)...)
}

// notedFilter notes a condition, unless its patterns and negations say it all.
func (sc scope) notedFilter(s solutions, c *ast.Filter) solutions {
	e := c.Condition
	if call, ok := e.(*ast.Call); ok && call.Function == "!" {
		e = call.Args[0]
	}
	if _, isExists := e.(*ast.Exists); isExists {
		return s
	}
	return sc.notedExpression(s, NotesFilter, c.Span, c.Condition)
}

// notedTemplate notes the variables of a rule, at the end of the body for one template triple.
func (sc scope) notedTemplate(s solutions, triple ast.TemplateTriple) solutions {
	if !sc.Annotate {
		return s
	}
	var terms []datalog.Term
	for _, b := range s.bindings {
		terms = append(terms, datalog.Var(b.variable))
	}
	var parts []string // the span of a triple may hold others, before a semicolon
	for _, part := range triple.Parts() {
		text := part.Source().Text()
		if strings.HasPrefix(text, "[") || strings.HasPrefix(text, "(") {
			text = "[]"
		}
		parts = append(parts, text)
	}
	s = sc.noted(s, NotesTemplate, triple.Span, terms...)
	sc.notes[len(sc.notes)-1].Text = strings.Join(parts, " ")
	return s
}

// notedAbsence notes the negation that a body ends with.
func (sc scope) notedAbsence(s solutions, clause source.Span) solutions {
	negated := s.body[len(s.body)-1].(datalog.Negation).Atom
	return sc.noted(s, NotesAbsence, clause, variables(namedVariables(negated))...)
}

// notedSlice adds to a slice the row that each of its solutions came from.
func (sc scope) notedSlice(sliced solutions, rows datalog.Atom, clause source.Span) solutions {
	if !sc.Annotate {
		return sliced
	}
	sliced.body = slices.Concat([]datalog.Literal{keeping(rows, sliced.columns())}, sliced.body)
	return sc.noted(sliced, NotesSlice, clause, variables(sliced.columns())...)
}

// candidates marks an atom that only supplies values, which the rule or its
// reader goes on to match in earnest. It is no part of a proof.
func (sc scope) candidates(a datalog.Atom) datalog.Literal {
	if sc.Annotate {
		return datalog.Guard{Atom: a}
	}
	return a
}

// NoteNumber returns the number in a [NoteAtom].
func NoteNumber(atom datalog.External) int {
	number, _ := strconv.Atoi(atom.Inputs[0].(datalog.Term).Value.Value())
	return number
}
