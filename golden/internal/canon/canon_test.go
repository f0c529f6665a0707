package canon

import (
	"context"
	"errors"
	"math/rand/v2"
	"testing"
)

// A builder makes a graph with no loop and no repeated edge.
type builder struct {
	numbers map[int]int32
	seen    map[[4]int]bool
	edges   []Edge
}

func build(fill func(*builder)) graph {
	b := &builder{numbers: map[int]int32{}, seen: map[[4]int]bool{}}
	fill(b)
	return graph{make([]int32, len(b.numbers)), b.edges}
}

func (b *builder) add(label int, nodes ...int) {
	key, distinct := [4]int{4*label + len(nodes)}, map[int]bool{}
	for i, node := range nodes {
		key[1+i], distinct[node] = node, true
	}
	if b.seen[key] || len(distinct) < len(nodes) {
		return
	}
	b.seen[key] = true
	edge := Edge{Label: int32(key[0])}
	for _, node := range nodes {
		if _, known := b.numbers[node]; !known {
			b.numbers[node] = int32(len(b.numbers))
		}
		edge.Nodes = append(edge.Nodes, b.numbers[node])
	}
	b.edges = append(b.edges, edge)
}

func (b *builder) both(x, y int) { b.add(0, x, y); b.add(0, y, x) }

// pairs links every two of n nodes that pass a test.
func (b *builder) pairs(n int, linked func(x, y int) bool) {
	for x := range n {
		for y := range n {
			if linked(x, y) {
				b.add(0, x, y)
			}
		}
	}
}

func (b *builder) ladder(rungs int, twisted bool) {
	for i := range rungs {
		b.both(i, i+rungs)
		if next := (i + 1) % rungs; twisted && next == 0 {
			b.both(i, rungs)
			b.both(i+rungs, 0)
		} else {
			b.both(i, next)
			b.both(i+rungs, next+rungs)
		}
	}
}

func root(n, degree int) (r int) {
	for power := 0; power < n; {
		r, power = r+1, 1
		for range degree {
			power *= r
		}
	}
	return r
}

// families make graphs of about m edges that colour refinement cannot order.
var families = []struct {
	name string
	fill func(b *builder, m int)
}{
	{"triangles", func(b *builder, m int) {
		for i := range m / 3 * 3 {
			b.add(0, i, i/3*3+(i+1)%3)
		}
	}},
	{"cycle", func(b *builder, m int) {
		for i := range m {
			b.add(0, i, (i+1)%m)
		}
	}},
	{"list", func(b *builder, m int) {
		for i := range m / 2 {
			b.add(0, i, i+1)
			b.add(0, i)
		}
	}},
	{"tree", func(b *builder, m int) {
		for i := 1; i < m; i++ {
			b.add(0, (i-1)/2, i)
		}
	}},
	{"hub of unequal cycles", func(b *builder, m int) {
		for i := range m / 24 * 12 {
			length := 3 << (i / 6 % 2)
			b.add(0, i, i/length*length+(i+1)%length)
			b.add(1, -1, i)
		}
	}},
	{"prism", func(b *builder, m int) { b.ladder(m/6, false) }},
	{"twisted prism", func(b *builder, m int) { b.ladder(m/6, true) }},
	{"torus", func(b *builder, m int) {
		n := root(m/4, 2)
		for i := range n * n {
			b.both(i, i/n*n+(i+1)%n)
			b.both(i, (i+n)%(n*n))
		}
	}},
	{"cube", func(b *builder, m int) {
		n := 1
		for n<<n < m {
			n++
		}
		for i := range n << n {
			b.add(0, i/n, i/n^1<<(i%n))
		}
	}},
	{"clique", func(b *builder, m int) { b.pairs(root(m, 2), func(_, _ int) bool { return true }) }},
	{"clique less a matching", func(b *builder, m int) { b.pairs(root(m, 2)&^1, func(x, y int) bool { return x^1 != y }) }},
	{"rook", func(b *builder, m int) {
		n := root(m/2, 3)
		b.pairs(n*n, func(x, y int) bool { return x/n == y/n || x%n == y%n })
	}},
	{"random regular", func(b *builder, m int) {
		// Two random tours, so that all nodes have the same degrees.
		n, random := m/2, rand.New(rand.NewPCG(3, 4))
		for label := range 2 {
			walk := random.Perm(n)
			for i := range walk {
				b.add(label, walk[i], walk[(i+1)%n])
			}
		}
	}},
}

