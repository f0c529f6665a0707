package order

import (
	"cmp"
	"context"
	"encoding/binary"
	"iter"
	"slices"

	"github.com/sparql2dl/sparql2dl/internal/data/store"
)

// An item is a term with an integer that stands for part of its place in the order.
type item struct {
	key              uint64
	text             string
	id               store.ID
	class            class
	tiesWithPrevious bool
}

// A termSorter sorts distinct terms. It sorts by integers as far
// as they reach, and compares the terms themselves only to settle what is left.
// It stops early once ctx ends.
type termSorter struct {
	ctx       context.Context
	terms     *store.Dictionary
	valuesTie bool

	spare []item
	keyed []keyedID
}

type keyedID struct {
	key Key
	id  store.ID
}

func (s *termSorter) sort(items []item) {
	var next [classes]int32
	for _, it := range items {
		next[it.class]++
	}
	isMixed := slices.Max(next[:]) < int32(len(items))
	countsToStarts(next[:])
	starts := append(slices.Clone(next[:]), int32(len(items)))
	if isMixed {
		s.spare = append(s.spare[:0], items...)
		for _, it := range s.spare {
			items[next[it.class]] = it
			next[it.class]++
		}
	}
	for c := range classes {
		switch members := items[starts[c]:starts[c+1]]; {
		case len(members) < 2:
		case c.hasValue():
			s.byValue(members)
		case c == tripleTerm:
			s.settle(members)
		default:
			s.byText(members)
		}
	}
}

// byValue sorts items whose keys are their rough order.
func (s *termSorter) byValue(items []item) {
	s.byKey(items)
	for run := range ties(items) {
		s.settle(run)
	}
}

// chunk is how many bytes of a text go into a key. The last byte holds their count.
const chunk = 7

// byText is a radix sort from the left, a chunk at a time. It leaps over what
// the texts of a run have in common, as IRIs mostly do.
func (s *termSorter) byText(items []item) {
	type task struct {
		items []item
		depth int
	}
	for tasks := []task{{items, 0}}; len(tasks) > 0 && s.ctx.Err() == nil; {
		next := tasks[len(tasks)-1]
		tasks = tasks[:len(tasks)-1]
		depth := next.depth
		if differ := setChunks(next.items, depth); differ == 0 {
			depth += sharedLength(next.items, depth)
			setChunks(next.items, depth)
		}
		s.byKey(next.items)
		for run := range ties(next.items) {
			if byte(run[0].key) < chunk { // the texts are the same, and their tags differ
				s.settle(run)
			} else {
				tasks = append(tasks, task{run, depth + chunk})
			}
		}
	}
}

// setChunks sets each key to the chunk at depth, and returns the bits in which they differ.
func setChunks(items []item, depth int) (differ uint64) {
	for i := range items {
		items[i].key = chunkKey(items[i].text[depth:])
		differ |= items[i].key ^ items[0].key
	}
	return differ
}

// sharedLength returns for how many bytes after depth the texts agree.
func sharedLength(items []item, depth int) int {
	shared := items[0].text[depth:]
	for i := 1; i < len(items) && shared != ""; i++ {
		text := items[i].text[depth:]
		if n := min(len(shared), len(text)); shared[:n] == text[:n] {
			shared = shared[:n]
			continue
		}
		n := 0
		for shared[n] == text[n] {
			n++
		}
		shared = shared[:n]
	}
	return len(shared)
}

func chunkKey(text string) uint64 {
	if len(text) > chunk {
		return binary.BigEndian.Uint64([]byte(text[:chunk+1]))&^0xFF | chunk
	}
	var key [chunk + 1]byte
	key[chunk] = byte(copy(key[:chunk], text))
	return binary.BigEndian.Uint64(key[:])
}

// ties yields each run of two or more items with the same key.
func ties(items []item) iter.Seq[[]item] {
	return func(yield func([]item) bool) {
		for start, end := 0, 1; start < len(items); start, end = end, end+1 {
			for end < len(items) && items[end].key == items[start].key {
				end++
			}
			if end-start > 1 && !yield(items[start:end]) {
				return
			}
		}
	}
}

// settle sorts a run by comparing its terms.
func (s *termSorter) settle(run []item) {
	if s.ctx.Err() != nil {
		return
	}
	s.keyed = s.keyed[:0]
	for _, it := range run {
		s.keyed = append(s.keyed, keyedID{KeyOf(s.terms.Term(it.id)), it.id})
	}
	slices.SortFunc(s.keyed, func(a, b keyedID) int { return a.key.Compare(&b.key) })
	for i := range run {
		run[i].id = s.keyed[i].id
		run[i].tiesWithPrevious = s.valuesTie && i > 0 && s.keyed[i].key.ByValue(&s.keyed[i-1].key) == 0
	}
}

// byKey is a radix sort from the right, over those bytes in which the keys differ.
func (s *termSorter) byKey(items []item) {
	if len(items) < 64 {
		slices.SortFunc(items, func(a, b item) int { return cmp.Compare(a.key, b.key) })
		return
	}
	var differ uint64
	for _, it := range items {
		differ |= it.key ^ items[0].key
	}
	s.spare = slices.Grow(s.spare[:0], len(items))
	from, to := items, s.spare[:len(items)]
	for shift := 0; shift < 64 && s.ctx.Err() == nil; shift += 8 {
		if byte(differ>>shift) == 0 {
			continue
		}
		var next [256]int32
		for _, it := range from {
			next[byte(it.key>>shift)]++
		}
		countsToStarts(next[:])
		for _, it := range from {
			to[next[byte(it.key>>shift)]] = it
			next[byte(it.key>>shift)]++
		}
		from, to = to, from
	}
	copy(items, from)
}

// countsToStarts replaces each count with the sum of those before it.
func countsToStarts(counts []int32) {
	var start int32
	for i, count := range counts {
		counts[i], start = start, start+count
	}
}
