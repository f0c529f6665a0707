package canon

import (
	"context"
	"slices"

	"github.com/sparql2dl/sparql2dl/internal/base/digraph"
)

// A search singles out each node of one cell. The winner has the least trace
// and, among equal traces, the least code. Two things keep that from taking
// time in the square of the graph, or worse. In an irregular graph a loser shows
// early in its trace. In a symmetric one, two orders with equal codes reveal an
// automorphism, and only one node of each orbit needs a turn.
type search struct {
	*sorter
	p      *partition
	cell   int32
	turn   map[int32]int32          // of each node of the cell
	orbits digraph.Partition[int32] // of turns

	trace, best []int32
	code        string             // of best
	seen        map[string][]int32 // the orders with that trace, by their codes
}

func (s *sorter) search(ctx context.Context, p *partition) ([]int32, error) {
	cell := int32(0) // the smallest
	for c := cell; int(c) < len(p.colours); c = p.end[c] {
		if p.size(c) < p.size(cell) {
			cell = c
		}
	}
	nodes := slices.Clone(p.members(cell))
	s.random.Shuffle(len(nodes), func(i, j int) { nodes[i], nodes[j] = nodes[j], nodes[i] })
	run := &search{sorter: s, p: p, cell: cell, turn: make(map[int32]int32, len(nodes)), orbits: digraph.NewPartition[int32](len(nodes))}
	for turn, node := range nodes {
		run.turn[node] = int32(turn)
	}
	splits := len(p.splits)
	for turn, node := range nodes {
		if run.orbits.Least(int32(turn)) < int32(turn) {
			continue
		}
		if err := run.try(ctx, node); err != nil {
			return nil, err
		}
		p.undo(splits)
	}
	return run.best, nil
}

func (s *search) try(ctx context.Context, node int32) error {
	comparison := s.p.singleOut(node, s.trace)
	if comparison > 0 {
		return ctx.Err()
	}
	if comparison < 0 {
		s.trace, s.best, s.seen = slices.Clone(s.p.trace), nil, map[string][]int32{}
	}
	// A guess costs far less than the canonical order, and in a symmetric graph
	// it nearly always shows an automorphism just as well.
	splits := len(s.p.splits)
	order := s.guess()
	isCanonical := len(s.p.splits) == splits // there was nothing to guess
	s.p.undo(splits)
	code, isNew := s.record(order)
	if !isNew {
		return ctx.Err()
	}
	if !isCanonical {
		var err error
		if order, err = s.complete(ctx, s.p); err != nil {
			return err
		}
		code, _ = s.record(order)
	}
	if s.best == nil || code < s.code {
		s.best, s.code = order, code
	}
	return ctx.Err()
}

// guess singles out nodes at random until each has a cell of its own.
func (s *search) guess() []int32 {
	for cell := range int32(len(s.p.colours)) {
		for s.p.size(cell) > 1 {
			s.p.singleOut(s.p.vertices[cell+s.random.Int32N(s.p.size(cell))], nil)
		}
	}
	return s.p.nodes()
}

// record notes an order, or else the automorphism between it and an earlier one.
func (s *search) record(order []int32) (code string, isNew bool) {
	code = s.p.encode(order)
	earlier, found := s.seen[code]
	if !found {
		s.seen[code] = order
		return code, true
	}
	for at := s.cell; at < s.cell+int32(len(s.orbits)); at++ {
		s.orbits.Join(s.turn[order[at]], s.turn[earlier[at]])
	}
	return code, false
}
