package translate

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// Shorthands for writing Datalog in Go.

func rule(head datalog.Atom, body ...datalog.Literal) datalog.Rule {
	return datalog.Rule{Head: head, Body: body}
}

func atom(predicate string, args ...datalog.Term) datalog.Atom {
	return datalog.Atom{Predicate: predicate, Args: args}
}

func variables(names []string) []datalog.Term {
	terms := make([]datalog.Term, len(names))
	for i, name := range names {
		terms[i] = datalog.Var(name)
	}
	return terms
}

func inputs(terms ...datalog.Term) []datalog.Input {
	in := make([]datalog.Input, len(terms))
	for i, t := range terms {
		in[i] = t
	}
	return in
}

func same(left, right datalog.Term) datalog.Comparison {
	return datalog.Comparison{Left: left, Right: right}
}

func differ(left, right datalog.Term) datalog.Comparison {
	return datalog.Comparison{Left: left, Right: right, Differ: true}
}

func call(function string, args ...datalog.Input) datalog.Call {
	return datalog.Call{Function: function, Args: args}
}

func external(name string, in []datalog.Input, outputs ...datalog.Term) datalog.External {
	return datalog.External{Name: name, Inputs: in, Outputs: outputs}
}

func test(condition datalog.Input) datalog.External {
	return external(datalog.Test, []datalog.Input{condition})
}

func boolean(value bool) datalog.Term {
	if value {
		return datalog.Const(rdf.Literal("true", vocab.Boolean))
	}
	return datalog.Const(rdf.Literal("false", vocab.Boolean))
}

// keeping returns a with _ in place of every variable but those given.
func keeping(a datalog.Atom, kept []string) datalog.Atom {
	a.Args = slices.Clone(a.Args)
	for i, arg := range a.Args {
		if arg.IsVariable() && !slices.Contains(kept, arg.Variable) {
			a.Args[i] = datalog.Wildcard()
		}
	}
	return a
}

// holdsAll reports whether each of the variables is an argument of a.
func holdsAll(a datalog.Atom, names []string) bool {
	return !slices.ContainsFunc(names, func(name string) bool { return !slices.Contains(a.Args, datalog.Var(name)) })
}

// including returns a copy of list with the items that it lacks appended.
func including[T comparable](list []T, items ...T) []T {
	list = slices.Clone(list)
	for _, item := range items {
		if !slices.Contains(list, item) {
			list = append(list, item)
		}
	}
	return list
}

// namedVariables returns the variables of a, each once.
func namedVariables(a datalog.Atom) []string {
	var names []string
	for _, arg := range a.Args {
		if arg.IsNamed() && !slices.Contains(names, arg.Variable) {
			names = append(names, arg.Variable)
		}
	}
	return names
}
