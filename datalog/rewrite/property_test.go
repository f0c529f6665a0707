package rewrite

import (
	"errors"
	"flag"
	"fmt"
	"maps"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/analysis"
	"github.com/sparql2dl/sparql2dl/internal/testing/datalogtest"
	"github.com/sparql2dl/sparql2dl/rdf"
)

var seeds = flag.Uint64("seeds", 30, "how many random programs each property test tries")

// passes has each pass of Optimize by name.
var passes = map[string]pass{
	"narrowOutput": narrowOutput, "lowerTests": lowerTests, "simplify": simplify, "dropEmpty": dropEmpty,
	"dropUnused": dropUnused, "dropImplied": dropImplied, "dropSubsumed": dropSubsumed,
	"inlineViews": inlineViews, "inlineSources": inlineSources, "inline": inline, "pushFilters": pushFilters,
	"dropColumns": dropColumns, "dropConstantColumns": dropConstantColumns,
	"tidy": tidy, "lineariseClosures": lineariseClosures, "bindFilteredEnds": bindFilteredEnds, "passDemand": passDemand,
	"unfoldAggregated": unfoldAggregated,
}

func TestRewritesKeepTheAnswerOfRandomPrograms(t *testing.T) {
	for name, features := range map[string]datalogtest.Features{
		"well-founded": datalogtest.All, "stratified": datalogtest.Stratified, "stable": datalogtest.All,
	} {
		t.Run(name, func(t *testing.T) {
			count, always := *seeds, datalogtest.Features(0)
			if name == "stable" { // the oracle is slow at these
				count, always = count/2, datalogtest.Stable|datalogtest.NegationInRecursion
			}
			for seed := range count {
				chosen := features.Some(seed) | always
				checkRewrites(t, seed, func() *datalog.Program { return datalogtest.Random(seed, chosen) })
			}
		})
	}
}

func TestRewritesKeepTheAnswerOfQueriesOverClosures(t *testing.T) {
	for seed := range 5 * *seeds {
		text := randomQuery(seed)
		checkRewrites(t, seed, func() *datalog.Program { return parse(t, text) })
	}
}

func TestRewritesKeepTheAnswerOfCyclesSolvedInSteps(t *testing.T) {
	for seed := range *seeds {
		for _, random := range []func(uint64) *datalog.Program{datalogtest.RandomSteps, datalogtest.RandomDefaults} {
			// With one predicate as its output, a program leaves the passes free to change the others.
			generate := func() *datalog.Program {
				p := random(seed)
				head := p.Rules[len(p.Rules)-1-int(seed%6)].Head
				p.Output = datalog.Output{Form: datalog.Select, Atom: datalog.Atom{Predicate: head.Predicate}}
				for i := range head.Args {
					p.Output.Columns = append(p.Output.Columns, fmt.Sprint("c", i))
					p.Output.Atom.Args = append(p.Output.Atom.Args, datalog.Var(fmt.Sprint("C", i)))
				}
				return p
			}
			if _, err := datalogtest.Naive(generate()); err == nil {
				checkRewrites(t, seed, generate)
			}
		}
	}
}

// checkRewrites holds Split, Optimize and each pass on its own against the oracle.
func checkRewrites(t *testing.T, seed uint64, generate func() *datalog.Program) {
	t.Helper()
	p := generate()
	var compared []string // all but the predicates with a guard, which may hold more than they must
	if model, err := datalogtest.Naive(p); err == nil {
		compared = model.Predicates
	}
	want := answerOf(p, compared)
	check := func(name string, before, after *datalog.Program) {
		t.Helper()
		fault := faultOf(after, compared, want)
		if aggregatesItself(after) && !aggregatesItself(before) {
			fault = "it made a cycle through a selection"
		}
		if fault != "" {
			t.Fatalf("seed %d: %s: %s\nbefore:\n%s\nafter:\n%s", seed, name, fault, show(before), show(after))
		}
	}
	split := Split(p)
	check("Split", p, split)
	optimized := Optimize(split)
	check("Optimize", split, optimized)
	if diff := cmp.Diff(undefinedTriples(split), undefinedTriples(optimized)); diff != "" {
		t.Fatalf("seed %d: undefined triples differ:\n%s\nbefore:\n%s\nafter:\n%s", seed, diff, show(split), show(optimized))
	}
	check("Optimize without Split", p, Optimize(p))
	free := newSurvey(split).after(forgetSettledParts, narrowOutput).Program
	for _, name := range slices.Sorted(maps.Keys(passes)) {
		if after := passes[name](newSurvey(free)); after != free {
			check(name, free, after)
		}
	}
	if show(p) != show(generate()) {
		t.Fatalf("seed %d: a rewrite changed its argument", seed)
	}
	if text := show(optimized); text != show(Optimize(Split(p))) {
		t.Fatalf("seed %d: two runs differ", seed)
	} else if again := show(parse(t, text)); again != text {
		t.Fatalf("seed %d: printed\n%s\nreads back as\n%s", seed, text, again)
	}
}

func aggregatesItself(p *datalog.Program) bool {
	return slices.ContainsFunc(analysis.Dependencies(p.Rules).Components(), func(c analysis.Component) bool { return c.ThroughSelection })
}

func faultOf(p *datalog.Program, compared []string, want map[string][]string) string {
	if err := errors.Join(analysis.CheckSafety(p), analysis.CheckStratified(p)); err != nil {
		return err.Error()
	}
	return cmp.Diff(want, answerOf(p, compared))
}

// answerOf returns the sorted rows that p prints, and those it leaves undefined.
func answerOf(p *datalog.Program, compared []string) map[string][]string {
	out := p.Output
	model, err := datalogtest.Naive(p)
	if err != nil {
		return map[string][]string{err.Error(): nil}
	}
	if out.Form != datalog.ShowAll {
		return map[string][]string{
			"true":      printedRows(model.True(out.Atom.Predicate), out),
			"undefined": printedRows(model.Undefined(out.Atom.Predicate), out),
		}
	}
	answer := map[string][]string{}
	for _, name := range compared {
		answer[name], answer[name+" undefined"] = spell(model.True(name)), spell(model.Undefined(name))
	}
	return answer
}

func printedRows(facts []datalogtest.Row, out datalog.Output) []string {
	width := len(out.Columns)
	if out.Form == datalog.Construct {
		width = len(out.Atom.Args)
	}
	var rows []datalogtest.Row
	for _, fact := range facts {
		if _, ok := unify(out.Atom.Args, constantsOf(fact)); ok {
			rows = append(rows, fact[:width])
		}
	}
	if out.Form == datalog.Select && !out.Distinct {
		return spell(rows)
	}
	return slices.Compact(spell(rows))
}

// undefinedTriples returns what the parts of p leave undefined.
func undefinedTriples(p *datalog.Program) []string {
	model, err := datalogtest.Naive(p)
	if err != nil {
		return nil
	}
	var triples []string
	for _, part := range p.Parts {
		for _, fact := range model.Undefined(part.Atom.Predicate) {
			s, _ := unify(part.Atom.Args, constantsOf(fact))
			triples = append(triples, fmt.Sprint(s.Atom(part.Of)))
		}
	}
	slices.Sort(triples)
	return slices.Compact(triples)
}

func constantsOf(row []rdf.Term) []datalog.Term {
	terms := make([]datalog.Term, len(row))
	for i, value := range row {
		terms[i] = datalog.Const(value)
	}
	return terms
}

func spell(rows []datalogtest.Row) []string {
	var lines []string
	for _, row := range rows {
		lines = append(lines, fmt.Sprint(row))
	}
	slices.Sort(lines)
	return lines
}
