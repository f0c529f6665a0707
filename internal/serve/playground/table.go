package playground

import (
	"iter"
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/base/lexical"
	"github.com/sparql2dl/sparql2dl/internal/engine"
	"github.com/sparql2dl/sparql2dl/internal/explain/inquiry"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// The bounds of a table.
const (
	mostRows      = 500
	mostCells     = 20_000
	mostTextBytes = 2000 // of a term or a message
	mostGoalBytes = 4 * mostTextBytes
)

// A table is one page of Count rows. A cell is a term as Turtle spells it, or empty.
type table struct {
	Columns  []string   `json:"columns"`
	Rows     [][]string `json:"rows"`
	Count    int        `json:"count"`
	Offset   int        `json:"offset"`
	PageSize int        `json:"pageSize"`
	// Goals spell each triple in full, to ask for its proof. One that is too long is empty.
	Goals []string `json:"goals,omitempty"`

	short  *lexical.Abbreviator
	passed int // rows before the page
}

func newTable(columns []string, count, offset int, prefixes []rdf.Prefix) *table {
	return &table{
		Columns: columns, Rows: [][]string{}, Count: count, Offset: max(offset, 0),
		PageSize: min(mostRows, max(mostCells/max(len(columns), 1), 1)), short: lexical.NewAbbreviator(prefixes),
	}
}

// add takes the next row of the result, and reports whether there is room for another.
func (t *table) add(terms []rdf.Term) bool {
	if t.passed < t.Offset {
		t.passed++
		return true
	}
	row := make([]string, len(t.Columns))
	for i := range row {
		if terms[i].IsBound() {
			row[i] = shortened(t.short.Term(terms[i]))
		}
	}
	t.Rows = append(t.Rows, row)
	return len(t.Rows) < t.PageSize
}

func rowTable(result *engine.Result, offset int) *table {
	columns := make([]string, len(result.Columns))
	for i, name := range result.Columns {
		columns[i] = "?" + name
	}
	t := newTable(columns, result.Len(), offset, result.Prefixes)
	for row := range result.Rows() {
		if !t.add(row) {
			break
		}
	}
	return t
}

func tripleTable(quads iter.Seq[rdf.Quad], count, offset int, withGraphs bool, prefixes []rdf.Prefix) *table {
	columns := []string{"subject", "predicate", "object"}
	if withGraphs {
		columns = append(columns, "graph")
	}
	t := newTable(columns, count, offset, prefixes)
	for q := range quads {
		if !t.add(termsOf(q)) {
			break
		}
	}
	return t
}

func sampleTable(sample inquiry.Sample, prefixes []rdf.Prefix) *table {
	withGraphs := slices.ContainsFunc(sample.Quads, func(q rdf.Quad) bool { return q.Graph.IsBound() })
	t := tripleTable(slices.Values(sample.Quads), sample.Count, 0, withGraphs, prefixes)
	for _, q := range sample.Quads {
		t.Goals = append(t.Goals, goalOf(q))
	}
	return t
}

func termsOf(q rdf.Quad) []rdf.Term { return []rdf.Term{q.Subject, q.Predicate, q.Object, q.Graph} }

func goalOf(q rdf.Quad) string {
	var words []string
	for _, term := range termsOf(q) {
		if term.IsBound() {
			words = append(words, term.String())
		}
	}
	if goal := strings.Join(words, " "); len(goal) <= mostGoalBytes {
		return goal
	}
	return ""
}

func shortened(text string) string {
	if len(text) <= mostTextBytes {
		return text
	}
	return strings.ToValidUTF8(text[:mostTextBytes], "") + "… (cut short)"
}
