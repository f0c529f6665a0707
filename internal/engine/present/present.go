// Package present is the engine's last stage: it carries out a program's output
// directive on a model, and prints the result.
//
// present.go says what each directive means, in steps on a [Table]. memory.go
// takes those steps on the bundled solver's facts, and stream.go on rows that
// may not fit in memory. Everything is sorted, asked for or not, so that output
// does not depend on the plan or the threads.
package present

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/message"
	"github.com/sparql2dl/sparql2dl/internal/data/order"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
)

// New returns what a program prints. It warns of the facts that it leaves out.
func New(ctx context.Context, program *datalog.Program, model Model, warn func(*source.Diagnostic)) (*Result, error) {
	if err := WarnOfUndefined(ctx, program, model, warn); err != nil {
		return nil, err
	}
	output := program.Output
	if hasCautiousRows(program) && !model.IsTotal() {
		model, output.Distinct = cautiousModel(model, output), true
		output.Atom = matchedAlready(output.Atom)
	} else if printsWholeFacts(output) {
		output.Distinct = false
	}
	r := &Result{Form: output.Form, Columns: output.Columns}
	query := Query{Atom: output.Atom, Undefined: output.Undefined}
	var err error
	switch output.Form {
	case datalog.Ask:
		r.rows, err = model.Table(ctx, query).Slice(0, 1).Finish(0)
	case datalog.Select:
		r.rows, err = selectRows(ctx, model, output, choiceOf(program.Output)).Finish(len(output.Columns))
	case datalog.Construct:
		err = r.construct(ctx, model, query, warn)
	default:
		err = r.showAll(ctx, model, program)
	}
	return r, err
}

// selectRows reads only the printed columns and the sort keys. The others
// could only order rows that look the same.
func selectRows(ctx context.Context, model Model, output datalog.Output, choice choice) Table {
	printed := len(output.Columns)
	query := Query{Atom: output.Atom, Undefined: output.Undefined, Row: firstColumns(printed)}
	var keys []order.SortKey
	for _, key := range output.OrderBy {
		cell := Cell{Column: slices.Index(output.Atom.Args, datalog.Var(key.Variable))}
		if cell.Column < 0 {
			continue
		}
		if !slices.Contains(query.Row, cell) {
			query.Row = append(query.Row, cell)
		}
		keys = append(keys, order.SortKey{Column: slices.Index(query.Row, cell), Descending: key.Descending})
	}
	table, start, end := model.Table(ctx, query), output.Offset, sliceEnd(output)
	switch {
	case output.Distinct && len(query.Row) > printed: // a row stands where its first copy does
		return table.Sort(keys, -1).Distinct(printed).Slice(start, end)
	case output.Distinct:
		table = table.Distinct(printed)
	case choice == anyRows, choice == anyOfManyRows && table.IsLarge(manyRows):
		// Slice first, so that pages fit together however early the solver stopped.
		return table.Slice(start, end).Sort(nil, -1)
	}
	first := end
	if end == math.MaxInt64 {
		first = -1
	}
	return table.Sort(keys, first).Slice(start, end)
}

// construct sorts by graph, the default graph first, and leaves out what is
// not RDF. Only a hand-written program can derive that.
func (r *Result) construct(ctx context.Context, model Model, query Query, warn func(*source.Diagnostic)) (err error) {
	args := query.Atom.Args
	hasGraphs := len(args) == quadWidth && args[datalog.GraphColumn] != datalog.DefaultGraph()
	query.Row = firstColumns(datalog.GraphColumn)
	var keys []order.SortKey
	if hasGraphs {
		query.Row, keys = firstColumns(quadWidth), []order.SortKey{{Column: datalog.GraphColumn}}
	}
	table := model.Table(ctx, query)
	for column, isAllowed := range allowedInQuad[:len(query.Row)] {
		table = table.Map(column, func(t rdf.Term) (rdf.Term, bool) {
			if column == datalog.GraphColumn && t == defaultGraph {
				return rdf.Term{}, true
			}
			return t, isAllowed(t)
		})
	}
	if hasGraphs {
		table = table.Map(datalog.GraphColumn, func(t rdf.Term) (rdf.Term, bool) {
			r.HasNamedGraphs = r.HasNamedGraphs || t.IsBound()
			return t, true
		})
	}
	if r.rows, err = table.Sort(keys, -1).Finish(len(query.Row)); err != nil {
		return err
	}
	if dropped := r.rows.Dropped(); dropped > 0 {
		warn(source.Span{}.Errorf("left out %s that RDF does not allow", message.Count(dropped, "triple")).
			WithHint("a subject must be an IRI or a blank node, a predicate an IRI, and no part a symbol or null"))
	}
	return nil
}

// showAll lays out the facts of a program that names no output as rows: the
// predicate, then its arguments.
func (r *Result) showAll(ctx context.Context, model Model, program *datalog.Program) (err error) {
	queries, width := factQueries(program, program.Output.Undefined)
	r.arities = aritiesOf(queries)
	r.Columns = []string{"predicate"}
	for i := 1; i < width; i++ {
		r.Columns = append(r.Columns, fmt.Sprint("argument", i))
	}
	r.rows, err = model.Table(ctx, queries...).Sort(nil, -1).Finish(width)
	return err
}
