package hex

import (
	"strings"
	"unicode/utf8"

	"github.com/sparql2dl/sparql2dl/internal/base/lexical"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
)

// These limits bound the depth of an expression, over which every later stage recurses.
const (
	maxNesting    = 5_000   // brackets inside one another
	maxArithmetic = 100_000 // of + - * / ! in one statement
)

// maxTokens bounds the memory that one statement takes.
const maxTokens = 2_000_000

// A scanner cuts a text into statements, and those into tokens.
//
// Datalog's operators and RDF's terms share characters. The token before
// settles which is meant: after an operand, < compares, - subtracts and :
// ends a template; anywhere else they start an IRI, a number and a prefixed name.
type scanner struct {
	file       *source.File
	base       string
	namespaces map[string]string

	shared        lexical.Scanner // see scanShared
	at            int             // the next byte to read
	noPrefixUntil int             // no prefixed name starts before this byte

	// Of the current statement:
	tokens     []token
	open       []token // brackets not yet closed
	arithmetic int
	failure    error // why the last token could not be scanned
}

// scanStatement fills s.tokens up to a dot, a stray token or the end of the
// text. What cannot be scanned becomes a stray token too, so that a mistake
// earlier in the statement is reported first.
func (s *scanner) scanStatement() {
	s.tokens, s.open, s.arithmetic = s.tokens[:0], s.open[:0], 0
	for {
		t, err := s.next()
		if err != nil {
			t, s.failure = token{kind: stray, start: t.start}, err
		}
		s.tokens = append(s.tokens, t)
		if t.kind == endOfText || t.kind == stray || t.raw == "." || len(s.tokens) > maxTokens {
			return
		}
	}
}

func (s *scanner) next() (token, error) {
	err := s.skipSpace()
	t := token{start: s.at}
	if err == nil {
		err = s.scanToken(&t, s.previous().endsOperand())
	}
	if err != nil {
		return t, err
	}
	t.raw = s.file.Text[t.start:s.at]
	return t, s.trackDepth(t)
}

func (s *scanner) trackDepth(t token) error {
	switch t.raw {
	case "(", "[", "{":
		if s.open = append(s.open, t); len(s.open) > maxNesting {
			return s.span(t).Errorf("brackets are nested more than %d deep", maxNesting).
				WithHint("give inner parts a name, as in Y = X + 1")
		}
	case ")", "]", "}":
		s.open = s.open[:max(len(s.open)-1, 0)]
	case "+", "-", "*", "/", "!":
		if s.arithmetic++; s.arithmetic > maxArithmetic {
			return s.span(t).Errorf("a statement may hold at most %d operators", maxArithmetic).
				WithHint("split it into several rules")
		}
	}
	return nil
}

func (s *scanner) rest() string { return s.file.Text[s.at:] }

func (s *scanner) span(t token) source.Span { return s.file.Span(t.start, t.end()) }

// previous returns the token before the one being scanned.
func (s *scanner) previous() token {
	if len(s.tokens) == 0 {
		return token{}
	}
	return s.tokens[len(s.tokens)-1]
}

func (s *scanner) skipSpace() error {
	for rest := s.rest(); rest != ""; rest = s.rest() {
		switch c := rest[0]; {
		case c == ' ', '\t' <= c && c <= '\r':
			s.at++
		case c != '%':
			return nil
		case strings.HasPrefix(rest, "%*"):
			length := strings.Index(rest[2:], "*%")
			if length < 0 {
				return s.file.Span(s.at, s.at+2).Errorf("this comment is never closed").
					WithHint("end it with *%%, or put a space after the %% for a comment of one line")
			}
			s.at += length + len("%**%")
		default:
			s.at += len(firstLine(rest))
		}
	}
	return nil
}

func firstLine(text string) string { return text[:lexical.LineEnd(text, 0)] }

