package turtle

import (
	"context"
	"errors"
	"io"
	"unicode/utf8"

	"github.com/sparql2dl/sparql2dl/internal/base/lexical"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/token"
)

// Reads start small, so that a small document costs little.
const (
	firstReadSize = 1 << 10
	readSize      = 256 << 10
)

// A window is a scanner over the part of a stream that is in memory.
//
// Its Text ends just after white space, or with the stream. Only strings,
// comments and rules can hold white space, so every other token is whole once
// its first byte is in sight, and scanning it needs no thought of refilling.
// Offsets and slices of Text last only until next or compact is called.
type window struct {
	token.Scanner
	cursor token.Cursor
	// lastEnd is where the token before At ends, or -1 if that has slid out.
	lastEnd int
	// tokenStart is where next last stopped.
	tokenStart int
	// dropped is how many bytes of the stream lie before Text.
	dropped int64

	ctx                   context.Context
	r                     io.Reader
	buffer                []byte // Text, and what was read beyond it
	readSize, maxReadSize int
	tokenLimit            int
	// err is why nothing more can be read: io.EOF at best. To the parser any
	// such reason looks like the end, and Read reports it before all else.
	err error
}

// next passes over white space and comments, and returns the byte after them,
// or 0 at the end.
func (w *window) next() byte {
	if w.At != w.tokenStart {
		w.lastEnd = w.At
	}
	for {
		for !w.AtEnd() && lexical.IsSpace(w.Text[w.At]) {
			w.At++
		}
		switch {
		case w.AtEnd() && w.slide():
		case w.Peek() == '#' && w.comment():
		default:
			w.tokenStart = w.At
			return w.Peek()
		}
	}
}

// take moves past mark if it is the next token.
func (w *window) take(mark string) bool {
	w.next()
	return w.Take(mark)
}

// comment passes over a comment. If it is not valid, it stays before it, where
// the parser will run into it.
func (w *window) comment() bool {
	for {
		start := w.At
		if w.Comment() != nil {
			return false
		}
		if !w.AtEnd() || w.err != nil {
			return true
		}
		w.At = start
		w.slide()
	}
}

// slide moves the window on. It reports false if the stream has ended.
func (w *window) slide() bool {
	if w.err != nil {
		return false
	}
	w.dropScanned()
	return w.extend()
}

// compact keeps the window small where next seldom meets its end, because long
// strings, rules or errors keep extending it.
func (w *window) compact() {
	if w.At > w.maxReadSize+token.ExcerptReach && w.At > len(w.buffer)/2 {
		w.dropScanned()
	}
}

// dropScanned drops the text before At, but for enough to show in an excerpt.
func (w *window) dropScanned() {
	keep := w.At
	if w.lastEnd >= 0 && w.At-w.lastEnd < readSize { // a missing dot is reported there
		keep = w.lastEnd
	}
	drop := max(keep-token.ExcerptReach, 0)
	for back := 1; back < utf8.UTFMax && drop > 0 && !utf8.RuneStart(w.Text[drop]); back++ {
		drop--
	}
	if drop > 0 && w.Text[drop-1] == '\r' { // a CRLF must be counted in one piece
		drop--
	}
	w.cursor.MoveTo(w.Text, drop)
	w.buffer = w.buffer[:copy(w.buffer, w.buffer[drop:])]
	w.Text = lexical.Borrow(w.buffer[:len(w.Text)-drop])
	w.cursor.Offset -= drop
	w.At -= drop
	w.dropped += int64(drop)
	w.lastEnd, w.tokenStart = max(w.lastEnd-drop, -1), w.tokenStart-drop
}

// extend makes Text longer, and leaves its offsets as they are. What lies after
// At at least doubles, so scanning a long token again each time stays linear.
func (w *window) extend() bool {
	if w.err != nil {
		return false
	}
	for visible := len(w.Text); len(w.Text) == visible && w.err == nil; {
		w.read()
	}
	return true
}

func (w *window) read() {
	ahead := len(w.buffer) - w.At
	if ahead > w.tokenLimit {
		fault := lexical.Faultf(w.At, w.At+1, "what starts here is longer than the limit of %d MiB", w.tokenLimit>>20).
			WithHint("look for a missing closing quote or bracket, and keep very large values in files")
		w.err = w.cursor.Diagnose(lexical.Borrow(w.buffer), fault)
		return
	}
	if w.err = w.ctx.Err(); w.err != nil {
		return
	}
	old := len(w.buffer)
	w.buffer, w.err = token.Fill(w.r, w.buffer, w.At+min(ahead+max(ahead, w.readSize), w.tokenLimit+1))
	w.readSize = min(4*w.readSize, w.maxReadSize)
	end := len(w.buffer)
	for w.err == nil && end > old && !lexical.IsSpace(w.buffer[end-1]) {
		end--
	}
	if w.err == nil && end == old {
		end = len(w.Text)
	}
	w.Text = lexical.Borrow(w.buffer[:end])
}

// failure returns what went wrong with the stream, if anything did.
func (w *window) failure() error {
	if errors.Is(w.err, io.EOF) {
		return nil
	}
	return w.err
}

// showLine extends the window over what an excerpt or a hint may look at.
func (w *window) showLine() {
	for len(w.Text)-w.At < lexical.HintReach && w.err == nil {
		w.read()
	}
}
