package solver_test

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/analysis"
	"github.com/sparql2dl/sparql2dl/datalog/hex"
	"github.com/sparql2dl/sparql2dl/internal/data/native"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/internal/engine/bundled"
	"github.com/sparql2dl/sparql2dl/internal/testing/datalogtest"
	"github.com/sparql2dl/sparql2dl/internal/testing/testenv"
	"github.com/sparql2dl/sparql2dl/solver"
)

// These tests hold the solver against other engines, which get all programs in
// one file. Either side lists a fact of program 7 as true(7,p(0,2)) or
// undefined(7,p(0,2)), with each constant's ID as its name.

const (
	peerPrograms = 150
	peerFeatures = datalogtest.Negation | datalogtest.Wildcards | datalogtest.Nulls | datalogtest.Comparisons | datalogtest.Triples
)

// prologPrelude calls holds/1 with ground goals only. Given open ones,
// SWI-Prolog 9.0 gives answers that change with the order of the rules.
const prologPrelude = `:- style_check(-singleton), style_check(-discontiguous), style_check(-no_effect).
:- table holds/1, possible/1.
instances(Goal, Facts) :- findall(Goal, possible(Goal), Facts).
some(Goal) :- instances(Goal, Facts), member(Goal, Facts), holds(Goal).
none(Goal) :- instances(Goal, Facts), all_fail(Facts).
all_fail([]).
all_fail([Fact|Facts]) :- tnot(holds(Fact)), all_fail(Facts).
main :- forall((listed(N, Goal, Fact), call_delays(some(Goal), Delays)),
	(Delays == true -> format("true(~w,~w)~n", [N, Fact]) ; format("undefined(~w,~w)~n", [N, Fact]))).
`

func TestWellFoundedModelAgainstSWIProlog(t *testing.T) {
	swipl := testenv.Peer(t, "swipl")
	trials := newTrials(peerFeatures, 0)
	text := prologPrelude
	for _, c := range trials {
		text += c.prolog()
	}
	theirs := askPeer(t, text, swipl, "-q", "-g", "main", "-t", "halt")
	partial, disputed := 0, 0
	for _, c := range trials {
		model, want := c.solve(t), theirs[c.number]
		got := append(c.facts("true", c.rowsOf(model.True)), c.facts("undefined", c.rowsOf(model.Undefined))...)
		if surplus := missingFrom(got, want); len(surplus) > 0 && !slices.ContainsFunc(surplus, isTrueFact) {
			disputed++
			want = c.arbitrate(t, want)
		}
		c.compare(t, got, want)
		if !model.Total {
			partial++
		}
	}
	t.Logf("%d programs have undefined facts; SWI-Prolog leaves too much undefined in %d", partial, disputed)
	if partial < peerPrograms/3 || disputed > peerPrograms/30 {
		t.Error("the comparison shows too little")
	}
}

// arbitrate returns the naive evaluator's facts, after checking that they only
// settle what the peer left undefined. SWI-Prolog 9.0 does not always finish
// simplifying its answers: it can leave p undefined although the only rule for
// p negates a fact.
func (c *trial) arbitrate(t *testing.T, theirs []string) []string {
	t.Helper()
	model, err := datalogtest.Naive(c.Program)
	if err != nil {
		t.Fatal(err)
	}
	possible := c.facts("undefined", model.Undefined)
	for _, fact := range missingFrom(theirs, c.facts("true", model.True)) {
		possible = append(possible, "undefined"+strings.TrimPrefix(fact, "true"))
	}
	if denied := missingFrom(theirs, possible); len(denied) > 0 {
		t.Errorf("%s\nthe peer holds these false: %v", hex.Print(c.Program, hex.Options{}), denied)
	}
	return append(c.facts("true", model.True), c.facts("undefined", model.Undefined)...)
}

func isTrueFact(fact string) bool { return strings.HasPrefix(fact, "true") }

// missingFrom returns the facts that are not in list.
func missingFrom(list, facts []string) []string {
	return slices.DeleteFunc(slices.Clone(facts), func(fact string) bool { return slices.Contains(list, fact) })
}

