// Package answer compares the results of queries, and spells them for golden files.
//
// Both rest on one canonical text (lines.go): blank nodes get labels that depend
// only on the rows (labels.go), and rows are sorted as far as ORDER BY leaves
// them free. Two results are equivalent exactly when their texts are equal.
package answer

import (
	"slices"

	"github.com/sparql2dl/sparql2dl"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/results"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// A Form is a kind of answer, as a message would name it.
type Form string

// The forms.
const (
	Rows    Form = "rows"
	Boolean Form = "true or false"
	Graph   Form = "a graph"
)

// An Answer is the result of a query. Its methods return changed copies.
type Answer struct {
	Form    Form
	Holds   bool         // of Boolean
	Columns []string     // of Rows
	Rows    [][]rdf.Term // of Rows, or the quads of Graph
	// Ranks, if not nil, has an ascending number for each row. Only rows of equal
	// rank may change places.
	Ranks []int
}

// OfResult returns what a run gave.
func OfResult(result *sparql2dl.Result) Answer {
	switch result.Form() {
	case sparql2dl.BooleanForm:
		return Answer{Form: Boolean, Holds: result.Boolean()}
	case sparql2dl.GraphForm:
		return OfQuads(slices.Collect(result.Quads()))
	}
	a := Answer{Form: Rows, Columns: result.Variables(), Ranks: result.Ranks()}
	for row := range result.Rows() {
		a.Rows = append(a.Rows, row)
	}
	return a
}

// OfQuads returns a graph or a dataset. A quad counts as often as it is listed.
func OfQuads(quads []rdf.Quad) Answer {
	a := Answer{Form: Graph, Rows: make([][]rdf.Term, len(quads))}
	for i, q := range quads {
		a.Rows[i] = []rdf.Term{q.Subject, q.Predicate, q.Object, q.Graph}
	}
	return a
}

// OfSet returns what a result file holds.
func OfSet(set *results.Set) Answer {
	if set.Boolean != nil {
		return Answer{Form: Boolean, Holds: *set.Boolean}
	}
	return Answer{Form: Rows, Columns: set.Columns, Rows: set.Rows}
}

// Map changes each term.
func (a Answer) Map(change func(rdf.Term) rdf.Term) Answer {
	a.Rows = slices.Clone(a.Rows)
	for i, row := range a.Rows {
		a.Rows[i] = make([]rdf.Term, len(row))
		for column, t := range row {
			a.Rows[i][column] = change(t)
		}
	}
	return a
}

// Distinct keeps the first of equal rows.
func (a Answer) Distinct() Answer {
	distinct, seen := a, map[string]bool{}
	distinct.Rows, distinct.Ranks = nil, nil
	var key []byte
	for i, row := range a.Rows {
		if key = a.appendRow(key[:0], row); seen[string(key)] {
			continue
		}
		seen[string(key)], distinct.Rows = true, append(distinct.Rows, row)
		if a.Ranks != nil {
			distinct.Ranks = append(distinct.Ranks, a.Ranks[i])
		}
	}
	return distinct
}

// Select rearranges rows to have the given columns. A new one is unbound.
func (a Answer) Select(columns []string) Answer {
	if a.Form != Rows || slices.Equal(a.Columns, columns) {
		return a
	}
	selected := a
	selected.Columns, selected.Rows = columns, make([][]rdf.Term, len(a.Rows))
	for i := range selected.Rows {
		selected.Rows[i] = make([]rdf.Term, len(columns))
	}
	for to, name := range columns {
		if from := slices.Index(a.Columns, name); from >= 0 {
			for i, row := range a.Rows {
				selected.Rows[i][to] = row[from]
			}
		}
	}
	return selected
}
