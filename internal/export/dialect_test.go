package export

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/rogpeppe/go-internal/txtar"

	"github.com/sparql2dl/sparql2dl/builtins"
	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/hex"
	"github.com/sparql2dl/sparql2dl/internal/data/native"
	"github.com/sparql2dl/sparql2dl/internal/data/order"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/internal/engine/bundled"
	"github.com/sparql2dl/sparql2dl/internal/testing/datalogtest"
	"github.com/sparql2dl/sparql2dl/internal/testing/dialecttest"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/solver"
	"github.com/sparql2dl/sparql2dl/source"
)

type engine struct {
	name   string
	export func(*datalog.Program) (string, error)
	run    func(testing.TB, string) ([][]rdf.Term, error)
}

var (
	clingo  = engine{"clingo", Clingo, dialecttest.Clingo}
	prolog  = engine{"Prolog", Prolog, dialecttest.Prolog}
	engines = []engine{clingo, prolog}
)

func parse(t testing.TB, text string) *datalog.Program {
	t.Helper()
	program, err := hex.Parse(&source.File{Name: "test.hex", Text: text}, "")
	if err != nil {
		t.Fatal(err)
	}
	return program
}

// solve returns the rows of p's output, as the solver and the built-ins give them.
func solve(t *testing.T, p *datalog.Program) ([][]rdf.Term, error) {
	t.Helper()
	out, atom := p.Output, namedOutput(p.Output)
	kept := atom.Args
	if out.Form == datalog.Ask || out.Distinct && !isOrdered(out) {
		kept = kept[:len(out.Columns)] // each answer set may have another fact for the same row
	}
	matching := *p
	matching.Rules = append(slices.Clone(p.Rules), datalog.Rule{Head: datalog.Atom{Predicate: "#out", Args: kept}, Body: []datalog.Literal{atom}})
	terms := store.NewDictionary()
	model, err := bundled.Solve(t.Context(), &matching, native.Config{Terms: terms, Externals: bundled.Externals(builtins.New(builtins.Options{})), Threads: 1})
	if _, violated := errors.AsType[*solver.ConstraintError](err); violated || errors.Is(err, solver.ErrNoAnswerSet) {
		return nil, dialecttest.ErrNoModel
	} else if err != nil {
		t.Fatal(err)
	}
	facts := model.True("#out")
	if out.Form == datalog.Ask {
		return [][]rdf.Term{{boolean(facts.Len() > 0).Value}}, nil
	}
	var cells []store.ID
	for i := range facts.Len() {
		cells = append(cells, facts.Row(i)...)
	}
	var keys []order.SortKey
	for _, key := range out.OrderBy {
		keys = append(keys, order.SortKey{Column: slices.Index(atom.Args, datalog.Var(key.Variable)), Descending: key.Descending})
	}
	order, err := order.Sort(t.Context(), terms, store.RowsOf(len(kept), facts.Len(), cells), keys, -1)
	var rows [][]rdf.Term
	for _, i := range order {
		var row []rdf.Term
		for _, id := range facts.Row(int(i))[:width(out)] {
			row = append(row, terms.Term(id))
		}
		if !out.Distinct || !slices.ContainsFunc(rows, func(r []rdf.Term) bool { return slices.Equal(r, row) }) {
			rows = append(rows, row)
		}
	}
	rows = rows[min(int(out.Offset), len(rows)):]
	if out.Limited {
		rows = rows[:min(int(out.Limit), len(rows))]
	}
	return rows, err
}

func width(out datalog.Output) int {
	return map[datalog.Form]int{datalog.Select: len(out.Columns), datalog.Ask: 1, datalog.Construct: len(out.Atom.Args)}[out.Form]
}

func lines(rows [][]rdf.Term, out datalog.Output) []string {
	var spelled []string
	for _, row := range rows {
		spelled = append(spelled, fmt.Sprintf("%q", row[:width(out)]))
	}
	if !isOrdered(out) {
		slices.Sort(spelled)
	}
	return spelled
}

// check runs an export of p, and compares its rows with the solver's.
func (e engine) check(t *testing.T, p *datalog.Program, exported string) {
	t.Helper()
	want, wantErr := solve(t, p)
	got, err := e.run(t, exported)
	if !errors.Is(err, wantErr) {
		t.Fatalf("%s: got the error %v, want %v, for\n%.6000s", e.name, err, wantErr, exported)
	}
	if p.Output.Form == datalog.Ask && p.Settings.Stable && err == nil && len(got) == 0 {
		got = [][]rdf.Term{{boolean(false).Value}}
	}
	if isOrdered(p.Output) && e.name == "clingo" {
		dialecttest.ByPosition(got)
	}
	if diff := cmp.Diff(lines(want, p.Output), lines(got, p.Output)); diff != "" {
		t.Fatalf("%s: -solver +export\n%s\nfor\n%s\n%.6000s", e.name, diff, hex.Print(p, hex.Options{}), exported)
	}
}