// An answer set of the file switches on at most one program. The others claim
// all facts, so what holds throughout is what holds in each answer set of its
// own program, and unsolved(N) does if program N has none.
func TestCautiousAnswersAgainstClingo(t *testing.T) {
	clingo := testenv.Peer(t, "clingo")
	trials := newTrials(peerFeatures|datalogtest.Constraints, datalogtest.Stable)
	solved, searched := 0, 0
	for batch := range slices.Chunk(trials, 10) {
		text := "{ on(N) : trial(N) } 1. unsolved(N,0) :- trial(N), not on(N). #show unsolved/2. #show true/2.\n"
		for _, c := range batch {
			text += c.asp()
		}
		theirs := askPeer(t, text, clingo, "--enum-mode=cautious", "--quiet=1", "-V0", "-W", "none")
		for _, c := range batch {
			model, unsolved := c.solve(t), slices.Contains(theirs[c.number], fmt.Sprintf("unsolved(%d,0)", c.number))
			if unsolved != (model == nil) {
				t.Fatalf("the program lacks an answer set for clingo: %t, for the solver: %t\n%s", unsolved, !unsolved, hex.Print(c.Program, hex.Options{}))
			}
			if model != nil {
				c.compare(t, c.facts("true", c.rowsOf(model.True)), theirs[c.number])
				if solved++; !model.Total {
					searched++
				}
			}
		}
	}
	if solved > peerPrograms*9/10 || searched < peerPrograms/4 {
		t.Errorf("%d programs have an answer set, and %d of those need a search", solved, searched)
	}
}

// askPeer runs a peer on text, and returns the facts that it prints by program.
func askPeer(t *testing.T, text, command string, args ...string) map[int][]string {
	t.Helper()
	facts := map[int][]string{}
	for _, fact := range datalogtest.RunPeer(t, text, command, args...) {
		if _, rest, ok := strings.Cut(fact, "("); ok {
			number, err := strconv.Atoi(rest[:strings.Index(rest, ",")])
			if err != nil {
				t.Fatalf("%s printed %q", command, fact)
			}
			facts[number] = append(facts[number], fact)
		}
	}
	return facts
}

// A trial is one random program.
type trial struct {
	*datalog.Program
	number int
	terms  *store.Dictionary
	heads  []datalog.Atom // one for each predicate, with a variable in each place
}

func newTrials(optional, always datalogtest.Features) []*trial {
	trials := make([]*trial, peerPrograms)
	for i := range trials {
		features := optional.Some(uint64(i)) | always | datalogtest.NegationInRecursion
		c := &trial{Program: datalogtest.Random(uint64(i), features), number: i, terms: store.NewDictionary()}
		for _, r := range c.Rules {
			if !r.IsConstraint() && !slices.ContainsFunc(c.heads, func(a datalog.Atom) bool { return a.Predicate == r.Head.Predicate }) {
				head := datalog.Atom{Predicate: r.Head.Predicate}
				for column := range r.Head.Args {
					head.Args = append(head.Args, datalog.Var(fmt.Sprint("X", column)))
				}
				c.heads = append(c.heads, head)
			}
		}
		trials[i] = c
	}
	return trials
}

// solve returns nil if there is no answer set.
func (c *trial) solve(t *testing.T) *native.Model {
	t.Helper()
	model, err := bundled.Solve(t.Context(), c.Program, native.Config{Terms: c.terms, Threads: 1})
	if err != nil && !errors.Is(err, solver.ErrNoAnswerSet) {
		t.Fatalf("%v\n%s", err, hex.Print(c.Program, hex.Options{}))
	}
	return model
}

func (c *trial) rowsOf(table func(string) *store.Table) func(string) []datalogtest.Row {
	return func(predicate string) []datalogtest.Row {
		rows := make([]datalogtest.Row, table(predicate).Len())
		for i := range rows {
			for _, id := range table(predicate).Row(i) {
				rows[i] = append(rows[i], c.terms.Term(id))
			}
		}
		return rows
	}
}

