package dataset

import (
	"fmt"
	"iter"
	"slices"

	"golang.org/x/sync/errgroup"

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

	triples, quads pile
	graphs         []store.ID
	isGraph        map[store.ID]bool
}

func newBuilder(terms *store.Dictionary, document *Document) *builder {
	return &builder{terms: terms, document: document, isGraph: map[store.ID]bool{}}
}

func (b *builder) merge(next *batch) error {
	ids := b.terms.InternAll(&next.terms)
	if err := b.terms.Err(); err != nil {
		return &source.Diagnostic{Position: source.Position{File: b.document.Name}, Message: err.Error()}
	}
	for _, graph := range next.graphs {
		b.addGraph(ids[graph])
	}
	for _, q := range next.quads {
		b.add(ids[q[0]], ids[q[1]], ids[q[2]], ids[q[3]])
	}
	b.notes.add(next.notes)
	return nil
}

func (b *builder) addQuads(quads iter.Seq[Quad], graphs []store.ID) {
	for _, graph := range graphs {
		b.addGraph(graph)
	}
	for q := range quads {
		b.addGraph(q[3])
		b.add(q[0], q[1], q[2], q[3])
		b.notes.triples++
	}
}

func (b *builder) addGraph(graph store.ID) {
	if graph != store.Null && !b.isGraph[graph] {
		b.isGraph[graph] = true
		b.graphs = append(b.graphs, graph)
	}
}

func (b *builder) add(subject, predicate, object, graph store.ID) {
	if graph == store.Null {
		rows := b.triples.rowsOf(predicate, tripleArity)
		rows.last = append(rows.last, subject, object)
	} else {
		rows := b.quads.rowsOf(predicate, quadArity)
		rows.last = append(rows.last, subject, object, graph)
	}
}

// finish completes the document.
func (b *builder) finish(threads int) *Document {
	d := b.document
	d.Triples, d.Skipped = b.notes.triples, b.notes.skipped
	d.Rules, d.DefaultViews = append(b.notes.rules, distinctViews(b.notes.views)...), distinctViews(b.notes.defaultViews)
	d.HasSHACLRules, d.HasSWRLRules = b.notes.shaclRules, b.notes.swrlRules
	d.IdleViews = b.notes.idleViews
	d.Prefixes = lastDeclarations(b.notes.prefixes)
	for _, graph := range b.graphs {
		d.Graphs = append(d.Graphs, b.terms.Term(graph))
	}
	var workers errgroup.Group
	workers.SetLimit(threads)
	d.facts = &facts{
		triples: b.triples.section(tripleArity, &workers),
		quads:   b.quads.section(quadArity, &workers),
		graphs:  relationOf(1, b.graphs),
	}
	_ = workers.Wait() // none of them can fail
	return d
}

// report passes on the reader's warnings, and says what was skipped.
func (b *builder) report(warn func(*source.Diagnostic)) {
	for _, warning := range slices.Concat(b.notes.warnings, b.notes.invalid) {
		warn(warning.AsWarning())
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

func lastDeclarations(declarations []rdf.Prefix) (prefixes []rdf.Prefix) {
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
