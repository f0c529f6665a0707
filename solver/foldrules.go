package solver

import (
	"context"
	"slices"
	"strconv"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/data/native"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
)

// rewrite widens the predicate, and makes the aggregates read their columns. It
// changes rules in place, and appends those of the projections.
func (f *folding) rewrite(name string, rules []datalog.Rule, definitions, readers []int, reads []foldRead) []datalog.Rule {
	widened := func(a datalog.Atom, filler datalog.Term) datalog.Atom {
		if a.Predicate == name && len(a.Args) == f.arity {
			a.Args = slices.Concat(a.Args, slices.Repeat([]datalog.Term{filler}, len(f.aggregates)))
		}
		return a
	}
	for _, i := range readers {
		rules[i].Body = slices.Clone(rules[i].Body)
	}
	for n, read := range reads {
		call := rules[read.rule].Body[read.literal].(datalog.External)
		selection := call.Inputs[0].(datalog.Selection)
		if read.aggregate == readsProjection {
			projection := name + "#" + strconv.Itoa(n)
			for _, i := range definitions {
				r := rules[i]
				r.Head = lookedAt(r.Head, selection.Atom, projection)
				rules = append(rules, r)
			}
			selection.Atom = lookedAt(selection.Atom, selection.Atom, projection)
			call.Inputs = append([]datalog.Input{selection}, call.Inputs[1:]...)
		} else {
			result := datalog.Var("#Total")
			atom := widened(selection.Atom, datalog.Wildcard())
			atom.Args[f.arity+read.aggregate] = result
			call.Name = totalName
			call.Inputs = []datalog.Input{datalog.Selection{Template: []datalog.Term{result}, Atom: atom}, f.aggregates[read.aggregate].ofEmpty}
		}
		rules[read.rule].Body[read.literal] = call
	}
	for _, i := range readers {
		rules[i] = rules[i].MapReads(func(a datalog.Atom) datalog.Atom { return widened(a, datalog.Wildcard()) })
	}
	for _, i := range definitions {
		rules[i].Head = widened(rules[i].Head, datalog.Null())
	}
	return rules
}

// lookedAt returns the columns of a in which read has no wildcard, under another name.
func lookedAt(a, read datalog.Atom, name string) datalog.Atom {
	projected := datalog.Atom{Predicate: name}
	for i, t := range read.Args {
		if !t.IsWildcard() {
			projected.Args = append(projected.Args, a.Args[i])
		}
	}
	return projected
}

// totalName is that of the atom &#total[{T : atom}, Otherwise](Result). It gives
// the value of its one row, if it has one. No program can spell it.
const totalName = "#total"

type total struct{}

func (total) Prepare(datalog.External, *store.Dictionary) (native.Evaluator, error) {
	result := make([]store.ID, 1)
	return func(_ context.Context, in *native.Arguments, emit func([]store.ID)) error {
		result[0] = in.Values[0]
		if rows := in.Selections[0]; rows.Len() > 0 {
			result[0] = rows.At(0, 0)
		}
		emit(result)
		return nil
	}, nil
}

func withTotal(externals func(string) (native.External, bool)) func(string) (native.External, bool) {
	return func(name string) (native.External, bool) {
		if name == totalName {
			return total{}, true
		}
		return externals(name)
	}
}
