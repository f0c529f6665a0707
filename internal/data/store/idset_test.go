package store

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestIDSetInEveryForm(t *testing.T) {
	forms := map[uint32]bool{}
	for seed := range uint64(200) {
		random := rand.New(rand.NewPCG(seed, 0))
		clusters := make([]ID, 1+random.IntN(1<<random.IntN(10)))
		for i := range clusters {
			clusters[i] = ID(random.IntN(MaxTerms - 1000))
		}
		var set idSet
		var memory slab
		width, want := 1+random.IntN(1000), map[ID]bool{}
		for range 1500 {
			id := clusters[random.IntN(len(clusters))] + ID(random.IntN(width))
			if isNew := set.add(id, &memory); isNew == want[id] {
				t.Fatalf("seed %d: adding %d gave %t", seed, id, isNew)
			}
			want[id] = true
			forms[min(set.state/isSparse, 2)] = true
		}
		members := slices.Collect(set.all)
		if len(members) != len(want) || slices.ContainsFunc(members, func(id ID) bool { return !want[id] }) {
			t.Fatalf("seed %d: got %d members, want %d", seed, len(members), len(want))
		}
	}
	if len(forms) != 3 {
		t.Errorf("only the forms %v were reached", forms)
	}
}
