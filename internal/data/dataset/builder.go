package dataset

import (
	"fmt"
	"iter"
	"slices"

	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/read"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
)

// A builder makes a document from batches, which it must be given in order.
type builder struct {
	terms    *store.Dictionary
	document *Document
	notes    notes

	few     []Quad // all quads, until there are more than fewQuads
	piles   *piles // from then on
	graphs  []store.ID
	isGraph map[store.ID]bool
}

// fewQuads is the size up to which a document keeps a plain list. A table for
// each predicate would cost more than its triples do.
const fewQuads = 4 << 10

func newBuilder(terms *store.Dictionary, document *Document) *builder {
	return &builder{terms: terms, document: document}
}

func (b *builder) merge(next *batch) error {
	return b.addNumbered(b.terms.InternAll(&next.terms), next.quads, next.graphs, next.notes)
}

// addNumbered adds quads and graphs that are written as positions in ids.
func (b *builder) addNumbered(ids []store.ID, quads [][4]uint32, graphs []uint32, found notes) error {
	if err := b.terms.Err(); err != nil {
		return &source.Diagnostic{Position: source.Position{File: b.document.Name}, Message: err.Error()}
	}
	for _, graph := range graphs {
		b.addGraph(ids[graph])
	}
	if b.staysSmall(len(quads)) {
		b.few = slices.Grow(b.few, len(quads))
		for _, q := range quads {
			b.few = append(b.few, Quad{ids[q[0]], ids[q[1]], ids[q[2]], ids[q[3]]})
		}
	} else {
		for i := range quads {
			q := &quads[i]
			b.piles.add(ids[q[0]], ids[q[1]], ids[q[2]], ids[q[3]])
		}
	}
	b.notes.add(found)
	return nil
}

func (b *builder) addQuads(quads iter.Seq[Quad], graphs []store.ID) {
	for _, graph := range graphs {
		b.addGraph(graph)
	}
	for q := range quads {
		b.addGraph(q[3])
		if b.staysSmall(1) {
			b.few = append(b.few, q)
		} else {
			b.piles.add(q[0], q[1], q[2], q[3])
		}
		b.notes.triples++
		if q[3] != store.Null {
			b.notes.quads++
		}
	}
}

func (b *builder) addGraph(graph store.ID) {
	if graph != store.Null && !b.isGraph[graph] {
		if b.isGraph == nil {
			b.isGraph = map[store.ID]bool{}
		}
		b.isGraph[graph] = true
		b.graphs = append(b.graphs, graph)
	}
}

// staysSmall reports whether so many more quads fit in the list. If not, the
// list gives way to piles.
func (b *builder) staysSmall(more int) bool {
	if b.piles == nil && len(b.few)+more > fewQuads {
		b.piles = &piles{}
		b.piles.addAll(b.few)
		b.few = nil
	}
	return b.piles == nil
}

// finish completes the document.
func (b *builder) finish(threads int) *Document {
	d := b.document
	d.Triples, d.Quads, d.Skipped = b.notes.triples, b.notes.quads, b.notes.skipped
	d.Rules, d.DefaultViews = append(b.notes.rules, distinctViews(b.notes.views)...), distinctViews(b.notes.defaultViews)
	d.Imports, d.Ontologies = b.notes.imports, b.notes.ontologies
	d.HasSHACLRules, d.HasSWRLRules = b.notes.shaclRules, b.notes.swrlRules
	d.IdleViews = b.notes.idleViews
	d.Prefixes = lastDeclarations(b.notes.prefixes)
	for _, graph := range b.graphs {
		d.Graphs = append(d.Graphs, b.terms.Term(graph))
	}
	d.few, d.graphs, d.isSmall = b.few, b.graphs, b.piles == nil
	if !d.isSmall {
		d.tables = b.piles.facts(b.graphs, threads)
	}
	return d
}

// report passes on the reader's warnings, and says what was skipped.
func (b *builder) report(warn func(*source.Diagnostic)) {
	for _, warning := range slices.Concat(b.notes.warnings, b.notes.invalid) {
		warn(warning.AsWarning())
	}
	if b.document.isEmptyFile && b.notes.triples == 0 && len(b.notes.rules) == 0 { // some systems give no size
		empty := source.Span{}.Errorf("the file is empty").WithHint("if it should hold data, export or download it again")
		empty.File = b.document.Name
		warn(empty.AsWarning())
	}
	summary := source.Diagnostic{Position: source.Position{File: b.document.Name}, Warning: true}
	switch skipped := b.notes.skipped; {
	case skipped == 0:
		return
	case skipped == 1:
		summary.Message = "skipped 1 invalid statement"
	case skipped <= shownInvalid:
		summary.Message = fmt.Sprintf("skipped %d invalid statements", skipped)
	default:
		summary.Message = fmt.Sprintf("skipped %d invalid statements; the first %d are shown", skipped, shownInvalid)
	}
	warn(&summary)
}

// distinctViews drops repeats: a view is a triple, and a graph is a set.
func distinctViews(views []read.Rule) []read.Rule {
	type statement struct {
		graph rdf.Term
		query string
	}
	seen := map[statement]bool{}
	return slices.DeleteFunc(views, func(view read.Rule) bool {
		key := statement{view.Graph, view.File.Text}
		repeated := seen[key]
		seen[key] = true
		return repeated
	})
}

func lastDeclarations(declarations []rdf.Prefix) []rdf.Prefix {
	prefixes := declarations[:0]
	index := map[string]int{}
	for _, prefix := range declarations {
		if i, declared := index[prefix.Name]; declared {
			prefixes[i] = prefix
		} else {
			index[prefix.Name] = len(prefixes)
			prefixes = append(prefixes, prefix)
		}
	}
	return prefixes
}
