package results

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"

	"github.com/sparql2dl/sparql2dl/rdf"
)

type jsonReader struct {
	*builder
	decoder             *json.Decoder
	in                  *placeReader
	sawHead, sawResults bool
	early               []jsonSolution // those that came before the head, as JSON allows
}

type jsonSolution map[string]jsonTerm

type jsonTerm struct {
	Type      string `json:"type"`
	Value     any    `json:"value"` // a string, or the parts of a triple term
	Language  string `json:"xml:lang"`
	Direction string `json:"its:dir"`
	Datatype  string `json:"datatype"`
}

func readJSON(in io.Reader, b *builder) error {
	r := &jsonReader{builder: b, in: &placeReader{from: in}}
	r.decoder = json.NewDecoder(r.in)
	err := r.document()
	if err == nil {
		return nil
	}
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		err = errors.New("the JSON ends before it is complete")
	} else if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		err = fmt.Errorf("this is not valid JSON: %w", syntax)
	}
	r.in.moveTo(r.decoder.InputOffset())
	return b.errorAt(r.in.lines+1, r.in.columns+1, "%v", err)
}

func (r *jsonReader) document() error {
	if err := r.members(r.section); err != nil {
		return err
	}
	if _, err := r.decoder.Token(); !errors.Is(err, io.EOF) {
		return errors.New("there is more text after the results")
	}
	if r.sawResults == (r.set.Boolean != nil) {
		return errors.New(`SPARQL's JSON results have either "results" or "boolean"`)
	}
	if !r.sawResults {
		r.set = Set{Boolean: r.set.Boolean}
	}
	for _, solution := range r.early {
		if err := r.add(solution); err != nil {
			return err
		}
	}
	return nil
}

func (r *jsonReader) section(name string) error {
	switch name {
	case "head":
		return r.head()
	case "boolean":
		return r.decode(&r.set.Boolean, "true or false")
	case "results":
		return r.members(func(name string) error {
			if name != "bindings" {
				return r.skip()
			}
			r.sawResults = true
			return r.sequence('[', r.solution)
		})
	default:
		return r.skip()
	}
}

func (r *jsonReader) head() error {
	if r.sawHead {
		return errors.New(`"head" is given twice`)
	}
	r.sawHead = true
	var head struct {
		Vars []string `json:"vars"`
	}
	if err := r.decode(&head, `a head such as {"vars": ["x"]}`); err != nil {
		return err
	}
	for _, name := range head.Vars {
		if err := r.addColumn(name); err != nil {
			return err
		}
	}
	return nil
}

func (r *jsonReader) solution() error {
	var solution jsonSolution
	if err := r.decode(&solution, `a solution such as {"x": {"type": "literal", "value": "text"}}`); err != nil {
		return err
	}
	if !r.sawHead {
		r.early = append(r.early, solution)
		return nil
	}
	return r.add(solution)
}

func (r *jsonReader) add(solution jsonSolution) error {
	row := r.addRow()
	for _, name := range slices.Sorted(maps.Keys(solution)) {
		if solution[name].Value == nil {
			return fmt.Errorf(`the binding of %.80q has no "value"`, name)
		}
		value, err := r.value(solution[name], 0)
		if err != nil {
			return err
		}
		if err := r.bind(row, name, value); err != nil {
			return err
		}
	}
	return nil
}

// value converts a term that stands inside depth triple terms.
func (r *jsonReader) value(t jsonTerm, depth int) (rdf.Term, error) {
	if t.Type != "triple" {
		text, isString := t.Value.(string)
		if !isString {
			return rdf.Term{}, errors.New(`expected a term such as {"type": "literal", "value": "text"}`)
		}
		return r.term(parts{t.Type, text, t.Language, t.Direction, t.Datatype})
	}
	if depth == rdf.MaxNesting {
		return rdf.Term{}, errTooDeep
	}
	members, _ := t.Value.(map[string]any)
	var triple [3]rdf.Term
	for i, name := range tripleParts {
		part, _ := members[name].(map[string]any)
		text := func(key string) string {
			value, _ := part[key].(string)
			return value
		}
		var err error
		triple[i], err = r.value(jsonTerm{text("type"), part["value"], text("xml:lang"), text("its:dir"), text("datatype")}, depth+1)
		if err != nil {
			return rdf.Term{}, err
		}
	}
	return tripleTerm(triple)
}

// members visits an object's names. visit must read the value that follows.
func (r *jsonReader) members(visit func(name string) error) error {
	return r.sequence('{', func() error {
		name, err := r.decoder.Token()
		if err != nil {
			return err
		}
		return visit(fmt.Sprint(name))
	})
}

func (r *jsonReader) sequence(open json.Delim, item func() error) error {
	first, err := r.decoder.Token()
	if err != nil {
		return err
	}
	if first != open {
		return fmt.Errorf("expected %v, found %.40s", open, fmt.Sprint(first))
	}
	for r.decoder.More() {
		r.in.moveTo(r.decoder.InputOffset())
		if err := item(); err != nil {
			return err
		}
	}
	_, err = r.decoder.Token()
	return err
}

func (r *jsonReader) decode(into any, expected string) error {
	err := r.decoder.Decode(into)
	if _, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return fmt.Errorf("expected %s", expected)
	}
	return err
}

func (r *jsonReader) skip() error { return r.decoder.Decode(new(json.RawMessage)) }

// A placeReader knows the line and column of an offset in what it has read.
type placeReader struct {
	from           io.Reader
	offset         int64
	lines, columns int    // before offset
	ahead          []byte // from offset on
}

func (p *placeReader) Read(into []byte) (int, error) {
	n, err := p.from.Read(into)
	p.ahead = append(p.ahead, into[:n]...)
	return n, err
}

func (p *placeReader) moveTo(offset int64) {
	passed := offset - p.offset
	for _, c := range p.ahead[:passed] {
		if c == '\n' {
			p.lines, p.columns = p.lines+1, 0
		} else if c&0xC0 != 0x80 { // the first byte of a character
			p.columns++
		}
	}
	p.offset, p.ahead = offset, p.ahead[passed:]
}
