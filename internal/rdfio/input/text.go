package input

import (
	"io"
	"strings"
	"unicode/utf8"

	"github.com/sparql2dl/sparql2dl/internal/base/lexical"
	"github.com/sparql2dl/sparql2dl/source"
)

// maxText bounds a text that is held in memory whole.
const maxText = 256 << 20

// ReadText returns all of a query, a program or a golden file, or of standard
// input for "-". The text is valid UTF-8.
func ReadText(path string, opts Options) (*source.File, error) {
	s, err := openStored(path, opts)
	if err != nil {
		return nil, err
	}
	defer s.Close()
	return s.readText(opts, maxText)
}

// TextFromReader is [ReadText] for bytes from elsewhere, whose line ends no
// editor has converted. It does not close r.
func TextFromReader(name string, r io.Reader, opts Options) (*source.File, error) {
	s := newStream(name, r)
	defer s.Close()
	return s.readText(Options{Encoding: opts.Encoding, Strict: true}, maxText)
}

func (s *Stream) readText(opts Options, limit int64) (*source.File, error) {
	head, err := s.unwrap(opts.Encoding)
	if err != nil {
		return nil, err
	}
	if !opts.Strict {
		s.undoCRLF(head)
	}
	var text strings.Builder
	if size, err := io.Copy(&text, io.LimitReader(s, limit+1)); err != nil {
		return nil, err
	} else if size > limit {
		return nil, errorf(s.Name, "the text is longer than the limit of %d MiB", limit>>20).
			WithHint("if this is data, give it with --data")
	}
	file := &source.File{Name: s.Name, Text: text.String()}
	at := firstInvalid(file.Text)
	if at < 0 {
		return file, nil
	}
	if isJunk(file.Text) {
		return nil, junk().refuse(s.Name)
	}
	c := file.Text[at]
	return nil, file.Span(at, at+1).Errorf("the byte 0x%02X is not valid UTF-8", c).WithHint("%s", lexical.EncodingHint(c))
}

// firstInvalid returns the offset of the first byte that is not UTF-8, or -1.
func firstInvalid(text string) int {
	if utf8.ValidString(text) {
		return -1
	}
	for at, r := range text {
		if r == utf8.RuneError && !strings.HasPrefix(text[at:], string(utf8.RuneError)) {
			return at
		}
	}
	return -1
}
