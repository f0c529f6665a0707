package datalogtest

import (
	"maps"
	"slices"

	"github.com/sparql2dl/sparql2dl/rdf"
)

// A Row is the arguments of a fact.
type Row = []rdf.Term

// facts holds distinct rows by predicate. No predicate has an empty list. Sets
// share their lists, so only one that is being built may be added to.
type facts map[string][]Row

func (f facts) has(predicate string, row Row) bool {
	return slices.ContainsFunc(f[predicate], func(other Row) bool { return slices.Equal(row, other) })
}

func (f facts) add(predicate string, row Row) {
	if !f.has(predicate, row) {
		f[predicate] = append(f[predicate], row)
	}
}

// first returns a set of only one of the facts.
func (f facts) first() facts {
	predicate := slices.Min(slices.Collect(maps.Keys(f)))
	return facts{predicate: f[predicate][:1]}
}

func (f facts) size() int {
	size := 0
	for _, rows := range f {
		size += len(rows)
	}
	return size
}

func (f facts) minus(other facts) facts {
	rest := facts{}
	for predicate, rows := range f {
		shared := other[predicate]
		for i, row := range rows {
			// Sets that stem from each other mostly have a row in the same place.
			if found := i < len(shared) && slices.Equal(row, shared[i]) || other.has(predicate, row); !found {
				rest[predicate] = append(rest[predicate], row)
			}
		}
	}
	return rest
}

func (f facts) equals(other facts) bool { return f.size() == other.size() && len(f.minus(other)) == 0 }

func (f facts) intersect(other facts) facts { return f.minus(f.minus(other)) }

func (f facts) union(other facts) facts {
	all := maps.Clone(f)
	for predicate, rows := range other.minus(f) {
		all[predicate] = slices.Concat(f[predicate], rows)
	}
	return all
}

func spell(row Row) string {
	text := []byte{'('}
	for i, t := range row {
		if i > 0 {
			text = append(text, ", "...)
		}
		if text = t.Append(text); !t.IsBound() {
			text = append(text, "null"...)
		}
	}
	return string(append(text, ')'))
}
