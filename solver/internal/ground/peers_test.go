package ground

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/sparql2dl/sparql2dl/internal/testing/datalogtest"
	"github.com/sparql2dl/sparql2dl/internal/testing/testenv"
)

// runPeer returns the words that another engine prints for a file of text.
func runPeer(t *testing.T, text, command string, args ...string) map[string]bool {
	t.Helper()
	words := map[string]bool{}
	for _, word := range datalogtest.RunPeer(t, text, command, args...) {
		words[word] = true
	}
	return words
}

// writeRule spells a rule of the nth program of a file, whose atoms are a(n,…).
func writeRule(text *strings.Builder, n int, p *Program, r ruleID, first, not string) {
	if head := p.head(r); head != noHead {
		fmt.Fprintf(text, "a(%d,%d)", n, head)
	}
	text.WriteString(" :- " + first)
	for _, l := range p.body(r) {
		if atom := fmt.Sprintf("a(%d,%d)", n, l.atom()); l.positive() {
			text.WriteString(", " + atom)
		} else {
			fmt.Fprintf(text, ", "+not, atom)
		}
	}
	text.WriteString(".\n")
}

func randomPrograms(count, maxAtoms int) []*Program {
	programs := make([]*Program, count)
	for seed := range programs {
		programs[seed] = randomProgram(uint64(seed), maxAtoms)
	}
	return programs
}

func TestWellFoundedAgainstSWIProlog(t *testing.T) {
	swipl, programs := testenv.Peer(t, "swipl"), randomPrograms(200, 30)
	var text strings.Builder
	text.WriteString(`:- style_check(-discontiguous).
		:- table a/2.
		main :- forall((last_atom(N, Last), between(0, Last, A), call_delays(a(N, A), Delays)),
			(Delays == true -> format("true(~w,~w)~n", [N, A]) ; format("undefined(~w,~w)~n", [N, A]))).
	`)
	for n, p := range programs {
		fmt.Fprintf(&text, "last_atom(%d, %d).\n", n, p.atoms-1)
		for _, r := range p.definitions {
			writeRule(&text, n, p, r, "true", "tnot(%s)")
		}
	}
	printed := runPeer(t, text.String(), swipl, "-q", "-g", "main", "-t", "halt")
	disputed := 0
	for n, p := range programs {
		want := make([]Truth, p.atoms)
		for a, byDefinition := range alternatingFixpoint(p) {
			switch {
			case printed[fmt.Sprintf("true(%d,%d)", n, a)]:
				want[a] = True
			case printed[fmt.Sprintf("undefined(%d,%d)", n, a)]:
				// SWI-Prolog 9.0 does not always finish simplifying: it can leave an
				// atom undefined although its only rule negates a fact.
				if want[a] = byDefinition; byDefinition != Undefined {
					disputed++
				}
			}
		}
		if got := wellFounded(t, p); !slices.Equal(got, want) {
			t.Errorf("seed %d:\n%sgot  %v\nwant %v", n, p, got, want)
		}
	}
	if t.Logf("SWI-Prolog leaves %d atoms undefined that are not", disputed); disputed > len(programs)/20 {
		t.Error("the comparison shows too little")
	}
}

// An answer set of a file switches on at most one of its programs. The others
// claim all their atoms, so what holds throughout is what holds in each answer
// set of its own program, and off(n) does if program n has none.
func TestCautiousAgainstClingo(t *testing.T) {
	clingo := testenv.Peer(t, "clingo")
	for batch := range slices.Chunk(randomPrograms(150, 90), 10) {
		var text strings.Builder
		fmt.Fprintf(&text, "{ on(0..%d) } 1. #show off/1. #show holds/2. holds(N,A) :- a(N,A).\n", len(batch)-1)
		for n, p := range batch {
			fmt.Fprintf(&text, "off(%[1]d) :- not on(%[1]d). holds(%[1]d,0..%d) :- off(%[1]d).\n", n, p.atoms-1)
			for r := range p.ruleCount() {
				writeRule(&text, n, p, r, fmt.Sprintf("on(%d)", n), "not %s")
			}
		}
		printed := runPeer(t, text.String(), clingo, "--enum-mode=cautious", "--quiet=1", "-V0", "-W", "none")
		for n, p := range batch {
			var want []bool
			for a := 0; a < p.atoms && !printed[fmt.Sprintf("off(%d)", n)]; a++ {
				want = append(want, printed[fmt.Sprintf("holds(%d,%d)", n, a)])
			}
			if got := cautious(t, p); !slices.Equal(got, want) {
				t.Errorf("%sgot  %v\nwant %v", p, got, want)
			}
		}
	}
}
