package analysis

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
)

// InventsValues reports whether some recursion of p passes through a computed
// value. If none does, the model is finite.
func InventsValues(p *datalog.Program) bool {
	g := Dependencies(p.Rules)
	for c, component := range g.components {
		if component.Recursive && slices.ContainsFunc(component.Rules, func(i int) bool { return g.invents(p.Rules[i], c) }) {
			return true
		}
	}
	return false
}

// invents reports whether r, a rule of component c, puts a value in its head
// that it computes from facts of c. What it computes from lower components
// alone is finite, and what it only copies from c is not new.
func (g *Graph) invents(r datalog.Rule, c int) bool {
	if !slices.ContainsFunc(r.Body, isExternal) {
		return false
	}
	lower := slices.DeleteFunc(slices.Clone(r.Body), func(l datalog.Literal) bool { return g.readsComponent(l, c) })
	copying := slices.DeleteFunc(slices.Clone(r.Body), isExternal)
	global := r.GlobalVariables()
	_, finite := Schedule(lower, global, nil)
	_, old := Schedule(copying, global, finite)
	return slices.ContainsFunc(r.Head.Args, func(t datalog.Term) bool { return t.IsVariable() && !old[t.Variable] })
}

func (g *Graph) readsComponent(l datalog.Literal, c int) bool {
	for atom := range datalog.Reads(l) {
		if read, _ := g.ComponentOf(atom.Predicate); read == c {
			return true
		}
	}
	return false
}

func isExternal(l datalog.Literal) bool {
	_, ok := l.(datalog.External)
	return ok
}
