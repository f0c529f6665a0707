package algebra

import (
	"context"
	"encoding/binary"
	"fmt"
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/cluster"
)

// A Relation is a bag of rows, or a set if it grows only by [Relation.Absorb].
// Each row has the number of the step that added it.
type Relation struct {
	store      *Store
	id         uint32
	width, key int

	rows      sizes
	newest    sizes  // of the last step
	steps     uint32 // the number of the next step
	uncounted sizes  // positive where rows were inserted since the last count
	written   bool
	isSet     bool // no row is there twice

	copies map[int]*Relation // by their key
	counts map[string]sizes  // by query
	spread map[int]sample    // by column
}

// Len returns the number of rows, as of the last [Relation.Count] or [Relation.Absorb].
func (r *Relation) Len() int64 { return r.rows.total() }

// Grew reports whether the last [Relation.Absorb] added a row.
func (r *Relation) Grew() bool { return r.newest.total() > 0 }

// Empty returns a new relation with the layout of r.
func (r *Relation) Empty() *Relation { return r.store.New(r.width, r.key) }

// A table needs a key, so a relation with no columns has one that is always 0.
func (r *Relation) storedWidth() int { return max(r.width, 1) }

func (r *Relation) table() cluster.Table { return r.store.tables[r.storedWidth()] }

// place maps a column to its place in the table, and back: the key changes places with the first.
func (r *Relation) place(column int) int {
	switch column {
	case r.key:
		return 0
	case 0:
		return r.key
	}
	return column
}

func (r *Relation) column(i int) string { return fmt.Sprint("c", r.place(i)) }

// forgetDerived drops what was worked out from the rows so far.
func (r *Relation) forgetDerived() {
	for _, other := range r.copies {
		r.store.Free(other)
	}
	r.copies, r.counts = nil, nil
}

// Insert adds a row for each row of a flow.
func (r *Relation) Insert(ctx context.Context, f Flow, row []Arg) error {
	return r.insert(ctx, f, row, false)
}

// InsertDistinct is [Relation.Insert], but each shard leaves out its own repeats.
func (r *Relation) InsertDistinct(ctx context.Context, f Flow, row []Arg) error {
	return r.insert(ctx, f, row, true)
}

func (r *Relation) insert(ctx context.Context, f Flow, row []Arg, distinct bool) error {
	if f.shards.total() == 0 {
		return nil
	}
	if err := r.store.ensureTable(ctx, r.storedWidth()); err != nil {
		return err
	}
	reached, staysLocal := f.shards, r.staysLocal(f, row)
	if !staysLocal {
		reached = r.store.everywhere()
	}
	r.isSet = !r.written && distinct && staysLocal && len(f.passes) == 1
	r.written, r.uncounted = true, reached.plus(1, r.uncounted)
	statements := r.insertions(f, row, distinct)
	return r.store.cluster.Each(ctx, func(ctx context.Context, shard int) (err error) {
		for _, statement := range statements {
			if f.shards[shard] > 0 && err == nil {
				err = r.store.cluster.Exec(ctx, shard, statement)
			}
		}
		return err
	})
}

// staysLocal reports whether the rows of a flow arise on the shard that they belong to.
func (r *Relation) staysLocal(f Flow, row []Arg) bool {
	return len(r.rows) == 1 || r.width > 0 && f.key.IsVariable() && row[r.key] == f.key
}

func (r *Relation) insertions(f Flow, row []Arg, distinct bool) []string {
	table := r.table().All
	if r.staysLocal(f, row) {
		table = r.table().Local
	}
	values := []string{fmt.Sprintf("toUInt32(%d) AS new_relation, toUInt32(%d) AS new_step", r.id, r.steps)}
	for place := range r.storedWidth() {
		value := Constant(0)
		if r.width > 0 {
			value = row[r.place(place)]
		}
		values = append(values, fmt.Sprintf("%s AS new%d", value, place))
	}
	if distinct {
		f = f.distinct(Variables(row))
	}
	return f.each(func(pass string) string {
		return fmt.Sprintf("INSERT INTO %s SELECT %s FROM (%s)", table, strings.Join(values, ", "), pass)
	})
}

