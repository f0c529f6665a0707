package jsonld

import (
	"encoding/json"
	"errors"
	"math"
	"strings"
	"unicode/utf8"

	"github.com/sparql2dl/sparql2dl/source"
)

// maxDepth is how deeply objects and arrays may nest. It is lower than in other
// syntaxes because the library's work grows faster than the depth.
const maxDepth = 1000

// maxTerms bounds a context, since the library recurses along terms that are
// defined by one another.
const maxTerms = 50_000

func parseJSON(file *source.File) (any, error) {
	if at := tooDeep(file.Text); at >= 0 {
		return nil, file.Span(at, at+1).Errorf("objects and arrays nest deeper than the limit of %d", maxDepth).
			WithHint(`list the nodes side by side in "@graph", and link them by "@id"`)
	}
	if syntax, ok := errors.AsType[*json.SyntaxError](json.Unmarshal([]byte(file.Text), new(json.RawMessage))); ok {
		return nil, explainSyntax(file, syntax)
	}
	decoder := json.NewDecoder(strings.NewReader(file.Text))
	decoder.UseNumber()
	var value any
	if err := decoder.Decode(&value); err != nil {
		return nil, err
	}
	terms := 0
	eachContext(value, func(definitions object) { terms = max(terms, len(definitions)) })
	if terms > maxTerms {
		return nil, locate(file, "@context").Errorf("a context defines more than the limit of %d terms", maxTerms).
			WithHint(`use prefixes or "@vocab" in place of single terms`)
	}
	return withFloats(value), nil
}

// withFloats turns numbers into the float64 that the library expects, except
// for integers that might lose digits and that JSON-LD still counts as integers.
func withFloats(value any) any {
	switch value := value.(type) {
	case object:
		for key, member := range value {
			value[key] = withFloats(member)
		}
	case []any:
		for i, member := range value {
			value[i] = withFloats(member)
		}
	case json.Number:
		number, _ := value.Float64() // infinite if out of range
		if size := math.Abs(number); size < 1<<53 || size >= maxInteger || strings.ContainsAny(value.String(), ".eE") {
			return number
		}
	}
	return value
}

// tooDeep returns the offset of the first bracket beyond maxDepth, or -1.
func tooDeep(text string) int {
	depth, quoted := 0, false
	for i := 0; i < len(text); i++ {
		switch c := text[i]; {
		case c == '"':
			quoted = !quoted
		case quoted && c == '\\':
			i++
		case quoted:
		case c == '}' || c == ']':
			depth--
		case c == '{' || c == '[':
			if depth++; depth > maxDepth {
				return i
			}
		}
	}
	return -1
}

func explainSyntax(file *source.File, err *json.SyntaxError) error {
	const space = " \t\r\n"
	if strings.Contains(err.Error(), "unexpected end") {
		end := len(strings.TrimRight(file.Text, space))
		return file.Span(end, end).Errorf("the JSON ends too early").WithHint("close what is open; or, if the file is cut off, copy it again")
	}
	at := max(int(err.Offset)-1, 0)
	found, size := utf8.DecodeRuneInString(file.Text[at:])
	problem := file.Span(at, at+size).Errorf("unexpected %q in JSON", found)
	switch before := strings.TrimRight(file.Text[:at], space); {
	case strings.HasSuffix(before, ",") && (found == '}' || found == ']'):
		return problem.WithHint("remove the comma before it")
	case strings.Contains(err.Error(), "top-level"):
		return problem.WithHint("a file holds one value: put several documents in an array")
	case strings.Contains(err.Error(), "in string"):
		return problem.WithHint(`close the string, or use an escape such as \n, \" or \\`)
	case strings.Contains(err.Error(), "after"):
		return problem.WithHint("a comma, a colon or a closing bracket is missing before it")
	default:
		return problem.WithHint("keys and strings take straight double quotes, and JSON has no comments")
	}
}

// locate returns where file first has text as a whole string, or else nowhere in
// particular. The library reports values, but not their places.
func locate(file *source.File, text string) place {
	if file == nil {
		return place{}
	}
	if at := strings.Index(file.Text, `"`+text+`"`); at >= 0 && text != "" {
		return place{file.Name, file.Span(at, at+len(text)+2)}
	}
	return place{file: file.Name}
}

// A place is a span that knows its file even when it is nowhere.
type place struct {
	file string
	span source.Span
}

func (p place) Position() source.Position {
	position := p.span.Position()
	position.File = p.file
	return position
}

func (p place) Errorf(format string, args ...any) *source.Diagnostic {
	d := p.span.Errorf(format, args...)
	d.File = p.file
	return d
}
