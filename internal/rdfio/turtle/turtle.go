// Package turtle reads Turtle and TriG, and finds the rules among their triples.
//
// It is a recursive-descent parser over a sliding window, so neither the size
// of a document nor that of a statement matters. Terms are put together on the
// scanner's scratch area, which serves as a stack: a subject stays there while
// its predicates and objects come and go.
//
// Unless strict, the reader also accepts
//   - a CONSTRUCT or INSERT rule wherever a statement may stand,
//   - graph blocks in Turtle, and a dot after one,
//   - @prefix and @base in any case or without their dot, and PREFIX and BASE with one,
//   - a byte-order mark before a statement,
//   - a character escaped as two UTF-16 surrogates, and
//   - bytes that are not UTF-8 in a comment.
package turtle

import (
	"context"
	"io"
	"strings"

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
	Turtle Syntax = iota
	TriG
)

// Read sends the statements of a document to sink.
func Read(ctx context.Context, r io.Reader, options read.Options, sink read.Sink, syntax Syntax) error {
	return newParser(ctx, r, options, sink, syntax).document()
}

type parser struct {
	window
	sink        read.Sink
	allowGraphs bool
	scope       scope

	blankPrefix string
	blanks      int // how many were generated
	depth       int
	annotations int  // how many {| are open
	holdsQuery  bool // the sink wants the place of a string that is the next object

	inBlock bool
	graph   rdf.Term
	// held keeps a statement's quads until it has proved valid, if the sink
	// goes on after one that is not.
	held []rdf.Quad
}

func newParser(ctx context.Context, r io.Reader, options read.Options, sink read.Sink, syntax Syntax) *parser {
	p := &parser{
		window: window{
			Scanner: token.NewScanner(options), cursor: token.Cursor{Name: options.Name}, lastEnd: -1,
			ctx: ctx, r: r, readSize: firstReadSize, maxReadSize: readSize, tokenLimit: read.MaxTokenSize,
		},
		sink:        sink,
		allowGraphs: syntax == TriG || !options.Strict,
		blankPrefix: "_:" + options.BlankPrefix,
	}
	p.scope.setBase(options.Base)
	return p
}

// document ::= statement*
//
// The braces of a graph block count as statements, so that a bad statement
// inside one costs no more than it does outside.
func (p *parser) document() error {
	for p.next(); !p.AtEnd() || p.inBlock; p.next() {
		p.compact()
		p.Release(0)
		p.held, p.depth, p.annotations = p.held[:0], 0, 0
		err := p.statement()
		if err == nil {
			err = p.flush()
		}
		if err != nil {
			if err = p.recoverFrom(err); err != nil {
				return err
			}
		}
	}
	return p.failure()
}

// statement ::= directive | rule | 'GRAPH'? node? '{' | '}' | triples '.'
func (p *parser) statement() error {
	switch c := p.Peek(); {
	case p.AtEnd():
		return p.expected(`"}"`).OrHint("close the graph block").AsFatal()
	case c == '{':
		return p.openBlock("")
	case c == '}' && p.inBlock:
		p.closeBlock()
		return nil
	case c == '@':
		return p.directive()
	case !p.Options.Strict && p.Take(lexical.ByteOrderMark):
		return nil
	}
	switch word := p.keyword(); {
	case word == "":
		return p.triples()
	case strings.EqualFold(word, "PREFIX"), strings.EqualFold(word, "BASE"), strings.EqualFold(word, "VERSION"):
		return p.directive()
	case strings.EqualFold(word, "GRAPH"):
		p.At += len(word)
		return p.namedBlock()
	case startsRule(word):
		return p.rule(word)
	default:
		return p.notAStatement(word)
	}
}

// namedBlock ::= (iri | BLANK_LABEL | '[' ']') '{'
func (p *parser) namedBlock() error {
	name, shape, err := p.node("the name of a graph")
	if err != nil {
		return err
	}
	if p.next() != '{' || shape != plainNode {
		return p.expected(`a graph name and "{"`).OrHint("write: GRAPH <name> { triples }")
	}
	return p.openBlock(name)
}

func (p *parser) openBlock(name string) error {
	brace := func(message string) *lexical.Fault { return lexical.Faultf(p.At, p.At+1, "%s", message) }
	switch {
	case strings.HasPrefix(p.Rest(), "{|"):
		return p.expected("a triple")
	case !p.allowGraphs:
		return brace("Turtle has no graph blocks").WithHint("this looks like TriG: name the file .trig, or pass --input-format trig")
	case p.inBlock:
		return brace("a graph block cannot stand inside another").WithHint(`close the one before it with "}"`).AsFatal()
	}
	p.At++
	p.inBlock, p.graph = true, termkey.Clone(termkey.Term(name))
	if name != "" && p.sink.Graph != nil {
		p.sink.Graph(p.graph)
	}
	return nil
}

func (p *parser) closeBlock() {
	p.At++
	p.inBlock, p.graph = false, rdf.Term{}
	p.optionalDot()
}

// optionalDot passes over a dot that only habit put there.
func (p *parser) optionalDot() {
	if !p.Options.Strict && p.next() == '.' {
		p.At++
	}
}

func (p *parser) emit(subject, predicate, object string) error {
	quad := rdf.Quad{Subject: termkey.Term(subject), Predicate: termkey.Term(predicate), Object: termkey.Term(object), Graph: p.graph}
	if p.sink.Invalid == nil {
		return p.send(quad)
	}
	p.held = append(p.held, quad)
	return nil
}

func (p *parser) send(quad rdf.Quad) error {
	if p.sink.Line != nil {
		end := p.At
		if p.At == p.tokenStart && p.lastEnd >= 0 { // it has looked ahead
			end = p.lastEnd
		}
		p.cursor.MoveTo(p.Text, end)
		p.sink.Line(p.cursor.Lines + 1)
	}
	return p.sink.Quad(quad)
}

// release gives up the terms made since mark, unless quads are being held.
func (p *parser) release(mark int) {
	if p.sink.Invalid == nil {
		p.Release(mark)
	}
}

func (p *parser) flush() error {
	for _, quad := range p.held {
		if err := p.send(quad); err != nil {
			return err
		}
	}
	return nil
}
