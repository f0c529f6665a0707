package rdfxml

import (
	"bytes"
	"context"
	"encoding/xml"
	"errors"
	"io"
	"strings"
	"unicode/utf8"

	"github.com/sparql2dl/sparql2dl/internal/base/lexical"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/read"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
)

const (
	space        = " \t\r\n"
	xmlNamespace = "http://www.w3.org/XML/1998/namespace"
)

// A name is that of an element or attribute. It keeps the prefix, which XML
// literals and messages need.
type name struct {
	prefix, local, namespace string
}

func (n name) String() string {
	if n.prefix == "" {
		return n.local
	}
	return n.prefix + ":" + n.local
}

type attribute struct {
	name
	value string
}

// An element is a start tag, less its namespace declarations.
type element struct {
	name
	attributes []attribute
}

// bindings map prefixes to namespaces, and can return to an earlier state.
type bindings struct {
	current  map[string]string
	replaced []rdf.Prefix
}

func (b *bindings) bind(prefix, namespace string) {
	b.replaced = append(b.replaced, rdf.Prefix{Name: prefix, IRI: b.current[prefix]})
	b.current[prefix] = namespace
}

func (b *bindings) mark() int { return len(b.replaced) }

func (b *bindings) restore(mark int) {
	for i := len(b.replaced) - 1; i >= mark; i-- {
		b.current[b.replaced[i].Name] = b.replaced[i].IRI
	}
	b.replaced = b.replaced[:mark]
}

type openElement struct {
	name
	bindings int // the mark to restore at its end
}

// A scanner gives the tokens of well-formed XML with namespaces.
type scanner struct {
	*window
	decoder    *xml.Decoder
	entities   entities
	namespaces bindings
	open       []openElement
	onPrefix   func(rdf.Prefix)
}

func newScanner(ctx context.Context, r io.Reader, file string, onPrefix func(rdf.Prefix)) *scanner {
	s := &scanner{
		window:     &window{ctx: ctx, name: file, from: r},
		entities:   entities{declared: map[string]entity{}, expanded: map[string]string{}, failed: map[string]error{}},
		namespaces: bindings{current: map[string]string{"xml": xmlNamespace}},
		onPrefix:   onPrefix,
	}
	s.onReference = func(name []byte) error { return s.entities.use(name, s.handed) }
	s.decoder = xml.NewDecoder(s.window)
	s.decoder.Entity = s.entities.expanded
	s.decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	return s
}

// next returns a token of encoding/xml, with *element for a start tag. It
// returns nil at the end, which can come only outside all elements.
func (s *scanner) next() (xml.Token, error) {
	s.startToken(s.decoder.InputOffset())
	token, err := s.decoder.RawToken()
	if errors.Is(err, io.EOF) && len(s.open) == 0 {
		return nil, nil
	} else if err != nil {
		return nil, s.explain(err)
	}
	switch token := token.(type) {
	case xml.StartElement:
		return s.push(token)
	case xml.EndElement:
		return token, s.pop(name{prefix: token.Name.Space, local: token.Name.Local})
	default:
		return token, nil
	}
}

func (s *scanner) push(tag xml.StartElement) (*element, error) {
	if len(s.open) >= read.MaxDepth {
		return nil, s.errorf("", "elements nest deeper than the limit of %d", read.MaxDepth).
			WithHint("describe the nodes side by side, and link them with rdf:nodeID")
	}
	e, mark := &element{}, s.namespaces.mark()
	for _, a := range tag.Attr {
		switch {
		case a.Name.Space == "xmlns":
			s.declare(a.Name.Local, a.Value)
		case a.Name == xml.Name{Local: "xmlns"}:
			s.declare("", a.Value)
		default:
			e.attributes = append(e.attributes, attribute{name{prefix: a.Name.Space, local: a.Name.Local}, a.Value})
		}
	}
	e.name = name{prefix: tag.Name.Space, local: tag.Name.Local}
	if err := s.resolve(&e.name); err != nil {
		return nil, err
	}
	s.open = append(s.open, openElement{e.name, mark})
	return e, s.resolveAttributes(e.attributes)
}

func (s *scanner) declare(prefix, namespace string) {
	s.namespaces.bind(prefix, namespace)
	s.onPrefix(rdf.Prefix{Name: prefix, IRI: namespace})
}

