package ground

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/internal/base/digraph"
)

// A partialModel is what the search for unfounded sets needs to know of the
// values given so far.
type partialModel interface {
	truthOf(Atom) Truth
	blocked(ruleID) bool // its body is false
}

// positiveLoops finds the undefined atoms that depend positively on themselves
// through rules that are not blocked. It gives those that depend on each other
// the same number, from 1 up, and all other atoms 0. It returns nil if there
// are none.
func positiveLoops(p *Program, m partialModel) []int32 {
	needs := positiveEdges(p, m)
	if len(needs.atoms) == 0 {
		return nil
	}
	var loops []int32
	for i, nodes := range digraph.Components(len(needs.atoms), needs.successors) {
		if len(nodes) == 1 && !slices.Contains(needs.successors(nodes[0]), nodes[0]) {
			continue
		}
		if loops == nil {
			loops = make([]int32, p.atoms)
		}
		for _, node := range nodes {
			loops[needs.atoms[node]] = int32(i + 1)
		}
	}
	return loops
}

// An atomGraph is a graph whose nodes stand for some of a program's atoms.
type atomGraph struct {
	atoms   []Atom
	starts  []int // of each node's successors in targets
	targets []int
}

func (g *atomGraph) successors(node int) []int { return g.targets[g.starts[node]:g.starts[node+1]] }

// positiveEdges returns the graph in which an undefined atom points to those
// that its open rules need. An atom that needs none is on no loop and is left out.
func positiveEdges(p *Program, m partialModel) *atomGraph {
	open := func(l literal) bool { return l.positive() && m.truthOf(l.atom()) == Undefined }
	var rules []ruleID
	for head, r := range p.definitions {
		if slices.ContainsFunc(p.body(r), open) && open(holds(head)) && !m.blocked(r) {
			rules = append(rules, r)
		}
	}
	if len(rules) == 0 {
		return &atomGraph{}
	}
	g := &atomGraph{make([]Atom, 0, len(rules)), make([]int, 1, len(rules)+1), make([]int, 0, len(rules))}
	byHead := p.indexByHead(rules)
	nodeOf := make([]int32, p.atoms)
	for a := range Atom(p.atoms) {
		if len(byHead.at(a)) > 0 {
			nodeOf[a] = int32(len(g.atoms))
			g.atoms = append(g.atoms, a)
		}
	}
	for _, a := range g.atoms {
		for _, r := range byHead.at(a) {
			for _, l := range p.body(r) {
				if l.positive() && len(byHead.at(l.atom())) > 0 {
					g.targets = append(g.targets, int(nodeOf[l.atom()]))
				}
			}
		}
		g.starts = append(g.starts, len(g.targets))
	}
	return g
}
