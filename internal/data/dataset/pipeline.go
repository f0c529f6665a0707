package dataset

import (
	"cmp"
	"context"
	"fmt"

	"github.com/sparql2dl/sparql2dl/internal/base/guard"
	"github.com/sparql2dl/sparql2dl/internal/base/inorder"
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

func (r *reading) newCollector() (*collector, read.Sink) {
	c := &collector{document: r.builder.document, strict: r.options.Strict}
	c.start(&batch{})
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

// A piece is a chunk of lines on its way through one thread.
type piece struct {
	chunk     ntriples.Chunk
	parser    *ntriples.Parser
	collector *collector
	sink      read.Sink
}

// inChunks has each thread read a chunk, parse it and look up its terms, and
// then merge it in its turn.
func (r *reading) inChunks(ctx context.Context, syntax ntriples.Syntax) error {
	splitter := ntriples.NewSplitter(r.stream, r.builder.document.Name)
	return inorder.Steps[piece]{
		Next: func(p *piece) (bool, error) {
			if splitter.Done() {
				return false, nil
			}
			return true, splitter.Next(ctx, &p.chunk)
		},
		Work: func(p *piece) error {
			if p.parser == nil {
				p.parser = ntriples.NewParser(r.readOptions(), syntax)
				p.collector, p.sink = r.newCollector()
			}
			p.collector.start(p.collector.batch)
			err := p.parser.Parse(p.chunk, p.sink)
			r.builder.terms.LookupAll(&p.collector.terms)
			return err
		},
		Finish: func(p *piece) error { return r.merge(ctx, p.collector.batch) },
	}.Run(ctx, r.options.Threads)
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
		empty = &batch{}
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
