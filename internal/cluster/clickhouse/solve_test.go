//go:build conformance

package clickhouse

import (
	"errors"
	"flag"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/hex"
	"github.com/sparql2dl/sparql2dl/internal/cluster"
	"github.com/sparql2dl/sparql2dl/internal/cluster/algebra"
	"github.com/sparql2dl/sparql2dl/internal/data/native"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/internal/engine/bundled"
	"github.com/sparql2dl/sparql2dl/internal/testing/clustertest"
	"github.com/sparql2dl/sparql2dl/internal/testing/datalogtest"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/solver"
)

var (
	firstSeed = flag.Uint64("seed", 0, "the first random program")
	programs  = flag.Uint64("programs", 48, "the number of random programs")
)

func addressOf(t *testing.T, url string) cluster.Address {
	address, err := cluster.Parse(url)
	if err != nil {
		t.Fatal(err)
	}
	return address
}

// asIfLarge makes a few rows take the paths of many: shuffles, ranges, batches and the dictionary's table.
func asIfLarge(t *tuning) {
	t.Tuning, t.cacheBytes, t.batchCells = algebra.Tuning{BroadcastRows: 1, PassRows: 5}, 300, 4
}

func asItIs(*tuning) {}

func TestAgreesWithTheBundledSolver(t *testing.T) {
	address := addressOf(t, clustertest.URL(t))
	sessions := []*Session{openSession(t, address, asIfLarge), openSession(t, address, asItIs)}
	for seed := *firstSeed; seed < *firstSeed+*programs; seed++ {
		features := datalogtest.All.Some(seed)
		if seed%4 < 2 {
			features |= datalogtest.NegationInRecursion
		}
		program := datalogtest.Random(seed, features)
		if fault := disagreement(t, sessions[seed%2], program, Config{Stats: seed%3 == 0}); fault != "" {
			t.Fatalf("seed %d:\n%s\n%s", seed, hex.Print(program, hex.Options{}), fault)
		}
	}
}

// disagreement says how the cluster's model or error differs from the bundled solver's.
func disagreement(t *testing.T, s *Session, program *datalog.Program, config Config) string {
	terms := store.NewDictionary()
	want, wantErr := bundled.Solve(t.Context(), program, native.Config{Terms: terms, Externals: s.inputs.Externals, Threads: 1})
	got, err := s.Solve(t.Context(), program, config)
	if _, violated := errors.AsType[*solver.ConstraintError](wantErr); violated {
		return cmp.Diff(wantErr.Error(), fmt.Sprint(err))
	}
	if err != nil || wantErr != nil {
		return fmt.Sprintf("on the cluster: %v\nin the bundled solver: %v", err, wantErr)
	}
	defer got.Close()
	for _, head := range unguarded(program) {
		for undefined, facts := range map[bool]*store.Table{false: want.True(head.Predicate), true: want.Undefined(head.Predicate)} {
			rows, err := spelledFacts(t, got, head, undefined)
			if diff := cmp.Diff(spelledTable(terms, facts), rows); diff != "" || err != nil {
				return fmt.Sprintf("%s, undefined %t: %v\n%s", head.Predicate, undefined, err, diff)
			}
		}
	}
	return cmp.Diff(nil, s.Verify(t.Context()))
}

// unguarded returns a head of each predicate with no guard in its rules. A guard may be true for more than it must.
func unguarded(program *datalog.Program) (heads []datalog.Atom) {
	passed := map[string]bool{"": true}
	for _, r := range program.Rules {
		if slices.ContainsFunc(r.Body, func(l datalog.Literal) bool { _, is := l.(datalog.Guard); return is }) {
			passed[r.Head.Predicate] = true
		}
	}
	for _, r := range program.Rules {
		if !passed[r.Head.Predicate] {
			heads, passed[r.Head.Predicate] = append(heads, r.Head), true
		}
	}
	return heads
}

func spelledFacts(t *testing.T, m *Model, head datalog.Atom, undefined bool) (rows []string, err error) {
	query := Query{Atom: datalog.Atom{Predicate: head.Predicate}, Undefined: undefined}
	for column := range head.Args {
		query.Atom.Args, query.Columns = append(query.Atom.Args, datalog.Wildcard()), append(query.Columns, column)
	}
	err = m.Facts(query)(t.Context(), func(row []rdf.Term) error {
		rows = append(rows, fmt.Sprint(row))
		return nil
	})
	slices.Sort(rows)
	return rows, err
}

func spelledTable(terms *store.Dictionary, facts *store.Table) (rows []string) {
	for i := range facts.Len() {
		var row []rdf.Term
		for _, id := range facts.Row(i) {
			row = append(row, terms.Term(id))
		}
		rows = append(rows, fmt.Sprint(row))
	}
	slices.Sort(rows)
	return rows
}

func TestAggregatesOfGroupsLargerThanABatch(t *testing.T) {
	var text strings.Builder
	for i := range 45 {
		fmt.Fprintf(&text, "sale(%d, %d, %d).\n", i%2, i*7%13, i)
	}
	text.WriteString("sale(1, null, 99). shop(0). shop(1). shop(2).\n")
	for _, name := range strings.Fields("count count_distinct sum sum_distinct avg min max sample group_concat") {
		fmt.Fprintf(&text, "%[1]s_by(S, V) :- shop(S), &%[1]s[{P : sale(S, P, _)}](V).\n%[1]s_of(V) :- &%[1]s[{N, P : sale(_, P, N)}](V).\n", name)
	}
	text.WriteString(`
		top(S, R, V) :- shop(S), &slice[{P, N : sale(S, P, N)}, 1, 1, desc](R, V).
		prices(R, V) :- &slice_distinct[{N, P : sale(_, P, N)}, 2, 4, asc](R, V).`)
	s := openSession(t, addressOf(t, clustertest.URL(t)), asIfLarge)
	if fault := disagreement(t, s, parse(t, text.String()), Config{}); fault != "" {
		t.Error(fault)
	}
}

