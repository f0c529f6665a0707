package answer

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/sparql2dl/sparql2dl/rdf"
)

func blank(n int) rdf.Term { return rdf.Blank(fmt.Sprint("n", n)) }

func difference(t testing.TB, want, got Answer) string {
	t.Helper()
	report, err := Difference(t.Context(), want, got)
	if err != nil {
		t.Fatal(err)
	}
	return report
}

func text(t testing.TB, a Answer) string {
	t.Helper()
	text, err := a.Text(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return text
}

func renamed(a Answer, names []int) Answer {
	to := map[rdf.Term]rdf.Term{}
	for from, name := range names {
		to[blank(from)] = blank(name)
	}
	return a.Map(func(t rdf.Term) rdf.Term {
		if t.Kind() == rdf.KindBlank {
			return to[t]
		}
		return t
	})
}

// equivalent is the oracle: it tries every renaming of the first n blank nodes.
func equivalent(a, b Answer, names []int, n int) bool {
	if len(names) < n {
		for name := range n {
			if !slices.Contains(names, name) && equivalent(a, b, append(names, name), n) {
				return true
			}
		}
		return false
	}
	bag := func(x Answer) (rows []string) {
		for i, row := range x.Rows {
			rows = append(rows, string(x.appendRow([]byte{byte(b.Ranks[i])}, row)))
		}
		slices.Sort(rows)
		return rows
	}
	return slices.Equal(bag(renamed(a, names)), bag(b))
}

func TestVerdictsAgreeWithTryingEveryRenaming(t *testing.T) {
	const blanks = 4
	random, verdicts := rand.New(rand.NewPCG(1, 1)), map[bool]int{}
	values := []rdf.Term{blank(0), blank(1), blank(2), blank(3), {}, rdf.String("_:0")}
	for range 2000 {
		got := Answer{Form: Rows, Columns: []string{"a", "b", "c"}[:1+random.IntN(3)]}
		choices, firstRun := values[:2+random.IntN(len(values)-1)], random.IntN(12)
		for i := range 1 + random.IntN(6) {
			row := make([]rdf.Term, len(got.Columns))
			for column := range row {
				row[column] = choices[random.IntN(len(choices))]
			}
			got.Rows, got.Ranks = append(got.Rows, row), append(got.Ranks, min(max(i-firstRun, 0), 1))
		}
		want := renamed(got, random.Perm(blanks))
		i, j, column := random.IntN(len(want.Rows)), random.IntN(len(want.Rows)), random.IntN(len(want.Columns))
		want.Rows[i][column], want.Rows[j][column] = want.Rows[j][column], want.Rows[i][column]
		want.Rows[0], want.Rows[j] = want.Rows[j], want.Rows[0]

		same := equivalent(want, got, nil, blanks)
		if report := difference(t, want, got); (report == "") != same || (text(t, want) == text(t, got)) != same && got.Ranks[len(got.Ranks)-1] == 0 {
			t.Fatalf("%v and %v with ranks %v: equivalent is %t, but the report is %q", want.Rows, got.Rows, got.Ranks, same, report)
		}
		verdicts[same]++
	}
	if min(verdicts[true], verdicts[false]) < 300 {
		t.Errorf("the verdicts are one-sided: %v", verdicts)
	}
}

// orders is a list of orders, each with a number and two items that look alike.
func orders(count int) (quads []rdf.Quad) {
	add := func(s int, p string, o rdf.Term) {
		quads = append(quads, rdf.Quad{Subject: blank(s), Predicate: rdf.IRI("u:" + p), Object: o})
	}
	for i := range count {
		add(3*i, "number", rdf.String(fmt.Sprint(i)))
		add(3*i, "next", blank(3*i+3))
		add(3*i, "item", blank(3*i+1))
		add(3*i, "item", blank(3*i+2))
	}
	return quads
}

func TestAChangeRelabelsOnlyItsNeighbourhood(t *testing.T) {
	quads := orders(100)
	before := text(t, OfQuads(quads))
	quads[200].Object = rdf.String("changed")
	after, changed := text(t, OfQuads(quads)), 0
	for line := range strings.Lines(after) {
		if !strings.Contains(before, line) {
			changed++
		}
	}
	if changed != 5 { // the order's own four triples, and the link to it
		t.Errorf("%d lines changed", changed)
	}
	report := difference(t, OfQuads(orders(100)), OfQuads(quads))
	if !strings.HasPrefix(report, "1 missing (-), 1 extra (+)") || !strings.Contains(report, `"changed"`) {
		t.Errorf("the report is %s", report)
	}
}

// Users' files hold these labels, so a new way to make them would show in every diff.
func TestLabelsAreForGood(t *testing.T) {
	const want = `_:bc72dfc80 <u:item> _:b817f132d .
_:bc72dfc80 <u:item> _:b817f132d-2 .
_:bc72dfc80 <u:next> _:b20c23d75 .
_:bc72dfc80 <u:number> "0" .
`
	if got := text(t, OfQuads(orders(1))); got != want {
		t.Errorf("got\n%s", got)
	}
}

func TestReportsAreBounded(t *testing.T) {
	got := Answer{Form: Rows, Columns: []string{"x"}}
	for i := range 1000 {
		got.Rows = append(got.Rows, []rdf.Term{rdf.String(fmt.Sprint(i, strings.Repeat("é", 1000)))})
	}
	report := difference(t, Answer{Form: Rows, Columns: got.Columns}, got)
	if len(report) > 6000 || !strings.HasSuffix(report, "+ ... and 990 more") || strings.ToValidUTF8(report, "") != report {
		t.Errorf("the report has %d bytes: %.200s", len(report), report)
	}
}

func BenchmarkDifference(b *testing.B) {
	got := OfQuads(orders(25_000))
	want := renamed(got, rand.New(rand.NewPCG(2, 2)).Perm(75_001))
	for b.Loop() {
		if report := difference(b, want, got); report != "" {
			b.Fatal(report)
		}
	}
}
