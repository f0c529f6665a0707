package engine

import (
	"context"
	"math"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/message"
	"github.com/sparql2dl/sparql2dl/internal/data/native"
	"github.com/sparql2dl/sparql2dl/internal/data/order"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
)

// newResult carries out a program's output directive. Everything is sorted,
// asked for or not, so that output does not depend on the plan or the threads.
func newResult(ctx context.Context, e *Engine, program *datalog.Program, model *native.Model) (*Result, error) {
	output := program.Output
	r := &Result{Form: output.Form, Columns: output.Columns, engine: e, rules: program.Rules, ruleStats: model.Stats}
	if output.Form == datalog.ShowAll {
		return r, r.collectFacts(ctx, program, model)
	}
	anyRows := takesAnyRows(output)
	if hasCautiousRows(program) && !model.Total {
		r.rows, output.Distinct = cautiousFacts(e.terms, output, model), true
	} else {
		r.rows = matching(e.terms, output.Atom, shownFacts(output, model, output.Atom.Predicate))
		anyRows = anyRows || takesAnyOfManyRows(output) && r.rows.Len() >= manyRows
		output.Distinct = output.Distinct && !printsWholeFacts(output)
	}
	switch output.Form {
	case datalog.Select:
		return r, r.orderRows(ctx, output, anyRows && !output.Distinct)
	case datalog.Construct:
		return r, r.orderTriples(ctx)
	}
	return r, nil
}

func shownFacts(output datalog.Output, model *native.Model, predicate string) *store.Table {
	if output.Undefined {
		return model.Undefined(predicate)
	}
	return model.True(predicate)
}

func (r *Result) orderRows(ctx context.Context, output datalog.Output, anyRows bool) (err error) {
	start, end := output.Offset, sliceEnd(output)
	if anyRows { // slice first, so that pages fit together however early the solver stopped
		r.rows = where(r.rows, func(row int) bool { return start <= int64(row) && int64(row) < end })
		start = 0
	}
	for _, key := range output.OrderBy {
		if column := slices.Index(output.Atom.Args, datalog.Var(key.Variable)); column >= 0 {
			r.keys = append(r.keys, order.SortKey{Column: column, Descending: key.Descending})
		}
	}
	first := -1
	if end < math.MaxInt32 && !output.Distinct {
		first = int(end)
	}
	if r.order, err = order.Sort(ctx, r.engine.terms, r.rows, r.keys, first); err != nil {
		return err
	}
	if output.Distinct {
		seen := map[string]bool{}
		r.order = slices.DeleteFunc(r.order, func(row int32) bool {
			key := rowKey(r.rows, int(row), len(output.Columns))
			repeated := seen[key]
			seen[key] = true
			return repeated
		})
	}
	count := int64(len(r.order))
	r.order = r.order[min(start, count):min(end, count)]
	return nil
}

// orderTriples sorts by graph, the default graph first, and leaves out what is
// not RDF. Only a hand-written program can derive that.
func (r *Result) orderTriples(ctx context.Context) error {
	var keys []order.SortKey
	if r.rows.Width() > datalog.GraphColumn {
		keys = []order.SortKey{{Column: datalog.GraphColumn}}
	}
	order, err := order.Sort(ctx, r.engine.terms, r.rows, keys, -1)
	if err != nil {
		return err
	}
	isInvalid, isNamed := make([]bool, len(order)), make([]bool, len(order))
	for column, isAllowed := range allowedInQuad[:r.rows.Width()] {
		r.mark(isInvalid, column, func(t rdf.Term) bool { return !isAllowed(t) })
	}
	if r.rows.Width() > datalog.GraphColumn {
		r.mark(isNamed, datalog.GraphColumn, func(t rdf.Term) bool { return graphName(t).IsBound() })
	}
	var named []int32
	r.order = order[:0]
	for _, row := range order {
		switch {
		case isInvalid[row]:
		case isNamed[row]:
			named = append(named, row)
		default:
			r.order = append(r.order, row)
		}
	}
	r.order, r.HasNamedGraphs = append(r.order, named...), len(named) > 0
	r.engine.warnOfInvalid(len(order) - len(r.order))
	return nil
}

// mark notes the rows whose term in a column passes a test.
func (r *Result) mark(marks []bool, column int, passes func(rdf.Term) bool) {
	var failed [1 << 12]store.ID // lately, since terms repeat
	for row := range marks {
		id := r.rows.At(row, column)
		if slot := &failed[int(id)%len(failed)]; *slot != id || id == store.Null {
			if passes(r.engine.terms.Term(id)) {
				marks[row] = true
			} else {
				*slot = id
			}
		}
	}
}

func (e *Engine) warnOfInvalid(triples int) {
	if triples > 0 {
		e.warn(source.Span{}.Errorf("left out %s that RDF does not allow", message.Count(triples, "triple")).
			WithHint("a subject must be an IRI or a blank node, a predicate an IRI, and no part a symbol or null"))
	}
}

func (r *Result) quad(row int) rdf.Quad {
	term := func(column int) rdf.Term { return r.engine.terms.Term(r.rows.At(row, column)) }
	q := rdf.Quad{Subject: term(0), Predicate: term(1), Object: term(2)}
	if r.rows.Width() > datalog.GraphColumn {
		q.Graph = graphName(term(datalog.GraphColumn))
	}
	return q
}

// graphName returns the zero Term for the default graph.
func graphName(t rdf.Term) rdf.Term {
	if t == defaultGraph {
		return rdf.Term{}
	}
	return t
}

var defaultGraph = datalog.DefaultGraph().Value

// allowedInQuad has a test for each column of a quad.
var allowedInQuad = [...]func(rdf.Term) bool{isResource, isPredicate, isObject, isGraph}

func isTriple(subject, predicate, object rdf.Term) bool {
	return isResource(subject) && isPredicate(predicate) && isObject(object)
}

func isPredicate(t rdf.Term) bool { return t.Kind() == rdf.KindIRI && isResource(t) }

func isObject(t rdf.Term) bool { return t.Kind() == rdf.KindLiteral || isResource(t) }

func isGraph(t rdf.Term) bool { return !graphName(t).IsBound() || isResource(t) }

func isResource(t rdf.Term) bool {
	return t.Kind() == rdf.KindBlank || t.Kind() == rdf.KindIRI && !datalog.IsSymbol(t)
}
