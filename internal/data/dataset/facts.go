package dataset

import (
	"slices"
	"sync"

	"github.com/sparql2dl/sparql2dl/internal/data/store"
)

// facts are the contents of one document, or of several merged.
type facts struct {
	triples *section // the default graph
	quads   *section // all named graphs together, so that many small ones cost no more than one
	graphs  *relation
}

// The columns of a predicate's relation are subject, object and, for quads, graph.
const (
	tripleArity  = 2
	quadArity    = 3
	objectColumn = 1
)

// A section has a relation for each predicate.
type section struct {
	predicates  []store.ID // in order of first use
	byPredicate map[store.ID]*relation
	whole       *relation // all of them, with the predicate as the second column
	none        *relation
}

func newSection(arity int) *section {
	s := &section{byPredicate: map[store.ID]*relation{}, none: relationOf(arity, nil)}
	s.whole = lazyRelation(arity+1, func() []store.ID {
		count := 0
		for _, r := range s.byPredicate {
			count += len(r.cells()) / arity
		}
		cells := make([]store.ID, 0, count*(arity+1))
		for _, predicate := range s.predicates {
			for row := range slices.Chunk(s.byPredicate[predicate].cells(), arity) {
				cells = append(cells, row[0], predicate, row[1])
				if arity == quadArity {
					cells = append(cells, row[2])
				}
			}
		}
		return cells
	})
	return s
}

func (s *section) add(predicate store.ID, r *relation) {
	s.predicates = append(s.predicates, predicate)
	s.byPredicate[predicate] = r
}

func (s *section) of(predicate store.ID) *relation {
	if r := s.byPredicate[predicate]; r != nil {
		return r
	}
	return s.none
}

// mergeFacts returns the union of documents. Rows are copied only for a
// predicate that several of them have, and only once it is asked for.
func mergeFacts(documents []*Document) *facts {
	var triples, quads []*section
	var graphs []*relation
	for len(documents) > 0 {
		small := 0
		for small < len(documents) && documents[small].isSmall {
			small++
		}
		var part *facts
		if small > 1 {
			part = factsOfSmall(documents[:small])
		} else {
			part = documents[0].facts()
		}
		triples, quads, graphs = append(triples, part.triples), append(quads, part.quads), append(graphs, part.graphs)
		documents = documents[max(small, 1):]
	}
	return &facts{mergeSections(tripleArity, triples), mergeSections(quadArity, quads), mergeRelations(1, graphs)}
}

// factsOfSmall returns the union of small documents, as if they were one file.
func factsOfSmall(documents []*Document) *facts {
	var all piles
	var graphs []store.ID
	for _, d := range documents {
		all.addAll(d.few)
		graphs = append(graphs, d.graphs...)
	}
	return all.facts(distinct(1, graphs), documents[0].loader.options.Threads)
}

func mergeSections(arity int, sections []*section) *section {
	var predicates []store.ID
	parts := map[store.ID][]*relation{}
	for _, s := range sections {
		for _, predicate := range s.predicates {
			if parts[predicate] == nil {
				predicates = append(predicates, predicate)
			}
			parts[predicate] = append(parts[predicate], s.byPredicate[predicate])
		}
	}
	merged := newSection(arity)
	for _, predicate := range predicates {
		merged.add(predicate, mergeRelations(arity, parts[predicate]))
	}
	return merged
}

func mergeRelations(arity int, parts []*relation) *relation {
	if len(parts) == 1 {
		return parts[0]
	}
	return lazyRelation(arity, func() []store.ID {
		var blocks [][]store.ID
		for _, part := range parts {
			blocks = append(blocks, part.cells())
		}
		return distinct(arity, slices.Concat(blocks...))
	})
}

// A relation is a set of rows, computed on first use. It keeps its table, and so
// the table's indexes, for all later queries.
type relation struct {
	arity int

	once    sync.Once
	compute func() []store.ID
	rows    []store.ID
	shared  *store.Table

	mu         sync.Mutex
	partitions map[int]*partition // by column
}

func lazyRelation(arity int, compute func() []store.ID) *relation {
	return &relation{arity: arity, compute: compute}
}

func relationOf(arity int, cells []store.ID) *relation { return &relation{arity: arity, rows: cells} }

func (r *relation) table() *store.Table {
	r.once.Do(func() {
		if r.compute != nil {
			r.rows, r.compute = r.compute(), nil
		}
		r.shared = store.NewTable(r.arity, r.rows)
	})
	return r.shared
}

func (r *relation) cells() []store.ID {
	r.table()
	return r.rows
}

// where returns the rows that have value in a column, without that column. The
// first call for a column groups all rows by it, so later ones cost nothing.
func (r *relation) where(column int, value store.ID) *relation {
	r.mu.Lock()
	defer r.mu.Unlock()
	p := r.partitions[column]
	if p == nil {
		if r.partitions == nil {
			r.partitions = map[int]*partition{}
		}
		p = newPartition(r.arity, r.cells(), column)
		r.partitions[column] = p
	}
	return p.of(value)
}

// A partition has the rows of a relation grouped by one column, which it leaves out.
type partition struct {
	arity  int
	cells  []store.ID
	groups map[store.ID]*group
}

type group struct {
	start, end int
	relation   *relation
}

// newPartition is a counting sort.
func newPartition(arity int, cells []store.ID, column int) *partition {
	p := &partition{arity: arity - 1, cells: make([]store.ID, len(cells)/arity*(arity-1)), groups: map[store.ID]*group{}}
	var inOrder []*group
	for row := range slices.Chunk(cells, arity) {
		g := p.groups[row[column]]
		if g == nil {
			g = &group{}
			p.groups[row[column]], inOrder = g, append(inOrder, g)
		}
		g.end += p.arity
	}
	start := 0
	for _, g := range inOrder {
		g.start, g.end, start = start, start, start+g.end
	}
	for row := range slices.Chunk(cells, arity) {
		g := p.groups[row[column]]
		for i, id := range row {
			if i != column {
				p.cells[g.end] = id
				g.end++
			}
		}
	}
	return p
}

func (p *partition) of(value store.ID) *relation {
	g := p.groups[value]
	if g == nil {
		return relationOf(p.arity, nil)
	}
	if g.relation == nil {
		g.relation = relationOf(p.arity, p.cells[g.start:g.end:g.end])
	}
	return g.relation
}
