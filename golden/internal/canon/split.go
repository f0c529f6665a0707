package canon

import (
	"context"
	"slices"

	"github.com/sparql2dl/sparql2dl/internal/base/digraph"
)

// complete returns the canonical order that keeps each node in its cell of an
// equitable partition.
func (s *sorter) complete(ctx context.Context, p *partition) ([]int32, error) {
	open := p.unsettled()
	if open.isConnected() {
		return s.search(ctx, p)
	}
	order := p.nodes()
	ordered, err := s.byComponent(ctx, open)
	// Either all nodes of a cell are among these, or none is and any order will do.
	filled := make([]int32, len(order))
	for _, node := range ordered {
		cell := p.cell[node]
		order[cell+filled[cell]] = node
		filled[cell]++
	}
	return order, err
}

// unsettled returns the graph, coloured and labelled by the cells, less what
// every order within the cells would spell alike: the nodes that are alone in
// their cell, and the cells that hold every edge they could. A cell that holds
// most pairs gives those that it lacks, which say as much and connect less.
func (p *partition) unsettled() graph {
	count := int32(len(p.colours))
	open := graph{colours: slices.Clone(p.cell[:count]), edges: make([]Edge, 0, len(p.edges))}
	nodes := make([]int32, 0, len(p.links)/2)
	for cell := count; int(cell) < len(p.vertices); cell = p.end[cell] {
		first := len(open.edges)
		for _, v := range p.members(cell) {
			start := len(nodes)
			for _, node := range p.edges[v-count].Nodes {
				if p.size(p.cell[node]) > 1 {
					nodes = append(nodes, node)
				}
			}
			open.edges = append(open.edges, Edge{cell, nodes[start:]})
		}
		switch edges := open.edges[first:]; {
		case p.hasAtMost(len(edges), edges[0]):
			open.edges = open.edges[:first]
		case len(edges[0].Nodes) == 2 && p.hasAtMost(2*len(edges)-1, edges[0]):
			open.edges = append(open.edges[:first], p.otherPairs(edges)...)
		}
	}
	return open
}

// hasAtMost reports whether there are so few ways to choose nodes from the
// cells of an edge's nodes.
func (p *partition) hasAtMost(limit int, edge Edge) bool {
	ways := int64(1)
	for i, node := range edge.Nodes {
		choices := p.size(p.cell[node])
		for _, earlier := range edge.Nodes[:i] {
			if p.cell[earlier] == p.cell[node] {
				choices--
			}
		}
		if ways *= int64(choices); ways > int64(limit) {
			return false
		}
	}
	return true
}

// otherPairs returns the complement of a cell of edges with two nodes.
func (p *partition) otherPairs(edges []Edge) (others []Edge) {
	from, to := p.cell[edges[0].Nodes[0]], p.cell[edges[0].Nodes[1]]
	index := func(x, y int32) int { return int(p.place[x]-from)*int(p.size(to)) + int(p.place[y]-to) }
	present := make([]bool, int(p.size(from))*int(p.size(to)))
	for _, edge := range edges {
		present[index(edge.Nodes[0], edge.Nodes[1])] = true
	}
	for _, x := range p.members(from) {
		for _, y := range p.members(to) {
			if x != y && !present[index(x, y)] {
				others = append(others, Edge{edges[0].Label, []int32{x, y}})
			}
		}
	}
	return others
}

// A component is a connected part of a graph, with its nodes numbered anew.
type component struct {
	graph
	members []int32 // their numbers in the whole graph
	code    string
}

// components leaves out the nodes that are in no edge.
func (g graph) components() []*component {
	sets := g.connections()
	var all []*component
	byRoot, number := make([]*component, len(sets)), make([]int32, len(sets)) // numbers count from 1 here
	nodes := make([]int32, 0, 2*len(g.edges))
	for _, edge := range g.edges {
		root := sets.Least(edge.Nodes[0])
		if byRoot[root] == nil {
			byRoot[root] = &component{}
			all = append(all, byRoot[root])
		}
		c, start := byRoot[root], len(nodes)
		for _, node := range edge.Nodes {
			if number[node] == 0 {
				c.members, c.colours = append(c.members, node), append(c.colours, g.colours[node])
				number[node] = int32(len(c.members))
			}
			nodes = append(nodes, number[node]-1)
		}
		c.edges = append(c.edges, Edge{edge.Label, nodes[start:]})
	}
	return all
}

func (g graph) isConnected() bool {
	sets := g.connections()
	for node := range sets {
		if sets.Least(int32(node)) != sets.Least(0) {
			return false
		}
	}
	return true
}

func (g graph) connections() digraph.Partition[int32] {
	sets := digraph.NewPartition[int32](len(g.colours))
	for _, edge := range g.edges {
		for _, node := range edge.Nodes[1:] {
			sets.Join(edge.Nodes[0], node)
		}
	}
	return sets
}
