package search

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/data/order"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
)

// lookup returns the numbers of the rows that match a pattern.
func (s *Searcher) lookup(table *store.Table, pattern []store.ID) []uint32 {
	columns, key := make([]int, 0, len(pattern)), make([]store.ID, 0, len(pattern))
	for column, id := range pattern {
		if id != Free {
			columns, key = append(columns, column), append(key, id)
		}
	}
	if len(columns) == 0 || table.Len() == 0 {
		all := make([]uint32, table.Len())
		for i := range all {
			all[i] = uint32(i)
		}
		return all
	}
	if rows, ok := s.lookupByEnd(table, pattern); ok {
		return rows
	}
	return s.lookupBy(table, columns, key)
}

// lookupByEnd sifts the rows of a pattern's subject or object, if the table is
// large and they are few. The search asks with every choice of bound columns, and
// an index for each would take several times the memory of the table.
func (s *Searcher) lookupByEnd(table *store.Table, pattern []store.ID) (matches []uint32, ok bool) {
	const largeTable, fewRows = 1 << 12, 1 << 10
	if table.Len() < largeTable || len(pattern) <= datalog.ObjectColumn {
		return nil, false
	}
	for _, end := range []int{datalog.SubjectColumn, datalog.ObjectColumn} {
		if pattern[end] == Free {
			continue
		}
		rows := s.lookupBy(table, []int{end}, pattern[end:end+1])
		if len(rows) > fewRows {
			continue
		}
		for _, row := range rows {
			if slices.EqualFunc(pattern, table.Row(int(row)), func(want, have store.ID) bool { return want == Free || want == have }) {
				matches = append(matches, row)
			}
		}
		return matches, true
	}
	return nil, false
}

func (s *Searcher) lookupBy(table *store.Table, columns []int, key []store.ID) []uint32 {
	index := table.Index(columns)
	if s.fail(index.Update(s.ctx)); s.err != nil {
		return nil
	}
	return index.Lookup(key)
}

func (s *Searcher) model(reading Reading) []*store.Table {
	switch reading {
	case Certain:
		return []*store.Table{s.config.True}
	case earlier:
		return []*store.Table{s.config.Defaults.Before}
	}
	return []*store.Table{s.config.True, s.config.Undefined}
}

func (s *Searcher) count(pattern []store.ID, reading Reading) (n int) {
	isOpen := !slices.ContainsFunc(pattern, func(id store.ID) bool { return id != Free })
	for _, table := range s.model(reading) {
		if isOpen {
			n += table.Len()
		} else {
			n += len(s.lookup(table, pattern))
		}
	}
	return n
}

func (s *Searcher) fileFacts(table *store.Table, pattern []store.ID) []*Fact {
	return appendFacts(nil, table, s.lookup(table, pattern))
}

// knownFacts returns the matches of a pattern in the model or, for a helper
// predicate, in [Config.Solved]. It sorts them, because the order of the solver's
// rows depends on its threads.
func (s *Searcher) knownFacts(p *predicate, pattern []store.ID, reading Reading) (facts []*Fact) {
	tables := []*store.Table{p.solved}
	if p.isTriple {
		tables = s.model(reading)
	}
	for _, table := range tables {
		rows := s.lookup(table, pattern)
		if len(rows) > 1 {
			order, err := order.Sort(s.ctx, s.config.Terms, table.Rows().Only(rows), nil, -1)
			s.fail(err)
			sorted := make([]uint32, len(order))
			for i, at := range order {
				sorted[i] = rows[at]
			}
			rows = sorted
		}
		facts = appendFacts(facts, table, rows)
	}
	return facts
}

func appendFacts(facts []*Fact, table *store.Table, rows []uint32) []*Fact {
	block := make([]Fact, len(rows))
	for i, row := range rows {
		block[i] = Fact{Args: table.Row(int(row)), size: 1}
		facts = append(facts, &block[i])
	}
	return facts
}
