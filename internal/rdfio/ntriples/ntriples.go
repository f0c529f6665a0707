// Package ntriples reads N-Triples and N-Quads.
//
// A statement is a line, so a [Splitter] can cut a document into chunks that
// any number of [Parser]s work on at once. [Read] does the same on one thread.
//
// Unless strict, the reader also accepts
//   - a graph name in N-Triples,
//   - a byte-order mark at the start of a line,
//   - a character escaped as two UTF-16 surrogates, and
//   - bytes that are not UTF-8 in a comment.
package ntriples

import (
	"context"
	"errors"
	"io"
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/base/iri"
	"github.com/sparql2dl/sparql2dl/internal/base/lexical"
	"github.com/sparql2dl/sparql2dl/internal/base/termkey"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/read"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/token"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// A Syntax is one of the two formats.
type Syntax uint8

// The syntaxes.
const (
	NTriples Syntax = iota
	NQuads
)

// Read sends the statements of a document to sink.
func Read(ctx context.Context, r io.Reader, options read.Options, sink read.Sink, syntax Syntax) error {
	splitter, parser := NewSplitter(r, options.Name), NewParser(options, syntax)
	var chunk Chunk
	for !splitter.Done() {
		if err := splitter.Next(ctx, &chunk); err != nil {
			return err
		}
		if err := parser.Parse(chunk, sink); err != nil {
			return err
		}
	}
	return nil
}

// A Parser parses chunks of one document, one at a time and in any order.
type Parser struct {
	scanner     token.Scanner
	cursor      token.Cursor
	sink        read.Sink
	blankPrefix string
	allowGraph  bool
	// lastSubject is an IRI that is spelled as its key. Most lines start like
	// the one before, and comparing is faster than checking.
	lastSubject string
}

// NewParser returns a parser for the chunks of a document.
func NewParser(options read.Options, syntax Syntax) *Parser {
	return &Parser{
		scanner:     token.NewScanner(options),
		cursor:      token.Cursor{Name: options.Name},
		blankPrefix: "_:" + options.BlankPrefix,
		allowGraph:  syntax == NQuads || !options.Strict,
	}
}

// Parse sends the statements of chunk to sink.
func (p *Parser) Parse(chunk Chunk, sink read.Sink) error {
	s := &p.scanner
	s.Text, s.At = lexical.Borrow(chunk.text), 0
	p.cursor = token.Cursor{Name: p.cursor.Name, Lines: chunk.linesBefore}
	p.sink, p.lastSubject = sink, ""
	for !s.AtEnd() {
		if lexical.IsSpace(s.Peek()) {
			s.At++
			continue
		}
		s.Release(0)
		if err := p.line(); err != nil {
			if err = p.skipLine(err); err != nil {
				return err
			}
		}
	}
	return nil
}

// skipLine reports a syntax error and goes on, if the sink wants that.
func (p *Parser) skipLine(err error) error {
	fault, isFault := errors.AsType[*lexical.Fault](err)
	if !isFault {
		return err
	}
	s := &p.scanner
	diagnostic := p.cursor.Diagnose(s.Text, fault)
	if p.sink.Invalid == nil {
		return diagnostic
	}
	p.sink.Invalid(diagnostic)
	s.At = lexical.LineEnd(s.Text, s.At)
	return nil
}

// line ::= (subject predicate object graph? '.')? comment?
func (p *Parser) line() error {
	s := &p.scanner
	if s.Peek() == '#' {
		return s.Comment()
	}
	if !s.Options.Strict && s.Take(lexical.ByteOrderMark) {
		return nil
	}
	subject, err := p.subject()
	if err != nil {
		return err
	}
	predicate, err := p.predicate()
	if err != nil {
		return err
	}
	object, err := p.object(0)
	if err != nil {
		return err
	}
	graph, err := p.graphAndDot()
	if err != nil {
		return err
	}
	if p.sink.Line != nil {
		p.cursor.MoveTo(s.Text, s.At)
		p.sink.Line(p.cursor.Lines + 1)
	}
	return p.sink.Quad(rdf.Quad{
		Subject: termkey.Term(subject), Predicate: termkey.Term(predicate),
		Object: termkey.Term(object), Graph: termkey.Term(graph),
	})
}

// next passes over spaces and tabs, and returns the byte after them.
func (p *Parser) next() byte {
	for s := &p.scanner; ; s.At++ {
		if c := s.Peek(); c != ' ' && c != '\t' {
			return c
		}
	}
}

func (p *Parser) subject() (string, error) {
	s := &p.scanner
	if p.lastSubject != "" && s.Take(p.lastSubject) {
		return p.lastSubject, nil
	}
	start := s.At
	key, err := p.node("an IRI or a blank node as subject")
	if err == nil && key[0] == '<' && len(key) == s.At-start {
		p.lastSubject = key
	}
	return key, err
}

func (p *Parser) predicate() (string, error) {
	if p.next() != '<' {
		return "", p.expected("an IRI as predicate")
	}
	return p.iri()
}

// object parses an object that stands inside depth triple terms.
func (p *Parser) object(depth int) (string, error) {
	switch c := p.next(); {
	case c == '"':
		return p.literal()
	case strings.HasPrefix(p.scanner.Rest(), "<<("):
		return p.tripleTerm(depth)
	default:
		return p.node("an IRI, a blank node or a string as object")
	}
}

// tripleTerm ::= '<<(' subject predicate object ')>>'
func (p *Parser) tripleTerm(depth int) (string, error) {
	s := &p.scanner
	if depth == rdf.MaxNesting {
		return "", s.TooDeep()
	}
	if err := s.TakeRDF12("<<("); err != nil {
		return "", err
	}
	p.next()
	subject, err := p.node("an IRI or a blank node as subject")
	if err != nil {
		return "", err
	}
	predicate, err := p.predicate()
	if err != nil {
		return "", err
	}
	object, err := p.object(depth + 1)
	if err != nil {
		return "", err
	}
	p.next()
	if !s.Take(")>>") {
		return "", s.Expected(`")>>"`).OrHint("a triple term is written <<( subject predicate object )>>")
	}
	return s.TripleTerm(subject, predicate, object)
}

func (p *Parser) node(what string) (string, error) {
	switch s := &p.scanner; s.Peek() {
	case '<':
		return p.iri()
	case '_':
		start := s.At
		label, err := s.BlankLabel()
		if s.Peek() == ':' { // in Turtle a prefixed name could start here
			s.At = start
			return "", s.BadLabel()
		}
		return s.Join(p.blankPrefix, label), err
	default:
		return "", p.expected(what)
	}
}

func (p *Parser) iri() (string, error) {
	s := &p.scanner
	start := s.At
	key, err := s.IRI()
	if err != nil && strings.HasPrefix(s.Rest(), "<<") {
		return "", p.misplacedTriple()
	}
	if err == nil && !strings.HasPrefix(key, "<http:") && !iri.IsAbsolute(key[1:]) {
		err = lexical.Faultf(start, s.At, "this IRI is relative, which N-Triples and N-Quads do not allow").
			WithHint("start it with a scheme such as http:, or read the file as Turtle with --input-format turtle")
	}
	return key, err
}

// literal ::= STRING ('^^' IRI | LANGUAGE)?
func (p *Parser) literal() (string, error) {
	s := &p.scanner
	start := s.At
	if strings.HasPrefix(s.Rest(), `"""`) {
		return "", lexical.Faultf(start, start+len(`"""`), "N-Triples has no strings in three quotes").WithHint(readAsTurtle)
	}
	quoted, err := s.Quoted(`"`)
	if err != nil {
		return "", err
	}
	if p.next() == '@' {
		return s.Tagged(quoted)
	}
	if !s.Take("^^") {
		return quoted, nil
	}
	if p.next() != '<' {
		return "", p.expected("an IRI as datatype")
	}
	datatype, err := p.iri()
	if err != nil {
		return "", err
	}
	if datatype == token.ViewDatatype && p.sink.View != nil {
		p.cursor.MoveTo(s.Text, start+1)
		p.sink.View(p.cursor.View(quoted, 0))
	}
	return s.Typed(quoted, datatype)
}

// graphAndDot parses the rest of the line after the object.
func (p *Parser) graphAndDot() (graph string, err error) {
	s := &p.scanner
	if c := p.next(); c == '<' || c == '_' {
		if !p.allowGraph {
			return "", s.Expected(`"."`).OrHint("if the fourth term names a graph, the file is N-Quads: pass --input-format nquads")
		}
		if graph, err = p.node("a graph name"); err != nil {
			return "", err
		}
	}
	if p.next() != '.' {
		return "", p.missingDot()
	}
	s.At++
	switch c := p.next(); {
	case c == '\n' || c == '\r' || s.AtEnd():
		return graph, nil
	case c == '#':
		return graph, s.Comment()
	default:
		return "", s.Expected("the end of the line").OrHint("put each triple on a line of its own, or pass --input-format turtle")
	}
}
