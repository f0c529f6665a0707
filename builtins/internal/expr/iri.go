package expr

import (
	"net/netip"
	"strings"
	"unicode/utf8"

	iris "github.com/sparql2dl/sparql2dl/internal/base/iri"
	"github.com/sparql2dl/sparql2dl/internal/base/lexical"
)

// isValidIRI reports whether text is an IRI by the grammar of RFC 3987.
func isValidIRI(text string) bool {
	if !iris.IsAbsolute(text) {
		return false
	}
	_, text, _ = strings.Cut(text, ":")
	text, fragment, _ := strings.Cut(text, "#")
	text, query, _ := strings.Cut(text, "?")
	if rest, ok := strings.CutPrefix(text, "//"); ok {
		var authority string
		if authority, text, _ = strings.Cut(rest, "/"); !isAuthority(authority) {
			return false
		}
	}
	return isComponent(text, false) && isComponent(query, true) && isComponent(fragment, false)
}

// authority = (user '@')? (name | '[' address ']') (':' digit*)?
func isAuthority(text string) bool {
	user, host, found := strings.Cut(text, "@")
	if !found {
		user, host = "", text
	}
	if at := strings.LastIndexByte(host, ':'); at >= 0 && strings.Trim(host[at+1:], "0123456789") == "" {
		host = host[:at]
	}
	if strings.HasPrefix(host, "[") && strings.HasSuffix(host, "]") {
		address, err := netip.ParseAddr(host[1 : len(host)-1])
		return err == nil && address.Is6() && address.Zone() == "" && isComponent(user, false)
	}
	return !strings.ContainsAny(host, ":@") && isComponent(host, false) && isComponent(user, false)
}

func isComponent(text string, allowsPrivateUse bool) bool {
	for i, r := range text {
		switch {
		case r == '%':
			if i+2 >= len(text) || !isHexDigit(text[i+1]) || !isHexDigit(text[i+2]) {
				return false
			}
		case r < 0xA0:
			if !lexical.IsIRIChar(r) || r >= utf8.RuneSelf-1 || r == '#' || r == '[' || r == ']' {
				return false
			}
		case r&0xFFFE == 0xFFFE, 0xFDD0 <= r && r <= 0xFDEF, 0xFFF0 <= r && r <= 0xFFFF, 0xE0000 <= r && r <= 0xE0FFF:
			return false
		case !allowsPrivateUse && (0xE000 <= r && r <= 0xF8FF || r >= 0xF0000):
			return false
		}
	}
	return true
}

func isHexDigit(c byte) bool { return '0' <= c && c <= '9' || 'a' <= c|0x20 && c|0x20 <= 'f' }

// percentEncoding is a function that escapes every byte but letters, digits and the given ones.
func percentEncoding(kept string) strict {
	const hex = "0123456789ABCDEF"
	return func(c *call) *value {
		buf, text := c.buf, c.args[0].text
		for i := 0; i < len(text) && len(buf) <= MaxString; i++ {
			if b := text[i]; 'a' <= b|0x20 && b|0x20 <= 'z' || '0' <= b && b <= '9' || strings.IndexByte(kept, b) >= 0 {
				buf = append(buf, b)
			} else {
				buf = append(buf, '%', hex[b>>4], hex[b&15])
			}
		}
		return c.plain(c.keep(buf))
	}
}

// The marks that the three encodings keep.
const (
	unreservedMarks = "-_.~"
	uriMarks        = unreservedMarks + "!#$%&'()*+,/:;=?@[]"
	printableMarks  = uriMarks + " <>\"{}|\\^`"
)
