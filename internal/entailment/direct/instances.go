package direct

import (
	"fmt"
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/entailment/owl"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
)

// mostInstances bounds the ways to fill in the variables of one class expression.
const mostInstances = 100_000

// A template is a class expression of a pattern. It may have arguments.
type template struct {
	class   rdf.Term
	triples []owl.Triple
	origin  source.Span
}

func templatesOf(rules []datalog.Rule) map[rdf.Term]*template {
	templates := map[rdf.Term]*template{}
	for _, r := range rules {
		if args := r.Head.Args; r.Head.Predicate == asked && len(args) == 4 {
			if templates[args[0].Value] == nil {
				templates[args[0].Value] = &template{class: args[0].Value, origin: r.Origin}
			}
			t := templates[args[0].Value]
			t.triples = append(t.triples, owl.Triple{S: args[1].Value, P: args[2].Value, O: args[3].Value})
		}
	}
	return templates
}

func isArgument(t rdf.Term) bool {
	return datalog.IsSymbol(t) && strings.HasPrefix(t.Value(), argumentStem)
}

// ranges returns the arguments of a template, and the names that each may stand for.
func (t *template) ranges(names owl.Signature) (arguments []rdf.Term, ranges [][]rdf.Term, err error) {
	for _, triple := range t.triples {
		if !isArgument(triple.O) || slices.Contains(arguments, triple.O) {
			continue
		}
		var first, second map[rdf.Term]bool
		switch t.placeOf(triple) {
		case "onProperty", "inverseOf":
			first = names.Properties
		case "hasValue", "oneOf":
			first, second = names.Individuals, names.Literals
		case "someValuesFrom", "allValuesFrom", "onClass", "onDataRange", "complementOf", "unionOf", "intersectionOf":
			first, second = names.Classes, names.Datatypes
		default:
			if !strings.HasPrefix(triple.P.Value(), vocab.XSD) {
				return nil, nil, t.origin.Errorf("this class expression has a variable where owl-direct allows none").
					WithHint("a variable can stand for a class, a property, an individual or a literal, and not for a cardinality or a list")
			}
			first = names.Literals
		}
		arguments, ranges = append(arguments, triple.O), append(ranges, append(owl.Sorted(first), owl.Sorted(second)...))
	}
	return arguments, ranges, nil
}

// placeOf returns the predicate of a triple or, for an item, the one that has its list.
func (t *template) placeOf(triple owl.Triple) string {
	if owl.Word(triple.P) != "first" {
		return owl.Word(triple.P)
	}
	for range t.triples { // a list may be a ring
		at := slices.IndexFunc(t.triples, func(parent owl.Triple) bool { return parent.O == triple.S })
		if at < 0 {
			break
		}
		if triple = t.triples[at]; owl.Word(triple.P) != "rest" {
			break
		}
	}
	return owl.Word(triple.P)
}

// instances returns the class expressions that a template stands for in one graph,
// and adds their triples to it.
func (g *graph) instances(t *template) ([]*owl.Expr, error) {
	if known, ok := g.expressions[t]; ok {
		return known, nil
	}
	arguments, ranges, err := t.ranges(g.Signature)
	if err != nil {
		return nil, err
	}
	count := 1
	for _, names := range ranges {
		if count *= len(names); count > mostInstances {
			return nil, t.origin.Errorf("the variables of this class expression have more than %d combinations of values", mostInstances).
				WithHint("put a name in place of one of them, or match it with a triple pattern")
		}
	}
	var found []*owl.Expr
	for number := range count {
		class, values := t.class, map[rdf.Term]rdf.Term{}
		if len(arguments) > 0 {
			class = rdf.IRI(fmt.Sprintf("%s_%s%d", t.class.Value(), g.stem, number))
		}
		for i, argument := range arguments {
			values[argument], number = ranges[i][number%len(ranges[i])], number/len(ranges[i])
		}
		triples := t.filled(class, values)
		e, err := g.Expression(class, triples)
		if err != nil && len(arguments) == 0 {
			return nil, t.origin.Errorf("this is no class expression of OWL 2: %v", err)
		}
		if err != nil { // values of the wrong sort
			continue
		}
		found = append(found, e)
		g.addInstance(t, class, triples, arguments, values)
	}
	g.expressions[t] = found
	return found, nil
}

// filled returns the triples of a template with the given root and arguments.
func (t *template) filled(class rdf.Term, values map[rdf.Term]rdf.Term) []owl.Triple {
	fill := func(term rdf.Term) rdf.Term {
		switch {
		case term == t.class:
			return class
		case isArgument(term):
			return values[term]
		case datalog.IsSymbol(term):
			return rdf.IRI(class.Value() + "_" + term.Value())
		}
		return term
	}
	triples := make([]owl.Triple, len(t.triples))
	for i, triple := range t.triples {
		triples[i] = owl.Triple{S: fill(triple.S), P: triple.P, O: fill(triple.O)}
	}
	return triples
}

func (g *graph) addInstance(t *template, class rdf.Term, triples []owl.Triple, arguments []rdf.Term, values map[rdf.Term]rdf.Term) {
	for _, triple := range triples {
		if triple.P.Value() != vocab.Type {
			g.add(implicit, triple.S, triple.P, triple.O)
		}
	}
	if len(arguments) > 0 {
		g.add(implicit, class, rdf.IRI(instanceOf), t.class)
	}
	for _, argument := range arguments {
		g.add(implicit, class, argument, values[argument])
	}
}
