package translate

import (
	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/sparql/algebra"
	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// anchorsOf returns an atom for each of [algebra.BGP.Anchors]. A regime that
// rewrites patterns gets none, since they need not match as they are written.
func (sc scope) anchorsOf(n *algebra.BGP) []datalog.Atom {
	if sc.Patterns != nil {
		return nil
	}
	var atoms []datalog.Atom
	for _, anchor := range n.Anchors {
		end := func(t ast.Term) datalog.Term {
			switch {
			case t.IsVariable():
				return sc.names.term(t.Variable)
			case t.Value.Kind() == rdf.KindIRI:
				return datalog.Const(t.Value)
			}
			return datalog.Wildcard()
		}
		predicate := datalog.Const(anchor.Predicate.(ast.Term).Value)
		atoms = append(atoms, sc.triple(end(anchor.Subject), predicate, end(anchor.Object), anchor.Span).body[0].(datalog.Atom))
	}
	return atoms
}
