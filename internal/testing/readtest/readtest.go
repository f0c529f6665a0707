// Package readtest records what a reader sends. It imports no reader, so that
// every reader's tests can use it; package rdftest builds on those of Turtle and N-Triples.
package readtest

import (
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/base/termkey"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/read"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
)

// A Record is all that a reader sent to a sink.
type Record struct {
	Quads    []rdf.Quad
	Graphs   []rdf.Term
	Prefixes []rdf.Prefix
	Rules    []read.Rule
	Views    []*source.File
	Invalid  []*source.Diagnostic
	Warnings []string
}

// Sink returns a sink that fills r.
func (r *Record) Sink(skipInvalid bool) read.Sink {
	sink := read.Sink{
		Quad: func(q rdf.Quad) error {
			r.Quads = append(r.Quads, termkey.CloneQuad(q))
			return nil
		},
		Graph:   func(name rdf.Term) { r.Graphs = append(r.Graphs, termkey.Clone(name)) },
		Prefix:  func(p rdf.Prefix) { r.Prefixes = append(r.Prefixes, p) },
		Warning: func(w *source.Diagnostic) { r.Warnings = append(r.Warnings, w.Error()) },
		Rule:    func(rule read.Rule) { r.Rules = append(r.Rules, rule) },
		View:    func(query *source.File) { r.Views = append(r.Views, query) },
	}
	if skipInvalid {
		sink.Invalid = func(reason *source.Diagnostic) { r.Invalid = append(r.Invalid, reason) }
	}
	return sink
}

// NQuads returns the quads in the order they came.
func (r *Record) NQuads() string {
	var text strings.Builder
	for _, q := range r.Quads {
		text.WriteString(q.String() + "\n")
	}
	return text.String()
}

// InvalidLines returns the line of each statement that was skipped.
func (r *Record) InvalidLines() (lines []int) {
	for _, reason := range r.Invalid {
		lines = append(lines, reason.Line)
	}
	return lines
}

// Discard returns a sink that keeps nothing.
func Discard() read.Sink { return read.Sink{Quad: func(rdf.Quad) error { return nil }} }

// Endless is a reader that fills every buffer with copies of a text.
type Endless string

func (e Endless) Read(p []byte) (int, error) {
	return copy(p, strings.Repeat(string(e), len(p)/len(e)+1)), nil
}
