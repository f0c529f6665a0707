package shapes

import (
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/base/lexical"
	"github.com/sparql2dl/sparql2dl/internal/base/termkey"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/read"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
)

const namespace = "http://www.w3.org/ns/shacl#"

func sh(name string) rdf.Term { return rdf.IRI(namespace + name) }

// shaclName returns the local name of a term of the SHACL vocabulary.
func shaclName(t rdf.Term) (string, bool) {
	name, ok := strings.CutPrefix(t.Value(), namespace)
	return name, ok && t.Kind() == rdf.KindIRI
}

var (
	rdfType    = rdf.IRI(vocab.Type)
	rdfFirst   = rdf.IRI(vocab.First)
	rdfRest    = rdf.IRI(vocab.Rest)
	rdfNil     = rdf.IRI(vocab.Nil)
	subClassOf = rdf.IRI(vocab.RDFS + "subClassOf")
	owlImports = rdf.IRI(vocab.OWL + "imports")
)

// A Graph is a shapes graph: the merge of all graphs of some documents.
type Graph struct {
	documents              []*document
	bySubject, byPredicate map[rdf.Term][]*statement
	// crowded has the triples of each subject that has too many to search.
	crowded   map[[3]rdf.Term]bool
	ancestors map[rdf.Term]map[rdf.Term]bool
}

type document struct {
	name, base  string
	prefixes    []rdf.Prefix
	abbreviator *lexical.Abbreviator
}

// A statement is a triple, and where it is first written.
type statement struct {
	subject, predicate, object rdf.Term
	document                   *document
	line                       int          // on which it ends; 0 if the format has no lines
	query                      *source.File // the object's text and place, if it is SPARQL and the reader knows them
}

func (s *statement) position() source.Position {
	return source.Position{File: s.document.name, Line: s.line}
}

// spell writes a term with the prefixes of the statement's document.
func (s *statement) spell(t rdf.Term) string {
	if t.Kind() == rdf.KindBlank {
		return "[ ... ]"
	}
	return s.document.abbreviator.Term(t)
}

// NewGraph returns an empty shapes graph.
func NewGraph() *Graph {
	return &Graph{
		bySubject: map[rdf.Term][]*statement{}, byPredicate: map[rdf.Term][]*statement{},
		crowded: map[[3]rdf.Term]bool{}, ancestors: map[rdf.Term]map[rdf.Term]bool{},
	}
}

// Read adds a document. parse sends it to a sink, and returns its base IRI. The
// blank nodes of different documents must have different labels.
func (g *Graph) Read(name string, parse func(read.Sink) (base string, err error)) error {
	d := &document{name: name}
	next := statement{document: d}
	base, err := parse(read.Sink{
		Line:       func(line int) { next.line = line },
		HoldsQuery: holdsQuery,
		View:       func(query *source.File) { next.query = query },
		Prefix:     d.declare,
		Quad: func(q rdf.Quad) error {
			g.add(q, next)
			next.query = nil
			return nil
		},
	})
	if err != nil {
		return err
	}
	d.base = base
	d.abbreviator = lexical.NewAbbreviator(slices.Concat(standardPrefixes, d.prefixes))
	g.documents = append(g.documents, d)
	return nil
}

func holdsQuery(predicate rdf.Term) bool {
	name, ok := shaclName(predicate)
	return ok && (name == "construct" || name == "select" || name == "ask")
}

func (d *document) declare(prefix rdf.Prefix) {
	d.prefixes = slices.DeleteFunc(d.prefixes, func(p rdf.Prefix) bool { return p.Name == prefix.Name })
	d.prefixes = append(d.prefixes, rdf.Prefix{Name: strings.Clone(prefix.Name), IRI: strings.Clone(prefix.IRI)})
}

// add keeps a triple, unless it has it. The terms of q are borrowed.
func (g *Graph) add(q rdf.Quad, s statement) {
	ofSubject, ofPredicate := g.bySubject[q.Subject], g.byPredicate[q.Predicate]
	if len(ofSubject) > 0 {
		s.subject = ofSubject[0].subject
	} else {
		s.subject = termkey.Clone(q.Subject)
	}
	if len(ofPredicate) > 0 {
		s.predicate = ofPredicate[0].predicate
	} else {
		s.predicate = termkey.Clone(q.Predicate)
	}
	s.object = termkey.Clone(q.Object)
	if !g.isRepeated(&s, ofSubject) {
		g.bySubject[s.subject], g.byPredicate[s.predicate] = append(ofSubject, &s), append(ofPredicate, &s)
	}
}

func (g *Graph) isRepeated(s *statement, ofSubject []*statement) bool {
	const searched = 32
	isSame := func(other *statement) bool { return other.object == s.object && other.predicate == s.predicate }
	if slices.ContainsFunc(ofSubject[:min(len(ofSubject), searched)], isSame) {
		return true
	}
	if len(ofSubject) < searched {
		return false
	}
	triple := [3]rdf.Term{s.subject, s.predicate, s.object}
	repeated := g.crowded[triple]
	g.crowded[triple] = true
	return repeated
}

// An Import is an ontology that a shapes document imports.
type Import struct {
	IRI      string
	Position source.Position
}

// Imports returns the imports that no document of the graph satisfies.
func (g *Graph) Imports() []Import {
	known := map[rdf.Term]bool{rdf.IRI(namespace): true}
	for _, version := range g.withPredicate(rdf.IRI(vocab.OWL + "versionIRI")) {
		known[version.object] = true
	}
	var imports []Import
	for _, s := range g.withPredicate(owlImports) {
		isHere := g.isInstance(s.object, rdf.IRI(vocab.OWL+"Ontology")) || g.has(s.object, sh("declare"))
		if s.object.Kind() == rdf.KindIRI && !known[s.object] && !isHere {
			known[s.object] = true
			imports = append(imports, Import{s.object.Value(), s.position()})
		}
	}
	return imports
}

func (g *Graph) withPredicate(predicate rdf.Term) []*statement { return g.byPredicate[predicate] }

// all returns the statements with a subject and a predicate, as written.
func (g *Graph) all(subject, predicate rdf.Term) []*statement {
	var found []*statement
	for _, s := range g.bySubject[subject] {
		if s.predicate == predicate {
			found = append(found, s)
		}
	}
	return found
}

func (g *Graph) has(subject, predicate rdf.Term) bool {
	return slices.ContainsFunc(g.bySubject[subject], func(s *statement) bool { return s.predicate == predicate })
}

// closure returns start and all that a predicate leads to from it, nearest first.
func (g *Graph) closure(start, predicate rdf.Term) []rdf.Term {
	found, seen := []rdf.Term{start}, map[rdf.Term]bool{start: true}
	for i := 0; i < len(found); i++ {
		for _, s := range g.all(found[i], predicate) {
			if !seen[s.object] {
				seen[s.object] = true
				found = append(found, s.object)
			}
		}
	}
	return found
}

// isInstance reports whether a node has a class, or a subclass of it, as a type.
func (g *Graph) isInstance(node, class rdf.Term) bool {
	return slices.ContainsFunc(g.bySubject[node], func(s *statement) bool {
		return s.predicate == rdfType && g.ancestorsOf(s.object)[class]
	})
}

func (g *Graph) ancestorsOf(class rdf.Term) map[rdf.Term]bool {
	if g.ancestors[class] == nil {
		g.ancestors[class] = map[rdf.Term]bool{}
		for _, ancestor := range g.closure(class, subClassOf) {
			g.ancestors[class][ancestor] = true
		}
	}
	return g.ancestors[class]
}
