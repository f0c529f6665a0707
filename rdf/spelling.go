package rdf

import (
	"fmt"
	"strings"
	"unicode/utf8"
)

// String returns t in N-Triples syntax, and "" for the zero Term.
func (t Term) String() string { return string(t.Append(nil)) }

// Append appends t in N-Triples syntax to buf.
func (t Term) Append(buf []byte) []byte {
	switch t.Kind() {
	case KindIRI:
		return appendIRI(buf, t.Value())
	case KindLiteral:
		end := strings.LastIndexByte(t.key, '"')
		buf = appendQuoted(buf, t.key[1:end])
		if suffix := t.key[end+1:]; !strings.HasPrefix(suffix, "^^") {
			return append(buf, suffix...)
		}
		return appendIRI(append(buf, "^^"...), t.Datatype())
	case KindTriple:
		subject, predicate, object := t.Triple()
		buf = append(buf, "<<( "...)
		buf = append(subject.Append(buf), ' ')
		buf = append(predicate.Append(buf), ' ')
		return append(object.Append(buf), " )>>"...)
	default:
		return append(buf, t.key...)
	}
}

// String returns q as a line of N-Quads, without the line break.
func (q Quad) String() string {
	var buf []byte
	for _, t := range [...]Term{q.Subject, q.Predicate, q.Object, q.Graph} {
		if t.IsBound() {
			buf = append(t.Append(buf), ' ')
		}
	}
	return string(append(buf, '.'))
}

// forbiddenInIRI is 1 for each byte that must be escaped.
var forbiddenInIRI = func() (table [256]byte) {
	for c := range byte(' ') {
		table[c] = 1
	}
	for _, c := range []byte(" <>\"{}|^`\\\x7f") {
		table[c] = 1
	}
	return table
}()

func appendIRI(buf []byte, iri string) []byte {
	buf = append(buf, '<')
	copied := 0
	for i := cleanLength(iri); i < len(iri); i++ {
		if forbiddenInIRI[iri[i]] != 0 {
			buf = appendCodePoint(append(buf, iri[copied:i]...), iri[i])
			copied = i + 1
		}
	}
	return append(append(buf, iri[copied:]...), '>')
}

// cleanLength skips most of what needs no escape, with one branch for eight bytes.
func cleanLength(iri string) int {
	bad, rest := &forbiddenInIRI, iri
	for len(rest) >= 8 && bad[rest[0]]|bad[rest[1]]|bad[rest[2]]|bad[rest[3]]|bad[rest[4]]|bad[rest[5]]|bad[rest[6]]|bad[rest[7]] == 0 {
		rest = rest[8:]
	}
	return len(iri) - len(rest)
}

func appendQuoted(buf []byte, text string) []byte {
	const special, letters = "\"\\\n\r\t\b\f", `"\nrtbf`
	buf = append(buf, '"')
	copied := 0
	for i := range len(text) {
		c := text[i]
		if c >= ' ' && c != '"' && c != '\\' && c != 0x7f && c != 0xEF {
			continue
		}
		if c == 0xEF { // the canonical form escapes the two code points that XML lacks
			if r, size := utf8.DecodeRuneInString(text[i:]); r == 0xFFFE || r == 0xFFFF {
				buf = fmt.Appendf(append(buf, text[copied:i]...), `\u%X`, r)
				copied = i + size
			}
			continue
		}
		buf = append(buf, text[copied:i]...)
		copied = i + 1
		if at := strings.IndexByte(special, c); at >= 0 {
			buf = append(buf, '\\', letters[at])
		} else {
			buf = appendCodePoint(buf, c)
		}
	}
	return append(append(buf, text[copied:]...), '"')
}

func appendCodePoint(buf []byte, c byte) []byte {
	const hex = "0123456789ABCDEF"
	return append(buf, '\\', 'u', '0', '0', hex[c>>4], hex[c&0xf])
}
