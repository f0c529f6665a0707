package parser

import (
	"cmp"
	"errors"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/sparql2dl/sparql2dl/internal/base/lexical"
	"github.com/sparql2dl/sparql2dl/source"
)

const byteOrderMark = "\uFEFF"

// A scanner cuts a query into tokens, taking the longest at each point as
// SPARQL 1.1 section 19.8 demands. A literal is one token, tag or datatype and
// all. Methods that can fail return a nil diagnostic on success.
type scanner struct {
	scanned
	lexical.Scanner
	nesting int
	// noPrefixBefore ends the last run of name characters that led to no colon,
	// so that no such run is searched twice.
	noPrefixBefore int
}

func newScanner(file *source.File, isUpdate bool) *scanner {
	text := lexical.Scanner{Text: file.Text, Dialect: lexical.Dialect{EscapesInNames: true}}
	return &scanner{scanned: scanned{file: file, isUpdate: isUpdate}, Scanner: text}
}

// scan cuts up the text as far as its first flaw, which becomes a token of
// kindInvalid: it is reported only if the grammar finds nothing wrong before it.
func scan(file *source.File, isUpdate bool, opts Options) *scanned {
	s := newScanner(file, isUpdate)
	s.EscapesInNames = !opts.Strict || opts.Version == SPARQL11
	s.Take(byteOrderMark)
	s.invalid = s.checkEncoding()
	for s.skipSpace(); s.invalid == nil && s.At < len(s.Text); s.skipSpace() {
		var t token
		if t, s.invalid = s.token(); s.invalid != nil {
			break
		}
		s.tokens = append(s.tokens, t)
		if s.invalid = s.checkLimits(t); s.invalid != nil {
			s.tokens = nil // refuse at once, without parsing what came before
		}
	}
	end := 0
	if len(s.tokens) > 0 {
		end = s.tokens[len(s.tokens)-1].end
	}
	if s.invalid != nil {
		s.tokens = append(s.tokens, token{kind: kindInvalid, start: end, end: end})
	}
	s.tokens = append(s.tokens, token{kind: kindEnd, start: end, end: end})
	return &s.scanned
}

func (s *scanner) checkEncoding() *source.Diagnostic {
	for at, r := range s.Text {
		if r == utf8.RuneError && !strings.HasPrefix(s.Text[at:], string(utf8.RuneError)) {
			return s.errorAt(at, at+1, "the query is not valid UTF-8").WithHint("save it as UTF-8")
		}
	}
	return nil
}

func (s *scanner) checkLimits(t token) *source.Diagnostic {
	switch {
	case t.isOpener():
		s.nesting++
	case t.isCloser():
		s.nesting--
	}
	switch {
	case s.nesting > maxNesting:
		return s.span(t).Errorf("brackets are nested deeper than the limit of %d", maxNesting).
			WithHint("write the parts side by side, or name the inner ones with BIND")
	case len(s.tokens) >= maxTokens:
		return s.span(t).Errorf("the query reaches the limit of %d terms, keywords and symbols", maxTokens).
			WithHint("move long lists of values into a data file")
	}
	return nil
}

func (s *scanner) errorAt(start, end int, format string, args ...any) *source.Diagnostic {
	return s.file.Span(start, min(end, len(s.Text))).Errorf(format, args...)
}

// placed turns an error of the lexical scanner, or nil, into a diagnostic.
func (s *scanned) placed(err error) *source.Diagnostic {
	fault, ok := errors.AsType[*lexical.Fault](err)
	if !ok {
		return nil
	}
	return s.file.Span(fault.Start, fault.End).Errorf("%s", fault.Message).WithHint("%s", cmp.Or(fault.Hint, "remove it"))
}

func (s *scanner) skipSpace() {
	for s.At < len(s.Text) {
		switch s.Text[s.At] {
		case ' ', '\t', '\r', '\n':
			s.At++
		case '#':
			s.At += len(firstLine(s.Rest()))
		default:
			return
		}
	}
}

func firstLine(text string) string {
	if end := strings.IndexAny(text, "\r\n"); end >= 0 {
		return text[:end]
	}
	return text
}

// token scans the token that starts at s.At.
func (s *scanner) token() (token, *source.Diagnostic) {
	start := s.At
	t, err := s.bareToken()
	t.start, t.end = start, s.At
	if t.text == "" {
		t.text = s.Text[start:s.At]
	}
	return t, err
}

