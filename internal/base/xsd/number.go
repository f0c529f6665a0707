package xsd

import (
	"bytes"
	"math"
	"strconv"
	"strings"
)

// A scanner reads a lexical form from the left. A mismatch is remembered, so
// that a parser reads like its grammar and checks once, at the end.
type scanner struct {
	rest   string
	failed bool
}

func (s *scanner) accept(c byte) bool {
	if s.rest == "" || s.rest[0] != c {
		return false
	}
	s.rest = s.rest[1:]
	return true
}

func (s *scanner) require(holds bool) { s.failed = s.failed || !holds }

func (s *scanner) expect(c byte) { s.require(s.accept(c)) }

func (s *scanner) matched() bool { return !s.failed && s.rest == "" }

// digits reads any number of digits.
func (s *scanner) digits() string {
	end := 0
	for end < len(s.rest) && s.rest[end]-'0' <= 9 {
		end++
	}
	digits := s.rest[:end]
	s.rest = s.rest[end:]
	return digits
}

// sign reads an optional sign, and reports whether it is a minus.
func (s *scanner) sign() bool { return !s.accept('+') && s.accept('-') }

// numeral reads digits with an optional point among them.
func (s *scanner) numeral() (before, after string) {
	if before = s.digits(); s.accept('.') {
		after = s.digits()
	}
	s.require(before != "" || after != "")
	return before, after
}

// fraction reads an optional point that digits must follow.
func (s *scanner) fraction() (digits string) {
	if s.accept('.') {
		digits = s.digits()
		s.require(digits != "")
	}
	return digits
}

func parseBoolean(lexical string) Value {
	switch lexical {
	case "true", "1":
		return NewBoolean(true)
	case "false", "0":
		return NewBoolean(false)
	default:
		return invalid()
	}
}

func parseExact(lexical string, kind Kind) Value {
	s := scanner{rest: lexical}
	negative := s.sign()
	before, after := s.numeral()
	if !s.matched() || kind == Integer && strings.Contains(lexical, ".") {
		return invalid()
	}
	d, ok := fromDigits(before, after)
	if !ok {
		return tooLarge(digitLimit)
	}
	return Value{kind: kind, amount: d.negatedIf(negative)}
}

func parseFloating(lexical string, kind Kind) Value {
	s := scanner{rest: lexical}
	if s.sign(); s.rest != "INF" && lexical != "NaN" {
		if s.numeral(); s.accept('e') || s.accept('E') {
			s.sign()
			s.require(s.digits() != "")
		}
		if !s.matched() {
			return invalid()
		}
	}
	f, _ := strconv.ParseFloat(lexical, kind.bitSize()) // out of range gives an infinity, as it should
	return floating(kind, f)
}

func (k Kind) bitSize() int {
	if k == Float {
		return 32
	}
	return 64
}

// appendScientific appends the canonical form of a float, such as 1.0E2.
func appendScientific(buf []byte, f float64, bitSize int) []byte {
	switch {
	case math.IsNaN(f):
		return append(buf, "NaN"...)
	case math.IsInf(f, 1):
		return append(buf, "INF"...)
	case math.IsInf(f, -1):
		return append(buf, "-INF"...)
	}
	var space [32]byte
	mantissa, exponent, _ := bytes.Cut(strconv.AppendFloat(space[:0], f, 'E', -1, bitSize), []byte("E"))
	if buf = append(buf, mantissa...); bytes.IndexByte(mantissa, '.') < 0 {
		buf = append(buf, ".0"...)
	}
	if buf = append(buf, 'E'); exponent[0] == '-' {
		buf = append(buf, '-')
	}
	return append(buf, bytes.TrimPrefix(exponent[1:], []byte("0"))...)
}
