package rdfxml

import (
	"strconv"
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/base/iri"
	"github.com/sparql2dl/sparql2dl/internal/base/lexical"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// maxBase bounds xml:base, which can grow with each open element.
const maxBase = 8 << 10

// A scope is what an element inherits.
type scope struct {
	base, language string
	direction      rdf.Direction
	isRDF12        bool // rdf:version has been given
}

// literal returns text with the language and base direction in force.
func (s scope) literal(text string) rdf.Term {
	if !s.isRDF12 {
		return rdf.LangString(text, s.language)
	}
	return rdf.DirLangString(text, s.language, s.direction)
}

// A tag is an element with its attributes sorted by their role in RDF.
type tag struct {
	name
	scope
	id, about, nodeID, resource, datatype, parseType *attribute
	annotation, annotationNodeID                     *attribute
	properties                                       []attribute
}

// rdfName returns the local part of a name in the RDF namespace, and else "".
func (n name) rdfName() string {
	if n.namespace == vocab.RDF {
		return n.local
	}
	return ""
}

// isSyntax reports whether n belongs to the grammar, now or in the past, so that
// it can name neither a class nor a property.
func (n name) isSyntax() bool {
	switch n.rdfName() {
	case "RDF", "ID", "about", "parseType", "resource", "nodeID", "datatype", "aboutEach", "aboutEachPrefix", "bagID":
		return true
	default:
		return false
	}
}

func (p *parser) classify(e *element, outer scope) (*tag, error) {
	t := &tag{name: e.name, scope: outer}
	for i := range e.attributes {
		a := &e.attributes[i]
		switch a.local {
		case "ID", "about", "resource", "parseType", "type": // the first RDF specification had them bare
			if a.prefix == "" {
				a.namespace = vocab.RDF
			}
		}
		if err := p.classifyAttribute(t, a); err != nil {
			return nil, err
		}
	}
	if t.direction != "" && !t.isRDF12 && t.language != "" {
		p.warn("", addVersion, "its:dir is ignored, because the document does not say that it is RDF 1.2")
	}
	return t, nil
}

func (p *parser) classifyAttribute(t *tag, a *attribute) (err error) {
	switch role := a.rdfName(); {
	case role == "ID":
		t.id = a
	case role == "about":
		t.about = a
	case role == "nodeID":
		t.nodeID = a
	case role == "resource":
		t.resource = a
	case role == "datatype":
		t.datatype = a
	case role == "parseType":
		t.parseType = a
	case role == "version" || role == "annotation" || role == "annotationNodeID":
		return p.classifyRDF12(t, a)
	case a.namespace == vocab.ITS && (a.local == "dir" || a.local == "version") && !p.opts.OnlyRDF11():
		return p.classifyRDF12(t, a)
	case a.isSyntax() || role == "li" || role == "Description":
		return p.invalid(a.String(), "remove it", "%s cannot be an attribute", a.name)
	case a.namespace == xmlNamespace && a.local == "base":
		if t.base, err = p.resolve(t.base, a.value); len(t.base) > maxBase {
			return p.invalid(a.String(), "use a shorter one", "the base IRI is longer than the limit of %d KiB", maxBase>>10)
		}
	case a.namespace == xmlNamespace && a.local == "lang":
		t.language, err = p.language(a.value)
	case len(a.String()) >= 3 && strings.EqualFold(a.String()[:3], "xml"): // reserved by XML
	default:
		t.properties = append(t.properties, *a)
	}
	return err
}

// refuse returns an error for the first of the attributes that is present.
func (p *parser) refuse(where, hint string, attributes ...*attribute) error {
	for _, a := range attributes {
		if a != nil {
			return p.invalid(a.String(), hint, "%s cannot stand %s", a.name, where)
		}
	}
	return nil
}

func (t *tag) firstProperty() *attribute {
	if len(t.properties) == 0 {
		return nil
	}
	return &t.properties[0]
}

func (p *parser) language(value string) (string, error) {
	if !p.opts.Strict {
		value = strings.ReplaceAll(value, "_", "-") // a locale, such as pt_BR
	}
	if value != "" && !lexical.IsLanguageTag(value) {
		return "", p.invalid("xml:lang", "use one such as en or pt-BR", "%q is not a language tag", value)
	}
	if message, hint := p.opts.Refuses(rdf.LangString("", value)); message != "" {
		return "", p.invalid("xml:lang", hint, "%s", message)
	}
	return value, nil
}

func (p *parser) resolve(base, reference string) (string, error) {
	resolved := iri.Resolve(base, reference)
	if !iri.IsAbsolute(resolved) {
		return "", p.invalid(reference, "give the document a base, with xml:base or --base", "the relative IRI <%s> has no base", reference)
	}
	if strings.ContainsFunc(resolved, func(r rune) bool { return !lexical.IsIRIChar(r) }) {
		return resolved, p.tolerate(reference, "percent-encode it, such as %20 for a space", "<%s> has a character that an IRI cannot have", reference)
	}
	return resolved, nil
}

func (p *parser) reference(base, reference string) (rdf.Term, error) {
	resolved, err := p.resolve(base, reference)
	return rdf.IRI(resolved), err
}

// named returns the IRI that the name of an element or attribute stands for.
func (p *parser) named(n name, base string) (rdf.Term, error) {
	if n.namespace == "" {
		return rdf.Term{}, p.invalid(n.local, `give it a prefix, declared with xmlns:prefix="…"`, "%s has no namespace", n)
	}
	return p.reference(base, n.namespace+n.local)
}

// identified returns the IRI of an rdf:ID, or the zero Term if t has none.
func (p *parser) identified(t *tag) (rdf.Term, error) {
	if t.id == nil {
		return rdf.Term{}, nil
	}
	term, err := p.reference(t.base, "#"+t.id.value)
	hint := `use rdf:about="#…" for such a name`
	switch {
	case err != nil:
	case !isXMLName(t.id.value):
		err = p.tolerate(t.id.String(), hint, "the rdf:ID %q is not an XML name", t.id.value)
	case p.identifiers[term]:
		err = p.tolerate(t.id.String(), `use rdf:about="#…" to say more of the same node`, "the rdf:ID %q is used twice", t.id.value)
	}
	p.identifiers[term] = true
	return term, err
}

// labelled returns the blank node of an rdf:nodeID.
func (p *parser) labelled(a *attribute) (rdf.Term, error) {
	if !isXMLName(a.value) {
		err := p.tolerate(a.String(), "start it with a letter, and use only letters, digits, - and _", "the rdf:nodeID %q is not an XML name", a.value)
		if err != nil {
			return rdf.Term{}, err
		}
	} else if !strings.HasSuffix(a.value, ".") {
		return rdf.Blank(p.opts.BlankPrefix + a.value), nil
	}
	// It would not do as a label in other syntaxes.
	if _, known := p.renamed[a.value]; !known {
		p.renamed[a.value] = p.newBlank()
	}
	return p.renamed[a.value], nil
}

// newBlank returns a node whose label, a number, no XML name can equal.
func (p *parser) newBlank() rdf.Term {
	p.blanks++
	return rdf.Blank(p.opts.BlankPrefix + strconv.Itoa(p.blanks))
}

func isXMLName(text string) bool {
	for i, r := range text {
		if !lexical.IsNameStart(r) && r != '_' && (i == 0 || !lexical.IsNameChar(r) && r != '.') {
			return false
		}
	}
	return text != ""
}
