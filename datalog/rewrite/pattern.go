package rewrite

import (
	"slices"
	"strings"
	"unicode"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/rdf"
)

const tripleArity = datalog.GraphColumn + 1

func isTriple(a datalog.Atom) bool {
	return a.Predicate == datalog.Triple && len(a.Args) == tripleArity
}

func isType(t datalog.Term) bool {
	return t.Value.Kind() == rdf.KindIRI && t.Value.Value() == vocab.Type
}

// A pattern describes some of the facts of a predicate: those that match the
// atom, whose arguments are constants and wildcards, and have no excluded value.
type pattern struct {
	datalog.Atom
	excluded []exclusion // sorted
}

// An exclusion is a graph that a wildcard does not stand for.
type exclusion struct {
	column int
	graph  datalog.Term
}

// everything returns the pattern of all facts of a's predicate.
func everything(a datalog.Atom) pattern {
	return pattern{Atom: datalog.Atom{Predicate: a.Predicate, Args: slices.Repeat([]datalog.Term{datalog.Wildcard()}, len(a.Args))}}
}

func (p pattern) isEverything() bool {
	return len(p.excluded) == 0 && !slices.ContainsFunc(p.Args, isConstant)
}

func isConstant(t datalog.Term) bool { return !t.IsVariable() }

func (p pattern) key() string { return literalKey(p.Atom) + p.exclusionKey() }

// equal compares two patterns of one predicate.
func (p pattern) equal(other pattern) bool {
	return slices.Equal(p.Args, other.Args) && slices.Equal(p.excluded, other.excluded)
}

func (p pattern) exclusionKey() string {
	var s speller
	for _, e := range p.excluded {
		s.term(datalog.Int(int64(e.column)))
		s.term(e.graph)
	}
	return s.String()
}

// narrowed returns the facts of p that also match the constants of other,
// which must not contradict those of p.
func (p pattern) narrowed(other pattern) pattern {
	p.Args = slices.Clone(p.Args)
	for i, t := range other.Args {
		if isConstant(t) {
			p.Args[i] = t
		}
	}
	p.excluded = slices.DeleteFunc(slices.Clone(p.excluded), func(e exclusion) bool { return isConstant(p.Args[e.column]) })
	return p
}

// open returns the arguments that stand where p has wildcards.
func (p pattern) open(args []datalog.Term) []datalog.Term {
	var kept []datalog.Term
	for i, t := range args {
		if p.Args[i].IsVariable() {
			kept = append(kept, t)
		}
	}
	return kept
}

// restrict returns r limited to deriving facts of p, or false if it derives none.
func (p pattern) restrict(r datalog.Rule) (datalog.Rule, bool) {
	s, ok := unify(r.Head.Args, p.Args)
	if !ok {
		return r, false
	}
	r = s.Rule(r)
	for _, e := range p.excluded {
		r.Body = append(r.Body, datalog.Comparison{Left: r.Head.Args[e.column], Right: e.graph, Differ: true})
	}
	r, ok = solveComparisons(r)
	return dropNeedlessExclusions(r), ok
}

// tripleAtom returns a pattern of triple/4 with names for its wildcards.
func (p pattern) tripleAtom() datalog.Atom {
	args := slices.Clone(p.Args)
	for i, name := range [tripleArity]string{"S", "P", "O", "G"} {
		if args[i].IsVariable() {
			args[i] = datalog.Var(name)
		}
	}
	return datalog.Atom{Predicate: p.Predicate, Args: args}
}

// name proposes a name for the predicate that holds the facts of p.
func (p pattern) name() string {
	if isTriple(p.Atom) {
		return p.tripleName()
	}
	words := []string{p.Predicate}
	for _, t := range p.Args {
		if isConstant(t) {
			words = append(words, label(t))
		}
	}
	if len(p.excluded) > 0 {
		words = append(words, "named")
	}
	const mostWords = 4
	return strings.Join(words[:min(len(words), mostWords)], "_")
}

// tripleName gives names such as knows, a_Book, knows_g1 and triple_default.
func (p pattern) tripleName() string {
	predicate, class, graph := p.Args[datalog.PredicateColumn], p.Args[datalog.ObjectColumn], p.Args[datalog.GraphColumn]
	name := datalog.Triple
	switch {
	case isConstant(class):
		name = "a_" + label(class)
	case isConstant(predicate):
		if name = label(predicate); !unicode.IsLower(rune(name[0])) {
			name = "p_" + name
		}
	}
	switch {
	case len(p.excluded) > 0:
		return name + "_named"
	case graph.IsVariable():
		return name + "_anywhere"
	case graph == datalog.DefaultGraph() && isConstant(predicate):
		return name
	}
	return name + "_" + label(graph)
}
