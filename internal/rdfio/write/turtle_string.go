package write

import (
	"bytes"
	"fmt"
	"strings"
	"unicode/utf8"
)

// harmless escapes, from start on, the characters beyond ASCII that a terminal
// would obey, since Turtle is what a terminal gets. They can stand only in a
// string or an IRI.
func harmless(buf []byte, start int) []byte {
	spelled := buf[start:]
	if bytes.IndexByte(spelled, 0xC2) < 0 && bytes.IndexByte(spelled, 0xE2) < 0 || !bytes.ContainsFunc(spelled, isCommand) {
		return buf // in UTF-8 each of them starts with one of those bytes
	}
	text := string(spelled)
	buf = buf[:start]
	for _, r := range text {
		if isCommand(r) {
			buf = fmt.Appendf(buf, `\u%04X`, r)
		} else {
			buf = utf8.AppendRune(buf, r)
		}
	}
	return buf
}

// isCommand reports whether r is a C1 control, or overrides the direction of text.
func isCommand(r rune) bool {
	return r >= 0x80 && (r < 0xA0 || 0x202A <= r && r <= 0x202E || 0x2066 <= r && r <= 0x2069)
}

// longString respells a literal in triple quotes, with real line breaks. Only a
// quote that might close it stays escaped.
func longString(short string) string {
	var long strings.Builder
	long.WriteString(`"""`)
	rest := short[1:]
	for rest[0] != '"' {
		size := 1
		if rest[0] == '\\' {
			size = 2
		}
		switch piece, next := rest[:size], rest[size:]; {
		case piece == `\n`:
			long.WriteByte('\n')
		case piece == `\"` && next[0] != '"' && !strings.HasPrefix(next, `\"`):
			long.WriteByte('"')
		default:
			long.WriteString(piece)
		}
		rest = rest[size:]
	}
	return long.String() + `""` + rest
}
