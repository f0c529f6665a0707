package lexical

import (
	"strconv"
	"strings"
	"unicode/utf8"
)

// CodePointEscape decodes the \uXXXX or \UXXXXXXXX that text starts with. The
// size is 0 if there is none, or if it names no character.
func CodePointEscape(text string) (r rune, size int) {
	switch {
	case strings.HasPrefix(text, `\u`):
		size = len(`\uXXXX`)
	case strings.HasPrefix(text, `\U`):
		size = len(`\UXXXXXXXX`)
	}
	if size == 0 || len(text) < size {
		return 0, 0
	}
	code, err := strconv.ParseUint(text[2:size], 16, 31)
	if err != nil || !utf8.ValidRune(rune(code)) {
		return 0, 0
	}
	return rune(code), size
}

// StringEscape decodes the escape that text starts with, as it reads inside
// quotes. The size is 0 if it is not one.
func StringEscape(text string) (r rune, size int) {
	const letters, meanings = `tbnrf"'\`, "\t\b\n\r\f\"'\\"
	if len(text) >= 2 && text[0] == '\\' {
		if at := strings.IndexByte(letters, text[1]); at >= 0 {
			return rune(meanings[at]), 2
		}
	}
	return CodePointEscape(text)
}

// IsLocalEscape reports whether a backslash may stand before c in a prefixed name.
func IsLocalEscape(c byte) bool { return strings.IndexByte(`_~.-!$&'()*+,;=/?#@%`, c) >= 0 }
