package engine

import (
	"cmp"
	"io"
	"iter"
	"slices"
	"strconv"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/data/dataset"
	"github.com/sparql2dl/sparql2dl/internal/data/native"
	"github.com/sparql2dl/sparql2dl/internal/data/order"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/format"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/write"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// A Result is what a program prints, still as IDs.
type Result struct {
	Form           datalog.Form
	Columns        []string
	Prefixes       []rdf.Prefix
	HasNamedGraphs bool

	engine    *Engine
	rules     []datalog.Rule // as they were solved, if that is known
	ruleStats []native.RuleStats
	spilled   *spilled // from a cluster, in place of rows, order and keys
	rows      store.Rows
	order     []int32 // the rows to print
	keys      []order.SortKey
	arities   map[rdf.Term]int // of ShowAll, by predicate
}

// prefixes returns the program's own prefixes, then those of its documents.
func (p *Program) prefixes() []rdf.Prefix {
	prefixes := slices.Clone(p.Direct.Prefixes)
	locations, _ := dataset.Needs(p.Direct)
	for _, location := range locations {
		if document, ok := p.engine.loader.Loaded(location); ok {
			prefixes = append(prefixes, document.Prefixes...)
		}
	}
	return append(prefixes, vocab.WellKnown()...)
}

// Holds returns the answer to ASK.
func (r *Result) Holds() bool { return r.rows.Len() > 0 || r.Len() > 0 }

// Len returns the number of rows or triples.
func (r *Result) Len() int {
	if r.spilled != nil {
		return int(r.spilled.rows.Len())
	}
	return len(r.order)
}

// Rows yields the rows of a SELECT, or the facts of a program that names no
// output. It reuses the slice.
func (r *Result) Rows() iter.Seq[[]rdf.Term] {
	if r.spilled != nil {
		return r.spilledRows()
	}
	return r.inOrder(len(r.Columns))
}

// inOrder yields the first columns of the rows to print. Sorted rows and their
// terms lie all over memory, so it fetches many at a time, in loops short enough
// for the cache misses to overlap.
func (r *Result) inOrder(width int) iter.Seq[[]rdf.Term] {
	return func(yield func([]rdf.Term) bool) {
		size := min(len(r.order), 256)
		labels, ids, terms := blankLabels{}, make([]store.ID, size*width), make([]rdf.Term, size*width)
		for batch := range slices.Chunk(r.order, max(size, 1)) {
			for column := range width {
				r.rows.Gather(ids[column:], width, batch, column)
			}
			for at, id := range ids[:len(batch)*width] {
				if at >= width && id == ids[at-width] {
					terms[at] = terms[at-width]
				} else {
					terms[at] = r.engine.terms.Term(id)
				}
			}
			for at, t := range terms[:len(batch)*width] {
				if t.Kind() == rdf.KindBlank {
					terms[at] = labels.of(t)
				}
			}
			for i := range batch {
				if !yield(terms[i*width:][:width:width]) {
					return
				}
			}
		}
	}
}

// Quads yields the triples of a CONSTRUCT, by graph and then by subject.
func (r *Result) Quads() iter.Seq[rdf.Quad] {
	if r.spilled != nil {
		return r.spilledQuads()
	}
	return func(yield func(rdf.Quad) bool) {
		for row := range r.inOrder(r.rows.Width()) {
			q := rdf.Quad{Subject: row[0], Predicate: row[1], Object: row[2]}
			if len(row) > datalog.GraphColumn {
				q.Graph = graphName(row[datalog.GraphColumn])
			}
			if !yield(q) {
				return
			}
		}
	}
}

// blankLabels numbers blank nodes in order of appearance. Their inner labels
// are long, and say where they came from.
type blankLabels map[rdf.Term]rdf.Term

func (labels blankLabels) of(t rdf.Term) rdf.Term {
	if t.Kind() != rdf.KindBlank {
		return t
	}
	label, ok := labels[t]
	if !ok {
		label = blankLabel(len(labels) + 1)
		labels[t] = label
	}
	return label
}

func blankLabel(number int) rdf.Term { return rdf.Blank("b" + strconv.Itoa(number)) }

// Write prints the result. The unknown format stands for the plain one: TSV,
// N-Triples or N-Quads, and HEX for the facts of a program that names no output.
func (r *Result) Write(w io.Writer, f format.Format, spreadsheetSafe bool) error {
	defer r.engine.phases.time("print")()
	return cmp.Or(r.write(w, f, spreadsheetSafe), r.spilled.err())
}

func (r *Result) write(w io.Writer, f format.Format, spreadsheetSafe bool) error {
	options := write.Options{Prefixes: r.Prefixes, SpreadsheetSafe: spreadsheetSafe}
	if f == format.Unknown {
		switch r.Form {
		case datalog.ShowAll:
			return r.writeFacts(w)
		case datalog.Construct:
			f = format.NQuads
		default:
			f = format.TSV
		}
	}
	if err := f.CheckHolds(r.Form == datalog.Construct); err != nil {
		return err
	}
	switch r.Form {
	case datalog.Construct:
		return write.Quads(w, f.AsGraph(), r.Quads(), options)
	case datalog.Ask:
		return write.Boolean(w, f, r.Holds())
	default:
		return write.Rows(w, f, r.Columns, r.Rows(), options)
	}
}
