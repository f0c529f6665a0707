package digraph

import "slices"

// A Flow is a graph along which values travel. It finds the places at which
// new values can be made without end. The zero Flow is empty.
type Flow struct {
	kinds   []FlowKind
	sources [][]int
}

// A FlowKind says how the values of a node follow from those of its sources.
type FlowKind uint8

// The kinds of node.
const (
	// Union has the values of any source, as a column has those of its rules.
	Union FlowKind = iota
	// Intersection has those that all sources have, as a variable in a join.
	Intersection
	// Computed has finitely many new values for each choice of its sources' values.
	Computed
)

// Add returns a new node. Nodes are numbered from 0.
func (f *Flow) Add(kind FlowKind) int {
	f.kinds, f.sources = append(f.kinds, kind), append(f.sources, nil)
	return len(f.kinds) - 1
}

// Link makes from a source of to.
func (f *Flow) Link(from, to int) { f.sources[to] = append(f.sources[to], from) }

// Sources returns the sources of a node.
func (f *Flow) Sources(node int) []int { return f.sources[node] }

// Feedback returns the sets of nodes that pass values to each other and include
// a computed one. If there is none, every node has finitely many values.
//
// A node is finite unless such a set feeds it, and an intersection is finite if
// one source is. That can break a set up, so the search repeats without it.
func (f *Flow) Feedback() [][]int {
	finite := make([]bool, len(f.kinds))
	open := func(node int) []int {
		if finite[node] {
			return nil
		}
		return f.sources[node]
	}
	isFinite := func(node int) bool { return finite[node] }
	isComputed := func(node int) bool { return f.kinds[node] == Computed }
	isBounded := func(node int) bool {
		return f.kinds[node] == Intersection && slices.ContainsFunc(f.sources[node], isFinite)
	}
	for {
		var loops [][]int
		repeat := false
		for _, nodes := range Components(len(f.kinds), open) {
			if slices.ContainsFunc(nodes, isBounded) {
				for _, node := range nodes {
					finite[node] = finite[node] || isBounded(node)
				}
				repeat = repeat || len(nodes) > 1
			} else if len(nodes) > 1 && slices.ContainsFunc(nodes, isComputed) {
				loops = append(loops, nodes)
			} else if !f.isFed(nodes, finite) {
				for _, node := range nodes {
					finite[node] = true
				}
			}
		}
		if !repeat {
			return loops
		}
	}
}

// isFed reports whether a node outside a sorted set may pass it endless values.
func (f *Flow) isFed(nodes []int, finite []bool) bool {
	for _, node := range nodes {
		for _, source := range f.sources[node] {
			if _, inside := slices.BinarySearch(nodes, source); !inside && !finite[source] && !finite[node] {
				return true
			}
		}
	}
	return false
}
