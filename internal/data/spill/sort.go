package spill

import (
	"container/heap"
	"context"
	"slices"

	"github.com/sparql2dl/sparql2dl/internal/base/termkey"
	"github.com/sparql2dl/sparql2dl/internal/data/order"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// An Order sorts rows as [order.Sorter] does: by the keys, then by all columns.
type Order struct {
	Width int
	Keys  []order.SortKey
	// First, unless it is 0, says that only so many rows matter. More may follow them.
	First int64
	// RunBytes is about how much to sort in memory at a time; 0 picks a default.
	RunBytes int
}

const (
	defaultRunBytes = 24 << 20
	cellBytes       = 48 // what sorting takes for a cell, besides its text
	mostRuns        = 128
)

// Sorted returns the rows of a stream in order. It is a merge sort.
func (o Order) Sorted(from Stream) Stream {
	if o.RunBytes == 0 {
		o.RunBytes = defaultRunBytes
	}
	return func(ctx context.Context, yield func([]rdf.Term) error) error {
		s := &sorting{Order: o, terms: store.NewDictionary(), stored: &Rows{width: o.Width}}
		defer func() { s.stored.Close() }()
		if err := from(ctx, func(row []rdf.Term) error { return s.add(ctx, row) }); err != nil {
			return err
		}
		if len(s.runs) == 0 {
			return s.drain(ctx, yield)
		}
		err := s.endRun(ctx)
		for err == nil && len(s.runs) > mostRuns {
			err = s.mergeSome(ctx)
		}
		if err != nil {
			return err
		}
		return s.merge(ctx, s.runs, yield)
	}
}

// A sorting has the rows in memory, and the sorted runs of those before them.
type sorting struct {
	Order
	terms        *store.Dictionary
	cells        []store.ID
	count, bytes int

	stored *Rows
	runs   []stretch
}

func (s *sorting) add(ctx context.Context, row []rdf.Term) error {
	for _, t := range row {
		known := s.terms.Len()
		s.cells, s.bytes = append(s.cells, s.terms.Intern(t)), s.bytes+cellBytes
		if s.terms.Len() > known {
			s.bytes += len(termkey.Of(t))
		}
	}
	if s.count++; s.bytes < s.RunBytes {
		return nil
	}
	return s.endRun(ctx)
}

// drain yields the rows in memory in order, and forgets them.
func (s *sorting) drain(ctx context.Context, yield func([]rdf.Term) error) error {
	first := -1
	if s.First > 0 && s.First < int64(s.count) {
		first = int(s.First)
	}
	rows, terms := store.RowsOf(s.Width, s.count, s.cells), s.terms
	s.terms, s.cells, s.count, s.bytes = store.NewDictionary(), nil, 0, 0
	sorted, err := order.NewSorter(terms, s.Keys).Sort(ctx, rows, first)
	if err != nil {
		return err
	}
	row := make([]rdf.Term, s.Width)
	for _, at := range sorted {
		for column := range row {
			row[column] = terms.Term(rows.At(int(at), column))
		}
		if err := yield(row); err != nil {
			return err
		}
	}
	return nil
}

func (s *sorting) endRun(ctx context.Context) error {
	run, err := s.stored.addStretch(ctx, s.drain)
	s.runs = append(s.runs, run)
	return err
}

func (r *Rows) addStretch(ctx context.Context, from Stream) (stretch, error) {
	offset, before := r.buffer.Len(), r.count
	err := from(ctx, r.add)
	return stretch{offset, r.count - before}, err
}

// mergeSome makes fewer and longer runs, since each takes memory while it is read.
func (s *sorting) mergeSome(ctx context.Context) error {
	stored := &Rows{width: s.Width}
	var longer []stretch
	for runs := range slices.Chunk(s.runs, mostRuns) {
		run, err := stored.addStretch(ctx, func(ctx context.Context, yield func([]rdf.Term) error) error {
			return s.merge(ctx, runs, yield)
		})
		if err != nil {
			stored.Close()
			return err
		}
		longer = append(longer, run)
	}
	s.stored.Close()
	s.stored, s.runs = stored, longer
	return nil
}

func (s *sorting) merge(ctx context.Context, runs []stretch, yield func([]rdf.Term) error) error {
	queue := &fronts{keys: s.Keys}
	for _, run := range runs {
		if run.rows == 0 {
			continue
		}
		f := &front{s.stored.cursor(run), make([]order.Key, s.Width)}
		if err := f.advance(ctx); err != nil {
			return err
		}
		heap.Push(queue, f)
	}
	for queue.Len() > 0 {
		least := queue.runs[0]
		if err := yield(least.row); err != nil {
			return err
		}
		if least.left == 0 {
			heap.Pop(queue)
			continue
		}
		if err := least.advance(ctx); err != nil {
			return err
		}
		heap.Fix(queue, 0)
	}
	return nil
}

// A front is the next row of a run, ready for comparing.
type front struct {
	*cursor
	cells []order.Key
}

func (f *front) advance(ctx context.Context) error {
	err := f.cursor.advance(ctx)
	for i, t := range f.row {
		f.cells[i] = order.KeyOf(t)
	}
	return err
}

// fronts is a [heap.Interface].
type fronts struct {
	keys []order.SortKey
	runs []*front
}

func (q *fronts) Len() int      { return len(q.runs) }
func (q *fronts) Swap(i, j int) { q.runs[i], q.runs[j] = q.runs[j], q.runs[i] }
func (q *fronts) Push(f any)    { q.runs = append(q.runs, f.(*front)) }

func (q *fronts) Pop() any {
	last := q.runs[len(q.runs)-1]
	q.runs = q.runs[:len(q.runs)-1]
	return last
}

func (q *fronts) Less(i, j int) bool {
	a, b := q.runs[i], q.runs[j]
	for _, key := range q.keys {
		if sign := a.cells[key.Column].ByValue(&b.cells[key.Column]); sign != 0 {
			return sign < 0 != key.Descending
		}
	}
	for column := range a.row {
		if a.row[column] != b.row[column] {
			return a.cells[column].Compare(&b.cells[column]) < 0
		}
	}
	return false
}
