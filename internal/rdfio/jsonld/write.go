package jsonld

import (
	"encoding/json"
	"fmt"
	"io"
	"iter"
	"strings"

	"github.com/piprate/json-gold/ld"

	"github.com/sparql2dl/sparql2dl/internal/base/lexical"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// An object is a JSON object, as json-gold takes and gives them.
type object = map[string]any

// Write writes quads, sorted by graph and then subject, as one compacted
// document with a node object per subject. Literals keep their lexical forms.
func Write(w io.Writer, quads iter.Seq[rdf.Quad], prefixes []rdf.Prefix) error {
	context := contextFor(quads, prefixes)
	nodes, err := compact(expandedNodes(quads), context)
	if err != nil {
		return fmt.Errorf("JSON-LD cannot hold this graph: %w", err)
	}
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder.Encode(object{"@context": context, "@graph": nodes})
}

func compact(nodes []any, context object) (compacted any, err error) {
	defer recoverInto(&err)
	active, err := ld.NewContext(nil, libraryOptions("", &contextLoader{})).Parse(context)
	if err != nil {
		return nil, err
	}
	api := ld.NewJsonLdApi()
	for i, node := range nodes {
		if nodes[i], err = api.Compact(active, "", node, true); err != nil {
			return nil, err
		}
	}
	return nodes, nil
}

// contextFor defines the prefixes that the quads use and that JSON-LD allows.
func contextFor(quads iter.Seq[rdf.Quad], prefixes []rdf.Prefix) object {
	names := lexical.NewAbbreviator(prefixes)
	ambiguous := map[string]bool{} // by name
	for iri := range writtenIRIs(quads) {
		names.PrefixedName(iri)
		scheme, _, _ := strings.Cut(iri, ":")
		ambiguous[scheme] = true // a prefix of that name would capture the IRI
		for _, p := range prefixes {
			rest, ok := strings.CutPrefix(iri, p.IRI)
			if ok && (strings.HasPrefix(rest, "//") || p.Name == "" && strings.ContainsAny(rest, ":@")) {
				ambiguous[p.Name] = true // the short form would read as an IRI or a keyword
			}
		}
	}
	context := object{}
	for _, p := range names.Used() {
		switch {
		case ambiguous[p.Name] || !strings.Contains(p.IRI, ":"):
		case p.Name == "":
			context["@vocab"] = p.IRI
		case strings.ContainsAny(p.IRI[len(p.IRI)-1:], ":/?#[]@"):
			context[p.Name] = p.IRI
		}
	}
	return context
}

// writtenIRIs yields the IRIs that the document spells out, with repeats.
func writtenIRIs(quads iter.Seq[rdf.Quad]) iter.Seq[string] {
	return func(yield func(string) bool) {
		for q := range quads {
			if isTyping(q) {
				q.Predicate = rdf.Term{}
			}
			for _, t := range [...]rdf.Term{q.Subject, q.Predicate, q.Object, q.Graph} {
				iri := t.Datatype()
				if t.Kind() == rdf.KindIRI {
					iri = t.Value()
				} else if iri == "" || iri == vocab.String || t.Language() != "" {
					continue
				}
				if !yield(iri) {
					return
				}
			}
		}
	}
}

func isTyping(q rdf.Quad) bool {
	return q.Predicate.Value() == vocab.Type && q.Object.Kind() != rdf.KindLiteral
}

// expandedNodes returns the quads in expanded form. The library's own
// conversion is quadratic in the values of a property; sorted input needs none of it.
func expandedNodes(quads iter.Seq[rdf.Quad]) []any {
	nodes := []any{}
	var last rdf.Quad
	var graph, node object
	for q := range quads {
		if q.Graph != last.Graph && q.Graph.IsBound() {
			graph = object{"@id": identifier(q.Graph)}
			nodes = append(nodes, graph)
		}
		if q.Graph != last.Graph || q.Subject != last.Subject {
			if node = (object{"@id": identifier(q.Subject)}); q.Graph.IsBound() {
				addValue(graph, "@graph", node)
			} else {
				nodes = append(nodes, node)
			}
		}
		if last = q; isTyping(q) {
			addValue(node, "@type", identifier(q.Object))
		} else {
			addValue(node, identifier(q.Predicate), expandedValue(q.Object))
		}
	}
	return nodes
}

func addValue(node object, key string, value any) {
	values, _ := node[key].([]any)
	node[key] = append(values, value)
}

func identifier(t rdf.Term) string {
	if t.Kind() == rdf.KindBlank {
		return t.String()
	}
	return t.Value()
}

func expandedValue(t rdf.Term) object {
	switch {
	case t.Kind() != rdf.KindLiteral:
		return object{"@id": identifier(t)}
	case t.Direction() != "":
		return object{"@value": t.Value(), "@language": t.Language(), "@direction": string(t.Direction())}
	case t.Language() != "":
		return object{"@value": t.Value(), "@language": t.Language()}
	case t.Datatype() != vocab.String:
		return object{"@value": t.Value(), "@type": t.Datatype()}
	default:
		return object{"@value": t.Value()}
	}
}
