package direct

import (
	"fmt"
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/lexical"
	"github.com/sparql2dl/sparql2dl/internal/entailment/konclude"
	"github.com/sparql2dl/sparql2dl/internal/entailment/owl"
	"github.com/sparql2dl/sparql2dl/internal/entailment/owl/datarange"
	"github.com/sparql2dl/sparql2dl/internal/entailment/owl/normal"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
)

// linesShown is how many axioms or names a warning lists.
const linesShown = 5

// A report collects each way in which the answers may fall short.
type report struct {
	short *lexical.Abbreviator

	beyond, notDL, datatypes, counts, stated, unmatched []string
	statedRanges, tooManyValues                         bool
	unseenRules, unsettled, unchecked                   bool
}

func (r *report) term(t rdf.Term) string {
	if t.Kind() == rdf.KindBlank || datalog.IsSymbol(t) {
		return "[]"
	}
	return r.short.Term(t)
}

func (r *report) spell(axioms []*owl.Expr) []string {
	lines := make([]string, len(axioms))
	for i, axiom := range axioms {
		lines[i] = axiom.Spell(r.term)
	}
	return lines
}

func (r *report) gaps(o *owl.Ontology, gaps []*owl.Expr) {
	isAxiom := map[*owl.Expr]bool{}
	for _, axiom := range o.Axioms {
		isAxiom[axiom] = true
	}
	for i, line := range r.spell(gaps) {
		if !isAxiom[gaps[i]] {
			line = "a pattern asks about " + line
		}
		r.beyond = append(r.beyond, line)
	}
}

// faults notes where an ontology is not in OWL 2 DL.
func (r *report) faults(o *owl.Ontology, form *normal.Form) {
	for _, f := range o.Unread {
		r.notDL = append(r.notDL, fmt.Sprintf("%s %s %s: %s", r.term(f.S), r.term(f.P), r.term(f.O), f.Reason))
	}
	for _, line := range r.spell(form.NonSimple) {
		r.notDL = append(r.notDL, line+": the property is transitive, or follows from a chain")
	}
	isPun := func(e *owl.Expr) bool {
		_, isProperty := o.Properties[e.Term]
		return isProperty || o.Classes[e.Term]
	}
	for _, a := range o.Axioms {
		if a.Op == owl.SameIndividual && a.Args[0].Term != a.Args[1].Term && slices.ContainsFunc(a.Args, isPun) {
			r.notDL = append(r.notDL, a.Spell(r.term)+": they are taken to be the same class or property too")
		}
	}
}

// dataRanges notes what Konclude cannot be told about data values, or may get wrong.
func (r *report) dataRanges(task konclude.Task, probes normal.Probes) {
	task.Classes = slices.Concat(task.Classes, classesOf(probes.Subjects), classesOf(probes.Objects))
	r.counts = append(r.counts, r.spell(konclude.Doubtful(task))...)
	for _, e := range slices.Concat(task.Axioms, task.Classes) {
		isPlainRange := e.Op == owl.Range && e.Args[1].IsLeaf() // which the rules check
		if e.Op == owl.PropertyAssertion || isPlainRange {
			continue
		}
		if name := datarange.Unsupported(e); name != "" {
			r.datatypes = append(r.datatypes, r.term(rdf.IRI(name))+" in "+e.Spell(r.term))
		}
	}
}

func (r *report) statedOnly(word rdf.Term) { r.stated = append(r.stated, r.term(word)) }
func (r *report) neverMatches(predicate rdf.Term) {
	r.unmatched = append(r.unmatched, r.term(predicate))
}

// listed indents the first few lines.
func listed(lines []string, most int) string {
	slices.Sort(lines)
	if lines = slices.Compact(lines); len(lines) > most {
		lines = append(lines[:most], fmt.Sprintf("and %d more", len(lines)-most))
	}
	return "    " + strings.Join(lines, "\n    ")
}

func (r *report) warnings(failure error) []*source.Diagnostic {
	var all []*source.Diagnostic
	note := func(applies bool, message, hint string) {
		if applies {
			all = append(all, source.Span{}.Errorf("%s", message).WithHint("%s", hint))
		}
	}
	list := func(lines []string, message, hint string) {
		note(len(lines) > 0, message, listed(lines, linesShown)+"\n"+hint)
	}
	remedy := "install the reasoner Konclude and put it on PATH; on Debian and Ubuntu: apt install konclude"
	if failure != nil {
		remedy = failure.Error()
	}
	list(r.beyond, "without Konclude, owl-direct cannot fully honour these axioms, so answers may be missing", remedy)
	list(r.notDL, "the data is not OWL 2 DL, so owl-direct cannot fully honour it",
		"correct these triples, or use owl-rl, which takes any graph")
	list(r.datatypes, "the reasoner Konclude cannot fully honour these datatypes and facets, so answers may be missing",
		"it is told of the datatypes of XML Schema and OWL, with bounds on numbers and dateTimes, and lengths of strings")
	list(r.counts, "the reasoner Konclude cannot fully honour these cardinalities, so answers may be missing",
		"it may not see what follows when they use up the values of a small data range")
	list(r.stated, "under owl-direct these match only what is stated, so answers may be missing",
		"the axioms are honoured, but no others of their kind are inferred")
	list(r.unmatched, "under owl-direct a pattern with these predicates has no answers",
		"annotations and the triples that spell a class expression are no axioms; to match them, use owl-rl or no entailment")
	note(r.statedRanges, "under owl-direct the range of a datatype property is only what is stated or inherited, so answers may be missing",
		"the wider datatypes that hold its values too are not listed")
	note(r.tooManyValues, fmt.Sprintf("there are more than %d pairs of a property and a value to ask Konclude about, so answers may be missing", mostValueProbes),
		"it was asked for the members of classes only; name the property and the value in the pattern")
	note(r.unchecked, "the reasoner Konclude gave no answer in time to check its first one, so answers may be missing",
		"its quick way of reasoning can miss what follows from a cardinality")
	note(r.unseenRules, "what rules with negation or aggregates derive reaches only the OWL 2 RL rules, so answers may be missing",
		"materialize their triples first, and query that file")
	note(r.unsettled, fmt.Sprintf("the rules and the ontology still add to each other after %d rounds, so answers may be missing", mostRounds),
		"materialize, and query that file to go on from there")
	return all
}
