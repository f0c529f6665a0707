package store

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"
)

// A shape is how the IDs of random rows are drawn.
type shape struct {
	name string
	draw func(random *rand.Rand, column int) ID
}

var shapes = []shape{
	{"dense", func(r *rand.Rand, _ int) ID { return ID(r.IntN(150)) }},
	{"sparse", func(r *rand.Rand, _ int) ID { return ID(r.IntN(150)) * (MaxTerms / 150) }},
	{"at the limit", func(r *rand.Rand, _ int) ID { return MaxTerms - ID(r.IntN(150)) }},
	{"few then many", func(r *rand.Rand, column int) ID { return ID(r.IntN(3 + 20_000*(column%2))) }},
	{"with outliers", func(r *rand.Rand, _ int) ID { return 5000 + ID(r.IntN(100)+r.IntN(1000)/999*r.IntN(1<<20)) }},
}

func (s shape) cells(arity, count int) []ID {
	random := rand.New(rand.NewPCG(uint64(arity), uint64(count)))
	cells := make([]ID, arity*count)
	for i := range cells {
		cells[i] = s.draw(random, i%arity)
	}
	return cells
}

type rowKey [3]ID

func keyOf(row []ID) (key rowKey) {
	copy(key[:], row)
	return key
}

func forEachShape(t *testing.T, test func(t *testing.T, arity int, cells []ID)) {
	for _, s := range shapes {
		for arity := 1; arity <= 3; arity++ {
			t.Run(fmt.Sprint(s.name, "/", arity), func(t *testing.T) { test(t, arity, s.cells(arity, 2*pageRows+100)) })
		}
	}
}

func firstOccurrences(arity int, cells []ID) (kept []ID) {
	seen := map[rowKey]bool{}
	for row := range slices.Chunk(cells, arity) {
		if !seen[keyOf(row)] {
			seen[keyOf(row)], kept = true, append(kept, row...)
		}
	}
	return kept
}

func TestDistinctKeepsFirstOccurrences(t *testing.T) {
	forEachShape(t, func(t *testing.T, arity int, cells []ID) {
		want := firstOccurrences(arity, cells)
		if got := Distinct(arity, cells); !slices.Equal(got, want) {
			t.Errorf("kept %d cells, want %d, or their order differs", len(got), len(want))
		}
	})
}

func TestSharedRelationHoldsEachRowOnce(t *testing.T) {
	forEachShape(t, func(t *testing.T, arity int, cells []ID) {
		want := firstOccurrences(arity, cells)
		r := NewRelation(arity, 0)
		r.Add(slices.Clone(cells[:3000*arity]), 3000)
		r.Share()
		var adders sync.WaitGroup
		for range 2 {
			adders.Go(func() {
				for batch := range slices.Chunk(slices.Clone(cells), 700*arity) {
					r.Add(batch, len(batch)/arity)
				}
			})
		}
		adders.Wait()
		if r.Table().Len() != 0 {
			t.Error("rows are visible before Commit")
		}
		r.Commit()
		var got []ID
		for i := range r.Table().Len() {
			got = append(got, r.Table().Row(i)...)
		}
		if len(got) != len(want) || len(firstOccurrences(arity, got)) != len(want) || len(firstOccurrences(arity, append(got, want...))) != len(want) {
			t.Errorf("the relation has %d cells, want %d, or other rows", len(got), len(want))
		}
	})
}

func TestIndexFollowsAGrowingTable(t *testing.T) {
	forEachShape(t, func(t *testing.T, arity int, cells []ID) {
		r := NewRelationOfDistinct(arity)
		columns := []int{0, 1}[:max(1, arity-1)]
		index, want := r.Table().Index(columns), map[rowKey][]uint32{}
		for rest := Distinct(arity, cells); len(rest) > 0; {
			count := min(len(rest)/arity, 1+r.Table().Len()/3)
			for i := range count {
				key := keyOf(rest[i*arity:][:len(columns)])
				want[key] = append(want[key], uint32(r.Table().Len()+i))
			}
			r.Add(rest, count)
			r.Commit()
			rest = rest[count*arity:]
			if err := index.Update(t.Context()); err != nil {
				t.Fatal(err)
			}
			for key, numbers := range want {
				if got := index.Lookup(key[:len(columns)]); !slices.Equal(got, numbers) {
					t.Fatalf("with %d rows, %v has rows %v, want %v", r.Table().Len(), key, got, numbers)
				}
			}
			if got := index.Lookup([]ID{MaxTerms / 7, 0}[:len(columns)]); len(got) > 0 {
				t.Fatalf("an absent key has rows %v", got)
			}
		}
	})
}

