// Package input is the one place that opens users' files.
//
// A file passes through up to three steps, each chosen by looking at the first
// bytes that the step before it gives: decompression, conversion to UTF-8, and
// the choice of a syntax. A step with nothing to do adds no layer, so plain
// UTF-8 is read from the file straight into the caller's buffer. Whether it is
// valid UTF-8 is for the reader of the syntax to check, which knows the line.
package input

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"sync/atomic"

	"github.com/sparql2dl/sparql2dl/internal/base/message"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/format"
	"github.com/sparql2dl/sparql2dl/source"
)

// StdinName is what messages call the path "-".
const StdinName = "<stdin>"

// Options say what the user knows about a file. The zero value detects all.
type Options struct {
	Format   string    // the name or media type of the syntax
	Encoding string    // the code page of text that is not Unicode
	Strict   bool      // believe the extension, and keep CRLF in long strings
	Stdin    io.Reader // what the path "-" reads; nil means os.Stdin
}

// A Stream is the text of a file, decompressed and in UTF-8.
type Stream struct {
	Name string // for messages
	// Format is the syntax to read. Unless the options were strict or named
	// one, it is the widest that fits: TriG for Turtle, N-Quads for N-Triples.
	Format format.Format
	Size   int64 // bytes as stored, or 0 if that is not known

	stored  countingReader
	text    io.Reader
	closers []io.Closer
}

// Open opens a file of RDF data, or standard input for "-".
func Open(path string, opts Options) (*Stream, error) {
	s, err := openStored(path, opts)
	if err != nil {
		return nil, err
	}
	return s.asData(opts)
}

// FromReader is [Open] for bytes from elsewhere. The name stands in for the
// path, extension included. Closing the Stream does not close r.
func FromReader(name string, r io.Reader, opts Options) (*Stream, error) {
	return newStream(name, r).asData(opts)
}

// FromBytes is [FromReader] for bytes in memory, which it does not copy to look at.
func FromBytes(name string, data []byte, opts Options) (*Stream, error) {
	s := newStream(name, nil)
	s.text = bytes.NewBuffer(data)
	return s.asData(opts)
}

func newStream(name string, r io.Reader) *Stream {
	s := &Stream{Name: name, stored: countingReader{from: r}}
	s.text = &s.stored
	return s
}

func openStored(path string, opts Options) (*Stream, error) {
	if path == "-" {
		if opts.Stdin == nil {
			opts.Stdin = os.Stdin
		}
		return newStream(StdinName, opts.Stdin), nil
	}
	file, size, err := openFile(path)
	if err != nil {
		return nil, err
	}
	s := newStream(path, file)
	s.Size, s.closers = size, []io.Closer{file}
	return s, nil
}

func (s *Stream) asData(opts Options) (*Stream, error) {
	head, err := s.unwrap(opts.Encoding)
	if err == nil && opts.Format == "" && !byExtension(s.Name).IsGraph() {
		head, err = s.lookPastTriples(head)
	}
	if err == nil {
		s.Format, err = chooseFormat(s.Name, head, opts)
	}
	if err != nil {
		s.Close()
		return nil, err
	}
	if !opts.Strict && (s.Format == format.Turtle || s.Format == format.TriG) {
		s.undoCRLF(head)
	}
	return s, nil
}

// unwrap adds the layers that make s give UTF-8, and returns the head of that.
func (s *Stream) unwrap(encoding string) (string, error) {
	start, err := s.decompress()
	if err != nil {
		return "", err
	}
	if kind, ok := recogniseBinary(start); ok {
		return "", kind.refuse(s.Name)
	}
	if start, err = s.decode(start, encoding); err != nil {
		return "", err
	}
	head := string(start)
	if kind, ok := recogniseFailedDownload(head); ok {
		return "", kind.refuse(s.Name)
	}
	return head, nil
}

// headSize is how much of a file detection looks at.
const headSize = 64 << 10

// peek returns the next headSize bytes, or all if there are fewer, and leaves
// them to be read.
func (s *Stream) peek() ([]byte, error) {
	if inMemory, ok := s.text.(*bytes.Buffer); ok {
		return inMemory.Bytes()[:min(inMemory.Len(), headSize)], nil
	}
	head, err := io.ReadAll(io.LimitReader(s, headSize))
	s.unread(bytes.NewBuffer(head), len(head) < headSize)
	return head, err
}

// unread puts text back before what is left. After the end it asks for nothing
// more, since a terminal would wait for a second end of input.
func (s *Stream) unread(text io.Reader, ended bool) {
	if ended {
		s.text = text
	} else {
		s.text = io.MultiReader(text, s.text)
	}
}

// Read reads UTF-8. Any error but io.EOF is a *source.Diagnostic that names the
// file, or else the error of the reader that the caller supplied, wrapped.
func (s *Stream) Read(p []byte) (int, error) {
	n, err := s.text.Read(p)
	if err == nil || err == io.EOF {
		return n, err
	}
	return n, s.named(err)
}

func (s *Stream) named(err error) error {
	if d, ok := errors.AsType[*source.Diagnostic](err); ok {
		return d
	}
	return fmt.Errorf("%s: %w", message.Printable(s.Name), err)
}

// Consumed returns how many of the Size stored bytes have been read. It may be
// called while another goroutine reads.
func (s *Stream) Consumed() int64 { return s.stored.count.Load() }

// Close releases the file and the decompressors.
func (s *Stream) Close() error {
	var err error
	for i := len(s.closers) - 1; i >= 0; i-- {
		err = errors.Join(err, s.closers[i].Close())
	}
	s.closers = nil
	return err
}

type countingReader struct {
	from  io.Reader
	count atomic.Int64
}

func (r *countingReader) Read(p []byte) (int, error) {
	n, err := r.from.Read(p)
	r.count.Add(int64(n))
	return n, err
}

// errorf returns a diagnostic about a file as a whole.
func errorf(name, message string, args ...any) *source.Diagnostic {
	return &source.Diagnostic{Position: source.Position{File: name}, Message: fmt.Sprintf(message, args...)}
}
