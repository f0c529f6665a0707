package konclude

import (
	"fmt"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/sparql2dl/sparql2dl/internal/entailment/owl"
)

// The restrictions below mention only the integers 1 to 4, and count to at most
// 3. So these values stand for all that an individual could have.
var universe = []*owl.Expr{
	typed("1", "integer"), typed("2", "integer"), typed("3", "integer"), typed("4", "integer"),
	typed("5", "integer"), typed("6", "integer"), typed("7", "integer"), typed("8", "integer"),
	typed("a", "string"), typed("b", "string"), typed("c", "string"), typed("d", "string"),
}

func (s valueSource) smallRange() *owl.Expr {
	small := func() string { return fmt.Sprint(1 + s.IntN(4)) }
	switch s.IntN(6) {
	case 0:
		return owl.Top(true)
	case 1:
		return datatypeNamed("integer")
	case 2:
		return owl.New(owl.OneOf, typed(small(), "integer"), typed(small(), "integer"))
	case 3:
		return owl.New(owl.Not, between("integer", s.pick("1", "2"), small()))
	default:
		return between("integer", s.pick("1", "2"), small())
	}
}

func (s valueSource) restriction() *owl.Expr {
	e := owl.New(owl.HasValue, size, universe[s.IntN(4)])
	if op := []owl.Op{owl.HasValue, owl.Some, owl.All, owl.Min, owl.Max}[s.IntN(5)]; op != owl.HasValue {
		e = owl.New(op, size, s.smallRange())
	}
	if e.Counts() {
		e.N = 1 + s.IntN(2)
	}
	if s.IntN(3) == 0 {
		return &owl.Expr{Op: owl.Not, Args: []*owl.Expr{e}}
	}
	return e
}

// holdsFor returns, for each set of values of the universe, whether an individual with those is in a class.
func holdsFor(e *owl.Expr) []bool {
	holds := make([]bool, 1<<len(universe))
	var parts [][]bool
	var inRange uint
	if e.Data {
		for i, value := range universe {
			if has(e.Args[1], value.Term) {
				inRange |= 1 << i
			}
		}
	} else {
		for _, arg := range e.Args {
			parts = append(parts, holdsFor(arg))
		}
	}
	for set := range holds {
		count := bits.OnesCount(uint(set) & inRange)
		switch e.Op {
		case owl.Not:
			holds[set] = !parts[0][set]
		case owl.And:
			holds[set] = !slices.ContainsFunc(parts, func(part []bool) bool { return !part[set] })
		case owl.All:
			holds[set] = uint(set)&^inRange == 0
		case owl.Max:
			holds[set] = count <= e.N
		default:
			holds[set] = count >= max(e.N, 1)
		}
	}
	return holds
}

func TestRestrictionsOnValuesAgreeWithTryingEverySet(t *testing.T) {
	r := installed(t)
	r.Timeout = 30 * time.Second
	answered := 0
	for seed := range *seeds {
		s := valueSource{rand.New(rand.NewPCG(seed, 2))}
		r.Unchecked.Store(false)
		var below, above []*owl.Expr
		for range 5 {
			below = append(below, &owl.Expr{Op: owl.And, Args: []*owl.Expr{s.restriction(), s.restriction(), s.restriction()}})
			above = append(above, s.restriction())
		}
		pairs, err := r.Subsumptions(t.Context(), Task{Classes: above}, below)
		if err != nil { // Konclude hangs on a few, which costs the user a warning
			t.Logf("seed %d: %v", seed, err)
			continue
		}
		answered++
		for i := range below {
			for j := range above {
				outside := &owl.Expr{Op: owl.And, Args: []*owl.Expr{below[i], {Op: owl.Not, Args: above[j : j+1]}}}
				got, want := slices.Contains(pairs, Pair{i, j}), !slices.Contains(holdsFor(outside), true)
				if got != want && (got || !r.Unchecked.Load() && len(Doubtful(Task{Classes: slices.Concat(above, below)})) == 0) {
					t.Errorf("seed %d: Konclude says %v for %s below %s", seed, got, spell(below[i]), spell(above[j]))
				}
			}
		}
	}
	if answered == 0 {
		t.Error("no seed got an answer")
	}
}