func (s *scanner) resolve(n *name) error {
	if n.namespace = s.namespaces.current[n.prefix]; n.namespace != "" || n.prefix == "" {
		return nil
	}
	namespace := "…"
	for _, p := range vocab.WellKnown() {
		if p.Name == n.prefix {
			namespace = p.IRI
		}
	}
	return s.errorf(n.String(), "prefix %q is not declared", n.prefix+":").WithHint(`add to the root element: xmlns:%s="%s"`, n.prefix, namespace)
}

func (s *scanner) resolveAttributes(attributes []attribute) error {
	seen := map[xml.Name]bool{}
	for i := range attributes {
		n := &attributes[i].name
		if n.prefix != "" {
			if err := s.resolve(n); err != nil {
				return err
			}
		}
		full := xml.Name{Space: n.namespace, Local: n.local}
		if seen[full] {
			return s.errorf(n.String(), "the attribute %s is given twice", n).WithHint("remove one")
		}
		seen[full] = true
	}
	return nil
}

func (s *scanner) pop(end name) error {
	if len(s.open) == 0 {
		return s.errorf("", "</%s> closes nothing", end).WithHint("remove it")
	}
	last := s.open[len(s.open)-1]
	if last.prefix != end.prefix || last.local != end.local {
		return s.errorf("", "</%s> comes while <%s> is still open", end, last.name).WithHint("close that first, with </%s>", last.name)
	}
	s.namespaces.restore(last.bindings)
	s.open = s.open[:len(s.open)-1]
	return nil
}

// explain rewords an error of the decoder. Those of the reader stay as they are.
func (s *scanner) explain(err error) error {
	if fault, ok := errors.AsType[*entityError](err); ok {
		return s.atReference(fault)
	}
	message := strings.TrimPrefix(err.Error(), "xml: ")
	syntax, isSyntax := errors.AsType[*xml.SyntaxError](err)
	if isSyntax {
		message = syntax.Msg
	} else if !errors.Is(err, io.EOF) && message == err.Error() {
		return err
	}
	token := s.buf[s.token:s.pos]
	switch invalid := invalidOffset(token); {
	case strings.Contains(message, "EOF"):
		return s.endsEarly()
	case invalid >= 0:
		return s.errorAt(s.token+invalid, s.token+invalid+1, "the byte 0x%02X is not valid UTF-8", token[invalid]).
			WithHint("%s", lexical.EncodingHint(token[invalid]))
	case strings.Contains(message, "character entity"):
		return s.atReference(s.referenceFault())
	case strings.Contains(message, "illegal character"):
		return s.errorf("", "not well-formed XML: %s", message).WithHint("XML cannot hold this character: remove it")
	default:
		return s.errorAt(max(s.pos-1, 0), s.pos, "not well-formed XML: %s", message).
			WithHint(`check the brackets and quotes here; in text, write &lt; for "<"`)
	}
}

func (s *scanner) endsEarly() error {
	end := len(bytes.TrimRight(s.buf, space))
	problem := s.errorAt(end, end, "the document ends too early")
	if len(s.open) > 0 {
		problem.Message += ", inside <" + s.open[len(s.open)-1].String() + ">"
	}
	return problem.WithHint("close what is open; or, if the file is cut off, copy it again")
}

// lastReference returns the offset of the last "&" that was read.
func (s *scanner) lastReference() int { return max(bytes.LastIndexByte(s.buf[:s.pos], '&'), 0) }

func (s *scanner) referenceFault() *entityError {
	name, closed := bytes.CutSuffix(s.buf[s.lastReference()+1:s.pos], []byte(";"))
	if closed && len(name) > 0 && name[0] != '#' {
		_, err := s.entities.text(string(name), 0)
		if fault, ok := errors.AsType[*entityError](err); ok {
			return fault
		}
	}
	return &entityError{`this "&" starts no valid reference`, `write &amp; for "&", in IRIs too`}
}

func (s *scanner) atReference(fault *entityError) *source.Diagnostic {
	return s.errorAt(s.lastReference(), s.pos, "%s", fault.message).WithHint("%s", fault.hint)
}

// invalidOffset returns where text first fails to be UTF-8, or -1.
func invalidOffset(text []byte) int {
	for at := 0; utf8.FullRune(text[at:]); {
		r, size := utf8.DecodeRune(text[at:])
		if r == utf8.RuneError && size == 1 {
			return at
		}
		at += size
	}
	return -1
}
