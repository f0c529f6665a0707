package input

import (
	"bytes"
	"strings"

	"golang.org/x/text/transform"
)

// undoCRLF makes s give LF for CRLF, or for CR, if all the lines of its head end
// that way. Only a long string can tell: the standards keep a line's end in its
// value, so a file would change its meaning when an editor or a checkout converts it.
func (s *Stream) undoCRLF(head string) {
	lines := strings.Count(head, "\n")
	firstLine, _, hasCR := strings.Cut(head, "\r")
	switch {
	case lines > 0 && lines == strings.Count(head, "\r\n"):
		s.text = transform.NewReader(s.text, crlfToLF{})
	case lines == 0 && hasCR && !strings.Contains(firstLine, `"""`) && !strings.Contains(firstLine, "'''"):
		s.text = transform.NewReader(s.text, transform.Chain(crlfToLF{}, crToLF{}))
	}
}

type crToLF struct{ transform.NopResetter }

func (crToLF) Transform(dst, src []byte, _ bool) (written, read int, err error) {
	n := copy(dst, src)
	for i, c := range dst[:n] {
		if c == '\r' {
			dst[i] = '\n'
		}
	}
	if n < len(src) {
		err = transform.ErrShortDst
	}
	return n, n, err
}

type crlfToLF struct{ transform.NopResetter }

func (crlfToLF) Transform(dst, src []byte, atEOF bool) (written, read int, err error) {
	if !atEOF && bytes.HasSuffix(src, []byte("\r")) { // its LF may be yet to come
		src, err = src[:len(src)-1], transform.ErrShortSrc
	}
	for read < len(src) {
		if bytes.HasPrefix(src[read:], []byte("\r\n")) {
			read++
		}
		piece := src[read:]
		if end := bytes.IndexByte(piece[1:], '\r'); end >= 0 {
			piece = piece[:1+end]
		}
		n := copy(dst[written:], piece)
		if written, read = written+n, read+n; n < len(piece) {
			return written, read, transform.ErrShortDst
		}
	}
	return written, read, err
}
