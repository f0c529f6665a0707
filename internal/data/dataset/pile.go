package dataset

import (
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/sparql2dl/sparql2dl/internal/data/store"
)

// piles are the facts of a document in the making.
type piles struct{ triples, quads pile }

func (p *piles) add(subject, predicate, object, graph store.ID) {
	if graph == store.Null {
		rows := p.triples.rowsOf(predicate, tripleArity)
		rows.last = append(rows.last, subject, object)
	} else {
		rows := p.quads.rowsOf(predicate, quadArity)
		rows.last = append(rows.last, subject, object, graph)
	}
}

func (p *piles) addAll(quads []Quad) {
	for i := range quads {
		q := &quads[i]
		p.add(q[0], q[1], q[2], q[3])
	}
}

func (p *piles) facts(graphs []store.ID, threads int) *facts {
	var workers errgroup.Group
	workers.SetLimit(threads)
	f := &facts{p.triples.section(tripleArity, &workers), p.quads.section(quadArity, &workers), relationOf(1, graphs)}
	_ = workers.Wait() // none of them can fail
	return f
}

// A pile sorts rows by predicate as they come in.
type pile struct {
	inOrder     []*rows
	byPredicate map[store.ID]*rows
	recent      [64]*rows // in front of the map: most documents have few predicates
}

// rows grow block by block. One slice that doubled would leave as much garbage
// as it holds, just when memory is at its peak.
type rows struct {
	predicate store.ID
	full      [][]store.ID
	last      []store.ID
}

// blockRows is the number of rows in the largest block.
const blockRows = 8 << 10

// rowsOf returns a predicate's rows, with room for one more in the last block.
func (p *pile) rowsOf(predicate store.ID, arity int) *rows {
	recent := &p.recent[int(predicate)%len(p.recent)]
	if *recent == nil || (*recent).predicate != predicate {
		*recent = p.find(predicate)
	}
	r := *recent
	if len(r.last) == cap(r.last) {
		if len(r.last) > 0 {
			r.full = append(r.full, r.last)
		}
		r.last = make([]store.ID, 0, min(max(4*len(r.last), 4*arity), blockRows*arity))
	}
	return r
}

func (p *pile) find(predicate store.ID) *rows {
	r := p.byPredicate[predicate]
	if r == nil {
		if p.byPredicate == nil {
			p.byPredicate = map[store.ID]*rows{}
		}
		r = &rows{predicate: predicate}
		p.byPredicate[predicate], p.inOrder = r, append(p.inOrder, r)
	}
	return r
}

// section turns the pile into relations. It leaves the large ones to workers.
func (p *pile) section(arity int, workers *errgroup.Group) *section {
	s := newSection(arity)
	for _, r := range p.inOrder {
		large := cap(r.last) >= blockRows*arity
		facts := lazyRelation(arity, func() []store.ID {
			cells := r.last
			if len(r.full) > 0 {
				cells = slices.Concat(append(r.full, r.last)...)
			}
			*r = rows{}
			return distinct(arity, cells)
		})
		s.add(r.predicate, facts)
		if large {
			workers.Go(func() error {
				facts.table()
				return nil
			})
		}
	}
	return s
}
