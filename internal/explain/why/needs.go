package why

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/blanks"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// Atom returns the goal as an atom of triple/4, with the wildcard for a blank node or a variable.
func (g Goal) Atom() datalog.Atom {
	args := []datalog.Term{datalog.GraphColumn: datalog.DefaultGraph()}
	for column, t := range g {
		args[column] = datalog.Const(t.Value)
		if t.IsVariable() || blanks.Any(t.Value) {
			args[column] = datalog.Wildcard()
		}
	}
	return datalog.Atom{Predicate: datalog.Triple, Args: args}
}

// Needs returns patterns of triple/4, made of constants and wildcards, that cover
// every triple at which the explanation of a goal can look.
//
// It passes the goal's constants from heads into bodies, as the search will. It
// keeps the rules that cannot fire, since a missing triple is explained by those.
func Needs(program *datalog.Program, goal Goal) []datalog.Atom {
	near := goal.Atom() // as wide as the triples that a missing one is compared with
	near.Args[datalog.GraphColumn] = datalog.Wildcard()
	if goal[datalog.ObjectColumn].Value.Kind() == rdf.KindLiteral {
		near.Args[datalog.ObjectColumn] = datalog.Wildcard()
	}
	n := indexRules(program).patternsBelow(near)
	return slices.DeleteFunc(n.found, func(a datalog.Atom) bool { return a.Predicate != datalog.Triple || !n.isWidest(a) })
}

// A ruleIndex finds rules by their heads.
type ruleIndex struct {
	rules     map[group][]datalog.Rule
	ofTriples []datalog.Rule
}

func indexRules(program *datalog.Program) ruleIndex {
	index := ruleIndex{rules: map[group][]datalog.Rule{}}
	for _, r := range program.Rules {
		at := groupOf(r.Head)
		index.rules[at] = append(index.rules[at], r)
		if at.predicate == datalog.Triple {
			index.ofTriples = append(index.ofTriples, r)
		}
	}
	return index
}

// patternsBelow finds a pattern and all that its rules can read, in turn.
func (rules ruleIndex) patternsBelow(pattern datalog.Atom) *needs {
	n := &needs{ruleIndex: rules, patterns: map[group][]datalog.Atom{}}
	n.add(pattern)
	for next := 0; next < len(n.found); next++ {
		for _, r := range n.rulesFor(n.found[next]) {
			n.addReads(r, n.found[next])
		}
	}
	return n
}

// asPattern returns an atom with the wildcard for each variable.
func asPattern(atom datalog.Atom) datalog.Atom {
	atom.Args = slices.Clone(atom.Args)
	for i, arg := range atom.Args {
		if arg.IsVariable() {
			atom.Args[i] = datalog.Wildcard()
		}
	}
	return atom
}

// needs are the patterns found so far.
type needs struct {
	ruleIndex
	patterns map[group][]datalog.Atom
	found    []datalog.Atom
}

// A group is a predicate and, of triple/4, a property or the wildcard.
type group struct {
	predicate string
	property  datalog.Term
}

func anyProperty() group { return group{datalog.Triple, datalog.Wildcard()} }

func groupOf(a datalog.Atom) group {
	switch {
	case a.Predicate != datalog.Triple:
		return group{predicate: a.Predicate}
	case a.Args[datalog.PredicateColumn].IsVariable():
		return anyProperty()
	}
	return group{a.Predicate, a.Args[datalog.PredicateColumn]}
}

func (n *needs) rulesFor(pattern datalog.Atom) []datalog.Rule {
	switch at := groupOf(pattern); {
	case at == anyProperty():
		return n.ofTriples
	case at.predicate == datalog.Triple:
		return slices.Concat(n.rules[at], n.rules[anyProperty()])
	default:
		return n.rules[at]
	}
}

// addReads adds what a rule reads when its head matches a pattern.
func (n *needs) addReads(r datalog.Rule, pattern datalog.Atom) {
	values := datalog.Substitution{}
	for i, wanted := range pattern.Args {
		switch arg := values.Term(r.Head.Args[i]); {
		case wanted.IsVariable():
		case arg.IsVariable():
			values[arg.Variable] = wanted
		case arg != wanted:
			return
		}
	}
	for _, read := range readBy(r) {
		n.add(asPattern(values.Atom(read)))
	}
}

// mostPatterns is how many patterns of a group are told apart. After that all of
// it is needed, which keeps the work linear in the program.
const mostPatterns = 64

func (n *needs) add(pattern datalog.Atom) {
	at := groupOf(pattern)
	if slices.ContainsFunc(n.patterns[at], func(known datalog.Atom) bool { return covers(known, pattern) }) {
		return
	}
	if len(n.patterns[at]) == mostPatterns {
		if pattern.Args = slices.Repeat([]datalog.Term{datalog.Wildcard()}, len(pattern.Args)); at.predicate == datalog.Triple {
			pattern.Args[datalog.PredicateColumn] = at.property
		}
	}
	n.patterns[at], n.found = append(n.patterns[at], pattern), append(n.found, pattern)
}

// isWidest reports whether no other pattern covers a pattern of triple/4.
func (n *needs) isWidest(pattern datalog.Atom) bool {
	return !slices.ContainsFunc(slices.Concat(n.patterns[groupOf(pattern)], n.patterns[anyProperty()]), func(other datalog.Atom) bool {
		return covers(other, pattern) && !covers(pattern, other)
	})
}

func covers(wide, narrow datalog.Atom) bool {
	return slices.EqualFunc(wide.Args, narrow.Args, func(w, n datalog.Term) bool { return w.IsVariable() || w == n })
}
