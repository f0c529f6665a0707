package why

import (
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/hex"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/entailment"
	"github.com/sparql2dl/sparql2dl/internal/explain/why/search"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/translate"
)

// unmatched returns the failure of a triple pattern.
func (x *explainer) unmatched(in *search.Instance, n *note) Failure {
	failure := Failure{Failed: x.pattern(in, n)}
	failure.isOfList = n.terms[datalog.PredicateColumn].Value == rdf.IRI(vocab.First) || n.terms[datalog.PredicateColumn].Value == rdf.IRI(vocab.Rest)
	values := x.valuesIn(in, n.terms)
	if n.Kind == translate.NotesTriple && !slices.Contains(values, search.Free) {
		failure.lacks = new(quad(values))
	}
	return failure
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
