// Package digraph holds the two graph searches that dependency analyses need,
// and a union-find for connected parts.
//
// A graph is a function from a node's number to its successors. Both searches
// take linear time and keep their own stacks, so depth is no limit.
package digraph

import "slices"

// Components returns the strongly connected components of the graph on the
// nodes 0 to n-1. Each comes after every component that it reaches and lists
// its nodes in ascending order. successors is called once per node.
//
// This is Tarjan's algorithm, with one number per node: low starts as the
// node's height on the stack of open nodes and sinks to the least it can reach.
func Components(n int, successors func(int) []int) [][]int {
	type frame struct {
		node, height int
		unexplored   []int
	}
	const unvisited = 0
	var (
		closed  = n + 1
		low     = make([]int, n)
		open    []int
		path    []frame
		members = make([]int, 0, n)
		ends    = make([]int, 0, n) // of each component in members
	)
	enter := func(node int) {
		open = append(open, node)
		low[node] = len(open)
		path = append(path, frame{node, len(open), successors(node)})
	}
	for root := range n {
		if low[root] == unvisited {
			enter(root)
		}
		for len(path) > 0 {
			top := &path[len(path)-1]
			if len(top.unexplored) > 0 {
				if next := top.unexplored[0]; low[next] == unvisited {
					enter(next) // the edge is looked at again on the way back
				} else {
					low[top.node] = min(low[top.node], low[next])
					top.unexplored = top.unexplored[1:]
				}
				continue
			}
			if low[top.node] == top.height {
				start := len(members)
				members, open = append(members, open[top.height-1:]...), open[:top.height-1]
				for _, node := range members[start:] {
					low[node] = closed
				}
				ends = append(ends, len(members))
			}
			path = path[:len(path)-1]
		}
	}
	return cutAndSort(members, ends)
}

func cutAndSort(members, ends []int) [][]int {
	groups, start := make([][]int, len(ends)), 0
	for i, end := range ends {
		groups[i], start = members[start:end:end], end
		slices.Sort(groups[i])
	}
	return groups
}

// ShortestPath returns the nodes of a shortest path, both ends included, or
// nil if there is none. The shortest cycle through an edge from a to b is that
// edge followed by ShortestPath(b, a).
func ShortestPath(from, to int, successors func(int) []int) []int {
	previous := map[int]int{from: from}
	for queue := []int{from}; len(queue) > 0; queue = queue[1:] {
		node := queue[0]
		if node == to {
			path := []int{to}
			for node != from {
				node = previous[node]
				path = append(path, node)
			}
			slices.Reverse(path)
			return path
		}
		for _, next := range successors(node) {
			if _, seen := previous[next]; !seen {
				previous[next] = node
				queue = append(queue, next)
			}
		}
	}
	return nil
}
