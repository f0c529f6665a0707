package ntriples

import (
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/base/lexical"
)

const readAsTurtle = "this looks like Turtle: name the file .ttl, or pass --input-format turtle"

func (p *Parser) expected(what string) *lexical.Fault {
	fault := p.scanner.Expected(what)
	switch rest := p.scanner.Rest(); {
	case strings.HasPrefix(rest, "http://"), strings.HasPrefix(rest, "https://"):
		return fault.OrHint("put the IRI between < and >")
	case startsLikeTurtle(rest):
		return fault.OrHint(readAsTurtle)
	default:
		return fault.OrHint(`each line is one triple, such as: <http://example.org/s> <http://example.org/p> "text" .`)
	}
}

func (p *Parser) missingDot() *lexical.Fault {
	s := &p.scanner
	fault := s.Expected(`"."`)
	switch c := s.Peek(); {
	case s.AtEnd(), c == '\n', c == '\r', c == '#':
		return fault.OrHint(`end the line with " ."`)
	case c == ';', c == ',', c == '~', c == '{':
		return fault.OrHint(readAsTurtle)
	case s.Text[s.At-1] == '"':
		return fault.OrHint(`write a quote inside a string as \"`)
	default:
		return fault.OrHint(`a line has a subject, a predicate, an object, perhaps a graph name, and then "."`)
	}
}

// misplacedTriple explains the << at At, where no triple term can stand.
func (p *Parser) misplacedTriple() *lexical.Fault {
	s := &p.scanner
	if strings.HasPrefix(s.Rest(), "<<(") {
		return s.MisplacedTripleTerm()
	}
	return lexical.Faultf(s.At, s.At+len("<<"), "N-Triples has no reified triples").
		WithHint("write a triple term as <<( s p o )>>; if the file is RDF-star, read it with --input-format turtle")
}

// startsLikeTurtle reports whether text starts with something that only Turtle has.
func startsLikeTurtle(text string) bool {
	if size, _ := lexical.Number(text); size > 0 {
		return true
	}
	length := lexical.NameLength(text, lexical.IsNameStart)
	switch strings.ToLower(text[:length]) {
	case "a", "true", "false", "prefix", "base", "graph", "construct", "version":
		return true
	case "":
		return text != "" && strings.ContainsRune(`@:[({'`, rune(text[0]))
	default:
		return strings.HasPrefix(text[length:], ":")
	}
}
