// Package dataset loads RDF documents into tables of IDs, and offers them to the
// solver as the external atoms &rdf and &graphs.
//
// A reader's quads pass a [Filter] and collect in batches (batch.go). Batches
// are filled in parallel and merged in the document's order (pipeline.go, and
// many.go for small files), so IDs and rows do not depend on the number of threads.
// A [Document] has one table for each predicate (facts.go), which is what most atoms ask for
// (external.go); any other table is derived on first use and then kept.
package dataset

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"iter"
	"runtime"
	"sync"

	"github.com/sparql2dl/sparql2dl/internal/base/guard"
	"github.com/sparql2dl/sparql2dl/internal/base/iri"
	"github.com/sparql2dl/sparql2dl/internal/base/message"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/input"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/jsonld"
	"github.com/sparql2dl/sparql2dl/source"
)

// Options say how a [Loader] reads. The zero value is fine.
type Options struct {
	Base             string // in place of each document's own IRI
	Format, Encoding string // see [input.Options]
	Strict, RDF12    bool   // see [read.Options]
	SkipInvalid      bool   // pass over bad lines and statements, and warn
	Threads          int    // 0 means one for each core
	Stdin            io.Reader
	Contexts         jsonld.Contexts
	// Resolve turns a location into a path. Without it a location is a path or
	// a file IRI.
	Resolve func(location string) string

	// Warn and Progress are called one at a time, and must not call the Loader.
	Warn     func(*source.Diagnostic)
	Progress func(bytes int64) // read so far, of all files as they are stored
}

// A Loader reads documents and keeps them. It is safe for concurrent use.
type Loader struct {
	terms   *store.Dictionary
	options Options
	parent  *Loader

	mu        sync.Mutex // held throughout a load
	catalog   catalog
	documents map[*origin]*Document
	serials   int
	bytesRead int64

	merged sync.Map // from the serials of several documents to their *facts
}

// NewLoader returns a loader that interns what it reads in terms.
func NewLoader(terms *store.Dictionary, options Options) *Loader {
	if options.Threads <= 0 {
		options.Threads = runtime.GOMAXPROCS(0)
	}
	return &Loader{terms: terms, options: options, documents: map[*origin]*Document{}}
}

// Extend returns a private layer over l for one query. It sees l's documents,
// and loads any others into terms, which must extend l's dictionary. From then
// on l must load no more.
func (l *Loader) Extend(terms *store.Dictionary) *Loader {
	layer := NewLoader(terms, l.options)
	layer.parent, layer.catalog.parent, layer.serials = l, &l.catalog, l.serials
	return layer
}

// Load returns the document at a location, or on standard input for "-", with at
// least the triples that want asks for. It reads a file again only if it kept
// less than that, and then returns a new Document with the same blank nodes.
func (l *Loader) Load(ctx context.Context, location string, want Filter) (*Document, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.loadLocation(ctx, location, want)
}

func (l *Loader) loadLocation(ctx context.Context, location string, want Filter) (*Document, error) {
	from := l.catalog.locate(location, l.options.Resolve)
	earlier := l.document(from)
	if earlier != nil && earlier.kept.covers(want) {
		return earlier, nil
	}
	if earlier != nil {
		want = want.union(earlier.kept)
	}
	if from.readOnce {
		if from.spent {
			return nil, fmt.Errorf("%s can be read only once, and that failed", message.Printable(from.name))
		}
		want, from.spent = Everything(), true
	}
	return l.load(ctx, from, want, func() (*input.Stream, error) { return input.Open(from.path, l.inputOptions()) })
}

// Read makes all that r holds the document at a location, which also serves as
// its name and, if it is an IRI, its base. The format is a name or a media
// type; if it is empty it is detected.
func (l *Loader) Read(ctx context.Context, location string, r io.Reader, format string) (*Document, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	options := l.inputOptions()
	options.Format = cmp.Or(format, options.Format)
	return l.load(ctx, l.addReader(location, r), Everything(), func() (*input.Stream, error) {
		return input.FromReader(location, r, options)
	})
}

// addReader makes the origin for what r holds.
func (l *Loader) addReader(location string, r io.Reader) *origin {
	from := l.catalog.addStream(location)
	from.base = cmp.Or(ownBase(r), from.base)
	return from
}

// ownBase returns the base that a reader knows, as a response that was redirected does.
func ownBase(r io.Reader) string {
	if response, ok := r.(interface{ Base() string }); ok && iri.IsValid(response.Base()) {
		return response.Base()
	}
	return ""
}

// A Quad is a subject, a predicate, an object and a graph, which is store.Null
// for the default graph.
type Quad = [4]store.ID

// Add makes quads the document at a location. Its named graphs are those
// listed, which may be empty, and those of the quads.
func (l *Loader) Add(location string, quads iter.Seq[Quad], graphs []store.ID) *Document {
	l.mu.Lock()
	defer l.mu.Unlock()
	from := l.catalog.addStream(location)
	b := newBuilder(l.terms, l.newDocument(from, Everything()))
	b.addQuads(quads, graphs)
	l.documents[from] = b.finish(l.options.Threads)
	return l.documents[from]
}

// Loaded returns the document at a location, if it has been loaded by any path.
func (l *Loader) Loaded(location string) (*Document, bool) {
	l.mu.Lock()
	defer l.mu.Unlock()
	document := l.document(l.catalog.find(location, l.options.Resolve))
	return document, document != nil
}

// document needs l's lock, but not its parents': they no longer change.
func (l *Loader) document(from *origin) *Document {
	for ; l != nil; l = l.parent {
		if document := l.documents[from]; document != nil {
			return document
		}
	}
	return nil
}

func (l *Loader) inputOptions() input.Options {
	return input.Options{Format: l.options.Format, Encoding: l.options.Encoding, Strict: l.options.Strict, Stdin: l.options.Stdin}
}

func (l *Loader) newDocument(from *origin, kept Filter) *Document {
	l.serials++
	return &Document{
		Name: from.name, Path: from.path, Base: cmp.Or(l.options.Base, from.base), loader: l, serial: l.serials, kept: kept,
		isEmptyFile: from.file != nil && from.file.Mode().IsRegular() && from.file.Size() == 0 && !l.options.Strict,
	}
}

func (l *Loader) load(ctx context.Context, from *origin, want Filter, open func() (*input.Stream, error)) (*Document, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if err := l.checkBase(); err != nil {
		return nil, err
	}
	document := l.newDocument(from, want)
	job := &reading{
		options: l.options, blankPrefix: from.blankPrefix, builder: newBuilder(l.terms, document),
		bytesBefore: l.bytesRead,
	}
	var err error
	if from.readOnce { // a read from a pipe may block for ever
		_, err = guard.Await(ctx, func() (struct{}, error) { return struct{}{}, job.run(ctx, open) })
	} else {
		err = job.run(ctx, open)
	}
	if err != nil {
		return nil, err
	}
	if l.options.Warn != nil && l.document(from) == nil {
		job.builder.report(l.options.Warn)
	}
	l.bytesRead += job.stream.Consumed()
	l.documents[from] = job.builder.finish(l.options.Threads)
	return document, nil
}

func (l *Loader) checkBase() error {
	if base := l.options.Base; base != "" && !iri.IsValid(base) {
		reason := &source.Diagnostic{Message: fmt.Sprintf("the base %q is not an absolute IRI", base)}
		return reason.WithHint("give --base an IRI with a scheme and no spaces, such as http://example.org/")
	}
	return nil
}
