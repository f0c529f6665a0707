package parser

import (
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
	text    string
	at      int
	nesting int
	// noPrefixBefore ends the last run of name characters that led to no colon,
	// so that no such run is searched twice.
	noPrefixBefore int
}

// scan cuts up the text as far as its first flaw, which becomes a token of
// kindInvalid: it is reported only if the grammar finds nothing wrong before it.
func scan(file *source.File, isUpdate bool, opts Options) *scanned {
	s := &scanner{scanned: scanned{file: file, isUpdate: isUpdate}, text: file.Text}
	s.accept(byteOrderMark)
	s.invalid = s.checkEncoding()
	for s.skipSpace(); s.invalid == nil && s.at < len(s.text); s.skipSpace() {
		var t token
		if t, s.invalid = s.token(); s.invalid != nil {
			break
		}
		if opts.Strict && opts.Version == SPARQL12 {
			if s.invalid = s.checkEscapes(t); s.invalid != nil {
				break
			}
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
	for at, r := range s.text {
		if r == utf8.RuneError && !strings.HasPrefix(s.text[at:], string(utf8.RuneError)) {
			return s.errorAt(at, at+1, "the query is not valid UTF-8").WithHint("save it as UTF-8")
		}
	}
	return nil
}

// checkEscapes applies SPARQL 1.2's rule that only strings and IRIs hold \u escapes.
func (s *scanner) checkEscapes(t token) *source.Diagnostic {
	written := s.text[t.start:t.end]
	switch {
	case t.datatype != nil:
		return s.checkEscapes(*t.datatype)
	case t.kind == kindLiteral:
		written = written[strings.LastIndexAny(written, `"'`)+1:]
	case t.kind == kindIRI && t.prefix == "":
		return nil
	}
	if !strings.Contains(written, `\u`) && !strings.Contains(written, `\U`) {
		return nil
	}
	return s.span(t).Errorf(`in SPARQL 1.2 only a string or an IRI in <...> can hold a \u escape`).WithHint("write the character itself")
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
	return s.file.Span(start, min(end, len(s.text))).Errorf(format, args...)
}

func (s *scanner) rest() string { return s.text[s.at:] }

// accept passes over text if it comes next.
func (s *scanner) accept(text string) bool {
	found := strings.HasPrefix(s.rest(), text)
	if found {
		s.at += len(text)
	}
	return found
}

// char returns the character at an offset, which may be written as a \u escape.
// At the end of the text the size is 0.
func (s *scanner) char(at int) (r rune, size int) {
	if at >= len(s.text) {
		return 0, 0
	}
	if s.text[at] == '\\' {
		if r, size = lexical.CodePointEscape(s.text[at:]); size > 0 {
			return r, size
		}
	}
	return utf8.DecodeRuneInString(s.text[at:])
}

func (s *scanner) skipSpace() {
	for s.at < len(s.text) {
		switch s.text[s.at] {
		case ' ', '\t', '\r', '\n':
			s.at++
		case '#':
			s.at += len(firstLine(s.rest()))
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

// token scans the token that starts at s.at.
func (s *scanner) token() (token, *source.Diagnostic) {
	start := s.at
	t, err := s.bareToken()
	t.start, t.end = start, s.at
	if t.text == "" {
		t.text = s.text[start:s.at]
	}
	return t, err
}

func (s *scanner) bareToken() (token, *source.Diagnostic) {
	r, size := s.char(s.at)
	switch next, _ := s.char(s.at + size); {
	case (r == '?' || r == '$') && lexical.IsLabelStart(next):
		s.at += size
		return token{kind: kindVariable, value: s.name(isVariableChar)}, nil
	case r == '_' && next == ':':
		return s.blankNode()
	case r == ':' || lexical.IsNameStart(r):
		return s.nameOrWord()
	}
	switch s.text[s.at] {
	case '"', '\'':
		return s.literal()
	case '<':
		if t, ok := s.iriRef(); ok {
			return t, nil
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
			if s.accept(bracket) {
				return token{kind: kindSymbol}, nil
			}
		}
	}
	for _, operator := range [...]string{"||", "&&", "!=", "<=", ">="} {
		if s.accept(operator) {
			return token{kind: kindOperator}, nil
		}
	}
	switch r, size := s.char(s.at); {
	case strings.ContainsRune("=<>+-*/", r):
		s.at += size
		return token{kind: kindOperator, text: string(r)}, nil
	case strings.ContainsRune("{}()[].,;|^!?~", r):
		s.at += size
		return token{kind: kindSymbol, text: string(r)}, nil
	default:
		return token{}, s.strayCharacter(r, size)
	}
}

// atLessThanIRI reports whether a << is that of ?a<<iri>, which SPARQL 1.1 allows.
func (s *scanner) atLessThanIRI() bool {
	if !strings.HasPrefix(s.rest(), "<<") {
		return false
	}
	after := s.text[s.iriEnd(s.at+len("<<")):]
	return strings.HasPrefix(after, ">") && !strings.HasPrefix(after, ">>")
}

// strayCharacter explains a character that starts no token.
func (s *scanner) strayCharacter(r rune, size int) *source.Diagnostic {
	here := s.file.Span(s.at, s.at+size)
	for _, directive := range []string{"@prefix", "@base"} {
		if len(s.rest()) >= len(directive) && strings.EqualFold(s.rest()[:len(directive)], directive) {
			return s.errorAt(s.at, s.at+len(directive), "%s is Turtle's spelling", directive).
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
		return `a backslash belongs in a string, or before punctuation in a prefixed name`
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
