package write

import (
	"io"

	"github.com/sparql2dl/sparql2dl/rdf"
)

const flushSize = 64 << 10

// An output gathers text and hands it on in large writes. It keeps the first
// error, so a writer checks only once per row.
type output struct {
	to      io.Writer
	threads int
	buf     []byte
	err     error
}

func (o *output) put(parts ...string) {
	for _, part := range parts {
		o.buf = append(o.buf, part...)
	}
}

func (o *output) pad(spaces int) {
	for range spaces {
		o.buf = append(o.buf, ' ')
	}
}

// ok writes the buffer if it is full, and reports whether to go on.
func (o *output) ok() bool {
	if len(o.buf) >= flushSize {
		return o.flush() == nil
	}
	return o.err == nil
}

func (o *output) flush() error {
	if o.err == nil && len(o.buf) > 0 {
		_, o.err = o.to.Write(o.buf)
	}
	o.buf = o.buf[:0]
	return o.err
}

// A speller remembers how it spelled the last term of one column. Output is
// sorted, so the next is often the same, and copying is faster than escaping.
type speller struct {
	spell func(rdf.Term, []byte) []byte
	last  rdf.Term
	text  []byte
}

// spellers returns one speller per column. An unbound term is spelled as nothing.
func spellers(columns int, spell func(rdf.Term, []byte) []byte) []speller {
	all := make([]speller, columns)
	for i := range all {
		all[i].spell = spell
	}
	return all
}

func (s *speller) of(t rdf.Term) []byte {
	if t != s.last {
		s.last, s.text = t, s.text[:0]
		if t.IsBound() {
			s.text = s.spell(t, s.text)
		}
	}
	return s.text
}