func TestCancelledIndexIsBuiltByTheNextCaller(t *testing.T) {
	index := NewTable(2, []ID{1, 2, 3, 2}).Index([]int{1})
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := index.Update(ctx); !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v, want cancellation", err)
	}
	if err := index.Update(t.Context()); err != nil || !slices.Equal(index.Lookup([]ID{2}), []uint32{0, 1}) {
		t.Errorf("got rows %v and error %v", index.Lookup([]ID{2}), err)
	}
}

func TestIndexTellsKeysWithTheSameTagApart(t *testing.T) {
	random, byTag := rand.New(rand.NewPCG(1, 1)), map[uint32][]ID{}
	var cells []ID
	for cells == nil {
		key := []ID{ID(random.IntN(MaxTerms)), ID(random.IntN(MaxTerms))}
		if twin, ok := byTag[tagOf(key)]; ok {
			cells = append(twin, key...)
		}
		byTag[tagOf(key)] = key
	}
	for rows, want := range map[int][]uint32{1: {}, 2: {1}} {
		index := TableOf(2, rows, cells).Index([]int{0, 1})
		if err := index.Update(t.Context()); err != nil || !slices.Equal(index.Lookup(cells[2:]), want) {
			t.Errorf("got rows %v and error %v, want rows %v", index.Lookup(cells[2:]), err, want)
		}
	}
}

func TestSpread(t *testing.T) {
	const rows = 200_000
	var cells []ID
	for i := range ID(rows) {
		cells = append(cells, i, i/5, i%10, i*(i%2))
	}
	table := NewTable(4, cells)
	for column, want := range []Spread{{rows, 1}, {rows / 5, 1}, {10, 1}, {rows / 2, rows / 8}} {
		got := table.Spread(column)
		for _, ratio := range []float64{got.Distinct / want.Distinct, got.Skew / want.Skew} {
			if ratio < 0.5 || ratio > 2 {
				t.Errorf("column %d: got %+v, want about %+v", column, got, want)
			}
		}
	}
}

func TestRowsView(t *testing.T) {
	rows := NewTable(2, []ID{1, 2, 3, 4, 5, 6}).Rows().Only([]uint32{2, 0}).Project([]int{1, Fixed}, []ID{0, 9})
	got := []ID{rows.At(0, 0), rows.At(0, 1), rows.At(1, 0), rows.At(1, 1)}
	if rows.Len() != 2 || rows.Width() != 2 || !slices.Equal(got, []ID{6, 9, 2, 9}) {
		t.Errorf("got %d by %d cells %v", rows.Len(), rows.Width(), got)
	}
}

func BenchmarkDistinct(b *testing.B) {
	cells := shape{draw: func(r *rand.Rand, _ int) ID { return ID(r.IntN(400_000)) }}.cells(3, 2_000_000)
	for b.Loop() {
		Distinct(3, cells)
	}
}

func TestSharedRelationKeepsItsRowsFromRoundToRound(t *testing.T) {
	forEachShape(t, func(t *testing.T, arity int, cells []ID) {
		r := NewRelation(arity, arity-1)
		for rows := 1; rows < 4*len(cells)/arity; rows *= 4 { // each round repeats the ones before
			batch := slices.Clone(cells[:min(rows*arity, len(cells))])
			r.Share()
			r.Add(batch, len(batch)/arity)
			r.Regroup()
			r.Commit()
		}
		got, want := r.stored.appendRows(nil, 0, r.Table().Len()), firstOccurrences(arity, cells)
		if len(got) != len(want) || len(firstOccurrences(arity, got)) != len(want) || len(firstOccurrences(arity, append(got, want...))) != len(want) {
			t.Errorf("the relation has %d cells, want %d, or other rows", len(got), len(want))
		}
	})
}
