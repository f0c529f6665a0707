package turtle

import (
	"errors"
	"strconv"
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/base/iri"
	"github.com/sparql2dl/sparql2dl/internal/base/lexical"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/token"
)

// The functions here return keys on the scratch area, never slices of the
// window, which may slide before the key is used.

// object ::= node | tripleTerm | string | NUMBER | 'true' | 'false'
func (p *parser) object() (string, error) {
	switch c := p.next(); c {
	case '"', '\'':
		return p.literal()
	case '+', '-', '.', '0', '1', '2', '3', '4', '5', '6', '7', '8', '9':
		if size, datatype := lexical.Number(p.Rest()); size > 0 {
			return p.bareLiteral(size, datatype), nil
		}
	case '<':
		if strings.HasPrefix(p.Rest(), "<<(") {
			return p.tripleTerm()
		}
	case 't', 'f':
		if word := p.keyword(); word == "true" || word == "false" {
			return p.bareLiteral(len(word), vocab.Boolean), nil
		}
	}
	key, _, err := p.node("an object")
	return key, err
}

// keyword returns the word at At, unless it is the prefix of a name.
func (p *parser) keyword() string {
	rest := p.Rest()
	length := lexical.NameLength(rest, lexical.IsNameStart)
	if strings.HasPrefix(rest[length:], ":") {
		return ""
	}
	return rest[:length]
}

func (p *parser) bareLiteral(size int, datatype string) string {
	p.At += size
	return p.Join(`"`, p.Text[p.At-size:p.At], `"^^<`, datatype, ">")
}

// literal ::= STRING (LANGUAGE | '^^' iri)?
func (p *parser) literal() (string, error) {
	p.compact()
	start := p.At + len(lexical.Delimiter(p.Rest()))
	quoted, err := p.quoted()
	if err != nil {
		return "", err
	}
	end, dropped := p.At, p.dropped
	if p.next() == '@' {
		return p.Tagged(quoted)
	}
	datatype := xsdString
	if p.Take("^^") {
		if datatype, err = p.iri("a datatype"); err != nil {
			return "", err
		}
	}
	if p.sink.View != nil && (datatype == token.ViewDatatype || p.holdsQuery && datatype == xsdString) {
		slid := int(p.dropped - dropped)
		p.view(quoted, start-slid, end-slid)
	}
	return p.Typed(quoted, datatype)
}

// view tells the sink where a string that holds a query is written, unless that
// has slid out of the window.
func (p *parser) view(quoted string, start, end int) {
	if start >= p.cursor.Offset {
		p.cursor.MoveTo(p.Text, start)
		p.sink.View(p.cursor.View(quoted, token.LineBreaks(p.Text[start:end])))
	}
}

// quoted scans a string, however far beyond the window it reaches.
func (p *parser) quoted() (string, error) {
	for {
		delimiter := lexical.Delimiter(p.Rest())
		key, err := p.Quoted(delimiter)
		if err == nil {
			return p.Join(key), nil
		}
		fault, _ := errors.AsType[*lexical.Fault](err)
		if !fault.CutOff || !p.extend() {
			fault.Fatal = fault.CutOff && len(delimiter) > 1
			return "", fault
		}
	}
}

// iri ::= IRI | PREFIX? ':' LOCAL_NAME?
func (p *parser) iri(role string) (string, error) {
	if p.next() == '<' {
		return p.reference()
	}
	start := p.At
	colon := start + lexical.NameLength(p.Rest(), lexical.IsNameStart)
	if !strings.HasPrefix(p.Text[colon:], ":") {
		return "", p.notATerm(role)
	}
	p.At = colon + 1
	local, err := p.LocalName()
	if err != nil {
		return "", err
	}
	namespace, declared := p.scope.namespace(p.Text[start:colon])
	if !declared {
		return "", p.undeclared(start, colon)
	}
	return p.Join("<", namespace, local, ">"), nil
}

// reference scans <IRI> and resolves it.
func (p *parser) reference() (string, error) {
	start := p.At
	key, err := p.IRI()
	if err != nil && strings.HasPrefix(p.Rest(), "<<") {
		return "", p.misplacedTriple()
	}
	if err != nil { // the window may end at a space inside it: look further before saying what is wrong
		p.showLine()
		return p.IRI()
	}
	reference := key[1 : len(key)-1]
	if iri.IsAbsolute(reference) {
		return p.Join(key), nil
	}
	if p.scope.base == "" {
		return "", lexical.Faultf(start, p.At, "this IRI is relative, and there is no base to resolve it against").
			WithHint("add a line such as BASE <http://example.org/>, or pass --base")
	}
	head, tail := p.scope.resolve(reference)
	return p.Join("<", head, tail, ">"), nil
}

// A generated label is _ and a number. A written label that starts with _ gets
// one more, so the two kinds never meet.

func (p *parser) newBlank() string {
	p.blanks++
	var digits [20]byte
	return p.Join(p.blankPrefix, "_", lexical.Borrow(strconv.AppendInt(digits[:0], int64(p.blanks), 10)))
}

func (p *parser) labelledBlank() (string, error) {
	label, err := p.BlankLabel()
	if strings.HasPrefix(label, "_") {
		return p.Join(p.blankPrefix, "_", label), nil
	}
	return p.Join(p.blankPrefix, label), err
}
