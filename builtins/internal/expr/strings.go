package expr

import (
	"context"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/cases"
	"golang.org/x/text/language"
	"golang.org/x/text/unicode/norm"

	"github.com/sparql2dl/sparql2dl/internal/base/xsd"
)

func strLen(c *call) *value { return c.integer(utf8.RuneCountInString(c.args[0].text)) }

// substr keeps the characters whose position p, from 1, has
// round(start) <= p < round(start) + round(length).
func substr(c *call) *value {
	rounded := func(v *value) float64 { return xsd.Round(v.parsed, 0, xsd.HalfUp).Float64() }
	start, end := rounded(c.args[1]), math.Inf(1)
	if len(c.args) > 2 {
		end = start + rounded(c.args[2])
	}
	start = max(start, 1)
	if start < end { // not so for NaN
		return c.likeFirst(prefix(skip(c.args[0].text, start-1), end-start))
	}
	return c.likeFirst("")
}

// prefix returns the first characters of text.
func prefix(text string, count float64) string { return text[:len(text)-len(skip(text, count))] }

// skip returns text without its first characters.
func skip(text string, count float64) string {
	if count >= float64(len(text)) {
		return ""
	}
	left := int(count)
	for at := range text {
		if left == 0 {
			return text[at:]
		}
		left--
	}
	return ""
}

// caseMapping maps by Unicode's full rules, which can change a string's length.
// ASCII, whose letters to change start at from, takes a short cut.
func caseMapping(newCaser func(language.Tag, ...cases.Option) cases.Caser, from byte) stateful {
	return func() strict {
		caser := newCaser(language.Und)
		return func(c *call) *value {
			buf := append(c.buf, c.args[0].text...)
			for i, b := range buf {
				if b >= utf8.RuneSelf {
					return c.likeFirst(caser.String(c.args[0].text))
				}
				if b-from < 26 {
					buf[i] ^= 'a' - 'A'
				}
			}
			return c.likeFirst(c.keep(buf))
		}
	}
}

const incompatible = "the second string has a language that the first lacks"

// compatible reports whether the second string has no language, or that of the first.
func (c *call) compatible() bool { return c.args[1].kind == plain || c.args[1].tag == c.args[0].tag }

func stringTest(test func(text, part string) bool) strict {
	return func(c *call) *value {
		if !c.compatible() {
			return c.fail(incompatible)
		}
		return truthOf(test(c.args[0].text, c.args[1].text))
	}
}

func strBefore(c *call) *value {
	before, _, found := strings.Cut(c.args[0].text, c.args[1].text)
	return c.cut(before, found)
}

func strAfter(c *call) *value {
	_, after, found := strings.Cut(c.args[0].text, c.args[1].text)
	return c.cut(after, found)
}

func (c *call) cut(part string, found bool) *value {
	switch {
	case !c.compatible():
		return c.fail(incompatible)
	case found:
		return c.likeFirst(part)
	default:
		return c.plain("")
	}
}

// join stops the machine, before it takes any memory, if the result would be too long.
func (c *call) join(parts []*value, separator string) string {
	size := -len(separator)
	for _, part := range parts {
		size += len(separator) + len(part.text)
	}
	if size > MaxString {
		c.stop(ErrStringLimit)
		return ""
	}
	buf := slices.Grow(c.buf, max(size, 0))
	for i, part := range parts {
		if i > 0 {
			buf = append(buf, separator...)
		}
		buf = part.appendText(buf)
	}
	return c.keep(buf)
}

// concat keeps a language that all its arguments have.
func concat(c *call) *value {
	joined := c.join(c.args, "")
	for _, v := range c.args {
		if v.tag != c.args[0].tag {
			return c.plain(joined)
		}
	}
	if len(c.args) == 0 {
		return c.plain("")
	}
	return c.likeFirst(joined)
}

// lenientConcat joins what STR gives for its arguments, and passes over unbound ones.
func lenientConcat(c *call) *value {
	for _, v := range c.args {
		if v.kind.in(blank | triple) {
			return c.fail("a blank node or a triple term has no text")
		}
	}
	return c.plain(c.join(c.args, ""))
}

func stringJoin(c *call) *value {
	last := len(c.args) - 1
	if !c.args[last].kind.in(text) {
		return c.fail("the separator, which comes last, must be a string")
	}
	return c.plain(c.join(c.args[:last], c.args[last].text))
}

func compareStrings(c *call) *value {
	if !c.compatible() {
		return c.fail(incompatible)
	}
	return c.integer(strings.Compare(c.args[0].text, c.args[1].text))
}

func normalizeSpace(c *call) *value { return c.likeFirst(xsd.Collapse(c.args[0].text)) }

func normalizeUnicode(c *call) *value {
	name := "NFC"
	if len(c.args) > 1 {
		name = strings.ToUpper(xsd.Collapse(c.args[1].text))
	}
	var form norm.Form
	switch name {
	case "":
		return c.args[0]
	case "NFC":
		form = norm.NFC
	case "NFD":
		form = norm.NFD
	case "NFKC":
		form = norm.NFKC
	case "NFKD":
		form = norm.NFKD
	default:
		return c.fail("the form must be NFC, NFD, NFKC or NFKD")
	}
	return c.likeFirst(c.keep(form.AppendString(c.buf, c.args[0].text)))
}

// translate replaces each character that is in its second argument with the
// one at the same place in the third, or drops it if there is none.
func translate(c *call) *value {
	buf, from, to := c.buf, c.args[1].text, c.args[2].text
	for i, r := range c.args[0].text {
		if i%4096 == 4095 && c.ctx.Err() != nil {
			return c.stop(context.Cause(c.ctx))
		}
		at := strings.IndexRune(from, r)
		if at < 0 {
			buf = utf8.AppendRune(buf, r)
			continue
		}
		rest := skip(to, float64(utf8.RuneCountInString(from[:at])))
		_, size := utf8.DecodeRuneInString(rest)
		buf = append(buf, rest[:size]...)
	}
	return c.likeFirst(c.keep(buf))
}

func codepointsToString(c *call) *value {
	for _, v := range c.args {
		r := rune(v.parsed.ClampedInt())
		if v.parsed.Kind() != xsd.Integer || !xsd.IsChar(r) {
			return c.fail("an argument is not the number of a character")
		}
		c.buf = utf8.AppendRune(c.buf, r)
	}
	return c.plain(view(c.buf))
}
