package algebra

import (
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/sparql2dl/sparql2dl/internal/cluster"
	"github.com/sparql2dl/sparql2dl/internal/testing/clustertest"
)

var x, y, z = Variable(0), Variable(1), Variable(2)

// A fixture has relations 1 and 2, with two columns and so many rows on each shard.
type fixture struct {
	*Store
	*testing.T
	recorder *clustertest.Recorder
	a, b     *Relation
}

func newFixture(t *testing.T, rowsOfA, rowsOfB int64) *fixture {
	f := &fixture{T: t, recorder: clustertest.NewRecorder(t)}
	c, err := cluster.Connect(t.Context(), f.recorder.Address, "")
	f.check(err)
	t.Cleanup(func() { c.Close() })
	f.Store = NewStore(c, Tuning{BroadcastRows: 10, PassRows: 100})
	f.check(f.ensureTable(t.Context(), 2))
	f.a, f.b = f.New(2, 0), f.New(2, 0)
	f.a.rows, f.b.rows, f.a.written, f.b.written = sizes{rowsOfA, rowsOfA}, sizes{rowsOfB, rowsOfB}, true, true
	f.recorder.Take(1)
	return f
}

func (f *fixture) check(err error) {
	if f.Helper(); err != nil {
		f.Fatal(err)
	}
}

// expect compares the statements since the last call, and then the passes of a flow.
func (f *fixture) expect(flow Flow, want ...string) {
	f.Helper()
	got := slices.Concat(f.recorder.Take(1), flow.passes)
	for i := range got {
		got[i] = regexp.MustCompile(`(sparql2dl_\w{16}|run)_| FORMAT RowBinary|toUInt32.* AS new_step, `).ReplaceAllString(got[i], "")
	}
	if diff := cmp.Diff(want, got); diff != "" {
		f.Error(diff)
	}
}

func (f *fixture) join(a, b []Arg) Flow {
	flow, err := f.Join(f.Context(), f.a.View(a), f.b.View(b))
	f.check(err)
	return flow
}

func TestJoinOnTheKeyStaysOnTheShard(t *testing.T) {
	f := newFixture(t, 50, 80)
	f.expect(f.join([]Arg{x, y}, []Arg{x, Constant(7)}),
		"SELECT v0, v1 FROM (SELECT c0 AS v0 FROM facts2 WHERE relation = 2 AND c1 = toUInt64(7)) AS l "+
			"ALL INNER JOIN (SELECT c0 AS v0, c1 AS v1 FROM facts2 WHERE relation = 1) AS r USING (v0)")
}

func TestFewRowsAreBroadcastAndLookedUp(t *testing.T) {
	f := newFixture(t, 2, 1e6)
	f.expect(f.join([]Arg{x, y}, []Arg{y, z}),
		"SELECT v1, v2, v0 FROM (SELECT c0 AS v1, c1 AS v2 FROM facts2 WHERE relation = 2 AND c0 IN (SELECT c1 AS v1 FROM facts2_all WHERE relation = 1)) AS l "+
			"ALL INNER JOIN (SELECT c0 AS v0, c1 AS v1 FROM facts2_all WHERE relation = 1) AS r USING (v1)")
}

func TestManyRowsAreShuffledOnce(t *testing.T) {
	f := newFixture(t, 50, 80)
	joined := "SELECT v1, v2, v0 FROM (SELECT c0 AS v1, c1 AS v2 FROM facts2 WHERE relation = 2) AS l " +
		"ALL INNER JOIN (SELECT c1 AS v0, c0 AS v1 FROM facts2 WHERE relation = 3) AS r USING (v1)"
	f.expect(f.join([]Arg{x, y}, []Arg{y, z}),
		"INSERT INTO facts2_all SELECT v1 AS new0, v0 AS new1 FROM (SELECT c0 AS v0, c1 AS v1 FROM facts2 WHERE relation = 1)",
		"SELECT count() FROM facts2 WHERE relation = 3", joined)
	f.expect(f.join([]Arg{x, y}, []Arg{y, z}), joined)
}

func TestALargeJoinRunsRangeByRange(t *testing.T) {
	f := newFixture(t, 250, 900)
	passes := f.join([]Arg{x, y}, []Arg{x, z}).passes
	if len(passes) != 3 || strings.Count(passes[2], "c0 >= toUInt64(12297829382473034410) AND c0 <= toUInt64(18446744073709551615)") != 2 {
		t.Errorf("got %q", passes)
	}
}

func TestAbsorbSubtractsAndGroupsOnTheShard(t *testing.T) {
	f := newFixture(t, 50, 40)
	f.recorder.Rows = 53
	added, err := f.a.Absorb(t.Context(), f.b)
	f.check(err)
	f.expect(f.a.View([]Arg{x, x}).Newest().Flow(),
		"INSERT INTO facts2 SELECT v0 AS new0, v1 AS new1 FROM (SELECT v0, v1 FROM (SELECT c0 AS v0, c1 AS v1 FROM facts2 WHERE relation = 2 "+
			"AND (c0, c1) NOT IN (SELECT c0 AS v0, c1 AS v1 FROM facts2 WHERE relation = 1)) GROUP BY v0, v1)",
		"SELECT count() FROM facts2 WHERE relation = 1",
		"SELECT c0 AS v0 FROM facts2 WHERE relation = 1 AND c1 = c0 AND step = 0")
	if added[0] != 6 {
		t.Errorf("added %d rows, want 6", added[0])
	}
}

func TestRangesCoverEveryKeyOnce(t *testing.T) {
	for rows := range int64(40) {
		next := uint64(0)
		ranges := Ranges(rows, 3)
		for _, keys := range ranges {
			if keys.First != next || keys.Last < keys.First {
				t.Fatalf("%d rows: %v", rows, ranges)
			}
			next = keys.Last + 1
		}
		if ranges[len(ranges)-1].Last != math.MaxUint64 {
			t.Fatalf("%d rows: %v", rows, ranges)
		}
	}
}
