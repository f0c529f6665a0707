package solver

import (
	"testing"

	"github.com/sparql2dl/sparql2dl/internal/data/native"
)

// The random programs of the oracle are too small to fill a batch or a page.
// These are checked against counts that are found in another way.

func successors(edges [][2]int) map[int]map[int]bool {
	next := map[int]map[int]bool{}
	for _, edge := range edges {
		if next[edge[0]] == nil {
			next[edge[0]] = map[int]bool{}
		}
		next[edge[0]][edge[1]] = true
	}
	return next
}

func countPaths(edges [][2]int) (count int) {
	next := successors(edges)
	for start := range next {
		reached := map[int]bool{}
		for queue := []int{start}; len(queue) > 0; queue = queue[1:] {
			for n := range next[queue[0]] {
				if !reached[n] {
					reached[n], queue = true, append(queue, n)
				}
			}
		}
		count += len(reached)
	}
	return count
}

func countTriangles(edges [][2]int) (count int) {
	next := successors(edges)
	for x := range next {
		for y := range next[x] {
			for z := range next[y] {
				if next[z][x] {
					count++
				}
			}
		}
	}
	return count
}

func TestLargeRelations(t *testing.T) {
	sparse, hubs := randomEdges(250, 500), withHubs(randomEdges(300, 3000), 2, 250)
	const side = 20
	// All pairs on a diagonal of the grid, except that a node with no two parents is not paired with itself.
	generations := -(2*side - 1)
	for diagonal := 0; diagonal < 2*side-1; diagonal++ {
		length := min(diagonal+1, 2*side-1-diagonal)
		generations += length * length
	}
	for _, test := range []struct {
		name, rules string
		edges       [][2]int
		want        int
	}{
		{"left closure", "p(X, Y) :- e(X, Y). p(X, Z) :- p(X, Y), e(Y, Z).", sparse, countPaths(sparse)},
		{"right closure", "p(X, Y) :- e(X, Y). p(X, Z) :- e(X, Y), p(Y, Z).", sparse, countPaths(sparse)},
		{"double closure", "p(X, Y) :- e(X, Y). p(X, Z) :- p(X, Y), p(Y, Z).", sparse, countPaths(sparse)},
		{"wide closure", "p(X, k, Y) :- e(X, Y). p(X, K, Z) :- p(X, K, Y), e(Y, Z).", sparse, countPaths(sparse)},
		{"triangles", "p(X, Y, Z) :- e(X, Y), e(Y, Z), e(Z, X).", hubs, countTriangles(hubs)},
		{"same generation", "p(X, Y) :- e(A, X), e(A, Y), X != Y. p(X, Y) :- e(A, X), p(A, B), e(B, Y).", grid(side), generations},
		{"corridor", "p(X) :- e(X, Y), not p(Y).", chain(0, 20_000), 10_000},
	} {
		t.Run(test.name, func(t *testing.T) {
			for _, threads := range []int{1, 4} {
				config := newFixture().withEdges(test.edges).config(native.Config{Threads: threads})
				program := parse(t, "e(X, Y) :- &edges[](X, Y). "+test.rules)
				model, err := solveWith(t.Context(), program, config, tuning{shareWork: 500, replanGrowth: 2})
				if err != nil {
					t.Fatal(err)
				}
				if got := model.True("p").Len(); got != test.want {
					t.Errorf("%d threads: got %d facts, want %d", threads, got, test.want)
				}
			}
		})
	}
}
