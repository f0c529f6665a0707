package parser

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/base/iri"
	"github.com/sparql2dl/sparql2dl/internal/base/message"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// namespaces are the version, the base and the prefixes in force.
type namespaces struct {
	version, base string
	prefixes      []rdf.Prefix
	byName        map[string]string
}

func (n *namespaces) declare(p rdf.Prefix) {
	n.prefixes = append(n.prefixes, p)
	n.byName[p.Name] = p.IRI
}

// extend returns a copy of n with more declarations. Of those for one name,
// only the last is kept.
func (n namespaces) extend(declare func(*namespaces)) namespaces {
	extended := namespaces{n.version, n.base, slices.Clone(n.prefixes), map[string]string{}}
	maps.Copy(extended.byName, n.byName)
	declare(&extended)

	remaining := map[string]int{}
	for _, p := range extended.prefixes {
		remaining[p.Name]++
	}
	extended.prefixes = slices.DeleteFunc(extended.prefixes, func(p rdf.Prefix) bool {
		remaining[p.Name]--
		return remaining[p.Name] > 0
	})
	return extended
}

func (b *builder) declare(names *namespaces, d declaration) {
	if len(d.Version) > 0 {
		names.version = b.version(d)
		return
	}
	target := b.token(d.IRI)
	if target.prefix != "" {
		b.problems.add(b.text.span(target), "a declaration needs a full IRI, not a prefixed name").
			advise("write the IRI in angle brackets, as in <http://example.org/>")
		target.value = target.prefix + target.value
	}
	resolved := b.resolve(names.base, target)
	if len(d.Name) == 0 {
		names.base = resolved
		return
	}
	name := b.token(d.Name)
	if name.prefix == "" || name.value != "" {
		b.problems.add(b.text.span(name), "PREFIX needs a name that ends at its colon").
			advise("write it as in: PREFIX ex: <http://example.org/>")
	}
	if name.prefix != "" {
		names.declare(rdf.Prefix{Name: name.prefixName(), IRI: resolved})
	}
}

func (b *builder) version(d declaration) string {
	b.since12(b.span(d.Tokens[:1]), "VERSION")
	t := b.token(d.Version)
	if t.datatype != nil || t.language != "" || strings.HasPrefix(t.text, `"""`) || strings.HasPrefix(t.text, "'''") {
		b.problems.add(b.span(d.Version), "VERSION takes a plain string in single or double quotes").advise(`write VERSION "1.2"`)
	}
	return t.value
}

// prefixName returns the prefix of a prefixed name, without the colon.
func (t token) prefixName() string { return t.prefix[:len(t.prefix)-1] }

func (b *builder) resolve(base string, ref token) string {
	if base == "" && !iri.IsAbsolute(ref.value) {
		b.problems.add(b.text.span(ref), "the IRI %s is relative, and there is no base", shorten(ref.text)).
			advise("write it in full, or start the query with: BASE <http://example.org/>")
		return ref.value
	}
	if iri.IsAbsolute(ref.value) || !b.mayExpand(ref, len(base)) {
		return ref.value
	}
	return iri.Resolve(base, ref.value)
}

// mayExpand counts bytes against the limit that keeps a long namespace, used
// many times over, from filling the memory.
func (b *builder) mayExpand(at token, size int) bool {
	if b.expansion > maxExpansion {
		return false
	}
	if b.expansion += size; b.expansion > maxExpansion {
		b.problems.add(b.text.span(at), "prefixes and bases make the query longer than the limit of %d MiB", maxExpansion>>20).
			advise("use shorter IRIs, or move long lists of values into a data file")
	}
	return true
}

// iri returns the absolute IRI that a token stands for.
func (b *builder) iri(t token) string {
	switch {
	case t.is("a"):
		return vocab.Type
	case t.kind != kindIRI:
		return t.value // the datatype of a number or boolean
	case t.prefix == "":
		return b.resolve(b.names.base, t)
	}
	namespace, declared := b.names.byName[t.prefixName()]
	if !b.mayExpand(t, len(namespace)) {
		return t.text
	}
	if !declared {
		b.reportUndeclared(t)
		namespace = t.prefix
	}
	return namespace + t.value
}

func (b *builder) reportUndeclared(t token) {
	if b.undeclared[t.prefix] || len(b.undeclared) == maxErrors {
		return
	}
	b.undeclared[t.prefix] = true
	b.problems.addOfKind(ErrUndeclaredPrefix, b.text.span(t), `prefix "%s" is not declared`, shorten(t.prefix)).
		advise("%s", b.adviceOnPrefix(t.prefixName()))
}

func (b *builder) adviceOnPrefix(name string) string {
	for _, known := range vocab.WellKnown() {
		if known.Name == name {
			return "add: PREFIX " + name + ": <" + known.IRI + ">"
		}
	}
	advice := "add: PREFIX " + shorten(name) + ": <...>, with the IRI that it stands for"
	var declared []string
	for _, p := range b.names.prefixes {
		if shorten(p.Name) == p.Name { // comparing long names takes quadratic time
			declared = append(declared, p.Name)
		}
	}
	if nearest, ok := message.Nearest(name, declared); ok {
		return `did you mean "` + nearest + `:"? If not, ` + advice
	}
	return advice
}

// constant returns the value of a token, and the zero Term for UNDEF.
func (b *builder) constant(t token) rdf.Term {
	switch {
	case t.kind == kindIRI || t.is("a"):
		return rdf.IRI(b.iri(t))
	case t.kind == kindBlank:
		return rdf.Blank(t.value)
	case t.kind == kindSymbol:
		return rdf.Term{}
	case t.datatype != nil:
		return rdf.Literal(t.value, b.iri(*t.datatype))
	}
	literal := rdf.LangString(t.value, t.language)
	if literal.Direction() != "" {
		b.since12(b.text.span(t), "a base direction")
	}
	return literal
}

// term builds the first token of a stretch.
func (b *builder) term(stretch tokens) ast.Term {
	t := b.token(stretch)
	at := ast.At{Span: b.text.span(t)}
	if t.kind == kindVariable {
		return ast.Term{At: at, Variable: t.value}
	}
	return ast.Term{At: at, Value: b.constant(t)}
}

func (b *builder) terms(stretch tokens) []ast.Term {
	var terms []ast.Term
	for i := range stretch {
		terms = append(terms, b.term(stretch[i:]))
	}
	return terms
}

func (b *builder) newBlankNode(at ast.At) ast.Term {
	b.blankNodes++
	return ast.Term{At: at, Value: rdf.Blank("-" + strconv.Itoa(b.blankNodes))}
}

func iriTerm(at ast.At, iri string) ast.Term { return ast.Term{At: at, Value: rdf.IRI(iri)} }
