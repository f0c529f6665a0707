package rewrite

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// resources knows the columns that hold only IRIs and blank nodes. SPARQL's =
// on such a value is plain identity, which the solver can join by.
type resources struct {
	mixed map[column]bool // may hold a literal or null
}

// findResources assumes the best of every column, until a rule shows otherwise.
func findResources(s *survey) *resources {
	k := &resources{mixed: map[column]bool{}}
	pending, queued := make([]int, len(s.Rules)), make([]bool, len(s.Rules))
	for i := range pending {
		pending[i], queued[i] = i, true
	}
	for next := 0; next < len(pending); next++ {
		r := s.Rules[pending[next]]
		queued[pending[next]] = false
		for i, t := range r.Head.Args {
			c := column{r.Head.Predicate, i}
			if k.mixed[c] || k.includes(t, r.Body) || slices.ContainsFunc(r.Body, func(l datalog.Literal) bool { return testsForResource(l, t) }) {
				continue
			}
			k.mixed[c] = true
			for _, reader := range s.usage(c.predicate).readers {
				if !queued[reader] {
					pending, queued[reader] = append(pending, reader), true
				}
			}
		}
	}
	return k
}

// includes reports whether t is sure to be an IRI or a blank node, by what binds it in body.
func (k *resources) includes(t datalog.Term, body []datalog.Literal) bool {
	if isConstant(t) {
		return isIRI(t) || t.Value.Kind() == rdf.KindBlank
	}
	for _, l := range body {
		args, _ := asTable(l)
		atom, isAtom := l.(datalog.Atom)
		for i, arg := range args {
			if arg == t && (isAtom && !k.mixed[column{atom.Predicate, i}] || !isAtom && i != datalog.ObjectColumn) {
				return true
			}
		}
	}
	return false
}

// testsForResource reports whether l is &test[!isliteral(t)].
func testsForResource(l datalog.Literal, t datalog.Term) bool {
	isLiteral := datalog.Call{Function: "isliteral", Args: []datalog.Input{t}}
	return isTest(l) && sameLiteral(l, test(datalog.Call{Function: "!", Args: []datalog.Input{isLiteral}}))
}
