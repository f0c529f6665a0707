package specialise

import (
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// The terms that the specialiser gives a meaning to.
const (
	sameAs        = vocab.OWL + "sameAs"
	differentFrom = vocab.OWL + "differentFrom"
	nothing       = vocab.OWL + "Nothing"
	thing         = vocab.OWL + "Thing"
	subClassOf    = vocab.RDFS + "subClassOf"
	subPropertyOf = vocab.RDFS + "subPropertyOf"
)

func iri(text string) datalog.Term { return datalog.Const(rdf.IRI(text)) }

func is(t datalog.Term, text string) bool {
	return t.Value.Kind() == rdf.KindIRI && t.Value.Value() == text
}

func spog() (s, p, o, g datalog.Term) {
	return datalog.Var("S"), datalog.Var("P"), datalog.Var("O"), datalog.Var("G")
}

func atom(predicate string, args ...datalog.Term) datalog.Atom {
	return datalog.Atom{Predicate: predicate, Args: args}
}

func derive(head datalog.Atom, body ...datalog.Literal) datalog.Rule {
	return datalog.Rule{Head: head, Body: body}
}

func isTriple(a datalog.Atom) bool {
	return a.Predicate == datalog.Triple && len(a.Args) == datalog.GraphColumn+1
}

// has reports whether a is a triple with the given predicate.
func has(a datalog.Atom, predicate string) bool {
	return isTriple(a) && is(a.Args[datalog.PredicateColumn], predicate)
}

// graphOf returns the last argument, which for the regimes' predicates is the graph.
func graphOf(a datalog.Atom) datalog.Term { return a.Args[len(a.Args)-1] }

func isSameAtom(a, b datalog.Atom) bool {
	return a.Predicate == b.Predicate && slices.Equal(a.Args, b.Args)
}

// positiveAtoms returns the atoms that stand in a body by themselves.
func positiveAtoms(body []datalog.Literal) []datalog.Atom {
	var atoms []datalog.Atom
	for _, l := range body {
		if a, ok := l.(datalog.Atom); ok {
			atoms = append(atoms, a)
		}
	}
	return atoms
}

// variablesOf returns the named variables of the literals, each once.
func variablesOf[L datalog.Literal](literals ...L) []datalog.Term {
	var variables []datalog.Term
	for _, l := range literals {
		for t := range datalog.Terms(l) {
			if t.IsNamed() && !slices.Contains(variables, t) {
				variables = append(variables, t)
			}
		}
	}
	return variables
}

// isNot returns the test that a function such as isliteral does not hold of t.
func isNot(function string, t datalog.Term) datalog.Literal {
	call := datalog.Call{Function: function, Args: []datalog.Input{t}}
	return datalog.External{Name: datalog.Test, Inputs: []datalog.Input{datalog.Call{Function: "!", Args: []datalog.Input{call}}}}
}

func show(predicates ...string) datalog.Output {
	return datalog.Output{Form: datalog.ShowAll, Shown: predicates}
}

// atomsOf returns the head of r, and then every atom that its body reads.
func atomsOf(r datalog.Rule) []datalog.Atom {
	atoms := []datalog.Atom{r.Head}
	for _, l := range r.Body {
		atoms = slices.AppendSeq(atoms, datalog.Reads(l))
	}
	return atoms
}

// commonTerms returns the terms of a that b has too.
func commonTerms(a, b []datalog.Term) []datalog.Term {
	return slices.DeleteFunc(slices.Clone(a), func(t datalog.Term) bool { return !slices.Contains(b, t) })
}

func sharesTerm(a, b []datalog.Term) bool {
	return slices.ContainsFunc(a, func(t datalog.Term) bool { return slices.Contains(b, t) })
}

func headsOf(rules []datalog.Rule) map[string]bool {
	heads := map[string]bool{}
	for _, r := range rules {
		heads[r.Head.Predicate] = true
	}
	return heads
}

func byHead(rules []datalog.Rule) map[string][]datalog.Rule {
	definitions := map[string][]datalog.Rule{}
	for _, r := range rules {
		definitions[r.Head.Predicate] = append(definitions[r.Head.Predicate], r)
	}
	return definitions
}

// rulesFor returns the rules that some predicates depend on, in their order.
func rulesFor(rules []datalog.Rule, predicates ...string) []datalog.Rule {
	definitions := byHead(rules)
	needed := reachable(predicates, func(predicate string) (read []string) {
		for _, r := range definitions[predicate] {
			for _, a := range atomsOf(r)[1:] {
				read = append(read, a.Predicate)
			}
		}
		return read
	})
	return slices.DeleteFunc(slices.Clone(rules), func(r datalog.Rule) bool { return !needed[r.Head.Predicate] })
}

// reachable returns some predicates and all that next leads to from them.
func reachable(start []string, next func(predicate string) []string) map[string]bool {
	found := map[string]bool{}
	pending := slices.Clone(start)
	for i := 0; i < len(pending); i++ {
		if predicate := pending[i]; !found[predicate] {
			found[predicate] = true
			pending = append(pending, next(predicate)...)
		}
	}
	return found
}

// unusedStem returns a start for new predicates' names, which none in the rules has.
func unusedStem(stem string, rules []datalog.Rule) string {
	for _, r := range rules {
		for _, a := range atomsOf(r) {
			for strings.HasPrefix(a.Predicate, stem) {
				stem += "_"
			}
		}
	}
	return stem
}
