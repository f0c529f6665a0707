package rdfxml

import (
	"bytes"
	"context"
	"errors"
	"io"
	"slices"
	"unicode/utf8"

	"github.com/sparql2dl/sparql2dl/internal/base/lexical"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/read"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/token"
	"github.com/sparql2dl/sparql2dl/source"
)

const (
	readSize = 64 << 10
	lookBack = 256 // bytes kept before the current token, for excerpts
)

// A window feeds the XML decoder byte by byte. It keeps the current token's
// text for diagnostics, and does what the decoder leaves undone: it bounds
// tokens, normalises space in attributes, and announces entity references
// before the decoder expands them.
type window struct {
	ctx         context.Context
	name        string
	from        io.Reader
	onReference func(name []byte) error

	buf                        []byte
	token, pos                 int // offsets in buf
	reference                  int // how many bytes ago an "&" came, or 0
	handed                     int64
	linesBefore, columnsBefore int
	counted, breaks            int   // how many line breaks buf has before an offset
	err                        error // of from, held until buf is used up
}

// startToken marks where the next token starts. The decoder may hold a byte
// that it has not used.
func (w *window) startToken(used int64) { w.token = w.pos - int(w.handed-used) }

// ReadByte implements io.ByteReader, which stops the decoder from buffering.
func (w *window) ReadByte() (byte, error) {
	if w.pos == len(w.buf) {
		if err := w.fill(); err != nil {
			return 0, err
		}
	}
	c := w.buf[w.pos]
	w.pos++
	w.handed++
	if c > '&' && w.reference == 0 {
		return c, nil
	}
	return w.special(c)
}

func (w *window) special(c byte) (byte, error) {
	switch size := w.reference; {
	case c == '&':
		w.reference = 1
	case size > 0 && c == ';':
		w.reference = 0
		return c, w.onReference(w.buf[max(w.pos-size, 0) : w.pos-1])
	case size > 0 && c > ' ' && c != '<':
		w.reference++
	default:
		w.reference = 0
	}
	if c != '\t' && c != '\n' && c != '\r' || !w.inTag() {
		return c, nil
	}
	if c == '\n' && w.buf[w.pos-2] == '\r' { // CRLF makes one space
		w.handed--
		return w.ReadByte()
	}
	return ' ', nil
}

func (w *window) inTag() bool {
	token := w.buf[w.token:w.pos]
	return len(token) > 1 && token[0] == '<' && token[1] != '!' && token[1] != '?'
}

// Read is never called, but the decoder takes only an io.Reader.
func (w *window) Read([]byte) (int, error) { return 0, errors.ErrUnsupported }

func (w *window) fill() error {
	if w.pos-w.token > read.MaxTokenSize {
		return w.errorAt(w.token, w.token+1, "this text or tag is longer than the limit of %d MiB", read.MaxTokenSize>>20).
			WithHint("check that it is closed")
	}
	if err := w.ctx.Err(); err != nil {
		return err
	}
	if w.err != nil {
		return w.err
	}
	w.forget()
	w.buf = slices.Grow(w.buf, readSize)
	var n int
	for n < readSize && w.err == nil {
		var more int
		more, w.err = w.from.Read(w.buf[w.pos+n : w.pos+readSize])
		n += more
	}
	if w.buf = w.buf[:w.pos+n]; n == 0 {
		return w.err
	}
	if w.handed == 0 {
		claimVersion10(w.buf)
	}
	return nil
}

// claimVersion10 lets the decoder read XML 1.1, which it refuses by name alone.
// What 1.1 adds, references to control characters, remains an error.
func claimVersion10(head []byte) {
	for _, declaration := range []string{`<?xml version="1.1`, `<?xml version='1.1`} {
		if bytes.HasPrefix(head, []byte(declaration)) {
			head[len(declaration)-1] = '0'
		}
	}
}

// forget drops the text well before the current token, and counts its lines.
func (w *window) forget() {
	cut := w.token - lookBack
	for cut > 0 && (!utf8.RuneStart(w.buf[cut]) || w.buf[cut-1] == '\r') {
		cut--
	}
	if cut <= 0 {
		return
	}
	gone := w.buf[:cut]
	w.linesBefore += bytes.Count(gone, []byte("\n")) + bytes.Count(gone, []byte("\r")) - bytes.Count(gone, []byte("\r\n"))
	lastBreak := bytes.LastIndexAny(gone, "\r\n")
	if lastBreak >= 0 {
		w.columnsBefore = 0
	}
	w.columnsBefore += utf8.RuneCount(gone[lastBreak+1:])
	w.buf = w.buf[:copy(w.buf, w.buf[cut:])]
	w.token, w.pos, w.counted, w.breaks = w.token-cut, w.pos-cut, 0, 0
}

// line returns the line of the last byte that the decoder has read, other than a line break.
func (w *window) line() int {
	if end := len(bytes.TrimRight(w.buf[:w.pos], "\r\n")); end > w.counted {
		w.breaks += token.LineBreaks(lexical.Borrow(w.buf[w.counted:end]))
		w.counted = end
	}
	return w.linesBefore + w.breaks + 1
}

// errorf returns a diagnostic that points at text in the current token, or at
// the token's first line if text is empty or not in it.
func (w *window) errorf(text, message string, args ...any) *source.Diagnostic {
	token := w.buf[w.token:w.pos]
	start := bytes.Index(token, []byte(text))
	if text == "" || start < 0 {
		start = len(token) - len(bytes.TrimLeft(token, space))
		return w.errorAt(w.token+start, w.pos, message, args...)
	}
	return w.errorAt(w.token+start, w.token+start+len(text), message, args...)
}

func (w *window) errorAt(start, end int, message string, args ...any) *source.Diagnostic {
	text := string(w.buf[:min(start+lookBack, len(w.buf))])
	file := &source.File{Name: w.name, Text: text, LinesBefore: w.linesBefore, ColumnsBefore: w.columnsBefore}
	return file.Span(start, min(end, len(text))).Errorf(message, args...)
}
