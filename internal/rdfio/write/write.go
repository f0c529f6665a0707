// Package write prints graphs and query results.
//
// A writer may range over its input several times: first to find what the
// format cannot express, which is an error before any byte is written, and to
// learn what a header or a layout needs; then to print. Terms must stay valid
// between the passes, though the slice that holds a row may be reused.
// Printing itself runs on all threads (parallel.go), and gives the same bytes on any number.
package write

import (
	"cmp"
	"fmt"
	"io"
	"iter"
	"runtime"
	"slices"

	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/format"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/jsonld"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
)

// Options adjust the output. A format ignores those that mean nothing in it.
type Options struct {
	// Prefixes may abbreviate IRIs. Of several with one name, the first counts.
	Prefixes []rdf.Prefix
	// SpreadsheetSafe puts an apostrophe before each value in CSV or TSV that a
	// spreadsheet would run as a formula.
	SpreadsheetSafe bool
	// NoNamedGraphs saves the pass that looks for them, if the caller knows.
	NoNamedGraphs bool
	Threads       int // 0 means one for each core
}

func (o Options) output(w io.Writer) *output {
	return &output{to: w, threads: cmp.Or(max(o.Threads, 0), runtime.GOMAXPROCS(0))}
}

// prefixes returns the caller's prefixes, then those that need no introduction.
func (o Options) prefixes() []rdf.Prefix {
	return slices.Concat(o.Prefixes, vocab.Standard())
}

// Rows writes the result of SELECT. Columns are named without "?", and an
// unbound value is the zero Term.
func Rows(w io.Writer, f format.Format, columns []string, rows iter.Seq[[]rdf.Term], opts Options) error {
	out := opts.output(w)
	switch f {
	case format.Table:
		table(out, columns, rows, opts.prefixes())
	case format.TSV:
		tsv(out, columns, rows, opts.SpreadsheetSafe)
	case format.CSV:
		csv(out, columns, rows, opts.SpreadsheetSafe)
	case format.JSON:
		jsonRows(out, columns, rows)
	case format.XML:
		if err := checkXMLRows(rows); err != nil {
			return err
		}
		xmlRows(out, columns, rows)
	default:
		return cannotHold(f, "rows", format.ForRows())
	}
	return out.flush()
}

// Boolean writes the result of ASK.
func Boolean(w io.Writer, f format.Format, answer bool) error {
	var layout string
	switch f {
	case format.Table, format.TSV:
		layout = "%t\n"
	case format.CSV:
		layout = "%t\r\n"
	case format.JSON:
		layout = "{\n  \"head\": {},\n  \"boolean\": %t\n}\n"
	case format.XML:
		layout = xmlResultsStart + "  <head/>\n  <boolean>%t</boolean>\n</sparql>\n"
	default:
		return cannotHold(f, "the true or false of an ASK query", format.ForRows())
	}
	_, err := fmt.Fprintf(w, layout, answer)
	return err
}

// Quads writes a dataset whose quads are sorted by graph, then by subject.
func Quads(w io.Writer, f format.Format, quads iter.Seq[rdf.Quad], opts Options) error {
	if !f.IsGraph() {
		return cannotHold(f, "triples", format.ForGraphs())
	}
	if !f.HasNamedGraphs() && !opts.NoNamedGraphs {
		for q := range quads {
			if q.Graph.IsBound() {
				return cannotHold(f, "the named graph "+q.Graph.String(), []format.Format{format.NQuads, format.TriG, format.JSONLD})
			}
		}
	}
	out := opts.output(w)
	switch f {
	case format.JSONLD:
		for q := range quads {
			if q.Object.Kind() == rdf.KindTriple {
				return cannotHold(f, fmt.Sprintf("the triple term %.200s", q.Object), []format.Format{format.Turtle, format.TriG, format.NTriples, format.NQuads, format.RDFXML})
			}
		}
		return jsonld.Write(w, quads, opts.prefixes())
	case format.RDFXML:
		names, err := nameProperties(quads, opts.prefixes())
		if err != nil {
			return err
		}
		rdfXML(out, quads, names)
	case format.Turtle, format.TriG:
		turtle(out, quads, opts.prefixes())
	default:
		nQuads(out, quads)
	}
	return out.flush()
}

func cannotHold(f format.Format, what string, able []format.Format) error {
	problem := &source.Diagnostic{Message: fmt.Sprintf("%s cannot hold %s", f.Title(), what)}
	return problem.WithHint("give --format one of %s", format.Names(able))
}
