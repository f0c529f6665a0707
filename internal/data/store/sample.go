package store

import (
	"math"
	"math/rand/v2"
	"slices"
)

// A Spread estimates how the values of a column are distributed.
type Spread struct {
	// Distinct is the number of different values.
	Distinct float64
	// Skew is how much more often a random row's value occurs than the average
	// value does: 1 for an even column, and far more for one with hubs.
	Skew float64
}

type sampledColumn struct {
	Spread
	rows int // the size of the table at the time
}

// Spread estimates a column from a sample. It samples again only once the
// table has doubled.
func (t *Table) Spread(column int) Spread {
	if t.Len() <= 1 {
		return Spread{Distinct: 1, Skew: 1}
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.sampled == nil {
		t.sampled = make([]sampledColumn, t.Arity())
	}
	known := &t.sampled[column]
	if t.Len() >= 2*known.rows {
		*known = sampledColumn{estimateSpread(t.sample(column), t.Len()), t.Len()}
	}
	return known.Spread
}

// sample returns a column's values in some rows, the same ones on every run.
// By the birthday bound, a few times √n rows show even values that occur only twice.
func (t *Table) sample(column int) []ID {
	size := min(t.Len(), 256+4*int(math.Sqrt(float64(t.Len()))))
	numbers, random := make([]uint32, size), rand.NewPCG(1, 1)
	for i := range numbers {
		if numbers[i] = uint32(i); size < t.Len() {
			numbers[i] = uint32(home(random.Uint64(), t.Len()))
		}
	}
	slices.Sort(numbers)
	numbers = slices.Compact(numbers)
	values := make([]ID, len(numbers))
	t.Gather(values, 1, numbers, column)
	return values
}

func estimateSpread(sample []ID, rows int) Spread {
	slices.Sort(sample)
	var seen, once, twice, equalPairs float64
	for rest := sample; len(rest) > 0; {
		run := 1
		for run < len(rest) && rest[run] == rest[0] {
			run++
		}
		switch run {
		case 1:
			once++
		case 2:
			twice++
		}
		seen, equalPairs, rest = seen+1, equalPairs+float64(run)*float64(run-1), rest[run:]
	}
	n, size := float64(rows), float64(len(sample))
	// The more values were seen once and the fewer twice, the more were missed:
	// Chao's estimator, for sampling without replacement.
	distinct, share := seen, size/n
	if share < 1 && once > 0 {
		distinct = min(n, seen+once*once/(2*twice+once*share/(1-share)))
	}
	companions := 1 + (n-1)*equalPairs/max(1, size*(size-1))
	return Spread{Distinct: distinct, Skew: max(1, companions*distinct/n)}
}