func (s *scanner) bareToken() (token, *source.Diagnostic) {
	r, size := s.Char(s.At)
	switch next, _ := s.Char(s.At + size); {
	case (r == '?' || r == '$') && lexical.IsLabelStart(next):
		s.At += size
		return token{kind: kindVariable, value: s.Name(isVariableChar)}, nil
	case r == '_' && next == ':':
		return s.blankNode()
	case r == ':' || lexical.IsNameStart(r):
		return s.nameOrWord()
	}
	switch s.Text[s.At] {
	case '"', '\'':
		return s.literal()
	case '<':
		if key, err := s.IRI(); err == nil { // otherwise it is less-than
			return token{kind: kindIRI, value: unbracketed(key)}, nil
		}
	}
	if t, ok := s.number(); ok {
		return t, nil
	}
	return s.punctuation()
}

func (s *scanner) punctuation() (token, *source.Diagnostic) {
	if !s.atLessThanIRI() {
		for _, bracket := range [...]string{"<<(", "<<", ")>>", ">>", "{|", "|}"} {
			if s.Take(bracket) {
				return token{kind: kindSymbol}, nil
			}
		}
	}
	for _, operator := range [...]string{"||", "&&", "!=", "<=", ">="} {
		if s.Take(operator) {
			return token{kind: kindOperator}, nil
		}
	}
	switch r, size := s.Char(s.At); {
	case strings.ContainsRune("=<>+-*/", r):
		s.At += size
		return token{kind: kindOperator, text: string(r)}, nil
	case strings.ContainsRune("{}()[].,;|^!?~", r):
		s.At += size
		return token{kind: kindSymbol, text: string(r)}, nil
	default:
		return token{}, s.strayCharacter(r, size)
	}
}

// atLessThanIRI reports whether a << is that of ?a<<iri>, which SPARQL 1.1 allows.
func (s *scanner) atLessThanIRI() bool {
	if !strings.HasPrefix(s.Rest(), "<<") {
		return false
	}
	start := s.At
	s.At++
	_, err := s.IRI()
	isIRI := err == nil && s.Peek() != '>'
	s.At = start
	return isIRI
}

// unbracketed returns the text of an IRI or a string that the lexical scanner has read.
func unbracketed(key string) string { return key[1 : len(key)-1] }

// strayCharacter explains a character that starts no token.
func (s *scanner) strayCharacter(r rune, size int) *source.Diagnostic {
	here := s.file.Span(s.At, s.At+size)
	for _, directive := range []string{"@prefix", "@base"} {
		if len(s.Rest()) >= len(directive) && strings.EqualFold(s.Rest()[:len(directive)], directive) {
			return s.errorAt(s.At, s.At+len(directive), "%s is Turtle's spelling", directive).
				WithHint("in a query write %s, with no dot at the end of the line", strings.ToUpper(directive[1:]))
		}
	}
	switch {
	case strings.ContainsRune("“”„‟‘’‚‛«»", r):
		return here.Errorf("%c is a typographic quote", r).WithHint(`replace it with a straight one: " or '`)
	case r == '\u00A0' || r == '\u202F':
		return here.Errorf("this is a no-break space (%U)", r).WithHint("replace it with an ordinary space")
	case unicode.IsSpace(r) || !unicode.IsGraphic(r):
		return here.Errorf("there is an invisible character here (%U)", r).WithHint("remove it, or replace it with an ordinary space")
	case r == '−' || unicode.Is(unicode.Dash, r):
		return here.Errorf("%c is a typographic dash (%U)", r, r).WithHint("replace it with a plain -")
	}
	return here.Errorf(`unexpected character "%c"`, r).WithHint("%s", adviceOnCharacter(r))
}

func adviceOnCharacter(r rune) string {
	switch r {
	case '&':
		return `"and" is written &&`
	case '@':
		return `a language tag follows a quoted string, as in "chat"@fr`
	case '$':
		return "a variable needs a name, as in $item"
	case '_':
		return "a blank node is written _:label or []"
	case '%':
		return "there is no remainder operator: write ?a - ?b * FLOOR(?a / ?b); in a name, % needs two hexadecimal digits"
	case '`':
		return `a string is quoted with " or '`
	case '\\':
		return `a backslash belongs in a string or an IRI, or before punctuation in a prefixed name`
	case '≠':
		return "write !="
	case '≤':
		return "write <="
	case '≥':
		return "write >="
	default:
		return "remove it, or put it inside a quoted string"
	}
}
