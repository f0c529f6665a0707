package dataset

import (
	"iter"
	"slices"

	"github.com/sparql2dl/sparql2dl/internal/data/store"
)

// shortRun is the most rows that are compared with each other and not hashed.
const shortRun = 16

// distinct drops repeated rows in place, and keeps the order of the others.
//
// Most documents say all about a subject in one place. A row can then repeat
// only within its short run, which takes no hash table to find out. Only the
// rows of the other subjects go through one.
func distinct(arity int, cells []store.ID) []store.ID {
	var last store.ID
	for i := 0; i < len(cells); i += arity {
		last = max(last, cells[i])
	}
	if int(last)/64 >= len(cells) { // sets of subjects would outweigh the rows
		return store.Distinct(arity, cells)
	}
	scattered, count := scatteredSubjects(arity, cells, last)
	if count > len(cells)/2 {
		return store.Distinct(arity, cells)
	}
	seen, kept := store.NewSet(arity, arity-1), cells[:0]
	for run := range runs(arity, cells) {
		if scattered.has(run[0]) {
			kept = append(kept, run[:arity*seen.KeepNew(run, len(run)/arity)]...)
			continue
		}
		start := len(kept)
		for row := range slices.Chunk(run, arity) {
			if !hasRow(kept[start:], row) {
				kept = append(kept, row...)
			}
		}
	}
	return kept
}

// scatteredSubjects returns the subjects whose rows are not one short run, and
// about how many cells they have.
func scatteredSubjects(arity int, cells []store.ID, last store.ID) (scattered idSet, count int) {
	met, scattered := make(idSet, last/64+1), make(idSet, last/64+1)
	for run := range runs(arity, cells) {
		if met.has(run[0]) || len(run) > shortRun*arity {
			scattered.add(run[0])
			count += len(run)
		}
		met.add(run[0])
	}
	return scattered, count
}

// runs yields each stretch of rows with the same subject.
func runs(arity int, cells []store.ID) iter.Seq[[]store.ID] {
	return func(yield func([]store.ID) bool) {
		for start, end := 0, 0; start < len(cells); start = end {
			for end < len(cells) && cells[end] == cells[start] {
				end += arity
			}
			if !yield(cells[start:end]) {
				return
			}
		}
	}
}

func hasRow(cells, row []store.ID) bool {
	for ; len(cells) > 0; cells = cells[len(row):] {
		if slices.Equal(cells[:len(row)], row) {
			return true
		}
	}
	return false
}

// An idSet has a bit for each ID.
type idSet []uint64

func (s idSet) has(id store.ID) bool { return s[id/64]&(1<<(id%64)) != 0 }

func (s idSet) add(id store.ID) { s[id/64] |= 1 << (id % 64) }
