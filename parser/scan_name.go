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

// BLANK_NODE_LABEL ::= '_:' (PN_CHARS_U | [0-9]) ((PN_CHARS | '.')* PN_CHARS)?
func (s *scanner) blankNode() (token, *source.Diagnostic) {
	start := s.At
	s.acceptChar('_')
	s.acceptChar(':')
	if r, _ := s.Char(s.At); !lexical.IsLabelStart(r) {
		return token{}, s.errorAt(start, s.At, "this blank node has no label").
			WithHint("add one that starts with a letter or digit, as in _:b1, or write []")
	}
	return token{kind: kindBlank, value: s.Name(isLabelChar)}, nil
}

func (s *scanner) acceptChar(want rune) bool {
	r, size := s.Char(s.At)
	if r == want {
		s.At += size
	}
	return r == want
}

// nameOrWord scans a prefixed name if a colon comes soon enough, else a word.
func (s *scanner) nameOrWord() (token, *source.Diagnostic) {
	start := s.At
	if start >= s.noPrefixBefore {
		if prefix := s.Name(isLabelChar); s.acceptChar(':') {
			return s.prefixedName(start, prefix+":")
		}
		s.At, s.noPrefixBefore = start, s.At
	}
	return s.word(), nil
}

// prefixedName scans what follows the colon.
func (s *scanner) prefixedName(start int, prefix string) (token, *source.Diagnostic) {
	if strings.HasPrefix(s.Rest(), "//") {
		address := strings.TrimRight(s.Text[start:s.At]+s.Name(lexical.IsIRIChar), ".,;)")
		return token{}, s.errorAt(start, start+len(address), "an IRI needs angle brackets").WithHint("write <%s>", shorten(address))
	}
	afterColon := s.At
	local, err := s.LocalName()
	if err != nil {
		return token{}, s.placed(err)
	}
	if prefix == ":" && strings.Contains(local, ":") && s.followsAggregatedVariables(len(s.tokens)) {
		s.At, local = afterColon, "" // COUNT(?v:ex:a …): the first colon stands alone
	}
	return token{kind: kindIRI, prefix: prefix, value: local}, nil
}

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
	start := s.At
	written := s.Name(isVariableChar)
	if written == "a" {
		return token{kind: kindSymbol, text: "a"}
	}
	word := upperASCII(written)
	if s.isUpdate && slices.Contains(updateKeywords, word) {
		return token{kind: kindSymbol, text: word}
	}
	if size := leadingKeyword(word); size > 0 && len(word) == s.At-start {
		word, s.At = word[:size], start+size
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
