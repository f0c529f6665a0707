package clickhouse

import (
	"context"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/termkey"
	"github.com/sparql2dl/sparql2dl/internal/cluster/algebra"
	"github.com/sparql2dl/sparql2dl/internal/data/native"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/solver"
)

// An evaluation gives the inputs of a call to the atom's own evaluator, one
// after another. The evaluator needs a dictionary, which is thrown away
// whenever it has grown to the size of a batch.
type evaluation struct {
	*run
	call      *call
	constants []rdf.Term // by the place of a value
	results   *algebra.Writer
	abort     context.CancelCauseFunc

	local      *store.Dictionary
	localBytes int
	evaluator  native.Evaluator

	// The input at hand.
	isOpen  bool
	numbers []uint64
	given   []rdf.Term
	groups  []group // by selection
	counted int64
}

// A group is the rows of a selection for one input.
type group struct {
	cells []store.ID
	rows  int
}

// evaluate adds the outputs of a call to results, each with its input.
func (r *run) evaluate(ctx context.Context, c *call, inputs algebra.View, results *algebra.Relation) error {
	inputRows, columns, err := r.inputRows(ctx, c, inputs)
	if err != nil {
		return err
	}
	ctx, abort := context.WithCancelCause(ctx)
	defer abort(nil)
	e := &evaluation{run: r, call: c, results: results.Writer(), abort: abort, groups: make([]group, len(c.selections))}
	if err = e.readAll(ctx, inputRows, columns); ctx.Err() != nil {
		return context.Cause(ctx)
	}
	return err
}

func (e *evaluation) readAll(ctx context.Context, inputRows algebra.View, columns []algebra.Arg) (err error) {
	constants := make([]uint64, len(e.call.values))
	for i, a := range e.call.values {
		if !a.IsVariable() {
			constants[i] = a.Value()
		}
	}
	if e.constants, err = e.terms.lookUp(ctx, constants); err != nil {
		return err
	}
	if err := e.renew(); err != nil {
		return err
	}
	tag, sorted := len(e.call.given), 0
	if e.isOpen = tag == 0; len(e.groups) > 0 {
		sorted = tag
	}
	isTerm := func(column int) bool { return column < tag || column > tag && !e.call.counts() }
	add, flush := e.terms.decoding(ctx, len(columns), isTerm, func(numbers []uint64, terms []rdf.Term) error { return e.take(ctx, numbers, terms) })
	if err := inputRows.Each(ctx, columns, sorted, add); err != nil {
		return err
	}
	if err := flush(); err != nil {
		return err
	}
	if err := e.answer(ctx); err != nil {
		return err
	}
	return e.results.Close(ctx)
}

// renew starts afresh with an empty dictionary.
func (e *evaluation) renew() (err error) {
	e.local, e.localBytes = store.NewDictionary(), 0
	e.evaluator, err = native.Prepare(e.call.rule, e.call.atom, e.inputs.Externals, e.local)
	return err
}

func (e *evaluation) intern(t rdf.Term) store.ID {
	known := e.local.Len()
	id := e.local.Intern(t)
	if e.local.Len() > known {
		e.localBytes += len(termkey.Of(t))
	}
	return id
}

func (e *evaluation) isFull() bool {
	return e.local.Len() > e.batchCells || e.localBytes > e.cacheBytes
}

// take reads one row of [run.inputRows].
func (e *evaluation) take(ctx context.Context, numbers []uint64, terms []rdf.Term) error {
	n := len(e.call.given)
	if !e.isOpen || !slices.Equal(e.numbers, numbers[:n]) {
		if err := e.answer(ctx); err != nil {
			return err
		}
		e.isOpen, e.numbers, e.given = true, append(e.numbers[:0], numbers[:n]...), append(e.given[:0], terms[:n]...)
	}
	switch tag := int(numbers[n]); {
	case tag == 0:
	case e.call.counts():
		e.counted += int64(numbers[n+1])
	default:
		g := &e.groups[tag-1]
		for _, t := range terms[n+1:][:len(e.call.selections[tag-1].template)] {
			g.cells = append(g.cells, e.intern(t))
		}
		if g.rows++; g.rows%e.batchCells == 0 {
			return e.thin(ctx)
		}
	}
	return nil
}

// answer evaluates the input at hand, if there is one.
func (e *evaluation) answer(ctx context.Context) error {
	if !e.isOpen {
		return nil
	}
	var emitted int64
	emit := func(outputs []store.ID) {
		if emitted++; e.callLimit > 0 && emitted > e.callLimit {
			// Only its context can stop an evaluator that would go on for ever.
			e.abort(&solver.FactLimitError{Limit: e.callLimit, Rule: *e.call.rule})
		} else if err := e.addResult(ctx, outputs); err != nil {
			e.abort(err)
		}
	}
	if e.call.counts() {
		emit([]store.ID{e.intern(datalog.Int(e.counted).Value)})
	} else if err := e.evaluator(ctx, e.arguments(), emit); err != nil {
		return err
	}
	e.isOpen, e.counted = false, 0
	for i, g := range e.groups {
		e.groups[i] = group{cells: g.cells[:0]}
	}
	if ctx.Err() != nil || !e.isFull() {
		return ctx.Err()
	}
	return e.renew()
}

func (e *evaluation) value(place int) rdf.Term {
	if a := e.call.values[place]; a.IsVariable() {
		return e.given[slices.Index(e.call.given, a)]
	}
	return e.constants[place]
}

func (e *evaluation) arguments() *native.Arguments {
	in := &native.Arguments{Values: make([]store.ID, len(e.call.values))}
	for place := range in.Values {
		in.Values[place] = e.intern(e.value(place))
	}
	for i, g := range e.groups {
		in.Selections = append(in.Selections, store.RowsOf(len(e.call.selections[i].template), g.rows, g.cells))
	}
	return in
}

func (e *evaluation) addResult(ctx context.Context, outputs []store.ID) error {
	row := e.numbers
	for _, id := range outputs {
		t := e.local.Term(id)
		number, err := e.terms.number(ctx, t)
		if err != nil {
			return err
		}
		row, e.localBytes = append(row, number), e.localBytes+len(termkey.Of(t))
	}
	return e.results.Add(ctx, row)
}
