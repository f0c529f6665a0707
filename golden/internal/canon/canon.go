// Package canon puts the nodes of a labelled hypergraph in a canonical order:
// two graphs are isomorphic exactly when they are equal once their nodes are
// numbered in that order. No step relies on a hash.
//
// Three steps call each other, each on a smaller graph:
//
//   - Refine: sort the nodes into cells by what surrounds them (partition.go).
//     For most data every node ends up alone in its cell, and that is the order.
//   - Split: set aside what the cells already settle, and order each connected
//     piece of the rest on its own (split.go). That takes care of copies of one
//     shape, of trees and of cliques.
//   - Search: where neither helps, as in a cycle, single out each node of a cell
//     in turn and keep the least outcome (search.go).
package canon

import (
	"cmp"
	"context"
	"encoding/binary"
	"math/rand/v2"
	"slices"
	"strings"
)

// An Edge relates one or more different nodes. Edges with one label have the
// same number of nodes.
type Edge struct {
	Label int32
	Nodes []int32
}

// Order returns the nodes 0 to count-1 in canonical order. No two edges may be
// equal, and each node must be in one. The order within a connected component
// depends on that component alone.
func Order(ctx context.Context, count int, edges []Edge) ([]int32, error) {
	// Chance decides only how soon the answer is found.
	s := &sorter{rand.New(rand.NewPCG(1, 2))}
	return s.byComponent(ctx, graph{make([]int32, count), edges})
}

type graph struct {
	colours []int32 // by node; an isomorphism must keep them
	edges   []Edge
}

type sorter struct{ random *rand.Rand }

// order returns the nodes of g in canonical order.
func (s *sorter) order(ctx context.Context, g graph) ([]int32, error) {
	if len(g.colours) == 1 {
		return []int32{0}, nil
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return s.complete(ctx, newPartition(g))
}

// byComponent returns the nodes that are in some edge, a component at a time.
func (s *sorter) byComponent(ctx context.Context, g graph) ([]int32, error) {
	components := g.components()
	for _, c := range components {
		order, err := s.order(ctx, c.graph)
		if err != nil {
			return nil, err
		}
		if len(components) > 1 {
			c.code = c.encode(order)
		}
		for i, node := range order {
			order[i] = c.members[node]
		}
		c.members = order
	}
	slices.SortFunc(components, func(a, b *component) int { return strings.Compare(a.code, b.code) })
	order := make([]int32, 0, len(g.colours))
	for _, c := range components {
		order = append(order, c.members...)
	}
	return order, nil
}

// encode spells out g with its nodes numbered in the given order.
func (g graph) encode(order []int32) string {
	code := make([]byte, 0, 4*(1+len(order)+3*len(g.edges)))
	put := func(n int32) { code = binary.BigEndian.AppendUint32(code, uint32(n)) }
	put(int32(len(order)))
	number := make([]int32, len(order))
	for i, node := range order {
		number[node] = int32(i)
		put(g.colours[node])
	}
	for _, edge := range g.renumbered(number) {
		put(edge.Label)
		for _, node := range edge.Nodes {
			put(node)
		}
	}
	return string(code)
}

// renumbered returns the edges with other numbers for their nodes, sorted.
func (g graph) renumbered(number []int32) []Edge {
	ends := make([]int, len(number)+1) // of the runs with one first node, once they are filled
	size := 0
	for _, edge := range g.edges {
		ends[number[edge.Nodes[0]]+1]++
		size += len(edge.Nodes)
	}
	for first := range number {
		ends[first+1] += ends[first]
	}
	edges, nodes := make([]Edge, len(g.edges)), make([]int32, 0, size)
	for _, edge := range g.edges {
		start := len(nodes)
		for _, node := range edge.Nodes {
			nodes = append(nodes, number[node])
		}
		edges[ends[nodes[start]]] = Edge{edge.Label, nodes[start:]}
		ends[nodes[start]]++
	}
	start := 0
	for _, end := range ends[:len(number)] {
		slices.SortFunc(edges[start:end], func(a, b Edge) int {
			if a.Label != b.Label {
				return cmp.Compare(a.Label, b.Label)
			}
			return slices.Compare(a.Nodes, b.Nodes)
		})
		start = end
	}
	return edges
}