func (e engine) checkAccepted(t *testing.T, text string) {
	t.Helper()
	program := parse(t, text)
	exported, err := e.export(program)
	if err != nil {
		t.Fatal(err)
	}
	e.check(t, program, exported)
}

func TestExportsGiveTheSolversRows(t *testing.T) {
	archive, err := txtar.ParseFile("testdata/accepted.txtar")
	if err != nil {
		t.Fatal(err)
	}
	for _, file := range archive.Files[1:] {
		t.Run(file.Name, func(t *testing.T) {
			t.Parallel()
			for _, e := range engines {
				e.checkAccepted(t, string(archive.Files[0].Data)+string(file.Data))
			}
		})
	}
}

const game = `
move(a, b). move(b, a). move(b, c). move(c, d). move(e, f). move(f, e). move(g, e). move(g, f).
wins(X) :- move(X, Y), not wins(Y).
`

func TestWellFoundedInProlog(t *testing.T) {
	prolog.checkAccepted(t, game+`
r(X, won, 0)  :- wins(X).
r(X, lost, 0) :- move(_, X), not wins(X).
r(X, open, N) :- move(X, _), not true wins(X), &count[{wins(_)}](N).
r(X, asked, 0) :- possible wins(X), move(X, e).
r(none, none, 0) :- not wins(_).
#select ?x ?how ?n from r(X, How, N).`)
}

func TestCautiousAnswersInClingo(t *testing.T) {
	clingo.checkAccepted(t, game+`
#set semantics = stable.
r(X) :- wins(X).
r(either) :- wins(e).
r(either) :- wins(f).
#select ?x from r(X).`)
}

func TestRandomPrograms(t *testing.T) { checkRandomPrograms(t, 10) }

func checkRandomPrograms(t *testing.T, seeds uint64) {
	for _, e := range engines {
		t.Run(e.name, func(t *testing.T) {
			t.Parallel()
			features := datalogtest.All &^ datalogtest.Externals
			if e.name == "clingo" {
				features |= datalogtest.Stable
			}
			var accepted uint64
			for seed := range seeds {
				program := datalogtest.Random(seed, features.Some(seed)|datalogtest.Output)
				exported, err := e.export(program)
				if err == nil {
					accepted++
					t.Run(fmt.Sprint(seed), func(t *testing.T) { e.check(t, program, exported) })
				} else if !strings.Contains(err.Error(), "cannot be exported") {
					t.Fatalf("seed %d: %v", seed, err)
				}
			}
			if accepted < seeds/2 {
				t.Errorf("only %d of %d programs were accepted", accepted, seeds)
			}
		})
	}
}

func numbers(count int, format string) string {
	var text strings.Builder
	for i := range count {
		fmt.Fprintf(&text, "n("+format+"). ", i)
	}
	return text.String()
}

func TestComparisonGrowsWithTheDataNotItsSquare(t *testing.T) {
	exported, err := Clingo(parse(t, numbers(2000, "%d")+"r(X) :- n(X), n(Y), &test[X < Y]. #ask r(_)."))
	if count := strings.Count(exported, ")."); err != nil || count > 3*2000 {
		t.Errorf("%d clauses, %v", count, err)
	}
}

func TestRefusals(t *testing.T) {
	const counted = "r(V) :- &count[{n(_)}](N), "
	for _, c := range []struct {
		engine        engine
		text, refused string
	}{
		{clingo, "r(X) :- n(X), not r(X).", "recursion through negation under the well-founded semantics"},
		{prolog, "r(X) :- n(X), not r(X). #set semantics = stable.", "recursion through negation under the stable semantics"},
		{clingo, "r(X) :- n(X), not r(X). #set semantics = stable.", "a query with duplicates or an order over several answer sets"},
		{clingo, "r(V) :- &sum[{X : n(X)}](V).", "the aggregate SUM"},
		{prolog, "r(V) :- &group_concat_distinct[{X : n(X)}](V).", "the aggregate GROUP_CONCAT"},
		{clingo, "r(X) :- n(X), &test[X > rand()].", "the function RAND"},
		{prolog, "r(X) :- n(X), &test[<urn:plugin>(X)].", "the function <urn:plugin>"},
		{clingo, `r(S) :- &rdf["a.ttl"](S, _, _).`, "the external atom &rdf"},
		{clingo, counted + "V = N + 1.", "+ on the result of COUNT"},
		{prolog, counted + "V = str(N).", "STR on the result of COUNT"},
		{clingo, "r(X + 1) :- r(X). r(0).", "recursion through a computed value"},
		{clingo, "r(X) :- n(X), n(Y), &test[X < Y]." + numbers(600, "%de0"), "< on more than 250000 combinations of terms"},
	} {
		_, err := c.engine.export(parse(t, "n(1). #select from r(_).\n"+c.text))
		want := "test.hex:2:1: " + c.refused + " cannot be exported to " + c.engine.name
		if got, _, _ := strings.Cut(fmt.Sprint(err), "\n"); got != want {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
}
