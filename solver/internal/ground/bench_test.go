package ground

import "testing"

type workload struct {
	name  string
	build func() *Program
}

func benchmark(b *testing.B, solve func(*testing.B, *Program), workloads []workload) {
	for _, w := range workloads {
		b.Run(w.name, func(b *testing.B) {
			p := w.build()
			b.ReportAllocs()
			for b.Loop() {
				solve(b, p)
			}
		})
	}
}

func BenchmarkAddRule(b *testing.B) {
	b.ReportAllocs()
	for b.Loop() {
		corridor(400_000)
	}
}

func BenchmarkWellFounded(b *testing.B) {
	benchmark(b, func(b *testing.B, p *Program) { wellFounded(b, p) }, []workload{
		{"game of 400k moves", func() *Program { return randomGame(130_000, 400_000) }},
		{"corridor of 1M", func() *Program { return corridor(1_000_000) }},
		{"100k loops", func() *Program { return dominoes(100_000, false) }},
		{"1M loops", func() *Program { return dominoes(1_000_000, false) }},
		{"100k tied loops", func() *Program { return dominoes(100_000, true) }},
		{"1M tied loops", func() *Program { return dominoes(1_000_000, true) }},
	})
}

func BenchmarkCautious(b *testing.B) {
	benchmark(b, func(b *testing.B, p *Program) { cautious(b, p) }, []workload{
		{"10k dilemmas", func() *Program { return dilemmas(10_000, false) }},
		{"10k tied dilemmas", func() *Program { return dilemmas(10_000, true) }},
		{"100k tied dilemmas", func() *Program { return dilemmas(100_000, true) }},
		{"10k traps", func() *Program { return traps(10_000) }},
		{"100k traps", func() *Program { return traps(100_000) }},
		{"colour 200 nodes at the threshold", func() *Program { return colouring(200, 3, randomEdges(200, 460)) }},
		{"colour 2000 nodes", func() *Program { return colouring(2000, 3, randomEdges(2000, 3600)) }},
		{"tours of 100 nodes", func() *Program { return tours(100, grid(10, 10)) }},
	})
}

func BenchmarkAnswerSets(b *testing.B) {
	benchmark(b, func(b *testing.B, p *Program) { answerSets(b, p, allAtoms(p)) }, []workload{
		{"65536 independent", func() *Program { return dilemmas(16, false) }},
		{"65536 tied", func() *Program { return dilemmas(16, true) }},
	})
}
