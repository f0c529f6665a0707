package dataset

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/sparql2dl/sparql2dl/internal/data/store"
)

func TestDistinctAgreesWithHashingEveryRow(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 500 {
		arity, subjects := tripleArity+random.IntN(2), 1+random.IntN(1<<random.IntN(16))
		var cells []store.ID
		for range random.IntN(100) {
			subject := store.ID(1 + random.IntN(subjects))
			for range 1 + random.IntN(2+random.IntN(2*shortRun)) {
				cells = append(cells, []store.ID{subject, store.ID(1 + random.IntN(6)), store.ID(1 + random.IntN(2))}[:arity]...)
			}
		}
		if got, want := distinct(arity, slices.Clone(cells)), store.Distinct(arity, slices.Clone(cells)); !slices.Equal(got, want) {
			t.Fatalf("%v gives\n%v\nwant\n%v", cells, got, want)
		}
	}
}
