package fold

import (
	"cmp"
	"context"
	"slices"
	"sort"
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/data/native"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/solver/internal/plan"
)

// An Inequality is a test that Low is at most High, or if Strict, less.
type Inequality struct {
	Low, High Side
	Strict    bool
	// isDifference marks Low != High between terms. It holds on either side of
	// one place in the order of their IDs.
	isDifference bool
}

// A Side is an expression that is compared.
type Side struct {
	Terms []plan.Term
	// Shape is the same for expressions that differ only in their terms.
	Shape string
	// Locate is nil for the side of a difference.
	Locate native.Locator
}

func (s Side) isSame(other Side) bool {
	return s.Shape == other.Shape && slices.Equal(s.Terms, other.Terms)
}

// locate gives up on ranges if that fails: the test itself may never meet the value.
func (s Side) locate(ctx context.Context, values []store.ID) (native.Point, error) {
	if s.Locate == nil {
		return native.Point{Line: native.TextLine, Key: uint64(values[0]), Grade: 1}, nil
	}
	point, err := s.Locate(ctx, values)
	if err != nil {
		return point, cmp.Or(context.Cause(ctx), errTryNext)
	}
	return point, nil
}

// A bound is an inequality between a branch and the rest of its body.
type bound struct {
	*Inequality
	inner, outer Side
	isUpper      bool
}

// A rangeIndex gives the count and the totals of the groups of a branch that lie
// within some bounds, such as all earlier payments of one account.
//
// The groups with one key are a run, sorted by the compared value. They are the
// leaves of a segment tree, so a range is the sum of a few of its nodes. Prefix
// sums would not do for a minimum.
type rangeIndex struct {
	runs     groups
	segments [][]segment // of each run
	leaves   []leaf
	// tree has leaf i as group len(leaves)+i, and the sum of 2n and 2n+1 as group n.
	tree   *Summary
	bounds []bound
	points []native.Point // of the bounds, during a search
}

type leaf struct {
	text       string
	key        uint64
	run, group uint32
	line       native.Line
	grade      uint8
}

// A segment is the leaves of a run that have one line and one grade.
type segment struct{ from, to int }

func (l *leaf) compare(text string, key uint64) int {
	if l.key != key {
		return cmp.Compare(l.key, key)
	}
	return strings.Compare(l.text, text)
}

func (l *leaf) compareSegment(other *leaf) int {
	return cmp.Compare(uint64(l.run)<<16|uint64(l.line)<<8|uint64(l.grade), uint64(other.run)<<16|uint64(other.line)<<8|uint64(other.grade))
}

// newRangeIndex indexes the summary of a branch, which has the keys that [body.detach] gives it.
func (t *Task) newRangeIndex(ctx context.Context, summary *Summary, found branch) (*rangeIndex, error) {
	x := &rangeIndex{runs: groups{width: len(found.boundary.terms())}, bounds: found.bounds, tree: t.newSummary(0)}
	if err := x.addLeaves(ctx, summary); err != nil {
		return nil, err
	}
	slices.SortFunc(x.leaves, func(a, b leaf) int {
		if order := a.compareSegment(&b); order != 0 {
			return order
		}
		return a.compare(b.text, b.key)
	})
	count := len(x.leaves)
	x.segments = make([][]segment, x.runs.count)
	x.tree.reserve(2 * count)
	from := 0
	for i := range x.leaves {
		l := &x.leaves[i]
		x.tree.merge(count+i, summary, int(l.group))
		if i+1 == count || l.compareSegment(&x.leaves[i+1]) != 0 {
			x.segments[l.run] = append(x.segments[l.run], segment{from, i + 1})
			from = i + 1
		}
	}
	for node := count - 1; node > 0; node-- {
		x.tree.merge(node, x.tree, 2*node)
		x.tree.merge(node, x.tree, 2*node+1)
	}
	return x, nil
}

func (x *rangeIndex) addLeaves(ctx context.Context, summary *Summary) error {
	side := x.bounds[0].inner
	compared := setOf(side.Terms).terms()
	values := make([]store.ID, len(side.Terms))
	x.leaves = make([]leaf, 0, summary.Len())
	for group := range summary.Len() {
		key := summary.Key(group)
		for i, t := range side.Terms {
			if id, isConstant := t.Constant(); isConstant {
				values[i] = id
			} else {
				values[i] = key[x.runs.width+slices.Index(compared, t)]
			}
		}
		point, err := side.locate(ctx, values)
		if err != nil {
			return err
		}
		if point.Line != native.NoLine {
			run := x.runs.number(key[:x.runs.width])
			x.leaves = append(x.leaves, leaf{point.Text, point.Key, uint32(run), uint32(group), point.Line, point.Grade})
		}
	}
	return nil
}

// table returns a row for each run: its key, and then its number.
func (x *rangeIndex) table() *store.Table { return x.runs.table() }

// outerTerms returns the terms whose values a search needs.
func (x *rangeIndex) outerTerms() []plan.Term {
	var terms []plan.Term
	for _, b := range x.bounds {
		terms = append(terms, b.outer.Terms...)
	}
	return terms
}

// search finds the nodes of the tree that together have the leaves of a run that
// are within the bounds. It gives up where only the test can tell, as between a
// float and a decimal.
func (x *rangeIndex) search(ctx context.Context, run int, values []store.ID, nodes *[]int) error {
	*nodes, x.points = (*nodes)[:0], x.points[:0]
	for _, b := range x.bounds {
		point, err := b.outer.locate(ctx, values[:len(b.outer.Terms)])
		if err != nil {
			return err
		}
		x.points, values = append(x.points, point), values[len(b.outer.Terms):]
	}
	for _, within := range x.segments[run] {
		first := &x.leaves[within.from]
		if slices.ContainsFunc(x.points, func(p native.Point) bool { return p.Line != first.line }) {
			continue
		}
		for i, b := range x.bounds {
			point := &x.points[i]
			if first.grade == 0 || first.grade != point.Grade {
				return errTryNext
			}
			switch {
			case b.isDifference:
				*nodes = x.cover(*nodes, segment{within.from, x.seek(within, point, false)})
				within.from = x.seek(within, point, true)
			case b.isUpper:
				within.to = x.seek(within, point, !b.Strict)
			default:
				within.from = x.seek(within, point, b.Strict)
			}
		}
		*nodes = x.cover(*nodes, within)
	}
	return nil
}

// seek returns the first leaf of a segment that is not before the point or, if
// past is set, that is after it.
func (x *rangeIndex) seek(within segment, point *native.Point, past bool) int {
	return within.from + sort.Search(within.to-within.from, func(i int) bool {
		order := x.leaves[within.from+i].compare(point.Text, point.Key)
		return order > 0 || order == 0 && !past
	})
}

// cover appends the fewest nodes that have just the given leaves below them.
func (x *rangeIndex) cover(nodes []int, leaves segment) []int {
	from, to := leaves.from+len(x.leaves), leaves.to+len(x.leaves)
	for ; from < to; from, to = (from+1)/2, to/2 {
		if from%2 == 1 {
			nodes = append(nodes, from)
		}
		if to%2 == 1 {
			nodes = append(nodes, to-1)
		}
	}
	return nodes
}
