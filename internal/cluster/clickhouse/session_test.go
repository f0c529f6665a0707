package clickhouse

import (
	"context"
	"errors"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/sparql2dl/sparql2dl/builtins"
	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/hex"
	"github.com/sparql2dl/sparql2dl/internal/cluster"
	"github.com/sparql2dl/sparql2dl/internal/data/native"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/internal/engine/bundled"
	"github.com/sparql2dl/sparql2dl/internal/testing/clustertest"
	"github.com/sparql2dl/sparql2dl/internal/testing/datalogtest"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
)

func parse(t *testing.T, text string) *datalog.Program {
	t.Helper()
	program, err := hex.Parse(&source.File{Name: "test.hex", Text: text}, "")
	if err != nil {
		t.Fatal(err)
	}
	return program
}

// testInputs are the bundled atoms, and the oracle's for files and whatever else they lack.
func testInputs() Inputs {
	library := builtins.New(builtins.Options{})
	return Inputs{
		Externals: func(name string) (native.External, bool) {
			if external, ok := bundled.Externals(library)(name); ok {
				return external, true
			}
			external, ok := datalogtest.LookupExternal(name)
			return onTerms(external), ok
		},
		Quads: func(_ context.Context, _ string, yield func(rdf.Quad) error) (err error) {
			for _, q := range slices.Repeat(datalogtest.Quads(), 2) {
				err = errors.Join(err, yield(q))
			}
			return err
		},
	}
}

// onTerms is an atom of the oracle that takes no selection.
type onTerms datalogtest.External

func (external onTerms) Prepare(call datalog.External, terms *store.Dictionary) (native.Evaluator, error) {
	return func(_ context.Context, in *native.Arguments, emit func([]store.ID)) error {
		var arguments datalogtest.Arguments
		for _, id := range in.Values {
			arguments.Values = append(arguments.Values, terms.Term(id))
		}
		for _, row := range external(call, arguments) {
			var outputs []store.ID
			for _, t := range row {
				outputs = append(outputs, terms.Intern(t))
			}
			emit(outputs)
		}
		return nil
	}, nil
}

func openSession(t *testing.T, address cluster.Address, tune func(*tuning)) *Session {
	t.Helper()
	tuning := defaultTuning(address)
	tune(&tuning)
	s, err := open(t.Context(), address, testInputs(), tuning)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { s.Close() })
	return s
}

func TestTermsAndNamesNeverEnterSQL(t *testing.T) {
	r := clustertest.NewRecorder(t)
	s := openSession(t, r.Address, func(tuning *tuning) { tuning.cacheBytes = 1 })
	program := parse(t, `
		marked("o'mark`+"`"+`--", <http://mark.example/>).
		unmarked(Mark) :- &rdf["mark.ttl"](Mark, <http://example.org/p>, "mark"), not marked(Mark, _), Mark != "mark\\".`)
	if _, err := s.Solve(t.Context(), program, Config{}); err != nil {
		t.Fatal(err)
	}
	statements := strings.Join(slices.Concat(r.Take(0), r.Take(1)), "\n")
	if !strings.Contains(statements, "INSERT INTO run_terms FORMAT RowBinary") || !strings.Contains(statements, "NOT IN") {
		t.Fatalf("the program was not run:\n%s", statements)
	}
	if leak := regexp.MustCompile(`(?i).*(mark|example).*`).FindString(statements); leak != "" {
		t.Error(leak)
	}
}

func TestCheckRefusesByName(t *testing.T) {
	for text, want := range map[string]string{
		"#set semantics = stable. p.":                      "--semantics stable cannot run on ClickHouse",
		"f(\"a\").\np(S) :- f(F), &rdf[F](S, _, _).":       "test.hex:2:1: on ClickHouse, &rdf must name its files by constants",
		"p(X) :- q(X), &nowhere[X].":                       "there is no external atom &nowhere",
		"p(N) :- &count[{X : q(X)}, {X : q(X)}](N).":       "&count takes one selection",
		"p(N) :- q(X), &slice[{Y : q(Y)}, 0, 1](N, X, X).": "&slice gives a rank",
	} {
		if err := Check(parse(t, text), testInputs().Externals); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", text, err, want)
		}
	}
}

func byLength(key string) uint64 { return uint64(len(key)) }

func TestACollisionInTheCacheIsAnError(t *testing.T) {
	s := openSession(t, clustertest.NewRecorder(t).Address, func(tuning *tuning) { tuning.hash = byLength })
	_, err := s.Solve(t.Context(), parse(t, `p("oak"). p("elm").`), Config{})
	if err == nil || !strings.Contains(err.Error(), `two terms have the same hash: "elm" and "oak"`) {
		t.Errorf("got %v", err)
	}
}
