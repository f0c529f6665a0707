package turtle

import (
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/base/iri"
	"github.com/sparql2dl/sparql2dl/internal/base/lexical"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// directive ::= '@prefix' PREFIX? ':' IRI '.' | '@base' IRI '.' | 'PREFIX' PREFIX? ':' IRI | 'BASE' IRI
//
//	| '@version' STRING '.' | 'VERSION' STRING
//
// A fault in one is fatal: passing over it would change what later names mean.
func (p *parser) directive() error {
	err := p.declaration()
	if fault, isFault := asFault(err); isFault {
		return fault.AsFatal()
	}
	return err
}

func (p *parser) declaration() (err error) {
	start := p.At
	needsDot := p.Take("@")
	word := p.Rest()[:lexical.NameLength(p.Rest(), lexical.IsNameStart)]
	p.At += len(word)
	is := func(keyword string) bool {
		return word == keyword || strings.EqualFold(word, keyword) && (!needsDot || !p.Options.Strict)
	}
	switch {
	case p.inBlock:
		return lexical.Faultf(start, p.At, "a declaration cannot stand inside a graph block").WithHint("move it before the block")
	case is("prefix"):
		err = p.prefix()
	case is("base"):
		err = p.base()
	case is("version"):
		p.At -= len(word)
		err = p.version(word)
	default:
		p.At = start
		return p.expected("@prefix, @base or a triple").OrHint("a declaration looks like: @prefix ex: <http://example.org/> .")
	}
	if err != nil {
		return err
	}
	if !needsDot || !p.Options.Strict {
		p.optionalDot()
	} else if p.next(); !p.Take(".") {
		return p.expected(`"."`).OrHint(`@prefix and @base end with " ."`)
	}
	return nil
}

func (p *parser) prefix() error {
	p.next()
	length := lexical.NameLength(p.Rest(), lexical.IsNameStart)
	if !strings.HasPrefix(p.Rest()[length:], ":") {
		return p.expected("a prefix and its colon").OrHint("write: PREFIX ex: <http://example.org/>")
	}
	name := strings.Clone(p.Rest()[:length])
	p.At += length + 1
	namespace, err := p.declaredIRI()
	if err != nil {
		return err
	}
	prefix := rdf.Prefix{Name: name, IRI: namespace}
	p.scope.declare(prefix)
	if p.sink.Prefix != nil {
		p.sink.Prefix(prefix)
	}
	return nil
}

func (p *parser) base() error {
	base, err := p.declaredIRI()
	p.scope.setBase(base)
	return err
}

// version passes over the announcement of a version, which changes nothing.
func (p *parser) version(keyword string) error {
	if err := p.TakeRDF12(keyword); err != nil {
		return err
	}
	if c := p.next(); c != '"' && c != '\'' || len(lexical.Delimiter(p.Rest())) > 1 {
		return p.expected("a version in single or double quotes").OrHint(`write: VERSION "1.2"`)
	}
	_, err := p.quoted()
	return err
}

func (p *parser) declaredIRI() (string, error) {
	if p.next() != '<' {
		return "", p.expected("an IRI").OrHint("put the IRI between < and >")
	}
	key, err := p.reference()
	if err != nil {
		return "", err
	}
	return strings.Clone(key[1 : len(key)-1]), nil
}

// A scope is the base and the prefixes in force.
type scope struct {
	base             string // empty if there is none
	document, folder string // the base up to its fragment, and up to its last segment

	prefixes []rdf.Prefix
	index    map[string]int
	shared   bool // a rule has prefixes too, so they are copied before one changes
}

func (s *scope) setBase(base string) {
	if !iri.IsAbsolute(base) {
		base = ""
	}
	s.base, s.document, s.folder = base, iri.Resolve(base, ""), strings.TrimSuffix(iri.Resolve(base, "x"), "x")
}

// resolve returns the two halves of what a relative reference stands for. For
// the usual kinds it need not allocate.
func (s *scope) resolve(reference string) (head, tail string) {
	switch {
	case reference == "" || reference[0] == '#':
		return s.document, reference
	case !strings.ContainsRune("/?.", rune(reference[0])) && !strings.Contains(reference, "/."):
		return s.folder, reference
	default:
		return iri.Resolve(s.base, reference), ""
	}
}

func (s *scope) declare(prefix rdf.Prefix) {
	i, declared := s.index[prefix.Name]
	switch {
	case !declared:
		if s.index == nil {
			s.index = map[string]int{}
		}
		s.index[prefix.Name] = len(s.prefixes)
		s.prefixes = append(s.prefixes, prefix)
	case s.prefixes[i] != prefix:
		if s.shared {
			s.prefixes, s.shared = slices.Clone(s.prefixes), false
		}
		s.prefixes[i] = prefix
	}
}

func (s *scope) namespace(name string) (string, bool) {
	if i, declared := s.index[name]; declared {
		return s.prefixes[i].IRI, true
	}
	return "", false
}

// snapshot returns the prefixes as they are now, whatever is declared later.
func (s *scope) snapshot() []rdf.Prefix {
	s.shared = true
	return slices.Clip(s.prefixes)
}
