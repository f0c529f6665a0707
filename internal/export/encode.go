package export

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/layout"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// maxCount is the largest integer that clingo has.
const maxCount = math.MaxInt32

// byteMark starts an escaped byte. clingo's strings have escapes only for the
// quote, the backslash and the line feed, so other hidden bytes need our own.
const byteMark = '␛'

// encode spells a term for either engine. Different terms stay different: only
// the usual spelling of a small integer or a boolean is written bare.
func encode(t rdf.Term) string {
	switch value, datatype := t.Value(), t.Datatype(); {
	case !t.IsBound():
		return "null"
	case datalog.IsSymbol(t):
		return "symbol(" + quote(value) + ")"
	case t.Kind() == rdf.KindIRI:
		return "iri(" + quote(value) + ")"
	case t.Kind() == rdf.KindBlank:
		return "bnode(" + quote(value) + ")"
	case t.Kind() == rdf.KindTriple:
		subject, predicate, object := t.Triple()
		return "triple_term(" + encode(subject) + ", " + encode(predicate) + ", " + encode(object) + ")"
	case t.Direction() != "":
		return "lang(" + quote(value) + ", " + quote(t.Language()+"--"+string(t.Direction())) + ")"
	case t.Language() != "":
		return "lang(" + quote(value) + ", " + quote(t.Language()) + ")"
	case datatype == vocab.String:
		return quote(value)
	case datatype == vocab.Integer && isSmallInteger(value), datatype == vocab.Boolean && (value == "true" || value == "false"):
		return value
	default:
		return "lit(" + quote(value) + ", " + quote(datatype) + ")"
	}
}

func isSmallInteger(text string) bool {
	n, err := strconv.ParseInt(text, 10, 32)
	return err == nil && n >= -maxCount && strconv.FormatInt(n, 10) == text
}

func quote(text string) string {
	out := append(make([]byte, 0, len(text)+2), '"')
	for text != "" {
		r, size := utf8.DecodeRuneInString(text)
		switch {
		case r == '"', r == '\\':
			out = append(out, '\\', byte(r))
		case r == '\n':
			out = append(out, `\n`...)
		case r == byteMark, r == utf8.RuneError, !unicode.IsPrint(r):
			for _, b := range []byte(text[:size]) {
				out = fmt.Appendf(out, "%c%02X", byteMark, b)
			}
		default:
			out = append(out, text[:size]...)
		}
		text = text[size:]
	}
	return string(append(out, '"'))
}

func compound(name string, args ...string) string {
	if len(args) == 0 {
		return name
	}
	return name + "(" + strings.Join(args, ","+layout.Gap) + ")"
}

// names gives each of a set of texts an ASCII identifier of its own.
type names struct {
	given map[string]string
	taken map[string]int // how often each identifier was wanted again
}

func (n *names) reserve(identifiers ...string) {
	if n.taken == nil {
		n.given, n.taken = map[string]string{}, map[string]int{}
	}
	for _, identifier := range identifiers {
		n.taken[identifier] = 1
	}
}

// of returns the identifier for text, which starts with a letter of the same
// case as initial.
func (n *names) of(text string, initial rune) string {
	if identifier, ok := n.given[text]; ok {
		return identifier
	}
	stem := strings.Map(func(r rune) rune {
		if r < utf8.RuneSelf && (unicode.IsLetter(r) || unicode.IsDigit(r)) {
			return r
		}
		return '_'
	}, text)
	if stem == "" || !unicode.IsLetter(rune(stem[0])) || unicode.IsUpper(rune(stem[0])) != unicode.IsUpper(initial) {
		stem = string(initial) + stem
	}
	identifier := stem
	for n.taken[identifier] > 0 {
		n.taken[stem]++
		identifier = stem + "_" + strconv.Itoa(n.taken[stem])
	}
	n.reserve(identifier)
	n.given[text] = identifier
	return identifier
}
