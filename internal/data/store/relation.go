package store

import (
	"context"
	"sync"
)

// A Relation is a table that grows.
//
// A row goes through three stages. [Relation.Add] drops it if the set has seen
// it, and otherwise stores it behind the end of the table, where no reader
// looks. [Relation.Commit] moves the end of the table past it. From then on it
// keeps its number, so "the rows that are new since …" is a range of numbers.
// Rules can therefore read a relation while they add to it.
type Relation struct {
	table  *Table
	stored pages  // the table's rows and those that await Commit
	set    *Set   // nil where the rows cannot repeat
	sealed *Index // after Seal, of the rows from before it

	// After Share, shards take the place of set.
	shared  bool
	shards  *shardedSet
	storing sync.Mutex
	grouper grouper
}

// NewRelation returns an empty relation. See [NewSet] for the member column.
func NewRelation(arity, member int) *Relation {
	r := NewRelationOfDistinct(arity)
	r.set = NewSet(arity, member)
	return r
}

// NewRelationOfDistinct returns an empty relation that spends nothing on
// finding repeats. The caller vouches that there are none.
func NewRelationOfDistinct(arity int) *Relation {
	return &Relation{table: NewTable(arity, nil), stored: pages{arity: arity}}
}

// Table returns the committed rows. It is always the same table, and it holds
// on to none of the memory that finding repeats takes.
func (r *Relation) Table() *Table { return r.table }

// Add adds count row-major rows and returns how many were new. It overwrites cells.
func (r *Relation) Add(cells []ID, count int) int {
	if r.sealed != nil {
		count = r.sealed.keepAbsent(cells, count)
	}
	if r.shards != nil {
		count = r.shards.keepNew(cells, count)
	}
	if r.shared {
		r.storing.Lock()
	}
	if r.set != nil {
		count = r.set.KeepNew(cells, count)
	}
	r.stored.extend(count)
	room := r.stored
	if r.shared && room.count > pageRows { // no page will move any more, so others need not wait
		r.storing.Unlock()
	} else if r.shared {
		defer r.storing.Unlock()
	}
	room.put(cells, count)
	return count
}

// Added returns the number of rows, committed or not. Nobody may be adding.
func (r *Relation) Added() int { return r.stored.count }

// Seal drops the set. The caller vouches that the rows still to come are distinct,
// so they are only looked up among those so far. Nobody may be adding.
func (r *Relation) Seal(ctx context.Context) error {
	r.set, r.shards = nil, nil
	if r.stored.count == 0 {
		return nil
	}
	columns := make([]int, r.stored.arity)
	for i := range columns {
		columns[i] = i
	}
	r.sealed = (&Table{rows: r.stored}).Index(columns)
	return r.sealed.Update(ctx)
}

// keepAbsent moves the keys that x lacks to the front of cells, and returns their number.
func (x *Index) keepAbsent(cells []ID, count int) (kept int) {
	var buffer [cacheBatch]Span
	width := len(x.columns)
	for start := 0; start < count; start += len(buffer) {
		found := buffer[:min(len(buffer), count-start)]
		x.LookupAll(found, cells[start*width:], width)
		for i, span := range found {
			if span.Count > 0 {
				continue
			}
			if kept < start+i {
				copy(cells[kept*width:][:width], cells[(start+i)*width:])
			}
			kept++
		}
	}
	return kept
}

// Commit makes the added rows part of the table. Nobody may be reading or adding.
func (r *Relation) Commit() { r.table.rows = r.stored }

// Share makes Add safe for concurrent use from now on. Nobody may be adding.
func (r *Relation) Share() {
	r.shared = true
	if r.shards != nil {
		r.shards = r.shards.redivided()
	}
	if r.set == nil || len(r.set.key) == 0 { // one key cannot be divided
		return
	}
	r.shards, r.set = newShardedSet(r.set), nil
}
