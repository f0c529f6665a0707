package datalogtest

import (
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// An External returns all the outputs of one call, whatever call.Outputs and
// call.Negated say.
type External func(call datalog.External, in Arguments) []Row

// Arguments are the inputs of a call, as the solver hands them over.
type Arguments struct {
	Values     []rdf.Term // one for each term outside selections, in written order
	Selections [][]Row
}

// Below is the external atom &below[N](I), which gives the integers from 0 to
// N-1, and at most three. It is the one with several outputs for one input.
const Below = "below"

// LookupExternal returns one of the external atoms that random programs use.
func LookupExternal(name string) (External, bool) {
	switch name {
	case datalog.Test:
		return test, true
	case datalog.Eval, datalog.Assign:
		return eval, true
	case datalog.NotEqual, datalog.Less, datalog.LessOrEqual, datalog.Greater, datalog.GreaterOrEqual:
		return infix, true
	case datalog.Skolem:
		return skolem, true
	case datalog.ReadRDF:
		return readRDF, true
	case Below:
		return below, true
	case "count", "count_distinct":
		return count, true
	case "sum":
		return sum, true
	case "min", "max":
		return extreme, true
	}
	return nil, false
}

func test(call datalog.External, in Arguments) []Row {
	return onlyIf(effective(evaluate(call.Inputs, &in.Values)[0]) == boolean(true))
}

func eval(call datalog.External, in Arguments) []Row {
	value := evaluate(call.Inputs, &in.Values)
	if call.Name == datalog.Assign && !value[0].IsBound() {
		return nil
	}
	return []Row{value}
}

func infix(call datalog.External, in Arguments) []Row {
	sides := evaluate(call.Inputs, &in.Values)
	return onlyIf(satisfies(call.Name, compare(sides[0], sides[1])))
}

func onlyIf(condition bool) []Row {
	if condition {
		return []Row{{}}
	}
	return nil
}

func skolem(_ datalog.External, in Arguments) []Row { return []Row{{rdf.Blank(spell(in.Values))}} }

func below(_ datalog.External, in Arguments) []Row {
	limit, _ := integer(in.Values[0])
	var rows []Row
	for i := range min(limit, 3) {
		rows = append(rows, Row{datalog.Int(i).Value})
	}
	return rows
}

func count(call datalog.External, in Arguments) []Row {
	var counted []string
	for _, row := range in.Selections[0] {
		if len(row) == 0 || row[0].IsBound() {
			counted = append(counted, spell(row))
		}
	}
	if slices.Sort(counted); strings.HasSuffix(call.Name, "_distinct") {
		counted = slices.Compact(counted)
	}
	return []Row{{datalog.Int(int64(len(counted))).Value}}
}

func sum(_ datalog.External, in Arguments) []Row {
	total := datalog.Int(0).Value
	for _, row := range in.Selections[0] {
		total = calculate("+", total, row[0])
	}
	return []Row{{total}}
}

func extreme(call datalog.External, in Arguments) []Row {
	if len(in.Selections[0]) == 0 {
		return []Row{{rdf.Term{}}}
	}
	choose := slices.MinFunc[[]Row]
	if call.Name == "max" {
		choose = slices.MaxFunc[[]Row]
	}
	return []Row{choose(in.Selections[0], func(a, b Row) int { return compare(a[0], b[0]) })[:1]}
}

// Namespace holds the IRIs of random programs and of [Quads].
const Namespace = "http://example.org/"

func iri(local string) rdf.Term { return rdf.IRI(Namespace + local) }

// Quads returns the data that &rdf reads, whatever files it names.
func Quads() []rdf.Quad {
	a, b, p, q, g, h := iri("a"), iri("b"), iri("p"), iri("q"), iri("g"), iri("h")
	one, two, isA, none := datalog.Int(1).Value, datalog.Int(2).Value, rdf.IRI(vocab.Type), rdf.Term{}
	var quads []rdf.Quad
	for _, t := range [][4]rdf.Term{
		{a, p, b, none}, {b, p, b, none}, {b, p, one, none}, {a, q, two, none}, {b, q, a, none},
		{a, isA, b, none}, {b, isA, a, none}, {p, q, q, none},
		{a, p, b, g}, {b, q, two, g}, {a, isA, a, g}, {b, p, a, h}, {a, p, b, h},
	} {
		quads = append(quads, rdf.Quad{Subject: t[0], Predicate: t[1], Object: t[2], Graph: t[3]})
	}
	return quads
}

func readRDF(call datalog.External, _ Arguments) []Row {
	var rows []Row
	for _, q := range Quads() {
		if q.Graph.IsBound() == (len(call.Outputs) == 4) {
			rows = append(rows, Row{q.Subject, q.Predicate, q.Object, q.Graph}[:len(call.Outputs)])
		}
	}
	return rows
}
