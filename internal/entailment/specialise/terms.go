package specialise

import (
	"slices"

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

func isTriple(a datalog.Atom) bool { return a.Predicate == datalog.Triple }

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

func isNoLiteral(t datalog.Term) datalog.Literal {
	isLiteral := datalog.Call{Function: "isliteral", Args: []datalog.Input{t}}
	return datalog.External{Name: datalog.Test, Inputs: []datalog.Input{datalog.Call{Function: "!", Args: []datalog.Input{isLiteral}}}}
}

func show(predicates ...string) datalog.Output {
	return datalog.Output{Form: datalog.ShowAll, Shown: predicates}
}
