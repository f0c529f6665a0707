package results

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"golang.org/x/text/encoding/htmlindex"

	"github.com/sparql2dl/sparql2dl/rdf"
)

type xmlReader struct {
	*builder
	decoder      *xml.Decoder
	line, column int // where the last token began
	sawResults   bool
}

func readXML(in io.Reader, b *builder) error {
	r := &xmlReader{builder: b, decoder: xml.NewDecoder(in)}
	r.decoder.CharsetReader = func(name string, from io.Reader) (io.Reader, error) {
		if strings.HasPrefix(strings.ToLower(name), "utf-16") { // or the declaration could not have been read
			return from, nil
		}
		encoding, err := htmlindex.Get(name)
		if err != nil {
			return nil, err
		}
		return encoding.NewDecoder().Reader(from), nil
	}
	err := r.document()
	if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
		return b.errorAt(syntax.Line, 0, "this is not well-formed XML: %s", syntax.Msg)
	}
	if err != nil {
		return b.errorAt(r.line, r.column, "%v", err)
	}
	return nil
}

func (r *xmlReader) document() error {
	err := r.children(func(root xml.StartElement) error {
		if root.Name.Local != "sparql" || r.answered() {
			return misplaced(root, "one <sparql>, as in SPARQL's XML results")
		}
		return r.children(r.section)
	})
	switch {
	case !errors.Is(err, io.EOF):
		return err
	case !r.answered():
		return errors.New("the document has neither <results> nor <boolean>")
	default:
		return nil
	}
}

func (r *xmlReader) answered() bool { return r.sawResults || r.set.Boolean != nil }

func (r *xmlReader) section(element xml.StartElement) error {
	if r.answered() {
		return misplaced(element, "</sparql>")
	}
	switch element.Name.Local {
	case "head":
		return r.children(r.heading)
	case "results":
		r.sawResults = true
		return r.children(r.result)
	case "boolean":
		text, err := r.text()
		if err != nil {
			return err
		}
		answer, ok := map[string]bool{"true": true, "1": true, "false": false, "0": false}[strings.TrimSpace(text)]
		if !ok {
			return fmt.Errorf("<boolean> must hold true or false, not %.80q", text)
		}
		r.set = Set{Boolean: &answer}
		return nil
	default:
		return misplaced(element, "<head>, <results> or <boolean>")
	}
}

func (r *xmlReader) heading(element xml.StartElement) error {
	if element.Name.Local == "variable" {
		if err := r.addColumn(attribute(element, "name")); err != nil {
			return err
		}
	}
	return r.decoder.Skip()
}

func (r *xmlReader) result(element xml.StartElement) error {
	if element.Name.Local != "result" {
		return misplaced(element, "<result>")
	}
	row := r.addRow()
	return r.children(func(binding xml.StartElement) error {
		if binding.Name.Local != "binding" {
			return misplaced(binding, "<binding>")
		}
		return r.children(func(element xml.StartElement) error {
			value, err := r.value(element, 0)
			if err != nil {
				return err
			}
			return r.bind(row, attribute(binding, "name"), value)
		})
	})
}

// value reads a term that stands inside depth triple terms.
func (r *xmlReader) value(element xml.StartElement, depth int) (rdf.Term, error) {
	if element.Name.Local == "triple" {
		return r.triple(depth)
	}
	text, err := r.text()
	kind := element.Name.Local
	if err != nil || kind == "unbound" { // which drafts of the format had
		return rdf.Term{}, err
	}
	if kind != "literal" {
		text = strings.TrimSpace(text)
	}
	return r.term(parts{kind, text, attribute(element, "lang"), attribute(element, "dir"), attribute(element, "datatype")})
}

func (r *xmlReader) triple(depth int) (rdf.Term, error) {
	if depth == rdf.MaxNesting {
		return rdf.Term{}, errTooDeep
	}
	var triple [3]rdf.Term
	err := r.children(func(part xml.StartElement) error {
		return r.children(func(element xml.StartElement) (err error) {
			i := slices.Index(tripleParts, part.Name.Local)
			if i < 0 || triple[i].IsBound() {
				return misplaced(part, "one each of <subject>, <predicate> and <object>")
			}
			triple[i], err = r.value(element, depth+1)
			return err
		})
	})
	if err != nil {
		return rdf.Term{}, err
	}
	return tripleTerm(triple)
}

// children visits the elements inside the open one. visit must read to the end
// of the element that it is given.
func (r *xmlReader) children(visit func(xml.StartElement) error) error {
	for {
		next, err := r.next()
		if err != nil {
			return err
		}
		switch next := next.(type) {
		case xml.StartElement:
			if err := visit(next); err != nil {
				return err
			}
		case xml.EndElement:
			return nil
		case xml.CharData:
			if stray := strings.TrimSpace(string(next)); stray != "" {
				return fmt.Errorf("expected an element, found the text %.40q", stray)
			}
		}
	}
}

// text reads the rest of an element that holds no other.
func (r *xmlReader) text() (string, error) {
	var text []byte
	for {
		next, err := r.next()
		if err != nil {
			return "", err
		}
		switch next := next.(type) {
		case xml.StartElement:
			return "", misplaced(next, "text")
		case xml.EndElement:
			return string(text), nil
		case xml.CharData:
			text = append(text, next...)
		}
	}
}

func (r *xmlReader) next() (xml.Token, error) {
	r.line, r.column = r.decoder.InputPos()
	return r.decoder.Token()
}

func attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

func misplaced(element xml.StartElement, expected string) error {
	return fmt.Errorf("expected %s, found <%.80s>", expected, element.Name.Local)
}
