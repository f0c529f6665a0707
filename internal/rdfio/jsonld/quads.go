package jsonld

import (
	"context"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/base/iri"
	"github.com/sparql2dl/sparql2dl/internal/base/lexical"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/read"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// A converter walks an expanded document and emits its quads. The zero Term
// stands for what RDF cannot hold, and a triple with one is left out.
type converter struct {
	ctx         context.Context
	sink        read.Sink
	blankPrefix string
	directions  bool // RDF 1.1 has no place for "@direction"

	blanks  int
	labels  map[string]rdf.Term
	dropped map[string]bool // IRIs and language tags that are not well-formed
	err     error
}

func (c *converter) emit(subject, predicate, object, graph rdf.Term) {
	if c.err == nil && subject.IsBound() && predicate.IsBound() && object.IsBound() {
		c.err = c.sink.Quad(rdf.Quad{Subject: subject, Predicate: predicate, Object: object, Graph: graph})
	}
}

// members returns the values of a key, which expansion mostly leaves in an array.
func members(values any) []any {
	if array, ok := values.([]any); ok || values == nil {
		return array
	}
	return []any{values}
}

// values converts an array of nodes, lists and literals, and passes each to use.
func (c *converter) values(values any, graph rdf.Term, use func(rdf.Term)) {
	for _, value := range members(values) {
		if c.err == nil {
			c.err = c.ctx.Err()
		}
		if c.err != nil {
			return
		}
		item, isObject := value.(object)
		_, isLiteral := item["@value"]
		_, isList := item["@list"]
		switch {
		case !isObject:
		case isLiteral:
			use(c.literal(item))
		case isList:
			use(c.list(item["@list"], graph))
		default:
			use(c.node(item, graph))
		}
	}
}

func (c *converter) node(node object, graph rdf.Term) rdf.Term {
	subject := c.identify(node["@id"])
	for _, key := range slices.Sorted(maps.Keys(node)) {
		switch values := node[key]; key {
		case "@type":
			for _, class := range members(values) {
				if class != nil {
					c.emit(subject, rdf.IRI(vocab.Type), c.identify(class), graph)
				}
			}
		case "@graph":
			c.namedGraph(subject, values)
		case "@included":
			c.values(values, graph, func(rdf.Term) {})
		case "@reverse":
			reversed, _ := values.(object)
			for _, key := range slices.Sorted(maps.Keys(reversed)) {
				predicate := c.iri(key)
				c.values(reversed[key], graph, func(other rdf.Term) { c.emit(other, predicate, subject, graph) })
			}
		default:
			if !strings.HasPrefix(key, "@") {
				predicate := c.iri(key)
				c.values(values, graph, func(value rdf.Term) { c.emit(subject, predicate, value, graph) })
			}
		}
	}
	return subject
}

func (c *converter) namedGraph(name rdf.Term, nodes any) {
	if !name.IsBound() {
		return
	}
	if c.sink.Graph != nil {
		c.sink.Graph(name)
	}
	c.values(nodes, name, func(rdf.Term) {})
}

func (c *converter) list(items any, graph rdf.Term) rdf.Term {
	var values []rdf.Term
	c.values(items, graph, func(value rdf.Term) { values = append(values, value) })
	rest := rdf.IRI(vocab.Nil)
	for _, value := range slices.Backward(values) {
		cell := c.newBlank()
		c.emit(cell, rdf.IRI(vocab.First), value, graph)
		c.emit(cell, rdf.IRI(vocab.Rest), rest, graph)
		rest = cell
	}
	return rest
}

func (c *converter) literal(item object) rdf.Term {
	datatype, _ := item["@type"].(string)
	language, _ := item["@language"].(string)
	if language != "" && !lexical.IsLanguageTag(language) {
		c.dropped[language] = true
		return rdf.Term{}
	}
	if datatype != "" && datatype != "@json" && !c.iri(datatype).IsBound() {
		return rdf.Term{}
	}
	if direction, _ := item["@direction"].(string); language != "" && c.directions {
		text, _ := item["@value"].(string)
		return rdf.DirLangString(text, language, rdf.Direction(direction))
	}
	return literal(item["@value"], datatype, language)
}

// identify returns the node with the given "@id", or a new one if that is nil.
func (c *converter) identify(value any) rdf.Term {
	id, ok := value.(string)
	switch {
	case !ok:
		return c.newBlank()
	case !strings.HasPrefix(id, "_:"):
		return c.iri(id)
	case !c.labels[id].IsBound():
		c.labels[id] = c.newBlank() // any text will do as a label here, but not elsewhere
	}
	return c.labels[id]
}

func (c *converter) newBlank() rdf.Term {
	c.blanks++
	return rdf.Blank(c.blankPrefix + "b" + strconv.Itoa(c.blanks))
}

func (c *converter) iri(text string) rdf.Term {
	if !iri.IsAbsolute(text) || strings.ContainsFunc(text, func(r rune) bool { return !lexical.IsIRIChar(r) }) {
		c.dropped[text] = true
		return rdf.Term{}
	}
	return rdf.IRI(text)
}
