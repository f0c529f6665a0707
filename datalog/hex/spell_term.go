package hex

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/iri"
	"github.com/sparql2dl/sparql2dl/internal/base/lexical"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// A speller spells the parts of a program. Every name and term has a quoted
// form for when it is not a plain word, so no text can leave its place.
type speller struct {
	prefixes *lexical.Abbreviator
	base     string
}

func newSpeller(prefixes []rdf.Prefix, base string) *speller {
	usable := slices.DeleteFunc(slices.Concat(prefixes, vocab.WellKnown()), func(p rdf.Prefix) bool {
		return !iri.IsAbsolute(p.IRI) || !isVisible(p.Name)
	})
	return &speller{lexical.NewAbbreviator(usable), base}
}

func (s *speller) term(t datalog.Term) string {
	if t.IsVariable() {
		return spellVariable(t.Variable)
	}
	switch value := t.Value; value.Kind() {
	case rdf.KindUnbound:
		return "null"
	case rdf.KindBlank:
		return "_:" + spellLabel(value.Value(), blankLabelLength(value.Value()))
	case rdf.KindIRI:
		if datalog.IsSymbol(value) {
			return spellName(value.Value())
		}
		return s.iri(value.Value())
	case rdf.KindTriple:
		subject, predicate, object := value.Triple()
		return "<<( " + s.term(datalog.Const(subject)) + " " + s.term(datalog.Const(predicate)) + " " + s.term(datalog.Const(object)) + " )>>"
	default:
		return s.rdfLiteral(value)
	}
}

func (s *speller) rdfLiteral(value rdf.Term) string {
	if lexical.IsBare(value) {
		return value.Value()
	}
	text := quote(value.Value(), '"')
	switch language, datatype := value.Language(), value.Datatype(); {
	case language != "":
		tag := language
		if direction := value.Direction(); direction != "" {
			tag += "--" + string(direction)
		}
		if !lexical.IsLanguageTag(language) {
			tag = quote(tag, '"')
		}
		return text + "@" + tag
	case datatype == vocab.String:
		return text
	case iri.IsAbsolute(datatype):
		return text + "^^" + s.iri(datatype)
	default:
		return text + "^^" + quote(datatype, '\'')
	}
}

func (s *speller) iri(text string) string {
	if isVisible(text) {
		if short, ok := s.prefixes.PrefixedName(text); ok {
			return short
		}
	}
	return s.fullIRI(text)
}

func (s *speller) fullIRI(text string) string {
	if s.base != "" && strings.HasPrefix(text, "file:") {
		text = iri.Relative(s.base, text)
	}
	return "<" + escape(text, func(r rune) bool { return !lexical.IsIRIChar(r) }, "") + ">"
}

// identifier spells the name of a function or an external atom.
func (s *speller) identifier(name string) string {
	if iri.IsAbsolute(name) {
		return s.iri(name)
	}
	return spellName(name)
}

// spellName spells a predicate or a symbol.
func spellName(name string) string {
	if first := firstRune(name); isWordStart(first) && !isVariableStart(first) && isWord(name) && !isReserved(name) {
		return name
	}
	return quote(name, '\'')
}

// spellVariable renames a variable that has no spelling: its name means nothing.
func spellVariable(name string) string {
	if first := firstRune(name); isWordStart(first) && isVariableStart(first) && isWord(name) {
		return name
	}
	return fmt.Sprintf("V'%x", name)
}

func spellColumn(name string) string {
	if lexical.IsLabelStart(firstRune(name)) && isWord(name) {
		return "?" + name
	}
	return "?" + quote(name, '"')
}

// spellLabel quotes label unless the scanner, which would read plain bytes of
// it, reads it whole.
func spellLabel(label string, plain int) string {
	if plain > 0 && plain == len(label) && isVisible(label) {
		return label
	}
	return quote(label, '"')
}

func isWord(text string) bool { return lengthWhile(text, isWordChar) == len(text) && isVisible(text) }

func isVisible(text string) bool {
	return lengthWhile(text, func(r rune) bool { return !isHidden(r) }) == len(text)
}

// isHidden reports whether a terminal or an editor would obey r, not show it.
func isHidden(r rune) bool {
	if r < utf8.RuneSelf {
		return r < ' ' || r == unicode.MaxASCII
	}
	return unicode.IsControl(r) || unicode.In(r, unicode.Bidi_Control, unicode.Zl, unicode.Zp)
}

func quote(text string, mark rune) string {
	isSpecial := func(r rune) bool { return r == mark || r == '\\' }
	return string(mark) + escape(text, isSpecial, "\"'\\\n\r\t") + string(mark)
}

// escape replaces special and hidden characters, and bytes that are not UTF-8.
// Those listed in short get their two-character form.
func escape(text string, isSpecial func(rune) bool, short string) string {
	var out strings.Builder
	for {
		plain := lengthWhile(text, func(r rune) bool { return !isSpecial(r) && !isHidden(r) })
		if plain == len(text) {
			return out.String() + text
		}
		out.WriteString(text[:plain])
		r, size := utf8.DecodeRuneInString(text[plain:])
		switch at := strings.IndexRune(short, r); {
		case r == utf8.RuneError:
			fmt.Fprintf(&out, `\x%02X`, text[plain])
		case at >= 0:
			out.Write([]byte{'\\', `"'\nrt`[at]})
		default:
			fmt.Fprintf(&out, `\u%04X`, r)
		}
		text = text[plain+size:]
	}
}
