package dataset

import (
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/base/termkey"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/read"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
)

// A batch is a stretch of a document that has been parsed but not yet interned.
type batch struct {
	terms  store.Batch
	quads  [][4]uint32 // numbers in terms
	graphs []uint32
	notes  notes
}

// notes are all that a reader finds besides the quads to keep.
type notes struct {
	triples, quads, skipped int64
	shaclRules, swrlRules   bool
	imports, ontologies     []string
	prefixes                []rdf.Prefix
	rules, views            []read.Rule
	defaultViews            []read.Rule
	idleViews               []IdleView
	warnings                []*source.Diagnostic
	invalid                 []*source.Diagnostic // the first few of those skipped
}

// shownInvalid is how many of a document's skipped lines are shown.
const shownInvalid = 3

func (n *notes) add(later notes) {
	n.triples += later.triples
	n.quads += later.quads
	n.skipped += later.skipped
	n.shaclRules = n.shaclRules || later.shaclRules
	n.swrlRules = n.swrlRules || later.swrlRules
	n.imports, n.ontologies = append(n.imports, later.imports...), append(n.ontologies, later.ontologies...)
	n.prefixes = append(n.prefixes, later.prefixes...)
	n.rules = append(n.rules, later.rules...)
	n.views = append(n.views, later.views...)
	n.defaultViews = append(n.defaultViews, later.defaultViews...)
	n.idleViews = append(n.idleViews, later.idleViews...)
	n.warnings = append(n.warnings, later.warnings...)
	n.invalid = append(n.invalid, later.invalid[:min(len(later.invalid), shownInvalid-len(n.invalid))]...)
}

// A collector fills a batch from a reader.
type collector struct {
	*batch
	document *Document
	strict   bool

	// The subject and the graph of the last quad, which the next one mostly shares.
	subject, graph uint32
	lastView       *source.File
}

// start empties b and directs what follows there.
func (c *collector) start(b *batch) {
	b.terms.Reset()
	b.quads, b.graphs, b.notes = b.quads[:0], b.graphs[:0], notes{}
	c.batch, c.subject, c.graph = b, 0, 0
}

func (c *collector) sink(skipInvalid bool) read.Sink {
	sink := read.Sink{
		Quad:    c.quad,
		Graph:   func(name rdf.Term) { c.graphNumber(name) },
		Prefix:  func(prefix rdf.Prefix) { c.notes.prefixes = append(c.notes.prefixes, prefix) },
		Rule:    func(rule read.Rule) { c.notes.rules = append(c.notes.rules, rule) },
		View:    func(query *source.File) { c.lastView = query },
		Warning: func(warning *source.Diagnostic) { c.notes.warnings = append(c.notes.warnings, warning) },
	}
	if skipInvalid {
		sink.Invalid = func(reason *source.Diagnostic) {
			c.notes.add(notes{skipped: 1, invalid: []*source.Diagnostic{reason}})
		}
	}
	return sink
}

func (c *collector) quad(q rdf.Quad) error {
	c.notes.triples++
	var graph uint32
	if q.Graph.IsBound() {
		c.notes.quads++
		graph = c.graphNumber(q.Graph)
	}
	switch termkey.Of(q.Predicate) {
	case "<" + vocab.DefinedBy + ">":
		if !c.strict {
			c.view(q)
		}
	case "<http://www.w3.org/ns/shacl#rule>":
		c.notes.shaclRules = true
	case "<http://www.w3.org/2003/11/swrl#body>":
		c.notes.swrlRules = true
	case "<" + vocab.OWL + "imports>":
		c.notes.imports = withIRI(c.notes.imports, q.Object)
	case "<" + vocab.OWL + "versionIRI>":
		c.notes.ontologies = withIRI(c.notes.ontologies, q.Object)
	case typeKey:
		if termkey.Of(q.Object) == "<"+vocab.OWL+"Ontology>" {
			c.notes.ontologies = withIRI(c.notes.ontologies, q.Subject)
		}
	}
	if !c.document.kept.keeps(q.Predicate, q.Object) {
		return nil
	}
	if c.terms.Term(c.subject) != q.Subject {
		c.subject = c.terms.Add(q.Subject)
	}
	c.quads = append(c.quads, [4]uint32{c.subject, c.terms.Add(q.Predicate), c.terms.Add(q.Object), graph})
	return nil
}

func (c *collector) graphNumber(name rdf.Term) uint32 {
	if c.terms.Term(c.graph) != name {
		c.graph = c.terms.Add(name)
		c.graphs = append(c.graphs, c.graph)
	}
	return c.graph
}

// view notes a g:definedBy statement.
func (c *collector) view(q rdf.Quad) {
	if typed := q.Object.Datatype() == vocab.ViewQuery; !typed || q.Graph.IsBound() && q.Graph != q.Subject {
		idle := IdleView{Subject: termkey.Clone(q.Subject), Graph: termkey.Clone(q.Graph), Typed: typed}
		if typed && c.lastView != nil && c.lastView.Text == q.Object.Value() {
			idle.Query = c.lastView
		}
		c.notes.idleViews = append(c.notes.idleViews, idle)
		return
	}
	rule := read.Rule{File: c.lastView, Base: c.document.Base, Graph: termkey.Clone(q.Subject)}
	if rule.File == nil || rule.File.Text != q.Object.Value() {
		rule.File = &source.File{Name: c.document.Name + " (view of " + q.Subject.String() + ")", Text: termkey.Clone(q.Object).Value()}
	}
	if q.Graph.IsBound() {
		c.notes.views = append(c.notes.views, rule)
	} else {
		c.notes.defaultViews = append(c.notes.defaultViews, rule)
	}
}

// withIRI adds a copy of a borrowed term's IRI to a list, if it has one.
func withIRI(iris []string, t rdf.Term) []string {
	if t.Kind() != rdf.KindIRI {
		return iris
	}
	return append(iris, strings.Clone(t.Value()))
}
