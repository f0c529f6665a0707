package parser

import (
	"github.com/sparql2dl/sparql2dl/internal/base/lexical"
	"github.com/sparql2dl/sparql2dl/source"
)

func (s *scanner) number() (token, bool) {
	size, datatype := lexical.Number(s.Rest())
	if size == 0 {
		return token{}, false
	}
	t := token{kind: kindLiteral, value: s.Rest()[:size], datatype: &token{value: datatype}}
	if t.value[0] == '+' || t.value[0] == '-' {
		t.kind = kindSigned
	}
	s.At += size
	return t, true
}

// RDFLiteral ::= String ( LANGTAG | '^^' iri )?
func (s *scanner) literal() (token, *source.Diagnostic) {
	key, err := s.Quoted(lexical.Delimiter(s.Rest()))
	if err != nil {
		return token{}, s.placed(err)
	}
	t := token{kind: kindLiteral, value: unbracketed(key)}
	end := s.At
	var flaw *source.Diagnostic
	switch s.skipSpace(); {
	case s.Peek() == '@':
		t.language, err = s.Language()
		flaw = s.placed(err)
	case s.Take("^^"):
		t.datatype, flaw = s.datatype()
	default:
		s.At = end
	}
	return t, flaw
}

// datatype scans the IRI after ^^.
func (s *scanner) datatype() (*token, *source.Diagnostic) {
	marker := s.file.Span(s.At-len("^^"), s.At)
	s.skipSpace()
	if r, _ := s.Char(s.At); r == '<' || r == ':' || lexical.IsNameStart(r) {
		if t, err := s.token(); err != nil || t.kind == kindIRI {
			return &t, err
		}
	}
	return nil, marker.Errorf(`"^^" is not followed by the IRI of a datatype`).
		WithHint("write one such as xsd:date; for a datatype that varies, use STRDT(text, datatype)")
}
