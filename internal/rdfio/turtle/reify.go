package turtle

import (
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/base/lexical"
)

// This file has what RDF 1.2 adds to a statement. A triple term is a value, and
// states nothing. A reifier is a node that stands for one occurrence of a
// triple: it is linked to the triple term by rdf:reifies. The other forms here
// are short ways to write that link.

// tripleTerm ::= '<<(' simpleNode verb innerObject ')>>'
func (p *parser) tripleTerm() (string, error) {
	term, err := p.innerTriple("<<(", false)
	if err != nil {
		return "", err
	}
	if !p.take(")>>") {
		return "", p.expected(`")>>"`).OrHint("a triple term is written <<( subject predicate object )>>")
	}
	return term, nil
}

func (p *parser) atReifiedTriple() bool {
	return strings.HasPrefix(p.Rest(), "<<") && !strings.HasPrefix(p.Rest(), "<<(")
}

// reifiedTriple ::= '<<' (simpleNode | reifiedTriple) verb (innerObject | reifiedTriple) reifier? '>>'
//
// It stands for its reifier.
func (p *parser) reifiedTriple() (string, error) {
	term, err := p.innerTriple("<<", true)
	if err != nil {
		return "", err
	}
	reifier, err := p.reifier()
	if err != nil {
		return "", err
	}
	if !p.take(">>") {
		return "", p.expected(`">>"`).OrHint("a reified triple is written << subject predicate object >>, with perhaps ~ name before the >>")
	}
	return reifier, p.emit(reifier, rdfReifies, term)
}

// innerTriple parses an opening mark and three terms, and returns their triple term.
func (p *parser) innerTriple(opening string, mayReify bool) (string, error) {
	if err := p.enter(); err != nil {
		return "", err
	}
	defer p.leave()
	if err := p.TakeRDF12(opening); err != nil {
		return "", err
	}
	if err := p.checkSimple(mayReify); err != nil {
		return "", err
	}
	subject, _, err := p.node("a subject")
	if err != nil {
		return "", err
	}
	predicate, err := p.verb()
	if err != nil {
		return "", err
	}
	if err := p.checkSimple(mayReify); err != nil {
		return "", err
	}
	object, err := p.object()
	if err != nil {
		return "", err
	}
	return p.TripleTerm(subject, predicate, object)
}

// checkSimple refuses a next term that would state triples of its own, except
// for a reified triple where that may stand.
func (p *parser) checkSimple(mayReify bool) error {
	switch c := p.next(); {
	case c == '(', c == '[' && !p.atEmptyBrackets():
		return lexical.Faultf(p.At, p.At+1, "a list, or a blank node with properties, cannot stand here").
			WithHint("give it a label such as _:b1, and describe it in a statement of its own")
	case !mayReify && p.atReifiedTriple():
		return p.misplacedTriple()
	default:
		return nil
	}
}

// atEmptyBrackets reports whether only space and comments follow the [ at At.
func (p *parser) atEmptyBrackets() bool {
	for at := p.At + 1; at < len(p.Text) || p.extend(); {
		switch {
		case at == len(p.Text): // extend has found only the end
		case lexical.IsSpace(p.Text[at]):
			at++
		case p.Text[at] != '#':
			return p.Text[at] == ']'
		case lexical.LineEnd(p.Text, at) < len(p.Text) || !p.extend():
			at = lexical.LineEnd(p.Text, at)
		}
	}
	return false
}

// reifier ::= '~' (iri | BLANK_LABEL | '[' ']')?
//
// Where none is named it returns a new blank node.
func (p *parser) reifier() (string, error) {
	if p.next() != '~' {
		return p.newBlank(), nil
	}
	if err := p.TakeRDF12("~"); err != nil {
		return "", err
	}
	p.next()
	first, _ := p.Char(p.At)
	if !strings.ContainsRune("<_[:", first) && !lexical.IsNameStart(first) {
		return p.newBlank(), nil
	}
	if err := p.checkSimple(false); err != nil {
		return "", err
	}
	key, _, err := p.node("a reifier")
	return key, err
}

// annotation ::= (reifier | '{|' properties '|}')*
//
// A block describes the reifier just before it, or else a new one.
func (p *parser) annotation(subject, predicate, object string) error {
	for mark := p.Mark(); p.next() == '~' || strings.HasPrefix(p.Rest(), "{|"); p.release(mark) {
		term, err := p.TripleTerm(subject, predicate, object)
		if err != nil {
			return err
		}
		reifier, err := p.reifier()
		if err != nil {
			return err
		}
		if err := p.emit(reifier, rdfReifies, term); err != nil {
			return err
		}
		if p.next() == '{' && strings.HasPrefix(p.Rest(), "{|") {
			if err := p.annotationBlock(reifier); err != nil {
				return err
			}
		}
	}
	return nil
}

func (p *parser) annotationBlock(reifier string) error {
	if err := p.enter(); err != nil {
		return err
	}
	defer p.leave()
	if err := p.TakeRDF12("{|"); err != nil {
		return err
	}
	p.annotations++
	if err := p.properties(reifier); err != nil {
		return err
	}
	if !p.take("|}") {
		return p.expected(`"|}", ";" or ","`).OrHint("an annotation is written {| predicate object |}")
	}
	p.annotations--
	return nil
}

// misplacedTriple explains the << at At, where it cannot stand.
func (p *parser) misplacedTriple() *lexical.Fault {
	if !p.atReifiedTriple() {
		return p.MisplacedTripleTerm()
	}
	return lexical.Faultf(p.At, p.At+len("<<"), "a reified triple cannot stand here").
		WithHint("name its reifier in a statement of its own, as in << s p o ~ _:r >> . and write _:r here")
}
