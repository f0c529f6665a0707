package why_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"github.com/sparql2dl/sparql2dl/internal/engine"
	"github.com/sparql2dl/sparql2dl/internal/engine/resolve"
	"github.com/sparql2dl/sparql2dl/internal/explain/inquiry"
	"github.com/sparql2dl/sparql2dl/internal/explain/why"
	"github.com/sparql2dl/sparql2dl/internal/serve/served"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/translate"
)

// chain returns so many links from :n0 on, one a line.
func chain(links int) string {
	var data strings.Builder
	for i := range links {
		fmt.Fprintf(&data, ":n%d :next :n%d .\n", i, i+1)
	}
	return data.String()
}

const spreading = ":n0 a :Wet . CONSTRUCT { ?y a :Wet } WHERE { ?x a :Wet ; :next ?y }"

func TestDeepProofNeedsNoDeepStackOrIndentation(t *testing.T) {
	const depth = 5_000
	defer debug.SetMaxStack(debug.SetMaxStack(256 << 10))
	e := explain(t, "", chain(depth)+spreading, fmt.Sprintf(":n%d a :Wet", depth))
	if len(e.Steps) != 2*depth+1 || e.Steps[0].Height != depth {
		t.Fatalf("%d steps of height %d", len(e.Steps), e.Steps[0].Height)
	}
	if last := e.Steps[len(e.Steps)-1]; last.At.Line != 2 {
		t.Errorf("%v is on line %d, want 2", last.Triple, last.At.Line)
	}
	for _, format := range []string{"text", "json", "dot"} {
		var out bytes.Buffer
		if err := e.Write(&out, format); err != nil {
			t.Fatal(err)
		}
		for line := range bytes.Lines(out.Bytes()) {
			if len(line) > 150 {
				t.Fatalf("%s has a line of %d bytes", format, len(line))
			}
		}
	}
}

func TestLongPathIsExpandedInOrder(t *testing.T) {
	const length = 3_000
	defer debug.SetMaxStack(debug.SetMaxStack(256 << 10))
	for _, pattern := range []string{":n0 :next+ :end", "?x :next+ :end", "?x :next* ?y . ?y :is :last"} {
		data := chain(length) + fmt.Sprintf(":n%d :next :end . :end :is :last . :n0 :is :first .", length)
		e := explain(t, "", data+"CONSTRUCT { ?x a :Source } WHERE { ?x :is :first . "+pattern+" }", ":n0 a :Source")
		for i, p := range e.Steps[0].Premises[1:][:length+1] {
			if want := rdf.IRI(fmt.Sprint("http://example.org/n", i)); p.Triple.Subject != want {
				t.Fatalf("%s: step %d is %v", pattern, i, p.Triple)
			}
		}
	}
}

func TestSharedSubproofsKeepTheTextSmall(t *testing.T) {
	const depth = 60 // as a tree, the proof has 2^60 leaves
	data := chain(depth) + ":n0 a :Wet, :Cold . CONSTRUCT { ?y a :Wet, :Cold } WHERE { ?x a :Wet, :Cold ; :next ?y }"
	var out strings.Builder
	if err := explain(t, "", data, fmt.Sprintf(":n%d a :Wet", depth)).Write(&out, "text"); err != nil {
		t.Fatal(err)
	}
	if steps := strings.Count(out.String(), "by rule"); steps != 2*depth-1 {
		t.Errorf("%d steps are printed, want %d", steps, 2*depth-1)
	}
}

func TestDoublingRuleGivesLogarithmicHeight(t *testing.T) {
	data := chain(64) + "CONSTRUCT { ?x :next ?z } WHERE { ?x :next ?y . ?y :next ?z }"
	for end, want := range map[int]int{1: 0, 2: 1, 32: 5, 33: 6, 64: 6} {
		if got := explain(t, "", data, fmt.Sprint(":n0 :next :n", end)).Steps[0].Height; got != want {
			t.Errorf("%d links take a height of %d, want %d", end, got, want)
		}
	}
}

func materialized(t *testing.T, regime, data string) []rdf.Quad {
	t.Helper()
	program, err := newJob(t, regime, data).Compile(context.Background(), engine.Dataset(translate.AllTriples))
	if err != nil {
		t.Fatal(err)
	}
	result, err := program.Run(context.Background())
	if err != nil {
		t.Fatalf("%v\n%s", err, data)
	}
	return slices.Collect(result.Quads())
}

func TestBlankNodesHaveTheLabelsOfMaterialize(t *testing.T) {
	const data = `:z :holds [ :size 1 ], _:shared . _:shared :size 2 .
		_:graph { _:shared :size 3 . [] :size 4 } :g { [] :size 5 . CONSTRUCT { [] :copies ?n } WHERE { ?x :size ?n } }
		CONSTRUCT { ?x :tag [ :reads ?n ] } WHERE { ?x :size ?n }
		CONSTRUCT { ?x :seal ?b } WHERE { ?x :size 1 BIND (BNODE() AS ?b) }`
	for _, q := range materialized(t, "", data) {
		if e := explain(t, "", data, spell(q)); e.Verdict != why.True || len(e.Steps) == 0 || e.Steps[0].Triple.Quad != q {
			t.Errorf("%s is %s, by %v", spell(q), e.Verdict, e.Steps)
		}
	}
}

func TestProofSeesTheSolversRandomValues(t *testing.T) {
	const data = `:a :size 1 . CONSTRUCT { ?x :token ?t } WHERE { ?x :size 1 BIND (CONCAT(STRUUID(), STR(NOW())) AS ?t) }
		CONSTRUCT { ?x a :Marked } WHERE { ?x :token [] }`
	if e := explain(t, "", data, ":a a :Marked"); len(e.Steps) != 3 {
		t.Errorf("the proof is %v", e.Steps)
	}
}

func TestCancelledSearchIsAnError(t *testing.T) {
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	if _, err := inquiry.Why(ctx, newJob(t, "", chain(3)+spreading), ":n3 a :Wet", ""); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func BenchmarkDeepProof(b *testing.B) {
	const depth = 100_000
	data := chain(depth) + spreading
	b.ReportAllocs()
	for b.Loop() {
		if err := explain(b, "", data, fmt.Sprintf(":n%d a :Wet", depth)).Write(io.Discard, "text"); err != nil {
			b.Fatal(err)
		}
	}
}

func TestWhyOnALoadedDatasetWithARequestsRules(t *testing.T) {
	ctx := context.Background()
	loaded, err := served.Load(ctx, engine.Config{Inputs: resolve.Inputs{Data: []resolve.Input{{Name: "data.ttl", Text: prologue + chain(2), InText: true}}}})
	if err != nil {
		t.Fatal(err)
	}
	e, err := loaded.Sealed().Begin(served.Request{Rules: []resolve.Input{{Name: "rules.ttl", Text: prologue + spreading, InText: true}}})
	if err != nil {
		t.Fatal(err)
	}
	explained, err := inquiry.Why(ctx, e.Job, ":n1 a :Wet", "")
	if err != nil {
		t.Fatal(err)
	}
	var reasons []string
	for _, step := range explained.Steps {
		reasons = append(reasons, step.String())
	}
	if want := []string{"rule rules.ttl:2", "rules.ttl:2", "data.ttl:2"}; !slices.Equal(reasons, want) {
		t.Errorf("got %q, want %q", reasons, want)
	}
}
