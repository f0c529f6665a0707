package solver

import (
	"context"
	"slices"

	"github.com/sparql2dl/sparql2dl/solver/internal/plan"
	"github.com/sparql2dl/sparql2dl/solver/internal/sets"
)

// readFromSets lets a plan read the growing tables that are packed anyway from
// their families, which spares their indexes. It returns the readers to update before a run.
func (r *run) readFromSets(p *plan.Plan, q *plan.Query, cache *sets.Cache) []*sets.Reader {
	if cache.IsEmpty() {
		return nil
	}
	var readers []*sets.Reader
	p.ReplaceLookups(func(lookup plan.Lookup) plan.Generator {
		isGrowing := func(g plan.Goal) bool { return g.Table == lookup.Table && g.Grows }
		if !cache.Has(lookup.Table) || !slices.ContainsFunc(q.Goals, isGrowing) {
			return nil
		}
		reader := cache.Reader(sets.View{Table: lookup.Table, Key: lookup.Key, Member: lookup.Column}, r.Threads)
		readers = append(readers, reader)
		return reader
	})
	return readers
}

func updateAll(ctx context.Context, readers []*sets.Reader) error {
	for _, reader := range readers {
		if err := reader.Update(ctx); err != nil {
			return err
		}
	}
	return nil
}
