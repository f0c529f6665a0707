package jsonld

import (
	"cmp"
	"encoding/json"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf16"

	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// maxInteger is where JSON-LD starts to read whole numbers as doubles.
const maxInteger = 1e21

// literal converts a value object (JSON-LD 1.1 API, section 8.2).
func literal(value any, datatype, language string) rdf.Term {
	if datatype == "@json" {
		return rdf.Literal(string(appendCanonical(nil, value)), vocab.RDF+"JSON")
	}
	if exact, ok := value.(json.Number); ok && datatype == vocab.Double {
		value, _ = exact.Float64()
	}
	switch value := value.(type) {
	case bool:
		return rdf.Literal(strconv.FormatBool(value), cmp.Or(datatype, vocab.Boolean))
	case json.Number:
		return rdf.Literal(value.String(), cmp.Or(datatype, vocab.Integer))
	case float64:
		if value != math.Trunc(value) || math.Abs(value) >= maxInteger || datatype == vocab.Double {
			return rdf.Literal(canonicalDouble(value), cmp.Or(datatype, vocab.Double))
		}
		return rdf.Literal(strconv.FormatFloat(withoutNegativeZero(value), 'f', 0, 64), cmp.Or(datatype, vocab.Integer))
	}
	text, _ := value.(string)
	if language != "" {
		return rdf.LangString(text, language)
	}
	return rdf.Literal(text, datatype)
}

func withoutNegativeZero(number float64) float64 {
	if number == 0 {
		return 0
	}
	return number
}

// canonicalDouble returns a form such as 2.5E-3.
func canonicalDouble(number float64) string {
	mantissa, exponent, finite := strings.Cut(strconv.FormatFloat(number, 'E', -1, 64), "E")
	if !finite {
		return strings.ToUpper(strings.TrimPrefix(mantissa, "+"))
	}
	if !strings.Contains(mantissa, ".") {
		mantissa += ".0"
	}
	power, _ := strconv.Atoi(exponent)
	return mantissa + "E" + strconv.Itoa(power)
}

// appendCanonical appends JSON in the form of RFC 8785.
func appendCanonical(buf []byte, value any) []byte {
	switch value := value.(type) {
	case object:
		buf = append(buf, '{')
		byUTF16 := func(a, b string) int { return slices.Compare(utf16.Encode([]rune(a)), utf16.Encode([]rune(b))) }
		for i, key := range slices.SortedFunc(maps.Keys(value), byUTF16) {
			buf = append(appendCanonical(appendComma(buf, i), key), ':')
			buf = appendCanonical(buf, value[key])
		}
		return append(buf, '}')
	case []any:
		buf = append(buf, '[')
		for i, member := range value {
			buf = appendCanonical(appendComma(buf, i), member)
		}
		return append(buf, ']')
	case string:
		return appendCanonicalString(buf, value)
	case float64:
		if math.IsInf(value, 0) {
			return append(buf, "null"...) // as ECMAScript has it
		}
		text, _ := json.Marshal(withoutNegativeZero(value))
		return append(buf, text...)
	default:
		text, _ := json.Marshal(value)
		return append(buf, text...)
	}
}

func appendComma(buf []byte, index int) []byte {
	if index > 0 {
		return append(buf, ',')
	}
	return buf
}

// appendCanonicalString escapes only what JSON must, which is less than
// encoding/json does.
func appendCanonicalString(buf []byte, text string) []byte {
	buf = append(buf, '"')
	for i := range len(text) {
		if c := text[i]; c < ' ' || c == '"' || c == '\\' {
			quoted, _ := json.Marshal(text[i : i+1])
			buf = append(buf, quoted[1:len(quoted)-1]...)
		} else {
			buf = append(buf, c)
		}
	}
	return append(buf, '"')
}
