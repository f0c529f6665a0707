package store

import (
	"context"
	"slices"
	"sync"
)

type projection struct {
	columns []int
	making  sync.Mutex
	table   *Table // nil until made
}

// Projection returns the distinct rows of some columns of a table that no
// longer grows. It is made on first use, and kept.
func (t *Table) Projection(ctx context.Context, columns []int) (*Table, error) {
	t.mu.Lock()
	at := slices.IndexFunc(t.projections, func(p *projection) bool { return slices.Equal(p.columns, columns) })
	if at < 0 {
		at, t.projections = len(t.projections), append(t.projections, &projection{columns: slices.Clone(columns)})
	}
	p := t.projections[at]
	t.mu.Unlock()

	p.making.Lock()
	defer p.making.Unlock()
	var err error
	if p.table == nil {
		p.table, err = t.project(ctx, columns)
	}
	return p.table, err
}

func (t *Table) project(ctx context.Context, columns []int) (*Table, error) {
	result := NewRelation(len(columns), len(columns)-1)
	var batch []ID
	for start := 0; start < t.Len(); start += cacheBatch {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		count := min(cacheBatch, t.Len()-start)
		batch = t.rows.appendColumns(batch[:0], start, start+count, columns)
		result.Add(batch, count)
	}
	result.Commit()
	return result.Table(), nil
}
