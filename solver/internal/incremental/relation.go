package incremental

import (
	"github.com/sparql2dl/sparql2dl/internal/data/store"
)

// A relation is a set of facts that come and go. A row keeps its number when its
// fact goes, until the relation is compacted between two steps.
type relation struct {
	number int
	arity  int
	cells  []store.ID
	rows   []rowState
	live   int

	all     *index // on every column
	indexes []*index

	stratum  *stratum
	readers  []*variant
	watchers []*selector // the selections that read it
	changed  []int32     // the rows that have come or gone in this step, if it has watchers
	nodes    []int32     // by row, while dependencies are traced
}

type rowState struct {
	derivations int32
	// founded counts the derivations that use no fact of the same stratum.
	founded int32
	flags   flags
}

type flags uint8

const (
	isLive     flags = 1 << iota // rules see the fact
	wasLive                      // selections see it: it held in the step before
	isChanged                    // it is listed in relation.changed
	isArriving                   // it is listed in stratum.arrivals
	isSuspect                    // it is listed in stratum.suspects
)

// anyRow is for a relation whose rows never go, and spares reading their flags.
const anyRow flags = 0

func newRelation(number, arity int) *relation {
	r := &relation{number: number, arity: arity, all: &index{}}
	for column := range arity {
		r.all.columns = append(r.all.columns, column)
	}
	return r
}

func (r *relation) row(number int32) []store.ID { return r.cells[int(number)*r.arity:][:r.arity] }

// intern returns the number of a row, and whether it is new. A new row is not live.
func (r *relation) intern(row []store.ID) (number int32, isNew bool) {
	e := r.find(r.all, row, true)
	if e.sample != 0 {
		return e.first, false
	}
	number = int32(len(r.rows))
	r.cells, r.rows = append(grown(r.cells, r.arity), row...), append(grown(r.rows, 1), rowState{})
	for _, x := range r.indexes {
		x.next = append(grown(x.next, 1), unlinked)
	}
	*e = entry{number + 1, number}
	return number, true
}

// grown doubles a full slice. append alone grows a long one by only a quarter.
func grown[T any](items []T, more int) []T {
	if len(items)+more <= cap(items) {
		return items
	}
	return append(store.Reserve[T](2*len(items) + more)[:0], items...)
}

// compact forgets the rows that are gone, if they are most. Nothing may be under way.
func (r *relation) compact() {
	const worthwhile = 1024
	if len(r.rows) < 2*r.live+worthwhile {
		return
	}
	old := *r
	r.cells, r.rows = nil, nil
	for _, x := range append([]*index{r.all}, r.indexes...) {
		*x = index{columns: x.columns, next: x.next[:0]}
	}
	for i, state := range old.rows {
		if state.flags&isLive != 0 {
			number, _ := r.intern(old.row(int32(i)))
			r.rows[number] = state
			r.link(number)
		}
	}
}

// table returns the live rows.
func (r *relation) table() *store.Table {
	cells := make([]store.ID, 0, r.live*r.arity)
	for i, state := range r.rows {
		if state.flags&isLive != 0 {
			cells = append(cells, r.row(int32(i))...)
		}
	}
	return store.TableOf(r.arity, r.live, cells)
}
