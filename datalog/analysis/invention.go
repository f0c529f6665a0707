package analysis

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/digraph"
)

// InventsValues reports whether some recursion of p feeds a computed value back
// to what it is computed from. If none does, the model is finite.
func InventsValues(p *datalog.Program) bool {
	g := Dependencies(p.Rules)
	for c := range g.components {
		if len(g.Inventors(c)) > 0 {
			return true
		}
	}
	return false
}

// Inventors returns the indexes of the rules of component c that compute a value
// which can come back, from column to column, to the input of that computation.
// A component with none has finitely many facts.
func (g *Graph) Inventors(c int) []int {
	component := g.components[c]
	computes := func(i int) bool { return slices.ContainsFunc(g.rules[i].Body, isComputation) }
	if !component.Recursive || !slices.ContainsFunc(component.Rules, computes) {
		return nil
	}
	f := valueFlow{columns: map[column]int{}, computedBy: map[int]int{}}
	for _, i := range component.Rules {
		f.addRule(i, g.rules[i])
	}
	var inventors []int
	for _, node := range slices.Concat(f.Feedback()...) {
		if i, ok := f.computedBy[node]; ok {
			inventors = append(inventors, i)
		}
	}
	slices.Sort(inventors)
	return slices.Compact(inventors)
}

func isComputation(l datalog.Literal) bool {
	call, ok := l.(datalog.External)
	return ok && !call.Negated && len(call.Outputs) > 0
}

type column struct {
	predicate string
	number    int
}

// A valueFlow has a node for each column, variable and computation.
type valueFlow struct {
	digraph.Flow
	columns    map[column]int
	computedBy map[int]int // the rule of each computation
}

func (f *valueFlow) column(a datalog.Atom, number int) int {
	key := column{a.Predicate, number}
	if _, ok := f.columns[key]; !ok {
		f.columns[key] = f.Add(digraph.Union)
	}
	return f.columns[key]
}

func (f *valueFlow) addRule(index int, r datalog.Rule) {
	if len(r.Body) == 0 {
		return
	}
	variables := map[string]int{}
	// A constant or a wildcard is a node of its own, which nothing reads or feeds.
	node := func(t datalog.Term) int {
		if _, ok := variables[t.Variable]; !ok || !t.IsNamed() {
			variables[t.Variable] = f.Add(digraph.Intersection)
		}
		return variables[t.Variable]
	}
	bind := func(a datalog.Atom) {
		for i, t := range a.Args {
			if t.IsNamed() {
				f.Link(f.column(a, i), node(t))
			}
		}
	}
	copying := slices.DeleteFunc(slices.Clone(r.Body), isComputation)
	_, isCopied := Schedule(copying, r.GlobalVariables(), nil)
	isNew := func(t datalog.Term) bool { return t.IsNamed() && !isCopied[t.Variable] }
	for _, l := range r.Body {
		switch l := l.(type) {
		case datalog.Atom:
			bind(l)
		case datalog.Guard:
			bind(l.Atom)
		case datalog.Comparison:
			if !l.Differ {
				f.Link(node(l.Left), node(l.Right))
				f.Link(node(l.Right), node(l.Left))
			}
		case datalog.External:
			switch {
			case !isComputation(l):
			case slices.ContainsFunc(l.Outputs, isNew):
				f.computedBy[f.addCall(l, digraph.Computed, node)] = index
			default: // it only tests values that the rule has read
				f.addCall(l, digraph.Union, node)
			}
		}
	}
	for i, t := range r.Head.Args {
		f.Link(node(t), f.column(r.Head, i))
	}
}

// addCall returns the node of an external atom. It depends on every column of
// a selection, since a count does.
func (f *valueFlow) addCall(call datalog.External, kind digraph.FlowKind, node func(datalog.Term) int) int {
	computed := f.Add(kind)
	for t := range datalog.InputTerms(call.Inputs...) {
		f.Link(node(t), computed)
	}
	for atom := range datalog.Reads(call) {
		for i := range atom.Args {
			f.Link(f.column(atom, i), computed)
		}
	}
	for _, t := range call.Outputs {
		f.Link(computed, node(t))
	}
	return computed
}