// Count brings [Relation.Len] up to date after inserting.
func (r *Relation) Count(ctx context.Context) error {
	if r.uncounted == nil {
		return nil
	}
	query := fmt.Sprintf("SELECT count() FROM %s WHERE relation = %d", r.table().Local, r.id)
	rows, err := r.store.measure(ctx, query, r.uncounted.plus(1, r.rows))
	r.rows, r.uncounted = rows, nil
	return err
}

// Absorb is one step of a fixpoint: it adds the candidates that r lacks, and
// makes them its newest rows. It frees the candidates, which must have r's
// layout, and returns how many rows each of them added.
func (r *Relation) Absorb(ctx context.Context, candidates ...*Relation) ([]int64, error) {
	before, added := r.rows, make([]int64, len(candidates))
	for i, c := range candidates {
		known := r.Len()
		if err := r.absorb(ctx, c); err != nil {
			return nil, err
		}
		added[i] = r.Len() - known
		r.store.Free(c)
	}
	if r.newest = r.rows.plus(-1, before); r.Grew() {
		r.steps++
		r.forgetDerived()
	}
	return added, nil
}

func (r *Relation) absorb(ctx context.Context, candidates *Relation) error {
	if err := candidates.Count(ctx); err != nil || candidates.Len() == 0 {
		return err
	}
	if !r.written && (candidates.isSet || candidates.Len() == 1) {
		r.id, r.rows, r.written, candidates.written = candidates.id, candidates.rows, true, false
		return nil
	}
	if r.width == 0 && r.Len() > 0 {
		return nil
	}
	row := Columns(r.width)
	fresh, err := r.store.Subtract(ctx, candidates.View(row), r.View(row))
	if err == nil {
		err = r.InsertDistinct(ctx, fresh, row)
	}
	if err != nil {
		return err
	}
	return r.Count(ctx)
}

// A Writer adds rows from this process to a relation.
type Writer struct {
	relation *Relation
	rows     *cluster.Writer
	record   []byte
}

// Writer returns a Writer for r, which must be closed before r is read.
func (r *Relation) Writer() *Writer { return &Writer{relation: r} }

// Add adds a row.
func (w *Writer) Add(ctx context.Context, row []uint64) error {
	r := w.relation
	if w.rows == nil {
		if err := r.store.ensureTable(ctx, r.storedWidth()); err != nil {
			return err
		}
		w.rows, r.written, r.isSet = r.store.cluster.NewWriter(r.table()), true, false
	}
	if r.width == 0 {
		row = []uint64{0}
	}
	w.record = binary.LittleEndian.AppendUint32(binary.LittleEndian.AppendUint32(w.record[:0], r.id), r.steps)
	for place := range row {
		w.record = binary.LittleEndian.AppendUint64(w.record, row[r.place(place)])
	}
	return w.rows.Add(ctx, row[r.key], w.record)
}

// Close sends the last rows.
func (w *Writer) Close(ctx context.Context) error {
	if w.rows == nil {
		return nil
	}
	w.relation.rows = w.relation.rows.plus(1, w.rows.Rows)
	return w.rows.Flush(ctx)
}

// Columns returns a different variable for each of so many columns.
func Columns(width int) []Arg {
	row := make([]Arg, width)
	for i := range row {
		row[i] = Variable(i)
	}
	return row
}

// Variables returns the variables among some arguments, each once.
func Variables(args ...[]Arg) (variables []Arg) {
	for _, arg := range slices.Concat(args...) {
		if arg.IsVariable() && !slices.Contains(variables, arg) {
			variables = append(variables, arg)
		}
	}
	return variables
}
