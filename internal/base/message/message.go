// Package message has the parts that errors and warnings are worded from.
package message

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/mattn/go-runewidth"
)

// excerptReach is how many bytes an excerpt shows on each side of an error.
const excerptReach = 80

// Excerpt returns line with carets under the bytes from start to end. Of a
// long line it keeps only the part around start.
func Excerpt(line string, start, end int) string {
	start = min(max(start, 0), len(line))
	end = runeStart(line, min(max(end, start), start+excerptReach))
	end = max(end, start)
	from, to := runeStart(line, max(start-excerptReach, 0)), runeStart(line, end+excerptReach)
	before, marked, after := line[min(from, start):start], line[start:end], line[end:max(to, end)]
	if from > 0 {
		before = "..." + before
	}
	if to < len(line) {
		after += "..."
	}
	before, marked = Printable(strings.TrimLeft(before, " \t")), Printable(marked)
	widths := runewidth.Condition{StrictEmojiNeutral: true} // the same in every locale
	const indent = "    "
	return indent + strings.TrimRight(before+marked+Printable(after), " ") + "\n" +
		indent + strings.Repeat(" ", widths.StringWidth(before)) + strings.Repeat("^", max(widths.StringWidth(marked), 1))
}

// runeStart moves offset back to the start of a character, or to the end of s.
func runeStart(s string, offset int) int {
	if offset >= len(s) {
		return len(s)
	}
	for back := 0; back < utf8.UTFMax-1 && offset > 0 && !utf8.RuneStart(s[offset]); back++ {
		offset--
	}
	return offset
}

// Printable returns text on one line with nothing in it that a terminal would
// obey: tabs become spaces, and control characters and stray bytes escapes.
func Printable(text string) string {
	var out strings.Builder
	for i := 0; i < len(text); {
		r, size := utf8.DecodeRuneInString(text[i:])
		switch {
		case r == '\t':
			out.WriteByte(' ')
		case r == utf8.RuneError && size == 1:
			fmt.Fprintf(&out, `\x%02X`, text[i])
		case unicode.IsControl(r), unicode.In(r, unicode.Bidi_Control, unicode.Zl, unicode.Zp):
			fmt.Fprintf(&out, `\u%04X`, r)
		default:
			out.WriteRune(r)
		}
		i += size
	}
	return out.String()
}

// Count words a number of things for a message: "1 triple", "2 triples".
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
