package entailment_test

import (
	"fmt"
	"io"
	"os"
	"regexp"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/sparql2dl/sparql2dl"
	"github.com/sparql2dl/sparql2dl/internal/testing/testenv"
)

func sharedData(t testing.TB, regime sparql2dl.Entailment, folder string, files ...string) sparql2dl.Options {
	t.Helper()
	opts := sparql2dl.Options{Entailment: regime}
	for _, file := range files {
		opts.Data = append(opts.Data, sparql2dl.File(testenv.Shared(t, "data", folder, file)))
	}
	return opts
}

func TestLUBM(t *testing.T) {
	opts := sharedData(t, sparql2dl.OWLRL, "lubm", "lubm1.nt.gz", "univ-bench.owl")
	published := regexp.MustCompile(`under OWL 2 RL: (\d+)`)
	for number := 1; number <= 14; number++ {
		t.Run(fmt.Sprint(number), func(t *testing.T) {
			t.Parallel()
			query, err := os.ReadFile(testenv.Shared(t, "data", "lubm", "queries", fmt.Sprintf("q%02d.rq", number)))
			if err != nil {
				t.Fatal(err)
			}
			rows, err := answer(t.Context(), string(query), opts)
			if want := string(published.FindSubmatch(query)[1]); err != nil || fmt.Sprint(len(rows)) != want {
				t.Errorf("got %d rows and the error %v, want %s rows", len(rows), err, want)
			}
		})
	}
}

func realData(t testing.TB) map[string]sparql2dl.Options {
	t.Helper()
	return map[string]sparql2dl.Options{
		"brick":      sharedData(t, sparql2dl.OWLRL, "real", "brick-1.1.nt.gz", "soda-hall.nt.gz"),
		"schema.org": sharedData(t, sparql2dl.RDFS, "real", "schema-org.nq.gz"),
	}
}

func TestRealDataEqualsGenericRules(t *testing.T) {
	for name, opts := range realData(t) {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			got := outcome(t, "", opts)
			if diff := cmp.Diff(outcome(t, "", generic(opts)), got); diff != "" || len(got) < 20_000 {
				t.Errorf("%d triples (-generic +specialised):\n%.2000s", len(got), diff)
			}
		})
	}
}

func BenchmarkMaterialize(b *testing.B) {
	for name, opts := range realData(b) {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				program, err := compile(b.Context(), "", opts)
				if err != nil {
					b.Fatal(err)
				}
				result, err := program.Run(b.Context())
				if err == nil {
					err = result.Write(io.Discard, sparql2dl.WriteOptions{Format: "nquads"})
				}
				if err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