func (c *trial) facts(truth string, rows func(string) []datalogtest.Row) []string {
	var facts []string
	for _, head := range c.heads {
		for _, row := range rows(head.Predicate) {
			fact := datalog.Atom{Predicate: head.Predicate}
			for _, value := range row {
				fact.Args = append(fact.Args, datalog.Const(value))
			}
			facts = append(facts, fmt.Sprintf("%s(%d,%s)", truth, c.number, c.fact(fact)))
		}
	}
	return facts
}

func (c *trial) compare(t *testing.T, got, want []string) {
	t.Helper()
	if missing, extra := missingFrom(got, want), missingFrom(want, got); len(missing)+len(extra) > 0 || len(got) != len(want) {
		t.Errorf("%s\n%d facts, want %d\nmissing: %v\nextra: %v", hex.Print(c.Program, hex.Options{}), len(got), len(want), missing, extra)
	}
}

func (c *trial) term(t datalog.Term) string {
	if t.IsVariable() {
		return t.Variable
	}
	return fmt.Sprint(c.terms.Intern(t.Value))
}

func (c *trial) fact(a datalog.Atom) string {
	if len(a.Args) == 0 {
		return a.Predicate
	}
	args := make([]string, len(a.Args))
	for i, t := range a.Args {
		args[i] = c.term(t)
	}
	return a.Predicate + "(" + strings.Join(args, ",") + ")"
}

// A dialect is how a peer writes rules: a format for the atom in each role.
type dialect struct {
	head, positive, negative string
	first, differs           string // the first literal of each body, and !=
}

// rule spells r with its literals in an order that Prolog can run.
func (c *trial) rule(r datalog.Rule, d dialect) string {
	body := []string{d.first}
	order, _ := analysis.Schedule(r.Body, r.GlobalVariables(), nil)
	for _, i := range order {
		switch l := r.Body[i].(type) {
		case datalog.Atom:
			body = append(body, c.atom(d.positive, l))
		case datalog.Negation:
			body = append(body, c.atom(d.negative, l.Atom))
		case datalog.Comparison:
			operator := " = "
			if l.Differ {
				operator = d.differs
			}
			body = append(body, c.term(l.Left)+operator+c.term(l.Right))
		}
	}
	head := ""
	if !r.IsConstraint() {
		head = c.atom(d.head, r.Head)
	}
	return head + " :- " + strings.Join(body, ", ") + ".\n"
}

// atom puts a for the @ in format, with a predicate that no other trial has.
func (c *trial) atom(format string, a datalog.Atom) string {
	return strings.Replace(format, "@", fmt.Sprintf("t%d_%s", c.number, c.fact(a)), 1)
}

// Both peers also get the rules without their negations. What those derive is
// "possible", and bounds the facts worth asking about.

func (c *trial) prolog() string {
	var text strings.Builder
	for _, r := range c.Rules {
		text.WriteString(c.rule(r, dialect{"holds(@)", "some(@)", "none(@)", "true", ` \== `}))
		text.WriteString(c.rule(r, dialect{"possible(@)", "possible(@)", "true", "true", ` \== `}))
	}
	for _, head := range c.heads {
		fmt.Fprintf(&text, "listed(%d, %s, %s).\n", c.number, c.atom("@", head), c.fact(head))
	}
	return text.String()
}

func (c *trial) asp() string {
	var text strings.Builder
	on := fmt.Sprintf("on(%d)", c.number)
	fmt.Fprintf(&text, "trial(%d).\n", c.number)
	for _, r := range c.Rules {
		text.WriteString(c.rule(r, dialect{"@", "@", "not @", on, " != "}))
		if !r.IsConstraint() {
			text.WriteString(c.rule(r, dialect{"possible_@", "possible_@", "#true", "#true", " != "}))
		}
	}
	for _, head := range c.heads {
		for _, body := range []string{"@", "possible_@, not " + on} {
			fmt.Fprintf(&text, "true(%d,%s) :- %s.\n", c.number, c.fact(head), c.atom(body, head))
		}
	}
	return text.String()
}