func (s *scanner) scanToken(t *token, afterOperand bool) (err error) {
	rest := s.rest()
	if rest == "" {
		return nil
	}
	if size, datatype := lexical.Number(rest); size > 0 && (!afterOperand || lexical.IsDigit(rune(rest[0]))) {
		s.at += size
		t.kind, t.value = constant, rdf.Literal(rest[:size], datatype)
		return nil
	}
	switch r := firstRune(rest); {
	case r == '"':
		t.kind = constant
		t.value, err = s.scanLiteral()
	case r == '\'':
		t.kind = name
		t.text, err = s.scanQuoted()
	case strings.HasPrefix(rest, "<<("):
		t.kind = constant
		t.value, err = s.scanTripleTerm(0)
	case r == '<' && startsIRI(rest, afterOperand):
		t.kind = iriRef
		t.value, err = s.scanIRI()
	case r == '?' && (lexical.IsLabelStart(firstRune(rest[1:])) || strings.HasPrefix(rest, `?"`)):
		s.at++
		t.kind = column
		t.text, err = s.scanLabel(lengthWhile(s.rest(), isWordChar))
	case r == '#' && isWordStart(firstRune(rest[1:])):
		s.at += 1 + lengthWhile(rest[1:], isWordChar)
		t.kind = directive
	case isWordStart(r), r == ':' && !afterOperand && !strings.HasPrefix(rest, ":-"):
		return s.scanWord(t)
	default:
		t.kind = s.scanMark()
	}
	return err
}

// startsIRI reports whether the < that text starts with opens an IRI. One with
// :// in it does even after an operand, where a comma must be missing.
func startsIRI(text string, afterOperand bool) bool {
	inside := text[1 : 1+lengthWhile(text[1:], lexical.IsIRIChar)]
	if afterOperand {
		return strings.Contains(inside, "://") && strings.HasPrefix(text[1+len(inside):], ">")
	}
	return inside != "" || strings.HasPrefix(text, "<>") || strings.HasPrefix(text, `<\`)
}

// scanWord scans a name, a variable, a prefixed name or a blank node.
func (s *scanner) scanWord(t *token) (err error) {
	rest := s.rest()
	prefix, isPrefixed := s.prefixAhead()
	switch {
	case !isPrefixed:
		t.kind, t.text = name, rest[:max(lengthWhile(rest, isWordChar), 1)]
		if isVariableStart(firstRune(rest)) {
			t.kind = variable
		}
		s.at += len(t.text)
	case prefix == "_":
		t.kind = constant
		t.value, err = s.scanBlank()
	case s.previous().raw == "#prefix":
		t.kind, t.text = prefixLabel, prefix
		s.at += len(prefix) + 1
	default:
		t.kind = iriRef
		t.value, err = s.scanPrefixedName(prefix)
	}
	return err
}

// prefixAhead returns the prefix, or the _ of a blank node, that comes next.
// Neither a:-b nor {X:p(X)} holds one.
func (s *scanner) prefixAhead() (string, bool) {
	if s.at < s.noPrefixUntil {
		return "", false
	}
	rest := s.rest()
	prefix := rest[:lengthWhile(rest, isDottedChar)]
	local, found := strings.CutPrefix(rest[len(prefix):], ":")
	if found && prefix != "" && len(s.open) > 0 && s.open[len(s.open)-1].raw == "{" {
		_, declared := s.namespaces[prefix]
		word := lengthWhile(local, isWordChar)
		found = !strings.HasPrefix(local[word:], "(") && (declared || word > 0 || strings.HasPrefix(local, `"`))
	}
	if !found || strings.HasPrefix(local, "-") || strings.HasSuffix(prefix, ".") {
		s.noPrefixUntil = s.at + len(prefix)
		return "", false
	}
	return prefix, true
}

// scanMark scans an operator or punctuation. It keeps the marks of other
// languages whole, so that an error can name them.
func (s *scanner) scanMark() kind {
	rest := s.rest()
	switch rest[:min(2, len(rest))] {
	case "<=", ">=", "!=", "<>", "==", "&&", "||":
		s.at += 2
		return operator
	case ":-":
		s.at += 2
		return punctuation
	case `\+`, `\=`, "=<", "..", "?-", "//", "/*", "**":
		s.at += 2
		return stray
	}
	_, size := utf8.DecodeRuneInString(rest)
	s.at += size
	switch rest[0] {
	case '=', '<', '>', '+', '-', '*', '/':
		return operator
	case '(', ')', '[', ']', '{', '}', ',', '.', ':', '&', '!':
		return punctuation
	default:
		return stray
	}
}
