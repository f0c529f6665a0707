package expr

import (
	"math/big"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/sparql2dl/sparql2dl/internal/base/xsd"
)

// specifierSyntax is %[index$][flags][width][.precision]conversion, as in Java's Formatter.
var specifierSyntax = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^%(?:([1-9]\d{0,3})\$)?([-+ 0,]*)(\d{0,4})(?:\.(\d{1,4}))?([sSdxXof%n])`)
})

// A specifier says how to write one argument of afn:sprintf.
type specifier struct {
	index      int // of the argument, from 1; 0 for the next one
	flags      string
	width      int
	precision  int // negative if there is none
	conversion byte
}

func cutSpecifier(format string) (s specifier, rest string, ok bool) {
	parts := specifierSyntax().FindStringSubmatch(format)
	if parts == nil {
		return s, "", false
	}
	s = specifier{flags: parts[2], precision: -1, conversion: parts[5][0]}
	s.index, _ = strconv.Atoi(parts[1]) // 0 if it is empty
	s.width, _ = strconv.Atoi(parts[3])
	if parts[4] != "" {
		s.precision, _ = strconv.Atoi(parts[4])
	}
	return s, format[len(parts[0]):], true
}

// sprintf formats strings and numbers as Java does in the root locale.
func sprintf(c *call) *value {
	buf, format, used := c.buf, c.args[0].text, 0
	for len(buf) <= MaxString {
		at := strings.IndexByte(format, '%')
		if at < 0 {
			break
		}
		buf = append(buf, format[:at]...)
		s, rest, ok := cutSpecifier(format[at:])
		if !ok {
			return c.fail("the format may only have %s, %S, %d, %f, %x, %X, %o, %n and %%")
		}
		format = rest
		switch {
		case s.conversion == '%':
			buf = append(buf, '%')
			continue
		case s.conversion == 'n':
			buf = append(buf, '\n')
			continue
		case s.index == 0:
			used++
			s.index = used
		}
		if s.index >= len(c.args) {
			return c.fail("the format needs more arguments")
		}
		written, ok := s.write(c.args[s.index])
		if !ok {
			return c.fail("an argument does not fit its place in the format")
		}
		buf = append(buf, written...)
	}
	return c.plain(c.keep(append(buf, format...)))
}

func (s specifier) has(flag string) bool { return strings.Contains(s.flags, flag) }

func (s specifier) write(v *value) (string, bool) {
	if s.conversion == 's' || s.conversion == 'S' {
		text := string(v.appendText(nil))
		if s.precision >= 0 {
			text = prefix(text, float64(s.precision))
		}
		if s.conversion == 'S' {
			text = strings.ToUpper(text)
		}
		return s.pad(text), true
	}
	digits, ok := s.digits(v)
	if !ok {
		return "", false
	}
	digits, isNegative := strings.CutPrefix(digits, "-")
	sign := ""
	switch {
	case isNegative:
		sign = "-"
	case s.has("+"):
		sign = "+"
	case s.has(" "):
		sign = " "
	}
	if s.has(",") {
		digits = withThousands(digits)
	}
	if s.has("0") {
		digits = strings.Repeat("0", max(s.width-len(sign)-len(digits), 0)) + digits
	}
	return s.pad(sign + digits), true
}

// digits writes a number for %d, %x, %X, %o or %f. Halves round away from zero.
func (s specifier) digits(v *value) (string, bool) {
	if v.kind != number || s.conversion != 'f' && v.parsed.Kind() != xsd.Integer {
		return "", false
	}
	exact, isFinite := new(big.Rat).SetString(string(v.parsed.Append(nil)))
	switch {
	case !isFinite:
		return "", false
	case s.conversion == 'f' && s.precision < 0:
		return exact.FloatString(6), true
	case s.conversion == 'f':
		return exact.FloatString(s.precision), true
	case s.conversion == 'd':
		return exact.Num().Text(10), true
	case s.conversion == 'o':
		return exact.Num().Text(8), true
	case s.conversion == 'x':
		return exact.Num().Text(16), true
	default:
		return strings.ToUpper(exact.Num().Text(16)), true
	}
}

func withThousands(digits string) string {
	whole, _, _ := strings.Cut(digits, ".")
	for at := len(whole) - 3; at > 0; at -= 3 {
		digits = digits[:at] + "," + digits[at:]
	}
	return digits
}

func (s specifier) pad(text string) string {
	padding := strings.Repeat(" ", max(s.width-utf8.RuneCountInString(text), 0))
	if s.has("-") {
		return text + padding
	}
	return padding + text
}
