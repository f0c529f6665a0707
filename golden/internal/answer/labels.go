package answer

import (
	"cmp"
	"context"
	"fmt"
	"hash/fnv"
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/golden/internal/canon"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// label returns a label for each blank node. It is a hash of what surrounds the
// node, so that a change elsewhere leaves it alone. Nodes with equal hashes are
// told apart by a count, in canonical order; so a collision does no harm.
func label(ctx context.Context, lines []line, count int) ([]rdf.Term, error) {
	lines = slices.DeleteFunc(slices.Clone(lines), func(l line) bool { return len(l.blanks) == 0 })
	hashes, order := surroundings(lines, count), make([]int32, count)
	for node := range order {
		order[node] = int32(node)
	}
	if len(repeated(hashes)) > 0 {
		var err error
		if order, err = canon.Order(ctx, count, edges(lines)); err != nil {
			return nil, err
		}
	}
	labels, uses := make([]rdf.Term, count), make(map[uint32]int, count)
	for _, node := range order {
		hash := hashes[node]
		text := fmt.Appendf(nil, "b%08x", hash)
		if uses[hash]++; uses[hash] > 1 {
			text = fmt.Appendf(text, "-%d", uses[hash])
		}
		labels[node] = rdf.Blank(string(text))
	}
	return labels, nil
}

// reach is how many steps from a blank node its label may depend on.
const reach = 3

// surroundings hashes the rows of each node and, only while another node has the
// same hash, the rows one step further.
func surroundings(lines []line, count int) []uint32 {
	shapes := make([]uint64, len(lines))
	for i, l := range lines {
		hash := fnv.New64a()
		hash.Write([]byte(l.shape))
		shapes[i] = hash.Sum64()
	}
	hashes := make([]uint32, count)
	for step := range reach {
		shared, sums := repeated(hashes), make([]uint64, count)
		for i, l := range lines {
			hash := shapes[i]
			for _, node := range l.blanks {
				hash = mix(hash + uint64(hashes[node]))
			}
			for place, node := range l.blanks {
				sums[node] += mix(hash + uint64(place))
			}
		}
		for node, hash := range hashes {
			if step == 0 || shared[hash] {
				hashes[node] = uint32(mix(sums[node]))
			}
		}
	}
	return hashes
}

// mix spreads each bit of x over the result.
func mix(x uint64) uint64 {
	const odd = 0x9E3779B97F4A7C15 // 2^64 over the golden ratio
	x = (x ^ x>>32) * odd
	x = (x ^ x>>29) * odd
	return x ^ x>>32
}

func repeated(hashes []uint32) map[uint32]bool {
	sorted, shared := slices.Clone(hashes), map[uint32]bool{}
	slices.Sort(sorted)
	for i := 1; i < len(sorted); i++ {
		if sorted[i] == sorted[i-1] {
			shared[sorted[i]] = true
		}
	}
	return shared
}

// edges makes an edge of each different line. Two have the same label if their
// lines agree in shape, in rank, and in how often they occur.
func edges(lines []line) []canon.Edge {
	byKind := func(x, y line) int { return cmp.Or(strings.Compare(x.shape, y.shape), cmp.Compare(x.rank, y.rank)) }
	slices.SortFunc(lines, func(x, y line) int { return cmp.Or(byKind(x, y), slices.Compare(x.blanks, y.blanks)) })
	type bundle struct {
		kind, copies int
		blanks       []int32
	}
	var bundles []bundle
	kind := 0
	for i, l := range lines {
		if i == 0 || byKind(lines[i-1], l) != 0 {
			kind++
		} else if slices.Equal(lines[i-1].blanks, l.blanks) {
			bundles[len(bundles)-1].copies++
			continue
		}
		bundles = append(bundles, bundle{kind, 1, l.blanks})
	}

	byLabel := func(x, y bundle) int { return cmp.Or(cmp.Compare(x.kind, y.kind), cmp.Compare(x.copies, y.copies)) }
	slices.SortFunc(bundles, byLabel)
	all, number := make([]canon.Edge, len(bundles)), int32(0)
	for i, b := range bundles {
		if i > 0 && byLabel(bundles[i-1], b) != 0 {
			number++
		}
		all[i] = canon.Edge{Label: number, Nodes: b.blanks}
	}
	return all
}
