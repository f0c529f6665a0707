package parser

import (
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/base/lexical"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/source"
)

func isVariableChar(r rune) bool { return r != '-' && lexical.IsNameChar(r) }
func isLabelChar(r rune) bool    { return r == '.' || lexical.IsNameChar(r) }

// name scans a run of allowed characters, less any dots at its end.
func (s *scanner) name(allowed func(rune) bool) string {
	start := s.at
	for at := start; ; {
		r, size := s.char(at)
		if !allowed(r) {
			return unescape(s.text[start:s.at])
		}
		if at += size; r != '.' {
			s.at = at
		}
	}
}

// unescape decodes the escapes of a name or an IRI that has been scanned.
func unescape(text string) string {
	if !strings.Contains(text, `\`) {
		return text
	}
	var out strings.Builder
	for at := 0; at < len(text); {
		if r, size := lexical.CodePointEscape(text[at:]); size > 0 {
			out.WriteRune(r)
			at += size
			continue
		}
		if text[at] == '\\' {
			at++
		}
		out.WriteByte(text[at])
		at++
	}
	return out.String()
}

// IRIREF ::= '<' ([^<>"{}|^`\]-[#x00-#x20])* '>'
func (s *scanner) iriRef() (token, bool) {
	end := s.iriEnd(s.at + 1)
	if !strings.HasPrefix(s.text[end:], ">") {
		return token{}, false
	}
	t := token{kind: kindIRI, value: unescape(s.text[s.at+1 : end])}
	s.at = end + 1
	return t, true
}

// iriEnd returns where the characters that an IRI may hold end.
func (s *scanner) iriEnd(at int) int {
	for {
		r, size := s.char(at)
		if !lexical.IsIRIChar(r) {
			return at
		}
		at += size
	}
}

// BLANK_NODE_LABEL ::= '_:' (PN_CHARS_U | [0-9]) ((PN_CHARS | '.')* PN_CHARS)?
func (s *scanner) blankNode() (token, *source.Diagnostic) {
	start := s.at
	s.acceptChar('_')
	s.acceptChar(':')
	if r, _ := s.char(s.at); !lexical.IsLabelStart(r) {
		return token{}, s.errorAt(start, s.at, "this blank node has no label").
			WithHint("add one that starts with a letter or digit, as in _:b1, or write []")
	}
	return token{kind: kindBlank, value: s.name(isLabelChar)}, nil
}

func (s *scanner) acceptChar(want rune) bool {
	r, size := s.char(s.at)
	if r == want {
		s.at += size
	}
	return r == want
}

// nameOrWord scans a prefixed name if a colon comes soon enough, else a word.
func (s *scanner) nameOrWord() (token, *source.Diagnostic) {
	start := s.at
	if start >= s.noPrefixBefore {
		if prefix := s.name(isLabelChar); s.acceptChar(':') {
			return s.prefixedName(start, prefix+":")
		}
		s.at, s.noPrefixBefore = start, s.at
	}
	return s.word(), nil
}

// prefixedName scans what follows the colon.
func (s *scanner) prefixedName(start int, prefix string) (token, *source.Diagnostic) {
	if strings.HasPrefix(s.rest(), "//") {
		address := strings.TrimRight(s.text[start:s.iriEnd(start)], ".,;)")
		return token{}, s.errorAt(start, start+len(address), "an IRI needs angle brackets").WithHint("write <%s>", shorten(address))
	}
	afterColon := s.at
	local := s.localName()
	if prefix == ":" && strings.Contains(local, ":") && s.followsAggregatedVariables(len(s.tokens)) {
		s.at, local = afterColon, "" // COUNT(?v:ex:a …): the first colon stands alone
	}
	return token{kind: kindIRI, prefix: prefix, value: local}, nil
}

// PN_LOCAL ::= (PN_CHARS_U | ':' | [0-9] | PLX) ((PN_CHARS | '.' | ':' | PLX)* (PN_CHARS | ':' | PLX))?
func (s *scanner) localName() string {
	start := s.at
	for at := start; ; {
		r, size := s.char(at)
		switch rest := s.text[at:]; {
		case r == ':', lexical.IsLabelStart(r), at > start && isLabelChar(r):
		case len(rest) >= 3 && rest[0] == '%' && isHex(rest[1]) && isHex(rest[2]):
			size = 3
		case len(rest) >= 2 && rest[0] == '\\' && lexical.IsLocalEscape(rest[1]):
			size = 2
		default:
			return unescape(s.text[start:s.at])
		}
		if at += size; r != '.' {
			s.at = at
		}
	}
}

func isHex(c byte) bool { return strings.IndexByte("0123456789abcdefABCDEF", c) >= 0 }

// followsAggregatedVariables reports whether the tokens before an index are
// AGG(?v, …, ?w. No standard query has a prefixed name after those.
func (s *scanned) followsAggregatedVariables(index int) bool {
	for at := index - 1; at >= 2 && s.tokens[at].kind == kindVariable; at -= 2 {
		if separator := s.tokens[at-1]; !separator.is(",") {
			return separator.is("(") && builtins[s.tokens[at-2].text].role == generalAggregate
		}
	}
	return false
}

// word scans a keyword, or a word that is none.
func (s *scanner) word() token {
	start := s.at
	written := s.name(isVariableChar)
	if written == "a" {
		return token{kind: kindSymbol, text: "a"}
	}
	word := upperASCII(written)
	if s.isUpdate && slices.Contains(updateKeywords, word) {
		return token{kind: kindSymbol, text: word}
	}
	if size := leadingKeyword(word); size > 0 && len(word) == s.at-start {
		word, s.at = word[:size], start+size
	}
	switch kind := classify(word); kind {
	case kindLiteral:
		return token{kind: kind, value: strings.ToLower(word), datatype: &token{value: vocab.Boolean}}
	case kindWord:
		return token{kind: kind}
	default:
		return token{kind: kind, text: word}
	}
}

// upperASCII differs from strings.ToUpper in not making keywords of "ſ" and "ı".
func upperASCII(word string) string {
	return strings.Map(func(r rune) rune {
		if 'a' <= r && r <= 'z' {
			return r - 'a' + 'A'
		}
		return r
	}, word)
}

// leadingKeyword returns the length of the first keyword in a word that is all
// keywords, perhaps with a number after them: the standard lets ORDERBY and
// LIMIT5 do without a space. It returns 0 for any other word, and for one such
// as GROUPCONCAT, which can only be a misspelt function.
func leadingKeyword(word string) int {
	const longestRun = 40
	if len(word) > longestRun {
		return 0
	}
	size := len(word)
	for size > 0 && classify(word[:size]) == kindWord {
		size--
	}
	var fits bool
	switch first, rest := word[:size], word[size:]; {
	case rest == "":
		fits = true
	case first == "" || classify(first) == kindFunction:
	case classify(rest) == kindFunction:
		fits = slices.Contains([]string{"FILTER", "HAVING", "BY", "DISTINCT"}, first)
	case lexical.IsDigit(rune(rest[0])):
		fits = first == "LIMIT" || first == "OFFSET"
	default:
		fits = leadingKeyword(rest) > 0
	}
	if !fits {
		return 0
	}
	return size
}
