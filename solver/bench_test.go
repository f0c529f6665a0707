package solver

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/sparql2dl/sparql2dl/internal/data/native"
)

func randomEdges(nodes, count int) [][2]int {
	random := rand.New(rand.NewPCG(1, 2))
	edges := make([][2]int, count)
	for i := range edges {
		edges[i] = [2]int{random.IntN(nodes), random.IntN(nodes)}
	}
	return edges
}

func chain(from, length int) (edges [][2]int) {
	for n := from; n < from+length; n++ {
		edges = append(edges, [2]int{n, n + 1})
	}
	return edges
}

func grid(side int) (edges [][2]int) {
	for n := range side * side {
		if n%side+1 < side {
			edges = append(edges, [2]int{n, n + 1})
		}
		if n+side < side*side {
			edges = append(edges, [2]int{n, n + side})
		}
	}
	return edges
}

// withHubs connects each of a few nodes with many others, in both directions.
func withHubs(edges [][2]int, hubs, degree int) [][2]int {
	for hub := range hubs {
		for n := range degree {
			edges = append(edges, [2]int{hub, hubs + n}, [2]int{hubs + n, hub})
		}
	}
	return edges
}

func repeated(count int, format string) string {
	var text strings.Builder
	for i := range count {
		fmt.Fprintf(&text, format, i, i+1)
	}
	return text.String()
}

// benchmark solves rules for p over the edges e. Every run builds its own indexes.
func benchmark(b *testing.B, edges [][2]int, rules string) {
	program := parse(b, "e(X, Y) :- &edges[](X, Y).\n"+rules)
	for _, threads := range []int{1, 2} {
		b.Run(fmt.Sprint("threads=", threads), func(b *testing.B) {
			b.ReportAllocs()
			f := newFixture().withEdges(edges)
			config := f.config(native.Config{Threads: threads, Keep: []string{"p"}})
			for b.Loop() {
				f.forgetIndexes()
				model, err := solve(b.Context(), program, config)
				if err != nil {
					b.Fatal(err)
				}
				b.ReportMetric(float64(model.True("p").Len()), "facts")
			}
		})
	}
}

func BenchmarkJoin(b *testing.B) {
	benchmark(b, randomEdges(500_000, 1_000_000), "p(X, Y, Z) :- e(X, Y), e(Y, Z), not e(Z, _).")
}

func BenchmarkProjection(b *testing.B) {
	benchmark(b, randomEdges(500_000, 1_000_000), "p(X, Z) :- e(X, Y), e(Y, Z).")
}

func BenchmarkTriangles(b *testing.B) {
	benchmark(b, withHubs(randomEdges(100_000, 400_000), 3, 100_000), "p(X, Y, Z) :- e(X, Y), e(Y, Z), e(Z, X).")
}

func BenchmarkGroups(b *testing.B) {
	benchmark(b, randomEdges(200_000, 1_000_000), "g(X) :- e(X, _). p(X, N) :- g(X), &count[{e(X, _)}](N).")
}

func BenchmarkClosureLeft(b *testing.B) {
	benchmark(b, randomEdges(2000, 10_000), "p(X, Y) :- e(X, Y). p(X, Z) :- p(X, Y), e(Y, Z).")
}

func BenchmarkClosureRight(b *testing.B) {
	benchmark(b, randomEdges(2000, 10_000), "p(X, Y) :- e(X, Y). p(X, Z) :- e(X, Y), p(Y, Z).")
}

func BenchmarkClosureDouble(b *testing.B) {
	benchmark(b, randomEdges(400, 2000), "p(X, Y) :- e(X, Y). p(X, Z) :- p(X, Y), p(Y, Z).")
}

func BenchmarkNonlinear(b *testing.B) {
	benchmark(b, randomEdges(600, 900), "p(X, Y) :- e(X, Y). p(X, Y) :- p(Z, X), e(Z, W), p(W, Y).")
}

func BenchmarkSameGeneration(b *testing.B) {
	benchmark(b, grid(150), "p(X, Y) :- e(A, X), e(A, Y), X != Y. p(X, Y) :- e(A, X), p(A, B), e(B, Y).")
}

func BenchmarkChain(b *testing.B) {
	benchmark(b, chain(0, 500_000), "p(Y) :- e(0, Y). p(Z) :- p(Y), e(Y, Z).")
}

func BenchmarkGame(b *testing.B) {
	benchmark(b, append(randomEdges(100_000, 300_000), chain(100_000, 100_000)...), "p(X) :- e(X, Y), not p(Y).")
}

func BenchmarkLongBody(b *testing.B) {
	benchmark(b, randomEdges(1000, 3000), "p(V80) :- "+repeated(80, "e(V%d, V%d), ")+"e(1, V0).")
}

func BenchmarkManyFacts(b *testing.B) { benchmark(b, nil, repeated(1_000_000, "p(%d, %d).\n")) }

func BenchmarkManyComponents(b *testing.B) {
	benchmark(b, chain(0, 5), "q0(X) :- e(X, _). p(X) :- q100000(X).\n"+repeated(100_000, "q%[2]d(X) :- q%[1]d(X), e(X, _).\n"))
}

func BenchmarkLargeComponent(b *testing.B) {
	benchmark(b, chain(0, 5), "q0(X) :- e(X, _). q0(X) :- p(X). p(X) :- q100000(X).\n"+repeated(100_000, "q%[2]d(X) :- q%[1]d(X), e(X, _).\n"))
}
