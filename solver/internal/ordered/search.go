package ordered

import (
	"math"

	"github.com/sparql2dl/sparql2dl/internal/data/native"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
)

// A Bound admits the rows that lie on one side of a point.
type Bound struct {
	Axis    int
	IsUpper bool
	Strict  bool

	line   native.Line
	grade  uint8
	isOpen bool
	// loose admits each row that may be within the bound. For the rows of the
	// same grade, exact admits just those that are.
	loose, exact extent
}

func (e extent) has(key uint64) bool { return e.least <= key && key <= e.greatest }

// Open makes a bound admit every row, but none for certain.
func (b *Bound) Open() { b.isOpen, b.loose = true, extent{0, math.MaxUint64} }

// Aim sets the point of a bound, for a search of x.
func (x *Index) Aim(b *Bound, p native.Point) {
	axis := x.axes[b.Axis]
	equal := p.Near
	if p.Line == native.TextLine {
		p.Key = axis.textKey(p.Text)
		equal = native.Keys{Least: p.Key, Greatest: p.Key}
	} else if p.Rounds || axis.rounds {
		equal = p.Rounded
	}
	b.line, b.grade, b.isOpen = p.Line, p.Grade, false
	if b.IsUpper {
		b.loose, b.exact = extent{0, equal.Greatest}, extent{0, p.Key}
	} else {
		b.loose, b.exact = extent{equal.Least, math.MaxUint64}, extent{p.Key, math.MaxUint64}
	}
	switch {
	case !b.Strict:
	case b.IsUpper && p.Key > 0:
		b.exact.greatest--
	case !b.IsUpper && p.Key < math.MaxUint64:
		b.exact.least++
	default:
		b.exact = extent{1, 0} // nothing
	}
	if p.Grade != 0 && p.Grade == axis.grade {
		b.loose = b.exact
	}
}

// Search yields the number of each row that has the key and may be within all
// the bounds, and whether it is certain to be. It stops when yield returns false.
func (x *Index) Search(key []store.ID, bounds []Bound, yield func(number uint32, certain bool) bool) {
	from, to := x.group(key)
	for i := range bounds {
		b := &bounds[i]
		switch {
		case b.isOpen:
		case b.line == native.NoLine:
			return
		case b.Axis == 0:
			from, to = x.axes[0].narrow(from, to, b)
		}
	}
	for at := from; at < to; {
		if next := x.skip(at, bounds); next > at {
			at = next
			continue
		}
		for end := min(to, (at>>blockShift+1)<<blockShift); at < end; at++ {
			possible, certain := x.admits(at, bounds)
			if possible && !yield(x.numbers[at], certain) {
				return
			}
		}
	}
}

// Witness returns a row that has the key and is certain to be within all the
// bounds. It tries just one: the furthest from the first bound.
func (x *Index) Witness(key []store.ID, bounds []Bound) (number uint32, ok bool) {
	from, to := x.group(key)
	if from == to {
		return 0, false
	}
	at := to - 1
	if bounds[0].IsUpper {
		at = from
	}
	_, certain := x.admits(at, bounds)
	return x.numbers[at], certain
}

func (x *Index) group(key []store.ID) (from, to int) {
	if x.groups == nil {
		return 0, len(x.numbers)
	}
	var found [1]store.Span
	x.groups.LookupAll(found[:], key, len(key))
	return int(found[0].Start), int(found[0].Start + found[0].Count)
}

// narrow cuts a sorted range down to the rows that b admits loosely.
func (a *Axis) narrow(from, to int, b *Bound) (int, int) {
	from = a.firstFrom(from, to, b.line, b.loose.least)
	if b.loose.greatest == math.MaxUint64 {
		return from, a.firstFrom(from, to, b.line+1, 0)
	}
	return from, a.firstFrom(from, to, b.line, b.loose.greatest+1)
}

// firstFrom returns the first position in a sorted range that is not before the given place.
func (a *Axis) firstFrom(from, to int, line native.Line, key uint64) int {
	isBefore := func(at int) bool {
		p := &a.places[at]
		return p.line < line || p.line == line && p.key < key
	}
	if from == to || !isBefore(from) {
		return from
	}
	if isBefore(to - 1) {
		return to
	}
	for from < to {
		if middle := (from + to) / 2; isBefore(middle) {
			from = middle + 1
		} else {
			to = middle
		}
	}
	return from
}

// skip returns the end of the largest block around at that some bound rules out, or else at.
func (x *Index) skip(at int, bounds []Bound) int {
	next := at
	for i := range bounds {
		b := &bounds[i]
		for level, blocks := range x.axes[b.Axis].tree {
			shift := (level + 1) * blockShift
			if block := blocks[at>>shift]; block.greatest >= b.loose.least && block.least <= b.loose.greatest {
				break
			}
			next = max(next, (at>>shift+1)<<shift)
		}
	}
	return next
}

func (x *Index) admits(at int, bounds []Bound) (possible, certain bool) {
	certain = true
	for i := range bounds {
		b := &bounds[i]
		if b.isOpen {
			certain = false
			continue
		}
		p := &x.axes[b.Axis].places[at]
		isExact := p.grade == b.grade && b.grade != 0
		if p.line != b.line || !b.loose.has(p.key) || isExact && !b.exact.has(p.key) {
			return false, false
		}
		certain = certain && isExact
	}
	return true, certain
}
