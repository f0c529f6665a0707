package why

import (
	"fmt"
	"io"
	"strings"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/lexical"
	"github.com/sparql2dl/sparql2dl/internal/base/message"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// Write prints the explanation as text, json or dot; "" is text.
func (e *Explanation) Write(out io.Writer, format string) error {
	w := wording{e, lexical.NewAbbreviator(e.Prefixes)}
	switch format {
	case "", "text":
		return w.writeText(out)
	case "json":
		return w.writeJSON(out)
	case "dot":
		return w.writeDot(out)
	}
	return fmt.Errorf("an explanation cannot be written as %q; use text, json or dot", format)
}

// wording has the phrases that all formats share.
type wording struct {
	*Explanation
	short *lexical.Abbreviator
}

func spellTerm(short *lexical.Abbreviator, t rdf.Term, column int) string {
	switch {
	case !t.IsBound():
		return "unbound"
	case column == datalog.PredicateColumn && t == rdf.IRI(vocab.Type):
		return "a"
	}
	return short.Term(t)
}

func spellGraph(short *lexical.Abbreviator, t Triple) string {
	switch {
	case t.Variables[datalog.GraphColumn] != "":
		return " in ?" + t.Variables[datalog.GraphColumn]
	case t.From != "":
		return " in (FROM " + t.From + ")"
	case t.Graph.IsBound():
		return " in " + short.Term(t.Graph)
	}
	return ""
}

func spellTriple(short *lexical.Abbreviator, t Triple) string {
	var words []string
	for column, term := range []rdf.Term{t.Subject, t.Predicate, t.Object} {
		if name := t.Variables[column]; name != "" {
			words = append(words, "?"+name)
		} else {
			words = append(words, spellTerm(short, term, column))
		}
	}
	return strings.Join(words, " ") + spellGraph(short, t)
}

func (w wording) term(t rdf.Term) string { return spellTerm(w.short, t, datalog.ObjectColumn) }

func (w wording) triple(t Triple) string { return spellTriple(w.short, t) }

func (w wording) with(bindings []Binding) string {
	if len(bindings) == 0 {
		return ""
	}
	pairs := make([]string, len(bindings))
	for i, b := range bindings {
		if pairs[i] = "?" + b.Variable + " = " + w.term(b.Value); !b.Value.IsBound() {
			pairs[i] = "?" + b.Variable + " unbound"
		}
	}
	return " with " + strings.Join(pairs, ", ")
}

func (r Reason) String() string {
	switch {
	case r.By == ByData:
		return lineOf(r.At)
	case r.By == ByRule:
		return "rule " + lineOf(r.At)
	case r.By == ByMerge:
		return "merging graphs"
	case r.Meaning == "":
		return r.Name
	}
	return r.Name + " (" + r.Meaning + ")"
}

// held words a premise that holds, or may.
func (w wording) held(p Premise) string {
	switch p.Kind {
	case IsTriple:
		return w.triple(p.Triple)
	case IsAbsence:
		if len(p.Match) > 0 && !p.Undefined {
			return "no match for " + p.Text + w.with(p.Values) + " when the rule was applied; it has one since"
		}
		return "no match for " + p.Text + w.with(p.Values)
	case IsValue:
		return p.Text + w.with(p.Values) + " gives " + w.result(p)
	case IsAggregate:
		return p.Text + " over " + message.Count(p.Count, "solution") + " gives " + w.result(p)
	case IsSlice:
		return "within the slice of " + p.Text + w.with(p.Values)
	}
	return p.Text + w.with(p.Values)
}

// failed words a premise that does not hold.
func (w wording) failed(p Premise) string {
	switch p.Kind {
	case IsPattern:
		return "nothing matches " + p.Text + w.with(p.Values)
	case IsAbsence:
		return "there is a match for " + p.Text + w.with(p.Values)
	case IsValue, IsAggregate:
		if !p.Needed.IsBound() || p.Problem != "" {
			return w.held(p)
		}
		return w.held(p) + ", not " + w.term(p.Needed)
	case IsTable, IsService:
		return "no row fits in " + p.Text + w.with(p.Values)
	case IsSlice:
		return "outside the slice of " + p.Text + w.with(p.Values)
	}
	return p.Text + " does not hold" + w.with(p.Values)
}

func (w wording) result(p Premise) string {
	if p.Problem != "" {
		return "no value: " + p.Problem
	}
	if !p.Result.IsBound() {
		return "no value"
	}
	return w.term(p.Result)
}

// inputs words what an aggregate was given, a line for each solution.
func (w wording) inputs(p Premise) []string {
	var lines []string
	for _, input := range p.Inputs {
		triples := make([]string, len(input.Triples))
		for i, t := range input.Triples {
			triples[i] = w.triple(t)
		}
		switch from := strings.Join(triples, " . "); {
		case from == "":
			lines = append(lines, w.term(input.Value))
		case input.Value.IsBound():
			lines = append(lines, w.term(input.Value)+" from "+from)
		default:
			lines = append(lines, from)
		}
	}
	if more := p.Count - len(p.Inputs); more > 0 {
		lines = append(lines, fmt.Sprintf("and %d more", more))
	}
	return lines
}
