package dataset

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/message"
	"github.com/sparql2dl/sparql2dl/internal/data/spill"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/input"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/read"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// This file is for documents that may not fit in memory. They are surveyed,
// which finds their errors, rules and graphs, and streamed in a second reading.

// Keeping returns the filter for what some &rdf atoms can read.
func Keeping(calls ...datalog.External) (f Filter) {
	for _, call := range calls {
		f.allow(call)
	}
	return f
}

// Survey is [Loader.Load] that never keeps more than is wanted. It copies what
// can be read only once, such as a pipe, to a temporary file.
func (l *Loader) Survey(ctx context.Context, location string, want Filter) (*Document, error) {
	l.mu.Lock()
	from := l.catalog.locate(location, l.options.Resolve)
	if !from.readOnce || from.spent {
		l.mu.Unlock()
		return l.Load(ctx, location, want)
	}
	defer l.mu.Unlock()
	from.spent = true
	return l.survey(ctx, from, want, l.inputOptions(), func(to io.Writer) error {
		pipe := cmp.Or[io.Reader](l.options.Stdin, os.Stdin)
		if from.path != "-" {
			file, err := os.Open(from.path)
			if err != nil {
				return err
			}
			defer file.Close()
			pipe = file
		}
		_, err := io.Copy(to, pipe)
		return err
	})
}

// SurveyReader is [Loader.Read] in the manner of [Loader.Survey].
func (l *Loader) SurveyReader(ctx context.Context, location string, r io.Reader, format string, want Filter) (*Document, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	options := l.inputOptions()
	options.Format = cmp.Or(format, options.Format)
	return l.survey(ctx, l.addReader(location, r), want, options, func(to io.Writer) error {
		_, err := io.Copy(to, r)
		return err
	})
}

func (l *Loader) survey(ctx context.Context, from *origin, want Filter, options input.Options, copyTo func(io.Writer) error) (*Document, error) {
	var copied spill.Buffer
	from.reopen = func() (*input.Stream, error) { return input.FromReader(from.name, copied.Reader(), options) }
	return l.load(ctx, from, want, func() (*input.Stream, error) {
		if err := copyTo(&copied); err != nil {
			return nil, fmt.Errorf("%s: %w", message.Printable(from.name), err)
		}
		return from.reopen()
	})
}

// Stream yields the wanted quads of a document that has been loaded or
// surveyed, with the same blank nodes. Their terms are borrowed.
func (l *Loader) Stream(ctx context.Context, location string, want Filter, yield func(rdf.Quad) error) error {
	l.mu.Lock()
	from := l.catalog.find(location, l.options.Resolve)
	document := l.document(from)
	l.mu.Unlock()
	wanted := func(q rdf.Quad) error {
		if !want.keeps(q.Predicate, q.Object) {
			return nil
		}
		return yield(q)
	}
	switch {
	case document == nil:
		return fmt.Errorf("%s is not among the loaded data", message.Printable(location))
	case document.kept.covers(want):
		return document.facts().each(l.terms, wanted)
	}
	return l.parse(ctx, from, document.Base, l.opener(from, nil), read.Sink{Quad: wanted})
}

func (f *facts) each(terms *store.Dictionary, yield func(rdf.Quad) error) error {
	for i, s := range []*section{f.triples, f.quads} {
		for _, predicate := range s.predicates {
			for row := range slices.Chunk(s.of(predicate).cells(), tripleArity+i) {
				q := rdf.Quad{Subject: terms.Term(row[0]), Predicate: terms.Term(predicate), Object: terms.Term(row[objectColumn])}
				if len(row) == quadArity {
					q.Graph = terms.Term(row[quadArity-1])
				}
				if err := yield(q); err != nil {
					return err
				}
			}
		}
	}
	return nil
}
