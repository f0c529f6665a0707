package solver

import (
	"context"
	"slices"

	"github.com/sparql2dl/sparql2dl/internal/data/native"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/solver/internal/ordered"
	"github.com/sparql2dl/sparql2dl/solver/internal/plan"
)

// A rangeSearch is the plan.Generator of a range join. Where the index is not
// certain of a row, the tests that the search stands in for have the last word.
type rangeSearch struct {
	join      *plan.RangeJoin
	table     *store.Table // of the inner query
	sides     []side       // by axis
	index     *ordered.Index
	searchers []*searcher // by worker, made on first use
}

// A searcher is one worker's state for a rangeSearch.
type searcher struct {
	bounds []ordered.Bound
	probes []probe // by bound
	tests  []rangeTest
}

// A probe finds the point of a bound's outer side.
type probe struct {
	locate native.Locator
	*arguments
}

type rangeTest struct {
	function plan.Function
	*arguments
}

func (s *rangeSearch) searcher(worker int) (*searcher, error) {
	if s.searchers[worker] != nil {
		return s.searchers[worker], nil
	}
	own := &searcher{}
	inputs, columns := s.join.Search.Inputs, s.join.Inner.Head
	for _, b := range s.join.Bounds {
		inner, outer := sidesOf(b)
		locate, err := outer.locator()
		if err != nil {
			return nil, err
		}
		inequality := inner.function.inequalities[b.Inequality]
		axis := slices.IndexFunc(s.sides, inner.isSame)
		own.bounds = append(own.bounds, ordered.Bound{Axis: axis, IsUpper: b.IsUpper, Strict: inequality.Strict})
		own.probes = append(own.probes, probe{locate, newArguments(outer.terms, inputs, nil)})
		if inequality.Sufficient {
			own.tests = append(own.tests, rangeTest{b.Call.Function, newArguments(b.Call.Inputs, inputs, columns)})
		}
	}
	s.searchers[worker] = own
	return own, nil
}

// Generate implements plan.Generator.
func (s *rangeSearch) Generate(ctx context.Context, worker int, inputs []store.ID, yield func([]store.ID, int) error) error {
	own, err := s.searcher(worker)
	if err != nil {
		return err
	}
	for i, p := range own.probes {
		if point, err := p.locate(ctx, p.of(inputs, nil)); err == nil {
			s.index.Aim(&own.bounds[i], point)
		} else {
			own.bounds[i].Open() // if it is an error, a test will say so once there is a row to compare with
		}
	}
	key := inputs[:s.join.Keys]
	if s.join.OneIsEnough {
		if number, ok := s.index.Witness(key, own.bounds); ok {
			return yield(s.table.Row(int(number))[len(key):], 1)
		}
	}
	s.index.Search(key, own.bounds, func(number uint32, certain bool) bool {
		row := s.table.Row(int(number))
		if !certain {
			certain, err = own.passes(ctx, worker, inputs, row)
		}
		if certain {
			err = yield(row[len(key):], 1)
		}
		return err == nil
	})
	return err
}

func (s *searcher) passes(ctx context.Context, worker int, inputs, row []store.ID) (bool, error) {
	for _, test := range s.tests {
		_, results, err := test.function.Evaluate(ctx, worker, test.of(inputs, row), nil)
		if err != nil || results == 0 {
			return false, err
		}
	}
	return true, nil
}

// arguments gathers the values of some terms from the inputs of a search and a row that it finds.
type arguments struct {
	values              []store.ID
	fromInputs, fromRow []move
}

type move struct{ from, to int }

func newArguments(terms, inputs, columns []plan.Term) *arguments {
	a := &arguments{values: make([]store.ID, len(terms))}
	for i, t := range terms {
		if id, isConstant := t.Constant(); isConstant {
			a.values[i] = id
		} else if at := slices.Index(inputs, t); at >= 0 {
			a.fromInputs = append(a.fromInputs, move{at, i})
		} else {
			a.fromRow = append(a.fromRow, move{slices.Index(columns, t), i})
		}
	}
	return a
}

// appendTo appends the values of terms that are all among the inputs. It is safe for concurrent use.
func (a *arguments) appendTo(dst, inputs []store.ID) []store.ID {
	start := len(dst)
	dst = append(dst, a.values...)
	for _, m := range a.fromInputs {
		dst[start+m.to] = inputs[m.from]
	}
	return dst
}

// of returns the values, which are valid until the next call.
func (a *arguments) of(inputs, row []store.ID) []store.ID {
	for _, m := range a.fromInputs {
		a.values[m.to] = inputs[m.from]
	}
	for _, m := range a.fromRow {
		a.values[m.to] = row[m.from]
	}
	return a.values
}
