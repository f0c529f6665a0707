package present

import (
	"context"
	"errors"
	"iter"
	"sync/atomic"

	"github.com/sparql2dl/sparql2dl/internal/cluster/clickhouse"
	"github.com/sparql2dl/sparql2dl/internal/data/order"
	"github.com/sparql2dl/sparql2dl/internal/data/spill"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
)

// OnCluster returns the model that ClickHouse holds. Its rows pass through
// temporary files, and nothing is printed before they are all here.
func OnCluster(model *clickhouse.Model, warn func(*source.Diagnostic)) Model {
	return clusterModel{model, warn}
}

type clusterModel struct {
	facts *clickhouse.Model
	warn  func(*source.Diagnostic)
}

func (m clusterModel) IsTotal() bool { return m.facts.Total() }

func (m clusterModel) Table(ctx context.Context, queries ...Query) Table {
	t := &streamTable{ctx: ctx, model: m, stream: m.streamOf(queries, clickhouse.Query{})}
	if len(queries) > 0 {
		t.width = len(queries[0].Row)
	}
	if len(queries) == 1 {
		t.untouched = queries
	}
	return t
}

// streamOf asks the cluster each query, with the other fields of how.
func (m clusterModel) streamOf(queries []Query, how clickhouse.Query) spill.Stream {
	return func(ctx context.Context, yield func([]rdf.Term) error) error {
		for _, query := range queries {
			how.Atom, how.Undefined, how.Columns = query.Atom, query.Undefined, nil
			for _, cell := range query.Row {
				if cell.Column >= 0 {
					how.Columns = append(how.Columns, cell.Column)
				}
			}
			row := make([]rdf.Term, len(query.Row))
			err := m.facts.Facts(how)(ctx, func(columns []rdf.Term) error {
				for i, cell := range query.Row {
					row[i] = cell.Value
					if cell.Column >= 0 {
						row[i], columns = columns[0], columns[1:]
					}
				}
				return yield(row)
			})
			if err != nil {
				return err
			}
		}
		return nil
	}
}

// A streamTable is rows that may not fit in memory.
type streamTable struct {
	ctx    context.Context
	model  clusterModel
	stream spill.Stream
	width  int
	// untouched is the one query, until a step is taken. The cluster can take the first step itself.
	untouched []Query

	dropped  int
	finished *spill.Rows
	fault    atomic.Pointer[error] // of reading them back
}

func (t *streamTable) then(stream spill.Stream) Table {
	t.stream, t.untouched = stream, nil
	return t
}

func (t *streamTable) Map(column int, f func(rdf.Term) (rdf.Term, bool)) Table {
	return t.then(t.stream.Map(func(_ int64, row []rdf.Term) []rdf.Term {
		replacement, keep := f(row[column])
		if !keep {
			t.dropped++
			return nil
		}
		row[column] = replacement
		return row
	}))
}

func (t *streamTable) Sort(keys []order.SortKey, first int64) Table {
	sorting := spill.Order{Width: t.width, Keys: keys}
	if first >= 0 {
		sorting.First = max(first, 1)
	}
	return t.then(sorting.Sorted(t.stream))
}

func (t *streamTable) Distinct(columns int) Table {
	if t.untouched != nil && columns == t.width {
		return t.then(t.model.streamOf(t.untouched, clickhouse.Query{Distinct: true}))
	}
	t.width = columns
	return t.then(t.stream.Distinct(columns))
}

func (t *streamTable) Slice(start, end int64) Table {
	if t.untouched != nil {
		page := clickhouse.Query{Offset: start, Limit: max(end-start, 1)}
		return t.then(t.model.streamOf(t.untouched, page).Slice(0, end-start))
	}
	return t.then(t.stream.Slice(start, end))
}

func (t *streamTable) IsLarge(int) bool { return false }

func (t *streamTable) Finish(width int) (Rows, error) {
	printed := t.stream.Map(func(_ int64, row []rdf.Term) []rdf.Term { return row[:width] })
	stored, err := spill.Collect(t.ctx, width, printed)
	if err != nil {
		return nil, err
	}
	t.finished, err = stored.Relabel(t.ctx)
	return t, err
}

func (t *streamTable) Len() int     { return int(t.finished.Len()) }
func (t *streamTable) Dropped() int { return t.dropped }

// All warns of an error in reading the rows back, since an iterator cannot fail.
func (t *streamTable) All() iter.Seq[[]rdf.Term] {
	return func(yield func([]rdf.Term) bool) {
		stopped := errors.New("stopped")
		err := t.finished.Each(context.Background(), func(row []rdf.Term) error {
			if !yield(row) {
				return stopped
			}
			return nil
		})
		if err != nil && !errors.Is(err, stopped) {
			t.fault.Store(&err)
			t.model.warn(source.Span{}.Errorf("the result is incomplete: %v", err))
		}
	}
}

func (t *streamTable) Err() error {
	if fault := t.fault.Load(); fault != nil {
		return *fault
	}
	return nil
}
