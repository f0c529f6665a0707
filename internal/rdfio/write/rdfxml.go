package write

import (
	"encoding/xml"
	"fmt"
	"iter"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/sparql2dl/sparql2dl/internal/base/lexical"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/format"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// propertyNames holds the element name of each predicate in a graph.
type propertyNames struct {
	offered  []rdf.Prefix
	declared []rdf.Prefix
	prefixOf map[string]string // by namespace
	taken    map[string]bool   // prefixes
	element  map[rdf.Term]string
	isRDF12  bool // some object is a triple term, or has a base direction
}

// nameProperties names the predicates, and finds what RDF/XML cannot express.
func nameProperties(quads iter.Seq[rdf.Quad], prefixes []rdf.Prefix) (*propertyNames, error) {
	names := &propertyNames{offered: prefixes, prefixOf: map[string]string{}, taken: map[string]bool{"its": true}, element: map[rdf.Term]string{}}
	names.declare("rdf", vocab.RDF)
	for q := range quads {
		what, found := beyondXML(q.Subject, q.Predicate, q.Object)
		if q.Subject.Kind() == rdf.KindLiteral {
			what, found = fmt.Sprintf("the subject %.80s", q.Subject), true
		}
		for predicate, object := q.Predicate, q.Object; predicate.IsBound() && !found; _, predicate, object = object.Triple() {
			if !names.add(predicate) {
				what, found = fmt.Sprintf("the predicate %s, which has no element name", predicate), true
			}
			names.isRDF12 = names.isRDF12 || object.Kind() == rdf.KindTriple || object.Direction() != ""
		}
		if found {
			return nil, cannotHold(format.RDFXML, what, []format.Format{format.Turtle, format.NTriples, format.JSONLD})
		}
	}
	return names, nil
}

func (n *propertyNames) add(predicate rdf.Term) bool {
	if _, known := n.element[predicate]; known {
		return true
	}
	namespace, local := splitXMLName(predicate.Value())
	syntax := []string{"RDF", "ID", "about", "parseType", "resource", "nodeID", "datatype", "Description", "li", "aboutEach", "aboutEachPrefix", "bagID"}
	if predicate.Kind() != rdf.KindIRI || local == "" || namespace == "" || namespace == "http://www.w3.org/2000/xmlns/" ||
		namespace == vocab.RDF && slices.Contains(syntax, local) {
		return false
	}
	if n.prefixOf[namespace] == "" {
		n.declare(n.freePrefix(namespace), namespace)
	}
	n.element[predicate] = n.prefixOf[namespace] + ":" + local
	return true
}

func (n *propertyNames) declare(name, namespace string) {
	n.declared = append(n.declared, rdf.Prefix{Name: name, IRI: namespace})
	n.prefixOf[namespace], n.taken[name] = name, true
}

func (n *propertyNames) freePrefix(namespace string) string {
	for _, p := range n.offered {
		invalid, name := splitXMLName(p.Name)
		if p.IRI == namespace && invalid == "" && name != "" && !n.taken[name] && !strings.HasPrefix(strings.ToLower(name), "xml") {
			return name
		}
	}
	for number := len(n.declared); ; number++ {
		if name := fmt.Sprint("ns", number); !n.taken[name] {
			return name
		}
	}
}

// splitXMLName cuts the longest XML name, which may be empty, off the end of iri.
func splitXMLName(iri string) (namespace, local string) {
	start := len(iri)
	for at := len(iri); at > 0; {
		r, size := utf8.DecodeLastRuneInString(iri[:at])
		if !lexical.IsNameChar(r) && r != '.' || !parsersAccept("a", r) {
			break
		}
		if at -= size; r == '_' || lexical.IsNameStart(r) && parsersAccept("", r) {
			start = at
		}
	}
	return iri[:start], iri[start:]
}

// parsersAccept reports whether r may follow start in a name by XML's fourth
// edition, which is narrower than today's and is what most parsers enforce.
func parsersAccept(start string, r rune) bool {
	return r < utf8.RuneSelf || xml.Unmarshal([]byte("<"+start+string(r)+"/>"), new(struct{})) == nil
}

// rdfXML writes one rdf:Description per subject.
func rdfXML(out *output, quads iter.Seq[rdf.Quad], names *propertyNames) {
	out.put(xmlDeclaration, "<rdf:RDF")
	for _, p := range names.declared {
		out.put("\n   ")
		out.buf = appendAttribute(out.buf, "xmlns:"+p.Name, p.IRI)
	}
	if names.isRDF12 {
		out.put("\n    rdf:version=\"1.2\"")
	}
	out.put(">\n")
	layout[rdf.Quad]{size: quadSize, together: sameSubject, print: func(out *output, p *page[rdf.Quad]) {
		for statement := range bySubject(p.items) {
			out.put("  <rdf:Description")
			out.buf = append(appendReference(out.buf, "rdf:about", statement[0].Subject), ">\n"...)
			for _, q := range statement {
				out.put("    ")
				out.buf = append(names.appendProperty(out.buf, q.Predicate, q.Object), '\n')
			}
			out.put("  </rdf:Description>\n")
		}
	}}.run(out, quads)
	out.put("</rdf:RDF>\n")
}

func (n *propertyNames) appendProperty(buf []byte, predicate, object rdf.Term) []byte {
	name := n.element[predicate]
	switch object.Kind() {
	case rdf.KindLiteral:
		return appendElement(buf, name, "rdf:datatype", object)
	case rdf.KindTriple:
		subject, predicate, object := object.Triple()
		buf = append(buf, "<"+name+` rdf:parseType="Triple"><rdf:Description`...)
		buf = append(appendReference(buf, "rdf:about", subject), '>')
		return append(n.appendProperty(buf, predicate, object), "</rdf:Description></"+name+">"...)
	default:
		buf = append(append(buf, '<'), name...)
		return append(appendReference(buf, "rdf:resource", object), "/>"...)
	}
}

// appendReference appends the attribute that names an IRI or a blank node.
func appendReference(buf []byte, iriAttribute string, t rdf.Term) []byte {
	name := t.Value()
	if t.Kind() == rdf.KindIRI {
		return appendAttribute(buf, iriAttribute, name)
	}
	// An XML name cannot start with a digit. Marking "_" too keeps labels distinct.
	if first, _ := utf8.DecodeRuneInString(name); !lexical.IsNameStart(first) {
		name = "_" + name
	}
	return appendAttribute(buf, "rdf:nodeID", name)
}
