package sparql2dl

import (
	"bytes"
	"io"
	"iter"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/engine"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/format"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// A Form is a kind of result.
type Form int

// The forms.
const (
	RowsForm    Form = iota // of SELECT
	BooleanForm             // of ASK
	GraphForm               // of CONSTRUCT, DESCRIBE and [Materialize]
	FactsForm               // of a HEX program that names no output
)

func formOf(form datalog.Form) Form {
	return map[datalog.Form]Form{
		datalog.Select: RowsForm, datalog.Ask: BooleanForm, datalog.Construct: GraphForm, datalog.ShowAll: FactsForm,
	}[form]
}

// A Result is the complete answer of a run. Its order and its blank node labels
// are the same on every run. It may be read any number of times, also concurrently.
type Result struct{ inner *engine.Result }

// Form returns the kind of result, which says which methods give something.
func (r *Result) Form() Form { return formOf(r.inner.Form) }

// Boolean returns the answer to an ASK query.
func (r *Result) Boolean() bool { return r.Form() == BooleanForm && r.inner.Holds() }

// Variables returns the names of the columns of [Result.Rows], without "?".
func (r *Result) Variables() []string { return slices.Clone(r.inner.Columns) }

// Rows yields the rows of a SELECT query. An unbound value is the zero Term.
// Facts come as rows too: the predicate, then its arguments.
func (r *Result) Rows() iter.Seq[[]rdf.Term] {
	return func(yield func([]rdf.Term) bool) {
		if r.Form() == RowsForm || r.Form() == FactsForm {
			r.inner.Rows()(func(row []rdf.Term) bool { return yield(slices.Clone(row)) })
		}
	}
}

// Len returns the number of rows or triples.
func (r *Result) Len() int {
	if r.Form() == BooleanForm {
		return 0
	}
	return r.inner.Len()
}

// Ranks says how far ORDER BY fixes the order of the rows, for comparing results.
// A row's rank is the position of the first row that it could change places with.
// Without ORDER BY, and from ClickHouse, the result is nil.
func (r *Result) Ranks() []int { return r.inner.Ranks() }

// Quads yields the triples of a graph, each once, sorted by graph and subject.
func (r *Result) Quads() iter.Seq[rdf.Quad] {
	if r.Form() != GraphForm {
		return slices.Values([]rdf.Quad(nil))
	}
	return r.inner.Quads()
}

// WriteOptions say how to print a result.
type WriteOptions struct {
	// Format is a name or a media type: table, tsv, csv, json or xml for rows and
	// booleans; turtle, ntriples, nquads, trig, jsonld or rdfxml for graphs. By
	// default it is tsv for rows, ntriples or nquads for graphs, and HEX for facts.
	Format string
	// Readable changes those defaults to table, and turtle or trig.
	Readable bool
	// SpreadsheetSafe keeps a spreadsheet from running a CSV or TSV value as a formula.
	SpreadsheetSafe bool
}

// Write prints the result. If the format cannot hold it, nothing is written.
func (r *Result) Write(w io.Writer, opts WriteOptions) (err error) {
	var chosen format.Format
	switch form := r.Form(); {
	case opts.Format != "":
		if chosen, err = format.Parse(opts.Format); err != nil {
			return public(err)
		}
	case !opts.Readable || form == FactsForm:
	case form == GraphForm:
		chosen = format.TriG // without named graphs, that is Turtle
	default:
		chosen = format.Table
	}
	return public(r.inner.Write(w, chosen, opts.SpreadsheetSafe))
}

// MarshalJSON writes rows and booleans as SPARQL's JSON results, and a graph as JSON-LD.
func (r *Result) MarshalJSON() ([]byte, error) {
	opts := WriteOptions{Format: "json"}
	if r.Form() == GraphForm {
		opts.Format = "jsonld"
	}
	var text bytes.Buffer
	err := r.Write(&text, opts)
	return text.Bytes(), err
}

// Stats returns a report, for people, of where the time went. It lists the
// rules only if [Options.Stats] was set.
func (r *Result) Stats() string { return r.inner.Stats() }
