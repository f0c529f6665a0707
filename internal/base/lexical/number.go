package lexical

import "github.com/sparql2dl/sparql2dl/internal/base/vocab"

// Number measures the unquoted number, with an optional sign, that text starts
// with, and returns its datatype. The size is 0 if there is none. A final dot
// is left out, because it ends a statement.
func Number(text string) (size int, datatype string) {
	start := afterSign(text, 0)
	size = afterDigits(text, start)
	hasWhole := size > start
	datatype = vocab.Integer
	mantissa := size
	if size < len(text) && text[size] == '.' {
		if mantissa = afterDigits(text, size+1); mantissa > size+1 {
			size, datatype = mantissa, vocab.Decimal
		}
	}
	if !hasWhole && datatype == vocab.Integer {
		return 0, ""
	}
	if mantissa < len(text) && text[mantissa]|0x20 == 'e' {
		exponent := afterSign(text, mantissa+1)
		if end := afterDigits(text, exponent); end > exponent {
			return end, vocab.Double
		}
	}
	return size, datatype
}

func afterSign(text string, at int) int {
	if at < len(text) && (text[at] == '+' || text[at] == '-') {
		return at + 1
	}
	return at
}

func afterDigits(text string, at int) int {
	for at < len(text) && IsDigit(rune(text[at])) {
		at++
	}
	return at
}
