// Package lexical holds the spelling rules that Turtle, SPARQL and HEX share:
// the one [Scanner] for their strings, IRIs, names and language tags, and the
// short form of a term.
package lexical

// IsNameStart reports whether r may start a prefix (PN_CHARS_BASE).
func IsNameStart(r rune) bool {
	switch {
	case r < 0x80:
		return isLetter(r)
	case r <= 0x2FF:
		return r >= 0xC0 && r != 0xD7 && r != 0xF7
	case r <= 0x1FFF:
		return r >= 0x370 && r != 0x37E
	default:
		return r == 0x200C || r == 0x200D || 0x2070 <= r && r <= 0x218F || 0x2C00 <= r && r <= 0x2FEF ||
			0x3001 <= r && r <= 0xD7FF || 0xF900 <= r && r <= 0xFDCF || 0xFDF0 <= r && r <= 0xFFFD ||
			0x10000 <= r && r <= 0xEFFFF
	}
}

// IsLabelStart reports whether r may start a variable's name or a blank node's label.
func IsLabelStart(r rune) bool { return IsNameStart(r) || r == '_' || IsDigit(r) }

// IsNameChar reports whether r may continue a name (PN_CHARS).
func IsNameChar(r rune) bool {
	return IsLabelStart(r) || r == '-' || r == 0xB7 || 0x300 <= r && r <= 0x36F || r == 0x203F || r == 0x2040
}

// IsDigit reports whether r is an ASCII digit.
func IsDigit(r rune) bool { return '0' <= r && r <= '9' }

func isLetter(r rune) bool { return 'a' <= r|0x20 && r|0x20 <= 'z' }

func isLetterOrDigit(r rune) bool { return isLetter(r) || IsDigit(r) }

// IsIRIChar reports whether r may stand between < and >.
func IsIRIChar(r rune) bool {
	switch r {
	case '<', '>', '"', '{', '}', '|', '^', '`', '\\':
		return false
	}
	return r > ' '
}

// IsLanguageTag reports whether the RDF syntaxes can write a tag:
// [a-zA-Z]+ ('-' [a-zA-Z0-9]+)*.
func IsLanguageTag(tag string) bool {
	inSubtag, length := false, 0
	for i := range len(tag) {
		switch c := tag[i]; {
		case 'a' <= c|0x20 && c|0x20 <= 'z', inSubtag && IsDigit(rune(c)):
			length++
		case c == '-' && length > 0:
			inSubtag, length = true, 0
		default:
			return false
		}
	}
	return length > 0
}
