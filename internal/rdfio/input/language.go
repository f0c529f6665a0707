package input

import (
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/base/lexical"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/format"
)

// A Language is what a file that may be anything is written in.
type Language uint8

// The languages.
const (
	RDF       Language = iota // perhaps with rules among the triples
	SPARQL                    // any other query, or an update, of which an INSERT may be a rule too
	Construct                 // starts with a CONSTRUCT: a query, or a file of rules
	HEX
)

// Head returns the start of a file's text, which is enough for [LanguageOf].
func Head(path string, opts Options) (string, error) {
	s, err := openStored(path, opts)
	if err != nil {
		return "", err
	}
	defer s.Close()
	return s.unwrap(opts.Encoding)
}

// LanguageOf goes by the first statement of a text. The name's extension decides
// only where that is none of any language.
func LanguageOf(name, head string) Language {
	text, hasDirective := skipPrologue(head)
	word := firstWord(text)
	rest := text[len(word):]
	switch keyword := strings.ToUpper(word); {
	case strings.HasPrefix(text, "%"), strings.HasPrefix(text, ":-"), text == "" && hasDirective, startsAtom(word, rest):
		return HEX
	case text != "" && word == "" && text[0] != '?', keyword == "GRAPH", strings.HasPrefix(rest, ":"):
		return RDF
	case keyword == "CONSTRUCT":
		return Construct
	case slices.Contains(strings.Fields("SELECT ASK DESCRIBE INSERT DELETE WITH LOAD CLEAR DROP CREATE ADD MOVE COPY"), keyword):
		return SPARQL
	}
	if f, _ := format.ByExtension(name); !f.IsGraph() && LanguageOfName(name) == RDF && strings.Contains(text, "{") {
		return SPARQL
	}
	return LanguageOfName(name)
}

func firstWord(text string) string {
	return text[:len(text)-len(strings.TrimLeftFunc(text, lexical.IsNameChar))]
}

// LanguageOfName goes by the extension alone.
func LanguageOfName(name string) Language {
	switch format.Extension(name) {
	case ".rq", ".ru", ".sparql":
		return SPARQL
	case ".hex":
		return HEX
	}
	return RDF
}

// skipPrologue passes over comments and the declarations of prefixes, bases and versions.
// A directive of HEX looks like a comment, so it reports whether it saw one.
func skipPrologue(text string) (rest string, hasDirective bool) {
	for {
		text = strings.TrimLeft(text, space)
		line, _, _ := strings.Cut(text, "\n")
		line, _, _ = strings.Cut(line, "\r")
		word := strings.TrimPrefix(line, "@")
		word = word[:max(strings.IndexAny(word, " \t:<"), 0)]
		afterWord := strings.TrimLeft(strings.TrimPrefix(text, "@")[len(word):], " \t")
		_, afterIRI, hasIRI := strings.Cut(text, ">")
		switch {
		case strings.HasPrefix(line, "#"):
			isDirective := strings.Contains(" #prefix #set #show #select #ask #construct ", " "+word+" ")
			hasDirective = hasDirective || isDirective && strings.HasSuffix(strings.TrimSpace(line), ".")
			text = text[len(line):]
		case hasIRI && (strings.EqualFold(word, "PREFIX") || strings.EqualFold(word, "BASE")):
			text = strings.TrimPrefix(strings.TrimLeft(afterIRI, " \t"), ".")
		case strings.EqualFold(word, "VERSION") && strings.IndexAny(afterWord, `"'`) == 0:
			length, _ := lexical.QuotedLength(afterWord)
			text = strings.TrimPrefix(strings.TrimLeft(afterWord[length:], " \t"), ".")
		default:
			return text, hasDirective
		}
	}
}

// startsAtom reports whether a word and what follows it start a fact or a rule of HEX.
func startsAtom(word, rest string) bool {
	if word == "" || word[0] < 'a' || word[0] > 'z' {
		return false
	}
	rest = strings.TrimLeft(rest, space)
	if afterDot, isFact := strings.CutPrefix(rest, "."); isFact { // or the inside of a prefix's name
		return afterDot == "" || strings.ContainsAny(afterDot[:1], space)
	}
	isProjection := word == "select" && strings.Contains(rest, "?")
	return strings.HasPrefix(rest, ":-") || strings.HasPrefix(rest, "(") && !isProjection
}
