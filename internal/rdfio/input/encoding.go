package input

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"io"
	"slices"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/transform"
)

const byteOrderMark = "\uFEFF"

// decode makes s give UTF-8 with no byte-order mark, and returns the head of
// that. What the file says of itself counts for more than the user's option,
// which is one for all files.
func (s *Stream) decode(head []byte, option string) ([]byte, error) {
	chosen, ok := lookUpEncoding(option)
	if !ok {
		return nil, errorf("", "there is no encoding %q", option).
			WithHint("give --encoding a name such as latin1, windows-1252, macintosh, koi8-r, shift_jis or gbk")
	}
	wide, isWide := recogniseWide(s.Name, head)
	label := declaredEncoding(head)
	declared, known := lookUpEncoding(label)
	switch _, singleByte := chosen.(*charmap.Charmap); {
	case isWide:
		s.text = transform.NewReader(s.text, wide)
	case bytes.HasPrefix(head, []byte(byteOrderMark)):
	case declared != nil:
		s.text = declared.NewDecoder().Reader(s.text)
	case singleByte:
		s.text = &unlessUTF8{undecided: bufio.NewReaderSize(s.text, headSize), codePage: chosen}
	case chosen != nil:
		s.text = chosen.NewDecoder().Reader(s.text)
	case !known && option == "":
		return nil, errorf(s.Name, "the XML declaration names the unknown encoding %q", label).
			WithHint("correct the declaration, or name the real encoding with --encoding")
	default:
		return head, nil
	}
	head, err := s.peek()
	if rest, marked := bytes.CutPrefix(head, []byte(byteOrderMark)); marked && err == nil {
		_, err = io.CopyN(io.Discard, s, int64(len(byteOrderMark)))
		head = rest
	}
	return head, err
}

// lookUpEncoding returns a code page. It returns nil for no name and for the
// forms of Unicode, which are told by their bytes.
func lookUpEncoding(name string) (encoding.Encoding, bool) {
	name = strings.ToLower(strings.TrimSpace(name))
	plain := strings.ReplaceAll(strings.ReplaceAll(name, "-", ""), "_", "")
	switch strings.TrimSuffix(strings.TrimSuffix(plain, "le"), "be") {
	case "", "ascii", "usascii", "utf8", "utf16", "utf32", "ucs2", "ucs4":
		return nil, true
	case "macroman":
		return charmap.Macintosh, true
	}
	for _, spelling := range []string{name, plain} {
		if found, _ := ianaindex.IANA.Encoding(spelling); found != nil {
			return found, true
		}
		if found, _ := htmlindex.Get(spelling); found != nil && found != encoding.Replacement {
			return found, true
		}
	}
	return nil, false
}

// declaredEncoding returns the encoding in an XML declaration, if head has one.
func declaredEncoding(head []byte) string {
	rest, isXML := bytes.CutPrefix(bytes.TrimLeft(head, space), []byte("<?xml"))
	if !isXML {
		return ""
	}
	declaration, _, _ := bytes.Cut(rest, []byte(">"))
	_, value, _ := bytes.Cut(declaration, []byte("encoding"))
	value = bytes.TrimLeft(value, space+`="'`)
	return string(value[:max(bytes.IndexAny(value, `"'`), 0)])
}

// unlessUTF8 decodes a single-byte code page, unless the text turns out to be
// UTF-8 where it first leaves ASCII. So one run can read an old dump and a new
// query; real text in a code page is practically never valid UTF-8.
type unlessUTF8 struct {
	undecided *bufio.Reader
	codePage  encoding.Encoding
	decided   io.Reader
}

func (r *unlessUTF8) Read(p []byte) (int, error) {
	if r.decided != nil {
		return r.decided.Read(p)
	}
	ahead, err := r.undecided.Peek(headSize)
	if len(ahead) == 0 || err != nil && err != io.EOF {
		return 0, err
	}
	ascii := ahead[:min(len(ahead), len(p))]
	if end := slices.IndexFunc(ascii, func(c byte) bool { return c >= utf8.RuneSelf }); end >= 0 {
		ascii = ascii[:end]
	}
	if len(ascii) > 0 || len(p) == 0 {
		return r.undecided.Read(p[:len(ascii)])
	}
	r.decided = r.undecided
	if at := firstInvalid(string(ahead)); at >= 0 && (err != nil || utf8.FullRune(ahead[at:])) {
		r.decided = r.codePage.NewDecoder().Reader(r.undecided)
	}
	return r.decided.Read(p)
}

// A wideDecoder converts UTF-16 or UTF-32 to UTF-8. Unlike those of x/text, it
// refuses damaged text instead of putting U+FFFD into the user's data.
type wideDecoder struct {
	transform.NopResetter
	file  string
	unit  int // bytes
	order binary.ByteOrder
	lines int
}

// recogniseWide tells UTF-16 and UTF-32 by a byte-order mark, or by the zero
// bytes of the first character, which in all our syntaxes is ASCII.
func recogniseWide(file string, head []byte) (*wideDecoder, bool) {
	for _, unit := range []int{4, 2} {
		for _, order := range []binary.ByteOrder{binary.LittleEndian, binary.BigEndian} {
			d := &wideDecoder{file: file, unit: unit, order: order}
			if len(head) < unit {
				continue
			}
			if r := d.codeUnit(head); r == 0xFEFF || ' ' <= r && r <= '~' || r == '\t' || r == '\n' || r == '\r' {
				return d, true
			}
		}
	}
	return nil, false
}

func (d *wideDecoder) codeUnit(src []byte) rune {
	if d.unit == 2 {
		return rune(d.order.Uint16(src))
	}
	return rune(d.order.Uint32(src))
}

// next decodes one character. The size is 0 if src holds only part of it.
func (d *wideDecoder) next(src []byte) (r rune, size int) {
	if len(src) < d.unit {
		return 0, 0
	}
	if r = d.codeUnit(src); d.unit == 4 || !utf16.IsSurrogate(r) {
		return r, d.unit
	}
	if len(src) < 4 {
		return 0, 0
	}
	if pair := utf16.DecodeRune(r, d.codeUnit(src[2:])); pair != utf8.RuneError {
		return pair, 4
	}
	return r, 2
}

func (d *wideDecoder) Transform(dst, src []byte, atEOF bool) (written, read int, err error) {
	for read < len(src) {
		r, size := d.next(src[read:])
		switch {
		case size == 0 && !atEOF:
			return written, read, transform.ErrShortSrc
		case size == 0 || !utf8.ValidRune(r):
			problem := errorf(d.file, "the file starts as UTF-%d, but is cut off or damaged here", 8*d.unit)
			problem.Line = d.lines + 1
			return written, read, problem.WithHint("save or copy it again, best as UTF-8")
		case written+utf8.RuneLen(r) > len(dst):
			return written, read, transform.ErrShortDst
		case r == '\n':
			d.lines++
		}
		written += utf8.EncodeRune(dst[written:], r)
		read += size
	}
	return written, read, nil
}
