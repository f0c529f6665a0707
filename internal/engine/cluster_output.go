package engine

import (
	"context"
	"errors"
	"iter"
	"math"
	"slices"
	"sync/atomic"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/cluster/clickhouse"
	"github.com/sparql2dl/sparql2dl/internal/data/order"
	"github.com/sparql2dl/sparql2dl/internal/data/spill"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
)

// spilled is the rows of a result from a cluster: complete, in order and with
// their blank nodes labelled. Nothing is printed before they are all here.
type spilled struct {
	rows  *spill.Rows
	usage clickhouse.Usage
	fault atomic.Pointer[error] // of reading them
}

// newResult is the function of that name for rows that may not fit in memory.
func (r *clusterRun) newResult(ctx context.Context, model *clickhouse.Model) (*Result, error) {
	output := r.Prepared.Output
	result := &Result{Form: output.Form, Columns: output.Columns, engine: r.engine, spilled: &spilled{}}
	query := clickhouse.Query{Atom: output.Atom, Undefined: output.Undefined}
	var rows spill.Stream
	width := len(output.Columns)
	switch output.Form {
	case datalog.Ask:
		query.Limit = 1
		rows = model.Facts(query)
	case datalog.Select:
		rows = selectedRows(model, query, output)
	case datalog.Construct:
		rows, width = result.sortedQuads(model, query), datalog.GraphColumn+1
	default:
		rows = result.sortedFacts(model, r.Prepared)
		width = len(result.Columns)
	}
	stored, err := spill.Collect(ctx, width, rows)
	if err != nil {
		return nil, err
	}
	result.spilled.rows, err = stored.Relabel(ctx, blankLabel)
	return result, err
}

// selectedRows reads only the printed columns and the keys: the others could
// only order rows that look the same.
func selectedRows(model *clickhouse.Model, query clickhouse.Query, output datalog.Output) spill.Stream {
	printed, start, end := len(output.Columns), output.Offset, sliceEnd(output)
	query.Columns, query.Distinct = firstColumns(printed), output.Distinct
	var sorting spill.Order
	for _, key := range output.OrderBy {
		column := slices.Index(output.Atom.Args, datalog.Var(key.Variable))
		if column < 0 {
			continue
		}
		if !slices.Contains(query.Columns, column) {
			query.Columns = append(query.Columns, column)
		}
		sorting.Keys = append(sorting.Keys, order.SortKey{Column: slices.Index(query.Columns, column), Descending: key.Descending})
	}
	if takesAnyRows(output) {
		query.Offset, query.Limit = start, max(output.Limit, 1)
		start, end = 0, output.Limit
	}
	sorting.Width = len(query.Columns)
	repeats := output.Distinct && sorting.Width > printed
	if !repeats && end < math.MaxInt64 {
		sorting.First = max(end, 1)
	}
	rows := sorting.Sorted(model.Facts(query))
	if repeats {
		rows = rows.Distinct(printed)
	}
	return rows.Slice(start, end).Map(func(_ int64, row []rdf.Term) []rdf.Term { return row[:printed] })
}

// sortedQuads is [Result.orderTriples]. The default graph is the zero Term, which sorts first.
func (r *Result) sortedQuads(model *clickhouse.Model, query clickhouse.Query) spill.Stream {
	query.Columns = firstColumns(len(query.Atom.Args))
	invalid, quad := 0, make([]rdf.Term, datalog.GraphColumn+1)
	valid := model.Facts(query).Map(func(_ int64, row []rdf.Term) []rdf.Term {
		if copy(quad, row); quad[datalog.GraphColumn] == defaultGraph {
			quad[datalog.GraphColumn] = rdf.Term{}
		}
		if graph := quad[datalog.GraphColumn]; !isTriple(quad[0], quad[1], quad[2]) || graph.IsBound() && !isResource(graph) {
			invalid++
			return nil
		}
		r.HasNamedGraphs = r.HasNamedGraphs || quad[datalog.GraphColumn].IsBound()
		return quad
	})
	sorted := spill.Order{Width: len(quad), Keys: []order.SortKey{{Column: datalog.GraphColumn}}}.Sorted(valid)
	return func(ctx context.Context, yield func([]rdf.Term) error) error {
		err := sorted(ctx, yield)
		if err == nil {
			r.engine.warnOfInvalid(invalid)
		}
		return err
	}
}

// sortedFacts is [Result.collectFacts].
func (r *Result) sortedFacts(model *clickhouse.Model, program *datalog.Program) spill.Stream {
	r.layOutFacts(program)
	padded := make([]rdf.Term, len(r.Columns))
	return spill.Order{Width: len(padded)}.Sorted(func(ctx context.Context, yield func([]rdf.Term) error) error {
		for _, atom := range shownPredicates(program) {
			query := allFacts(atom)
			query.Undefined = program.Output.Undefined
			clear(padded)
			padded[0] = datalog.Symbol(atom.Predicate).Value
			err := model.Facts(query)(ctx, func(row []rdf.Term) error {
				copy(padded[1:], row)
				return yield(padded)
			})
			if err != nil {
				return err
			}
		}
		return nil
	})
}

// spilledRows yields the rows. An iterator cannot fail, so an error in reading
// them back is a warning here, and the error of [Result.Write].
func (r *Result) spilledRows() iter.Seq[[]rdf.Term] {
	return func(yield func([]rdf.Term) bool) {
		stopped := errors.New("stopped")
		err := r.spilled.rows.Each(context.Background(), func(row []rdf.Term) error {
			if !yield(row) {
				return stopped
			}
			return nil
		})
		if err != nil && !errors.Is(err, stopped) {
			r.spilled.fault.Store(&err)
			r.engine.warn(source.Span{}.Errorf("the result is incomplete: %v", err))
		}
	}
}

func (r *Result) spilledQuads() iter.Seq[rdf.Quad] {
	return func(yield func(rdf.Quad) bool) {
		r.spilledRows()(func(row []rdf.Term) bool {
			return yield(rdf.Quad{Subject: row[0], Predicate: row[1], Object: row[2], Graph: row[datalog.GraphColumn]})
		})
	}
}

func (s *spilled) err() error {
	if s == nil || s.fault.Load() == nil {
		return nil
	}
	return *s.fault.Load()
}
