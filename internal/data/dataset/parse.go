package dataset

import (
	"cmp"
	"context"
	"fmt"
	"io"

	"github.com/sparql2dl/sparql2dl/internal/base/message"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/input"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/read"
	"github.com/sparql2dl/sparql2dl/source"
)

// Parse sends the document at a location to sink, in order, and keeps nothing.
// Its blank nodes are those that [Loader.Load] gives it. The text is that of a
// document which is not a file, or nil. Parse returns the document's base.
func (l *Loader) Parse(ctx context.Context, location string, text io.Reader, sink read.Sink) (base string, err error) {
	l.mu.Lock()
	from := l.catalog.locate(location, l.options.Resolve)
	if text == nil && from.reopen == nil {
		err = from.take()
	}
	l.mu.Unlock()
	if err != nil {
		return "", err
	}
	base = cmp.Or(l.options.Base, ownBase(text), from.base)
	return base, l.parse(ctx, from, base, l.opener(from, text), sink)
}

// take notes that a reading starts, and fails if there can be no other.
func (from *origin) take() error {
	if !from.readOnce {
		return nil
	}
	if from.spent {
		return fmt.Errorf("%s can be read only once", message.Printable(from.name))
	}
	from.spent = true
	return nil
}

// An opener gives the text of a document.
type opener func() (*input.Stream, error)

// opener reads text or, if that is nil, whatever the origin has.
func (l *Loader) opener(from *origin, text io.Reader) opener {
	switch {
	case text != nil:
		return func() (*input.Stream, error) { return input.FromReader(from.name, text, l.inputOptions()) }
	case from.reopen != nil:
		return from.reopen
	default:
		return func() (*input.Stream, error) { return input.Open(from.path, l.inputOptions()) }
	}
}

// parse reads on this thread. Loading has reported the invalid statements, so a
// sink that does not ask for them passes over them in silence.
func (l *Loader) parse(ctx context.Context, from *origin, base string, open opener, sink read.Sink) error {
	stream, err := open()
	if err != nil {
		return err
	}
	defer stream.Close()
	if l.options.SkipInvalid && sink.Invalid == nil {
		sink.Invalid = func(*source.Diagnostic) {}
	}
	r := &reading{options: l.options, blankPrefix: from.blankPrefix, builder: &builder{document: &Document{Name: from.name, Base: base}}, stream: stream}
	return r.parse(ctx, sink)
}