func shuffled(g graph, random *rand.Rand) graph {
	names := random.Perm(len(g.colours))
	other := graph{colours: g.colours}
	for _, i := range random.Perm(len(g.edges)) {
		edge := Edge{Label: g.edges[i].Label}
		for _, node := range g.edges[i].Nodes {
			edge.Nodes = append(edge.Nodes, int32(names[node]))
		}
		other.edges = append(other.edges, edge)
	}
	return other
}

// canonicalCode fails unless Order gives a permutation. So equal codes mean
// isomorphic graphs, and what is left to test is the converse.
func canonicalCode(t testing.TB, g graph) string {
	t.Helper()
	order, err := Order(t.Context(), len(g.colours), g.edges)
	distinct := map[int32]bool{}
	for _, node := range order {
		distinct[node] = true
	}
	if err != nil || len(order) != len(g.colours) || len(distinct) != len(order) {
		t.Fatalf("got %d nodes, %d of them distinct, of %d; error %v", len(order), len(distinct), len(g.colours), err)
	}
	return g.encode(order)
}

func TestSymmetricFamilies(t *testing.T) {
	random, names := rand.New(rand.NewPCG(5, 6)), map[string]string{}
	for _, family := range families {
		for _, edges := range []int{120, 1200} {
			g := build(func(b *builder) { family.fill(b, edges) })
			code := canonicalCode(t, g)
			if canonicalCode(t, shuffled(g, random)) != code {
				t.Errorf("%s of %d edges: the order depends on the names", family.name, edges)
			}
			if other, taken := names[code]; taken {
				t.Errorf("%s is taken for %s", family.name, other)
			}
			names[code] = family.name
		}
	}
}

// The 4×4 rook's graph and the Shrikhande graph look alike even once a node is
// singled out, so in a mixture of them guesses go wrong.
func TestStronglyRegularMixtures(t *testing.T) {
	steps := [2][][2]int{{{0, 1}, {0, 2}, {1, 0}, {2, 0}}, {{0, 1}, {1, 0}, {1, 1}}}
	mixture := func(kinds ...int) graph {
		return build(func(b *builder) {
			for i := range 16 * len(kinds) {
				for _, step := range steps[kinds[i/16]] {
					b.both(i, i/16*16+(i/4+step[0])%4*4+(i+step[1])%4)
				}
				b.add(1, i, -1-i/16)
				b.add(2, -1-i/16, -1-(i/16+1)%len(kinds))
			}
		})
	}
	random := rand.New(rand.NewPCG(7, 8))
	want := canonicalCode(t, mixture(0, 0, 1, 0, 1, 1))
	for range 10 {
		if canonicalCode(t, shuffled(mixture(1, 0, 1, 1, 0, 0), random)) != want {
			t.Fatal("a rotation is not recognised")
		}
	}
	if canonicalCode(t, mixture(1, 1, 0, 1, 0, 0)) == want {
		t.Error("a mirror image is taken for a rotation")
	}
}

func TestRandomGraphs(t *testing.T) {
	random := rand.New(rand.NewPCG(9, 10))
	for round := range 3000 {
		// Edges come in orbits of a permutation, or are one, which makes for symmetry.
		n := 2 + random.IntN(11)
		turn := random.Perm(n)
		g := build(func(b *builder) {
			for range 1 + random.IntN(4) {
				label, nodes, other := random.IntN(2), random.Perm(n)[:min(n, 1+random.IntN(3))], random.Perm(n)
				for i := range n {
					if round%2 == 0 {
						b.both(i, other[i])
						continue
					}
					b.add(label, nodes...)
					for j := range nodes {
						nodes[j] = turn[nodes[j]]
					}
				}
			}
		})
		if canonicalCode(t, g) != canonicalCode(t, shuffled(g, random)) {
			t.Fatalf("the order depends on the names in %v", g.edges)
		}
	}
}

func TestCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	g := build(func(b *builder) { b.ladder(10, true) })
	if _, err := Order(ctx, len(g.colours), g.edges); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func BenchmarkOrder(b *testing.B) {
	for _, family := range families {
		b.Run(family.name, func(b *testing.B) {
			g := build(func(into *builder) { family.fill(into, 100_000) })
			for b.Loop() {
				if _, err := Order(b.Context(), len(g.colours), g.edges); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
