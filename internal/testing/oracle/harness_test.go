package oracle

import (
	"cmp"
	"context"
	"flag"
	"fmt"
	"hash/fnv"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/sparql2dl/sparql2dl"
	"github.com/sparql2dl/sparql2dl/rdf"
)

var (
	cases     = flag.Int("cases", 20, "how many random cases each property test tries")
	firstSeed = flag.Int("seed", 1, "the seed of the first case")
)

const (
	namespace = "http://example.org/"
	prologue  = "PREFIX : <" + namespace + ">\n"
)

// An outcome is what one random case came to.
type outcome struct {
	input   string // enough to repeat it by hand
	problem error
	telling bool // its answer was not trivial
}

// forSeeds tries a property, and reports its shortest failures. It also fails
// unless the given share of the cases, in percent, was telling.
func forSeeds(t *testing.T, leastTelling int, try func(seed int) outcome) {
	t.Helper()
	var failures []outcome
	telling := 0
	for seed := *firstSeed; seed < *firstSeed+*cases; seed++ {
		o := unlessTooLarge(seed, try)
		if o.problem != nil && !isKnownLimit(o.problem) {
			o.problem = fmt.Errorf("seed %d: %w", seed, o.problem)
			failures = append(failures, o)
		}
		if o.telling {
			telling++
		}
	}
	t.Logf("%d cases, %d telling, %d failed", *cases, telling, len(failures))
	length := func(o outcome) int { first, _, _ := strings.Cut(o.input, "\n\n"); return len(first) }
	slices.SortStableFunc(failures, func(a, b outcome) int { return cmp.Compare(length(a), length(b)) })
	for _, o := range failures[:min(len(failures), 3)] {
		t.Errorf("%s%v", o.input, o.problem)
	}
	if *cases >= 100 && 100*telling < leastTelling**cases {
		t.Errorf("only %d of %d cases were telling", telling, *cases)
	}
}

// isKnownLimit recognises the one kind of safe rule that is refused.
func isKnownLimit(err error) bool {
	return strings.Contains(err.Error(), "needs a value that comes from the rule's own recursion")
}

func unlessTooLarge(seed int, try func(seed int) outcome) outcome {
	defer func() {
		if cause := recover(); cause != nil && cause != (tooLarge{}) {
			panic(fmt.Sprint("seed ", seed, ": ", cause))
		}
	}()
	return try(seed)
}

func (g graph) String() (text string) {
	for _, t := range g {
		text += strings.Join(t[:], " ") + " . "
	}
	return text
}

// String returns d as TriG.
func (d dataset) String() (text string) {
	for _, name := range slices.Sorted(maps.Keys(d)) {
		text += name + " { " + d[name].String() + "}\n"
	}
	return text
}

func text(name, content string) []sparql2dl.Source {
	return []sparql2dl.Source{sparql2dl.Text(name, prologue+content)}
}

// A compiler makes the program under test.
type compiler func(sparql2dl.Options) (*sparql2dl.Program, error)

func compiling(query string) compiler {
	return func(opts sparql2dl.Options) (*sparql2dl.Program, error) {
		return sparql2dl.Compile(context.Background(), text("query.rq", query)[0], opts)
	}
}

// An answer is the rows or quads of a result. That of ASK has an empty row or none.
type answer [][]term

// checkEveryWay runs a program with and without the rewrites, and from its text.
func checkEveryWay(compile compiler, opts sparql2dl.Options, want answer, ordered bool) error {
	check := func(way string, p *sparql2dl.Program, err error) error {
		got, err := run(p, err)
		if err != nil {
			return fmt.Errorf("%s: %w", way, err)
		}
		if got, want := got.canonical(ordered), want.canonical(ordered); !slices.Equal(got, want) {
			return fmt.Errorf("%s:\n got %.600s\nwant %.600s", way, strings.Join(got, " | "), strings.Join(want, " | "))
		}
		return nil
	}
	opts.Threads, opts.NoOptimize = 1, true
	p, err := compile(opts)
	if err := check("not optimised", p, err); err != nil {
		return err
	}
	opts.NoOptimize = false
	p, err = compile(opts)
	if err := check("optimised", p, err); err != nil {
		return err
	}
	for _, optimized := range []bool{false, true} {
		printed, err := p.Export(context.Background(), sparql2dl.ExportOptions{Optimized: optimized})
		if err != nil {
			return err
		}
		reread, err := sparql2dl.ParseProgram(context.Background(), sparql2dl.Text("printed.hex", printed),
			sparql2dl.Options{Data: opts.Data, Rules: opts.Rules, Threads: 1})
		if err := check(fmt.Sprintf("printed (optimised: %t)", optimized), reread, err); err != nil {
			return err
		}
	}
	return nil
}

func run(p *sparql2dl.Program, err error) (answer, error) {
	if err != nil {
		return nil, err
	}
	result, err := p.Run(context.Background())
	if err != nil {
		return nil, err
	}
	var got answer
	if result.Boolean() {
		got = answer{{"true"}}
	}
	for row := range result.Rows() {
		got = append(got, termsOf(row...))
	}
	for q := range result.Quads() {
		got = append(got, termsOf(q.Subject, q.Predicate, q.Object, q.Graph))
	}
	return got, nil
}

func termsOf(row ...rdf.Term) []term {
	terms := make([]term, len(row))
	for i, t := range row {
		switch t.Kind() {
		case rdf.KindIRI:
			terms[i] = ":" + strings.TrimPrefix(t.Value(), namespace)
		case rdf.KindBlank:
			terms[i] = "_:" + t.Value()
		case rdf.KindTriple:
			parts := termsOf(t.Triple())
			terms[i] = tripleTerm(parts[0], parts[1], parts[2])
		case rdf.KindLiteral:
			terms[i] = t.Value()
		}
	}
	return terms
}

// canonical returns the rows as text, with each blank node named after the
// rows that it is in, so that its label does not matter.
func (a answer) canonical(ordered bool) []string {
	labels := map[term]uint32{}
	spell := func(row []term) string {
		row = slices.Clone(row)
		for i, t := range row {
			if isBlank(t) {
				row[i] = fmt.Sprintf("_:%x", labels[t])
			}
			row[i] = cmp.Or(row[i], "-")
		}
		return strings.Join(row, " ")
	}
	for range 2 {
		refined := map[term]uint32{}
		for _, row := range a {
			for i, t := range row {
				if isBlank(t) {
					hash := fnv.New32a()
					_, _ = fmt.Fprint(hash, i, spell(row))
					refined[t] += hash.Sum32()
				}
			}
		}
		labels = refined
	}
	lines := make([]string, len(a))
	for i, row := range a {
		lines[i] = spell(row)
	}
	if !ordered {
		slices.Sort(lines)
	}
	return lines
}
