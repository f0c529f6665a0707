package digraph

import (
	"math/rand/v2"
	"slices"
	"testing"
)

type graph [][]int

func (g graph) successors(node int) []int { return g[node] }

func randomGraph(seed uint64) graph {
	random := rand.New(rand.NewPCG(seed, 0))
	g := make(graph, 1+random.IntN(12))
	for range random.IntN(2 * len(g)) {
		from := random.IntN(len(g))
		g[from] = append(g[from], random.IntN(len(g)))
	}
	return g
}

const far = 1000

// distances is the Floyd-Warshall algorithm.
func (g graph) distances() [][]int {
	d := make([][]int, len(g))
	for from := range g {
		d[from] = slices.Repeat([]int{far}, len(g))
		for _, to := range g[from] {
			d[from][to] = 1
		}
		d[from][from] = 0
	}
	for via := range g {
		for from := range g {
			for to := range g {
				d[from][to] = min(d[from][to], d[from][via]+d[via][to])
			}
		}
	}
	return d
}

func TestComponents(t *testing.T) {
	for seed := range uint64(2000) {
		g := randomGraph(seed)
		components, d := Components(len(g), g.successors), g.distances()
		of := func(node int) int {
			return slices.IndexFunc(components, func(c []int) bool { return slices.IsSorted(c) && slices.Contains(c, node) })
		}
		for a := range g {
			for b := range g {
				together := d[a][b] < far && d[b][a] < far
				if of(a) < 0 || together != (of(a) == of(b)) || d[a][b] < far && of(a) < of(b) || len(slices.Concat(components...)) != len(g) {
					t.Fatalf("components of %v = %v", g, components)
				}
			}
		}
	}
}

func TestShortestPath(t *testing.T) {
	for seed := range uint64(500) {
		g := randomGraph(seed)
		for from, row := range g.distances() {
			for to, distance := range row {
				path := ShortestPath(from, to, g.successors)
				valid := distance == far && path == nil || len(path) == distance+1 && path[0] == from && path[distance] == to
				for i := 1; i < len(path); i++ {
					valid = valid && slices.Contains(g[path[i-1]], path[i])
				}
				if !valid {
					t.Fatalf("path from %d to %d in %v = %v", from, to, g, path)
				}
			}
		}
	}
}

func TestLongRing(t *testing.T) {
	const n = 200_000
	next := func(node int) []int { return []int{(node + 1) % n} }
	if components, path := Components(n, next), ShortestPath(1, 0, next); len(components) != 1 || len(path) != n {
		t.Errorf("%d components, a path of %d nodes", len(components), len(path))
	}
}
