package dataset

import (
	"cmp"
	"context"
	"fmt"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/sparql2dl/sparql2dl/internal/base/guard"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/format"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/input"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/jsonld"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/ntriples"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/rdfxml"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/read"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/turtle"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// A reading takes one document from its bytes to a builder.
type reading struct {
	options     Options
	blankPrefix string
	builder     *builder
	batches     *sync.Pool // so that many small files do not each allocate their own
	bytesBefore int64
	stream      *input.Stream
}

func (r *reading) run(ctx context.Context, open func() (*input.Stream, error)) (err error) {
	if r.stream, err = open(); err != nil {
		return err
	}
	defer r.stream.Close()
	switch r.stream.Format {
	case format.NTriples:
		return r.inChunks(ctx, ntriples.NTriples)
	case format.NQuads:
		return r.inChunks(ctx, ntriples.NQuads)
	default:
		return r.inSequence(ctx)
	}
}

// parse reads any syntax, in order and on this thread.
func (r *reading) parse(ctx context.Context, sink read.Sink) error {
	switch r.stream.Format {
	case format.NTriples:
		return ntriples.Read(ctx, r.stream, r.readOptions(), sink, ntriples.NTriples)
	case format.NQuads:
		return ntriples.Read(ctx, r.stream, r.readOptions(), sink, ntriples.NQuads)
	case format.Turtle:
		return turtle.Read(ctx, r.stream, r.readOptions(), sink, turtle.Turtle)
	case format.TriG:
		return turtle.Read(ctx, r.stream, r.readOptions(), sink, turtle.TriG)
	case format.RDFXML:
		return rdfxml.Read(ctx, r.stream, r.readOptions(), sink)
	case format.JSONLD:
		return jsonld.Read(ctx, r.stream, r.readOptions(), sink, r.options.Contexts)
	default:
		return fmt.Errorf("%s: %s cannot be read as data", r.stream.Name, r.stream.Format.Title())
	}
}

func (r *reading) readOptions() read.Options {
	document := r.builder.document
	return read.Options{Name: document.Name, Base: document.Base, BlankPrefix: r.blankPrefix, Strict: r.options.Strict, RDF12: r.options.RDF12}
}

func (r *reading) newBatch() *batch {
	if b, reused := r.batches.Get().(*batch); reused {
		return b
	}
	return &batch{}
}

func (r *reading) newCollector() (*collector, read.Sink) {
	c := &collector{document: r.builder.document, strict: r.options.Strict}
	c.start(r.newBatch())
	return c, c.sink(r.options.SkipInvalid)
}

func (r *reading) merge(ctx context.Context, b *batch) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	if r.options.Progress != nil {
		r.options.Progress(r.bytesBefore + r.stream.Consumed())
	}
	return r.builder.merge(b)
}

// inChunks has each thread read a chunk, parse it, look up its terms, and merge
// it when its turn comes. A chunk thus stays in one core's cache, memory is one
// chunk for each thread, and the first error in the file is the one reported.
func (r *reading) inChunks(ctx context.Context, syntax ntriples.Syntax) error {
	workers, ctx := errgroup.WithContext(ctx)
	queue := &chunkQueue{splitter: ntriples.NewSplitter(r.stream, r.builder.document.Name), spareThreads: r.options.Threads - 1}
	work := func() error { return r.workOnChunks(ctx, queue, ntriples.NewParser(r.readOptions(), syntax)) }
	queue.addWorker = func() { workers.Go(guard.Func(work)) }
	queue.addWorker()
	return workers.Wait()
}

func (r *reading) workOnChunks(ctx context.Context, queue *chunkQueue, parser *ntriples.Parser) error {
	collector, sink := r.newCollector()
	defer r.batches.Put(collector.batch)
	var chunk ntriples.Chunk
	for {
		turn, err := queue.next(ctx, &chunk)
		if turn.done == nil {
			return nil
		}
		if err == nil {
			collector.start(collector.batch)
			err = parser.Parse(chunk, sink)
			r.builder.terms.LookupAll(&collector.terms)
		}
		if waitErr := turn.wait(ctx); waitErr != nil {
			return waitErr
		}
		if err == nil {
			err = r.merge(ctx, collector.batch)
		}
		if err != nil {
			return err // the later turns never come: their waits end with ctx
		}
		close(turn.done)
	}
}

// A chunkQueue deals out the chunks of a document, each with a turn to merge it.
type chunkQueue struct {
	mu           sync.Mutex
	splitter     *ntriples.Splitter
	lastDone     chan struct{}
	spareThreads int
	addWorker    func()
}

// A turn comes when previous is closed, and ends by closing done.
type turn struct{ previous, done chan struct{} }

// next fills chunk. When there are no more it returns the zero turn.
func (q *chunkQueue) next(ctx context.Context, chunk *ntriples.Chunk) (turn, error) {
	q.mu.Lock()
	defer q.mu.Unlock()
	if q.splitter.Done() {
		return turn{}, nil
	}
	t := turn{q.lastDone, make(chan struct{})}
	q.lastDone = t.done
	err := q.splitter.Next(ctx, chunk)
	if q.spareThreads > 0 && !q.splitter.Done() { // a small document gets by with one
		q.spareThreads--
		q.addWorker()
	}
	return t, err
}

func (t turn) wait(ctx context.Context) error {
	if t.previous == nil {
		return nil
	}
	select {
	case <-t.previous:
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}

// A reader that cannot be run in parallel hands on a batch when it has this many
// statements, or bytes of terms.
const (
	batchStatements = 4 << 10
	batchBytes      = 256 << 10
)

// inSequence parses on this thread and, if it may use two, merges on another.
func (r *reading) inSequence(ctx context.Context) error {
	collector, sink := r.newCollector()
	merger := &merger{reading: r}
	sink.Quad = func(q rdf.Quad) error {
		if collector.notes.triples >= batchStatements || collector.terms.Size() >= batchBytes {
			empty, err := merger.swap(ctx, collector.batch)
			if err != nil {
				return err
			}
			collector.start(empty)
		}
		return collector.quad(q)
	}
	err := r.parse(ctx, sink)
	if mergeErr := merger.wait(); mergeErr != nil || err != nil {
		return cmp.Or(mergeErr, err)
	}
	defer r.batches.Put(collector.batch)
	return r.merge(ctx, collector.batch)
}

// A merger merges one batch in the background while the next is being filled.
type merger struct {
	reading *reading
	busy    *batch
	result  chan error
}

// swap takes a full batch, and returns one to fill.
func (m *merger) swap(ctx context.Context, full *batch) (*batch, error) {
	if m.reading.options.Threads == 1 {
		return full, m.reading.merge(ctx, full)
	}
	if err := m.wait(); err != nil {
		return nil, err
	}
	empty := m.busy
	if empty == nil {
		empty = m.reading.newBatch()
	}
	result := make(chan error, 1)
	m.busy, m.result = full, result
	go func() { result <- guard.Call(func() error { return m.reading.merge(ctx, full) }) }()
	return empty, nil
}

func (m *merger) wait() (err error) {
	if m.result != nil {
		err, m.result = <-m.result, nil
	}
	return err
}
