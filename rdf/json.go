package rdf

import (
	"encoding/json"
	"errors"
	"fmt"
)

// jsonTerm is a term as SPARQL's JSON results have it.
type jsonTerm struct {
	Type      string          `json:"type"`
	Value     json.RawMessage `json:"value"`
	Datatype  string          `json:"datatype,omitempty"`
	Language  string          `json:"xml:lang,omitempty"`
	Direction Direction       `json:"its:dir,omitempty"`
}

type jsonTriple struct {
	Subject   Term `json:"subject"`
	Predicate Term `json:"predicate"`
	Object    Term `json:"object"`
}

// MarshalJSON writes t as SPARQL's JSON results do, such as
// {"type":"uri","value":"urn:x:a"}. The zero Term is null.
func (t Term) MarshalJSON() ([]byte, error) {
	var term jsonTerm
	var value any = t.Value()
	switch t.Kind() {
	case KindUnbound:
		return []byte("null"), nil
	case KindIRI:
		term.Type = "uri"
	case KindBlank:
		term.Type = "bnode"
	case KindTriple:
		subject, predicate, object := t.Triple()
		term.Type, value = "triple", jsonTriple{subject, predicate, object}
	case KindLiteral:
		term = jsonTerm{Type: "literal", Language: t.Language(), Direction: t.Direction()}
		if term.Language == "" && t.Datatype() != xsdString {
			term.Datatype = t.Datatype()
		}
	}
	var err error
	if term.Value, err = json.Marshal(value); err != nil {
		return nil, err
	}
	return json.Marshal(term)
}

// UnmarshalJSON reads what [Term.MarshalJSON] writes.
func (t *Term) UnmarshalJSON(data []byte) error {
	var term *jsonTerm
	if err := json.Unmarshal(data, &term); err != nil || term == nil {
		*t = Term{}
		return err
	}
	if term.Type == "triple" {
		var parts jsonTriple
		if err := json.Unmarshal(term.Value, &parts); err != nil {
			return err
		}
		*t = TripleTerm(parts.Subject, parts.Predicate, parts.Object)
		if !t.IsBound() {
			return errors.New("RDF does not allow this triple term")
		}
		return nil
	}
	var text string
	if err := json.Unmarshal(term.Value, &text); err != nil {
		return fmt.Errorf("the value of a term: %w", err)
	}
	switch {
	case term.Type == "uri":
		*t = IRI(text)
	case term.Type == "bnode":
		*t = Blank(text)
	case term.Type != "literal":
		return fmt.Errorf("unknown type of term %q", term.Type)
	case term.Language != "":
		*t = DirLangString(text, term.Language, term.Direction)
	default:
		*t = Literal(text, term.Datatype)
	}
	return nil
}
