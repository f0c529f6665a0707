package write

import (
	"io"
	"iter"

	"github.com/sparql2dl/sparql2dl/internal/base/lexical"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// A turtleDocument is Turtle, or TriG if there are named graphs.
//
// A blank node with one reference is written inside it. If none of the others
// leads to it, it is on or below a cycle, and gets a label at the end of its
// graph. Each node thus belongs to one statement, and threads share none.
type turtleDocument struct {
	names  *lexical.Abbreviator
	blanks blankNodes
	cyclic map[rdf.Term][]*blank // by graph
}

func turtle(out *output, quads iter.Seq[rdf.Quad], prefixes []rdf.Prefix) {
	d := &turtleDocument{names: lexical.NewAbbreviator(prefixes), blanks: blankNodes{}, cyclic: map[rdf.Term][]*blank{}}
	if hasLists := d.survey(quads, out.threads); hasLists {
		// Only a trial shows whether every rdf:first and rdf:rest vanishes into a ( ).
		d.print(&output{to: io.Discard, threads: out.threads}, quads, "")
		d.blanks.forgetPlaces()
	}
	separator := ""
	for _, p := range d.names.Used() {
		out.put("@prefix ", p.Name, ": ")
		out.buf = harmless(rdf.IRI(p.IRI).Append(out.buf), len(out.buf))
		out.put(" .\n")
		separator = "\n"
	}
	d.print(out, quads, separator)
}

// survey finds the blank nodes, and the prefixes that the text uses outside lists.
func (d *turtleDocument) survey(quads iter.Seq[rdf.Quad], threads int) (hasLists bool) {
	var subjects []*blank
	withBlanksNoted := func(yield func(rdf.Quad) bool) {
		var last rdf.Quad
		for q := range quads {
			d.blanks.add(q)
			if q.Subject.Kind() == rdf.KindBlank && !sameSubject(q, last) {
				subjects, last = append(subjects, d.blanks[q.Subject]), q
			}
			hasLists = hasLists || isListLink(q.Predicate)
			if !yield(q) {
				return
			}
		}
	}
	layout[rdf.Quad]{size: quadSize, print: d.usePrefixes}.run(&output{to: io.Discard, threads: threads}, withBlanksNoted)
	for _, b := range subjects {
		if b.isCyclic() {
			d.cyclic[b.graph] = append(d.cyclic[b.graph], b)
		}
	}
	return hasLists
}

func isListLink(predicate rdf.Term) bool {
	return isIRI(predicate, vocab.First) || isIRI(predicate, vocab.Rest)
}

func (d *turtleDocument) usePrefixes(_ *output, p *page[rdf.Quad]) {
	var last rdf.Quad
	for _, q := range p.items {
		if !sameSubject(q, last) {
			d.names.Use(q.Subject)
			d.names.Use(q.Graph)
		}
		if q.Predicate != last.Predicate && !isIRI(q.Predicate, vocab.Type) && !isListLink(q.Predicate) {
			d.names.Use(q.Predicate)
		}
		if !isIRI(q.Object, vocab.Nil) {
			d.names.Use(q.Object)
		}
		last = q
	}
}

// print writes the statements. The separator goes before the first.
func (d *turtleDocument) print(out *output, quads iter.Seq[rdf.Quad], separator string) {
	var graph rdf.Term
	// The nested nodes are left out. A quad with no subject stands for a graph's cycles.
	outer := func(yield func(rdf.Quad) bool) {
		endGraph := func() bool { return len(d.cyclic[graph]) == 0 || yield(rdf.Quad{Graph: graph}) }
		for q := range quads {
			if q.Graph != graph && !endGraph() {
				return
			}
			graph = q.Graph
			if !d.blanks.anonymous(q.Subject).isNested() && !yield(q) {
				return
			}
		}
		endGraph()
	}
	layout[rdf.Quad]{size: quadSize, together: sameSubject, print: func(out *output, p *page[rdf.Quad]) {
		w := &turtleWriter{turtleDocument: d, out: out, graph: p.previous.Graph, separator: "\n"}
		if p.isFirst {
			w.separator = separator
		}
		for statement := range bySubject(p.items) {
			w.subject(statement)
		}
	}}.run(out, outer)
	if graph.IsBound() {
		out.put("}\n")
	}
}
