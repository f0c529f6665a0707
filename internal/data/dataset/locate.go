package dataset

import (
	"context"
	"errors"
	"io"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/read"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// Has reports whether a quad is among what was kept of the document.
func (d *Document) Has(ctx context.Context, q rdf.Quad) (bool, error) {
	outputs := []datalog.Term{datalog.Const(q.Subject), datalog.Const(q.Predicate), datalog.Const(q.Object)}
	if q.Graph.IsBound() {
		outputs = append(outputs, datalog.Const(q.Graph))
	}
	rows, positions := d.facts().matching(outputs, d.loader.terms)
	columns, key := make([]int, len(positions)), make([]store.ID, len(positions))
	for column, position := range positions {
		columns[column] = column
		key[column], _ = d.loader.terms.Lookup(outputs[position].Value)
	}
	if rows.table().Len() == 0 {
		return false, nil
	}
	index := rows.table().Index(columns)
	if err := index.Update(ctx); err != nil {
		return false, err
	}
	return len(index.Lookup(key)) > 0, nil
}

var errAllFound = errors.New("every quad has been found")

// Lines reads a loaded document again, and returns the line on which it first
// states each quad. Loading keeps no lines, so that it need not count them. The
// text is that of a document which is not a file, or nil.
//
// A line is 0 where it cannot be had: in a stream, in a format whose reader
// knows no lines, or in a file that has changed since.
func (l *Loader) Lines(ctx context.Context, location string, text io.Reader, quads []rdf.Quad) ([]int, error) {
	l.mu.Lock()
	from := l.catalog.find(location, l.options.Resolve)
	document := l.document(from)
	l.mu.Unlock()

	lines, wanted := make([]int, len(quads)), make(map[rdf.Quad]int, len(quads))
	for i, q := range quads {
		wanted[q] = i
	}
	line, left := 0, len(wanted)
	sink := read.Sink{Line: func(n int) { line = n }, Quad: func(q rdf.Quad) error {
		if i, ok := wanted[q]; ok && lines[i] == 0 {
			lines[i], left = line, left-1
		}
		if left == 0 || line == 0 { // the reader knows no lines
			return errAllFound
		}
		return nil
	}}
	if document != nil && (text != nil || !from.readOnce) {
		_ = l.parse(ctx, from, document.Base, l.opener(from, text), sink) // the lines found until then are right
	}
	return lines, ctx.Err()
}
