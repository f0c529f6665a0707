package present

import (
	"cmp"
	"io"
	"iter"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/format"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/write"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// A Result is what a program prints.
type Result struct {
	Form           datalog.Form
	Columns        []string
	Prefixes       []rdf.Prefix
	HasNamedGraphs bool
	Threads        int // for printing; 0 means one for each core

	rows    Rows
	arities arities // of ShowAll
}

// Holds returns the answer to ASK.
func (r *Result) Holds() bool { return r.Len() > 0 }

// Len returns the number of rows or triples.
func (r *Result) Len() int { return r.rows.Len() }

// Rows yields the rows of a SELECT, or the facts of a program that names no
// output. It reuses the slice.
func (r *Result) Rows() iter.Seq[[]rdf.Term] { return r.rows.All() }

// Quads yields the triples of a CONSTRUCT, by graph and then by subject.
func (r *Result) Quads() iter.Seq[rdf.Quad] { return quadsOf(r.rows.All()) }

// InnerQuads is Quads with the labels that blank nodes have in the dictionary.
// It is only for a result of the bundled solver.
func (r *Result) InnerQuads() iter.Seq[rdf.Quad] { return quadsOf(r.rows.(*memoryTable).inOrder(nil)) }

func quadsOf(rows iter.Seq[[]rdf.Term]) iter.Seq[rdf.Quad] {
	return func(yield func(rdf.Quad) bool) {
		rows(func(row []rdf.Term) bool { return yield(quadOf(row)) })
	}
}

// Write prints the result. The unknown format stands for the plain one: TSV,
// N-Triples or N-Quads, and HEX for the facts of a program that names no output.
func (r *Result) Write(w io.Writer, f format.Format, spreadsheetSafe bool) error {
	return cmp.Or(r.write(w, f, spreadsheetSafe), r.rows.Err())
}

func (r *Result) write(w io.Writer, f format.Format, spreadsheetSafe bool) error {
	options := write.Options{Prefixes: r.Prefixes, SpreadsheetSafe: spreadsheetSafe, NoNamedGraphs: !r.HasNamedGraphs, Threads: r.Threads}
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
