package xsd

import (
	"encoding/base64"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/sparql2dl/sparql2dl/internal/base/lexical"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
)

// IsChar reports whether r may stand in a string: XML 1.1's Char.
func IsChar(r rune) bool { return r != 0 && r != 0xFFFE && r != 0xFFFF && utf8.ValidRune(r) }

// IsSpace reports whether r is white space in XML.
func IsSpace(r rune) bool { return r == ' ' || r == '\t' || r == '\n' || r == '\r' }

// Collapse returns text with no white space around it, and single spaces inside.
func Collapse(text string) string {
	if text = strings.TrimFunc(text, IsSpace); !strings.ContainsFunc(text, IsSpace) {
		return text
	}
	var out strings.Builder
	for word := range strings.FieldsFuncSeq(text, IsSpace) {
		out.WriteByte(' ')
		out.WriteString(word)
	}
	return out.String()[1:]
}

// Normalize treats the white space in text as t does before it reads a string.
func (t *Datatype) Normalize(text string) string {
	switch t.IRI {
	case vocab.String:
		return text
	case vocab.XSD + "normalizedString":
		return strings.Map(func(r rune) rune {
			if IsSpace(r) {
				return ' '
			}
			return r
		}, text)
	default:
		return Collapse(text)
	}
}

func all(text string, allowed func(rune) bool) bool {
	return !strings.ContainsFunc(text, func(r rune) bool { return !allowed(r) })
}

func isXMLText(text string) bool { return utf8.ValidString(text) && all(text, IsChar) }

func isNormalized(text string) bool { return isXMLText(text) && !strings.ContainsAny(text, "\t\n\r") }

func isToken(text string) bool { return isXMLText(text) && Collapse(text) == text }

func isLanguage(text string) bool {
	const longestSubtag = 8
	isTooLong := func(subtag string) bool { return len(subtag) > longestSubtag }
	return lexical.IsLanguageTag(text) && !slices.ContainsFunc(strings.Split(text, "-"), isTooLong)
}

func isNameToken(text string) bool {
	return text != "" && all(text, func(r rune) bool { return lexical.IsNameChar(r) || r == ':' || r == '.' })
}

func isName(text string) bool {
	first, _ := utf8.DecodeRuneInString(text)
	return isNameToken(text) && (lexical.IsNameStart(first) || first == '_' || first == ':')
}

func isLocalName(text string) bool { return isName(text) && !strings.Contains(text, ":") }

func isHex(text string) bool {
	return len(text)%2 == 0 && strings.Trim(text, "0123456789abcdefABCDEF") == ""
}

func isBase64(text string) bool {
	_, err := base64.StdEncoding.Strict().DecodeString(strings.ReplaceAll(text, " ", ""))
	return err == nil && isToken(text)
}
