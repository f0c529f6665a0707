package ntriples

import (
	"bytes"
	"context"
	"errors"
	"io"

	"github.com/sparql2dl/sparql2dl/internal/base/lexical"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/read"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/token"
)

// Chunks start small, so that a small document costs little, and grow to a size
// that stays in a core's cache between being read and being parsed.
const (
	firstChunkSize = 2 << 10
	chunkSize      = 512 << 10
)

// A Chunk is a run of whole lines, which can be parsed apart from the others.
type Chunk struct {
	text        []byte
	linesBefore int
}

// A Splitter cuts a document into chunks.
type Splitter struct {
	r         io.Reader
	name      string
	size      int    // of the next chunk
	lineLimit int    // in bytes
	rest      []byte // read, but after the last line break
	lines     int
	err       error // io.EOF after the last chunk
}

// NewSplitter returns a splitter for a document with the given name.
func NewSplitter(r io.Reader, name string) *Splitter {
	return &Splitter{r: r, name: name, size: firstChunkSize, lineLimit: read.MaxTokenSize}
}

// Done reports whether [Splitter.Next] is known to have no more chunks.
func (s *Splitter) Done() bool { return s.err != nil }

// Next overwrites chunk with the next one, reusing its memory. After the last
// it returns io.EOF.
func (s *Splitter) Next(ctx context.Context, chunk *Chunk) error {
	if s.err != nil {
		return s.err
	}
	text, end, err := s.readLines(ctx, append(chunk.text[:0], s.rest...))
	if s.err = err; err != nil && !errors.Is(err, io.EOF) {
		return err
	}
	s.rest = append(s.rest[:0], text[end:]...)
	*chunk = Chunk{text[:end], s.lines}
	s.lines += token.LineBreaks(lexical.Borrow(chunk.text))
	s.size = min(4*s.size, chunkSize)
	return nil
}

// readLines adds to text until it holds a whole line, and returns where the last one ends.
func (s *Splitter) readLines(ctx context.Context, text []byte) (_ []byte, end int, err error) {
	for size := max(s.size, 2*len(text)); ; size *= 2 {
		if err := ctx.Err(); err != nil {
			return nil, 0, err
		}
		if text, err = token.Fill(s.r, text, min(size, s.lineLimit+len("\r\n"))); err != nil {
			return text, len(text), err
		}
		if end := afterLastLineBreak(text); end > 0 {
			return text, end, nil
		}
		if len(text) >= s.lineLimit+len("\r\n") {
			fault := lexical.Faultf(0, 1, "this line is longer than the limit of %d MiB", s.lineLimit>>20).
				WithHint("put each triple on a line of its own, and keep very large values in files")
			place := token.Cursor{Name: s.name, Lines: s.lines}
			return nil, 0, place.Diagnose(lexical.Borrow(text), fault)
		}
	}
}

// afterLastLineBreak passes over a CR at the very end, whose LF may be yet to come.
func afterLastLineBreak(text []byte) int {
	text = bytes.TrimSuffix(text, []byte("\r"))
	if bytes.IndexByte(text, '\n') >= 0 { // searching forward is much faster through a long line
		return bytes.LastIndexByte(text, '\n') + 1
	}
	if bytes.IndexByte(text, '\r') >= 0 {
		return bytes.LastIndexByte(text, '\r') + 1
	}
	return 0
}