func TestACollisionInTheClusterIsAnError(t *testing.T) {
	s := openSession(t, addressOf(t, clustertest.URL(t)), func(tuning *tuning) { tuning.hash, tuning.cacheBytes = byLength, 1 })
	// The two never meet in the cache, and neither is printed: they only make a join succeed.
	if _, err := s.Solve(t.Context(), parse(t, `p("oak"). q("elm"). both :- p(X), q(X).`), Config{}); err != nil {
		t.Fatal(err)
	}
	if err := s.Verify(t.Context()); err == nil || !strings.Contains(err.Error(), `two terms have the same hash: "elm" and "oak"`) {
		t.Errorf("got %v", err)
	}
}

func TestLimits(t *testing.T) {
	s := openSession(t, addressOf(t, clustertest.URL(t)), func(tuning *tuning) { tuning.mostRounds = 8 })
	const endless = "n(0).\nn(Y) :- n(X), Y = X + 1."
	for _, c := range []struct {
		program  string
		maxFacts int64
		want     []string
	}{
		{endless, 5, []string{"test.hex:2:1: this rule keeps making new values", "more than 5 facts"}},
		{endless, 0, []string{"test.hex:2:1:", "stopped after 8 rounds", "latest values:\n    9", "&rounds=N"}},
		{"n(0). n(Y) :- n(X), X < 5, Y = X + 1.", 5, []string{"<nil>"}},
		{"a(1). a(2). b(X, Y) :- a(X), a(Y).", 3, []string{"more than 3 facts"}},
		{"g(k). v(k, 1).\nv(K, S) :- g(K), &sum[{X : v(K, X)}](T), S = T + 1.", 0, []string{"test.hex:2:1:", "does not settle", "8 rounds", "keep changing:\n    k"}},
		{"on :- &count[{on}](0).", 0, []string{"repeat every 2 rounds"}},
		{"#set semantics = ordered.\n[1] on :- &count[{on}](0).", 0, []string{"--semantics ordered cannot run on ClickHouse"}},
		{"#set semantics = ordered. q(1).\n[1] p(X) :- q(X), not p(X).", 0, []string{"test.hex:2:", "--semantics ordered cannot run on ClickHouse"}},
		{"#set semantics = ordered. q(1). p(1).\n[1] p(X) :- q(X), not p(X).", 0, []string{"<nil>"}},
	} {
		_, err := s.Solve(t.Context(), parse(t, c.program), Config{MaxFacts: c.maxFacts})
		for _, part := range c.want {
			if !strings.Contains(fmt.Sprint(err), part) {
				t.Errorf("%s\ngot %v\nwant %q", c.program, err, part)
			}
		}
	}
}

func TestAggregatesInRecursion(t *testing.T) {
	address := addressOf(t, clustertest.URL(t))
	sessions := []*Session{openSession(t, address, asIfLarge), openSession(t, address, asItIs)}
	for i, text := range []string{
		`road(a, b, 7). road(a, c, 1). road(c, b, 2). road(b, d, 1). road(d, a, 1). way(a, 0).
		 way(To, Sum) :- best(From, Km), road(From, To, More), Sum = Km + More.
		 best(Town, Km) :- way(Town, _), not &count[{way(Town, _)}](0), &min[{K : way(Town, K)}](Km).`,
		`in(axle, cart). in(wheel, axle). in(seat, cart). kg(wheel, 4). kg(seat, 4).
		 share(Whole, Part, Kg) :- in(Part, Whole), kg(Part, Kg).
		 kg(Whole, Kg) :- in(_, Whole), &sum[{K : share(Whole, _, K)}](Kg).
		 light(X) :- in(X, _), not heavy(X). heavy(X) :- kg(X, K), K > 4.`,
		`knows(a, c). knows(b, c). knows(c, d). knows(a, d). knows(d, e). comes(a). comes(b). torn :- not torn. comes(z) :- torn.
		 friend(X, Y) :- comes(X), knows(X, Y).
		 comes(Y) :- knows(_, Y), &count[{X : friend(X, Y)}](N), N >= 2.`,
		`seen(5). next(5, 3). next(5, 4). next(3, 1). next(4, 0).
		 seen(Y) :- &slice[{X, X : seen(X)}, 0, 3, desc](_, Top), next(Top, Y).`,
	} {
		for _, s := range sessions {
			if fault := disagreement(t, s, parse(t, text), Config{Stats: i%2 == 0}); fault != "" {
				t.Errorf("%s\n%s", text, fault)
			}
		}
	}
}

func TestARestartIsAnError(t *testing.T) {
	shards := clustertest.Start(t)
	s := openSession(t, addressOf(t, shards.URL), asItIs)
	shards.Restart()
	if err := s.Verify(t.Context()); err == nil || !strings.Contains(err.Error(), "was restarted during the run") {
		t.Errorf("got %v", err)
	}
}
