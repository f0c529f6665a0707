// Package rdf holds the values that queries read and return: terms and quads.
package rdf

import "strings"

// A Kind says which sort of term a [Term] is. Later releases may add kinds.
type Kind uint8

// The kinds of term.
const (
	KindUnbound Kind = iota // the zero Term
	KindBlank
	KindIRI
	KindLiteral
	KindTriple // a triple term of RDF 1.2
)

const (
	xsdString     = "http://www.w3.org/2001/XMLSchema#string"
	langString    = "http://www.w3.org/1999/02/22-rdf-syntax-ns#langString"
	dirLangString = "http://www.w3.org/1999/02/22-rdf-syntax-ns#dirLangString"
)

// A Direction is the base direction of a literal's text.
type Direction string

// The base directions. A literal without one has the zero Direction.
const (
	LeftToRight Direction = "ltr"
	RightToLeft Direction = "rtl"
)

// A Term is an IRI, a blank node, a literal or a triple term. The zero Term
// stands for an unbound value. Two Terms are the same RDF term exactly when
// they are ==, so "01" and "1" of type xsd:integer differ.
type Term struct {
	// key is the term as N-Triples spells it, with no escapes. A reader can
	// therefore make most terms by slicing its input, and a dictionary stores
	// one string. The last quote in a literal's key closes the lexical form.
	// A triple term's key is built by [TripleTerm].
	key string
}

// IRI returns the term for an absolute IRI.
func IRI(iri string) Term { return Term{"<" + iri + ">"} }

// Blank returns the blank node with the given label.
func Blank(label string) Term { return Term{"_:" + label} }

// String returns a literal of type xsd:string.
func String(text string) Term { return Term{`"` + text + `"`} }

// Literal returns a literal with the given datatype IRI. The lexical form is
// kept as written, whether or not it is valid for the datatype.
func Literal(lexical, datatype string) Term {
	if datatype == xsdString || datatype == "" {
		return String(lexical)
	}
	return Term{`"` + lexical + `"^^<` + withoutQuotes(datatype) + ">"}
}

// LangString returns a literal with a language tag. Tags do not depend on
// case, so they are kept in lower case. As in Turtle, a tag that ends in
// --ltr or --rtl gives the literal that base direction.
func LangString(text, language string) Term {
	if language == "" {
		return String(text)
	}
	return Term{`"` + text + `"@` + withoutQuotes(strings.ToLower(language))}
}

// DirLangString returns a literal with a language tag and a base direction.
// With any direction but [LeftToRight] and [RightToLeft], or with no language,
// it is the same as [LangString].
func DirLangString(text, language string, direction Direction) Term {
	if language == "" || direction != LeftToRight && direction != RightToLeft {
		return LangString(text, language)
	}
	return LangString(text, language+"--"+string(direction))
}

// withoutQuotes keeps a malformed datatype or tag from ending the lexical form.
func withoutQuotes(s string) string { return strings.ReplaceAll(s, `"`, "%22") }

// Kind reports which sort of term t is.
func (t Term) Kind() Kind {
	if t.key == "" {
		return KindUnbound
	}
	switch t.key[0] {
	case '<':
		return KindIRI
	case '_':
		return KindBlank
	case '(':
		return KindTriple
	default:
		return KindLiteral
	}
}

// IsBound reports whether t is not the zero Term.
func (t Term) IsBound() bool { return t.key != "" }

// Value returns an IRI's text, a blank node's label or a literal's lexical
// form. It is "" for a triple term, whose parts [Term.Triple] returns.
func (t Term) Value() string {
	switch t.Kind() {
	case KindIRI:
		return t.key[1 : len(t.key)-1]
	case KindBlank:
		return t.key[2:]
	case KindLiteral:
		return t.key[1:strings.LastIndexByte(t.key, '"')]
	default:
		return ""
	}
}

// Datatype returns a literal's datatype IRI, and "" for any other term.
func (t Term) Datatype() string {
	if t.Kind() != KindLiteral {
		return ""
	}
	switch suffix := t.suffix(); {
	case suffix == "":
		return xsdString
	case suffix[0] == '@':
		if _, direction := splitTag(suffix[1:]); direction != "" {
			return dirLangString
		}
		return langString
	default:
		return suffix[len("^^<") : len(suffix)-1]
	}
}

// Language returns a literal's language tag without its base direction, and ""
// if t has none.
func (t Term) Language() string {
	language, _ := splitTag(t.tag())
	return language
}

// Direction returns a literal's base direction, and "" if t has none.
func (t Term) Direction() Direction {
	_, direction := splitTag(t.tag())
	return direction
}

// tag returns what follows a literal's @.
func (t Term) tag() string {
	if t.Kind() != KindLiteral {
		return ""
	}
	if tag, ok := strings.CutPrefix(t.suffix(), "@"); ok {
		return tag
	}
	return ""
}

func splitTag(tag string) (language string, direction Direction) {
	if at := len(tag) - len("--ltr"); at > 0 && (tag[at:] == "--ltr" || tag[at:] == "--rtl") {
		return tag[:at], Direction(tag[at+len("--"):])
	}
	return tag, ""
}

// suffix returns what follows a literal's lexical form.
func (t Term) suffix() string { return t.key[strings.LastIndexByte(t.key, '"')+1:] }

// A Quad is a triple and the graph that holds it. Graph is the zero Term for
// the default graph.
type Quad struct {
	Subject, Predicate, Object, Graph Term
}
