// Package join runs plans.
//
// Rows move through a plan in batches that fit in the cache. A step first
// lists pairs of row numbers, one in its batch and one in a table. When it has
// enough, it copies the output columns one at a time in tight loops, and calls
// the next step. So the cost of interpreting the plan is paid by the batch, and
// no intermediate result is ever held whole.
package join

import (
	"context"

	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/solver/internal/plan"
)

const (
	batchRows = 1024
	// batchCells makes batches of very wide rows shorter.
	batchCells = 16 * batchRows
	hastyRows  = 32
	// thinRows bounds the memory that dropping repeats on the way may take.
	thinRows = 1 << 22
)

// A Sink takes the results of a run, as row-major cells that it may overwrite.
// An error ends the run.
type Sink interface {
	Take(cells []store.ID, count int) error
}

// A Share is one of Of equal parts of a run.
type Share struct{ Index, Of int }

// Whole returns the share that is all of a run.
func Whole() Share { return Share{0, 1} }

// A Worker runs plans, one at a time, and reuses its buffers between them.
type Worker struct {
	number int
	top    level
	seen   map[*plan.Step]*seenRows

	// The current run.
	ctx    context.Context
	driver *plan.Step
	share  Share
	sink   Sink
}

// NewWorker returns a worker that gives its number to the functions it calls.
func NewWorker(number int) *Worker { return &Worker{number: number} }

// Run gives sink the results of one share of p. A plan without a driver has only one.
func (w *Worker) Run(ctx context.Context, p *plan.Plan, share Share, sink Sink) error {
	w.ctx, w.driver, w.share, w.sink = ctx, p.Driver, share, sink
	if err := ctx.Err(); err != nil {
		return err
	}
	return w.run(p.First, &w.top, nil, 0, 1)
}

// Forget drops what the worker remembers from one share of a run to the next.
// It must be called before a plan is run again.
func (w *Worker) Forget() { w.seen, w.ctx, w.driver, w.sink = nil, nil, nil, nil }

// Release lets go of the tables that the worker has read.
func (w *Worker) Release() {
	for l := &w.top; l != nil && l.step != nil; l = l.below {
		l.step, l.table, l.call.selections = nil, nil, nil
	}
}

// A level holds the state of the step that is at work at some depth of a plan.
type level struct {
	step  *plan.Step
	limit int // of pairs in a batch
	below *level

	// The batch that the step was given.
	cells        []store.ID
	width, count int

	rows, matches []uint32 // the pairs
	table         *store.Table
	results       []store.ID // what matches refer to where there is no table
	resultWidth   int
	output        []store.ID

	keys         []store.ID
	found, other []store.Span // for each row, the candidates of a probe
	choices      []uint8
	call         callBuffers
}

func (l *level) row(i int) []store.ID { return l.cells[i*l.width:][:l.width] }

func (l *level) pair(row int, match uint32) {
	l.rows, l.matches = append(l.rows, uint32(row)), append(l.matches, match)
}

func (l *level) next() *level {
	if l.below == nil {
		l.below = &level{}
	}
	return l.below
}

// start readies l for a step and a batch.
func (l *level) start(step *plan.Step, cells []store.ID, width, count int) {
	l.step, l.cells, l.width, l.count = step, cells, width, count
	l.rows, l.matches, l.limit = l.rows[:0], l.matches[:0], batchRows
	if len(step.Output)*batchRows > batchCells {
		l.limit = max(1, batchCells/len(step.Output))
	}
	if step.Hasty {
		l.limit = min(l.limit, hastyRows)
	}
}

// run takes a batch through step and all that follow it.
func (w *Worker) run(step *plan.Step, l *level, cells []store.ID, width, count int) error {
	l.start(step, cells, width, count)
	var err error
	switch op := step.Operation.(type) {
	case *plan.Expand:
		err = w.expand(l, &op.Probe)
	case *plan.Check:
		err = w.check(l, op)
	case *plan.Differ:
		differ(l, op)
	case *plan.Invoke:
		err = w.invoke(l, op)
	case *plan.Choose:
		return w.choose(l, op)
	case *plan.Witness:
		err = w.witness(l, op)
	case *plan.Found:
		return errFound
	case *plan.Pass:
		l.rows = append(l.rows, 0)
	}
	if err != nil {
		return err
	}
	return w.flush(l)
}

// flush makes an output row of each pair, and sends them on.
func (w *Worker) flush(l *level) error {
	step, count := l.step, len(l.rows)
	if count == 0 {
		return nil
	}
	output := l.project()
	l.rows, l.matches, l.results = l.rows[:0], l.matches[:0], l.results[:0]
	if step.Thin {
		count = w.thin(step, output, count)
	}
	if step.Next == nil {
		return w.sink.Take(output, count)
	}
	return w.run(step.Next, l.next(), output, len(step.Output), count)
}

// pause flushes a full batch. Every long run comes through here, so this is
// where it notices cancellation.
func (w *Worker) pause(l *level) error {
	if err := w.ctx.Err(); err != nil {
		return err
	}
	return w.flush(l)
}

func (l *level) project() []store.ID {
	width := len(l.step.Output)
	l.output = resized(l.output, width*len(l.rows))
	for column, value := range l.step.Output {
		switch dst := l.output[column:]; {
		case value.From == plan.FromConstant:
			for at := 0; at < len(dst); at += width {
				dst[at] = store.ID(value.At)
			}
		case value.From == plan.FromRow:
			gather(dst, width, l.cells[value.At:], l.width, l.rows)
		case l.table != nil:
			l.table.Gather(dst, width, l.matches, int(value.At))
		default:
			gather(dst, width, l.results[value.At:], l.resultWidth, l.matches)
		}
	}
	return l.output
}

// resized returns a buffer of the given length, whose contents are arbitrary.
func resized[T any](buffer []T, size int) []T {
	if cap(buffer) < size {
		return make([]T, size, 2*size)
	}
	return buffer[:size]
}

// gather copies one column of the given rows between two row-major arrays.
func gather(dst []store.ID, dstWidth int, src []store.ID, srcWidth int, rows []uint32) {
	at := 0
	for _, row := range rows {
		dst[at] = src[int(row)*srcWidth]
		at += dstWidth
	}
}

type seenRows struct {
	set   *store.Set
	count int
}

// thin drops the rows that step has given before, as far as memory allows.
func (w *Worker) thin(step *plan.Step, cells []store.ID, count int) int {
	seen := w.seen[step]
	if seen == nil || seen.count > thinRows {
		if w.seen == nil {
			w.seen = map[*plan.Step]*seenRows{}
		}
		seen = &seenRows{set: store.NewSet(len(step.Output), len(step.Output)-1)}
		w.seen[step] = seen
	}
	count = seen.set.KeepNew(cells, count)
	seen.count += count
	return count
}
