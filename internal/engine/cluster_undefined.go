package engine

import (
	"context"

	"github.com/sparql2dl/sparql2dl/internal/cluster/clickhouse"
	"github.com/sparql2dl/sparql2dl/internal/data/spill"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// reportUndefined is [Engine.reportUndefined] for more facts than fit in memory.
func (r *clusterRun) reportUndefined(ctx context.Context, model *clickhouse.Model) error {
	program := r.Prepared
	if model.Total() || program.Output.Undefined {
		return nil
	}
	var triples, facts []spelling
	short := abbreviatorOf(program)
	for _, part := range openParts(program) {
		query := clickhouse.Query{Atom: part.Atom, Columns: firstColumns(len(part.Atom.Args))}
		triples = append(triples, spelling{query, func(row []rdf.Term) string {
			return spellQuad(short, quadOf(part, func(column int) rdf.Term { return row[column] }))
		}})
	}
	for _, shown := range shownPredicates(program) {
		facts = append(facts, spelling{allFacts(shown), func(row []rdf.Term) string { return spellFact(program, shown.Predicate, row) }})
	}
	for i, spellings := range [][]spelling{triples, facts} {
		count, first, err := listUndefined(ctx, model, spellings)
		if err != nil || count > 0 {
			if err == nil {
				r.engine.warnOfUndefined(i == 0, count, first)
			}
			return err
		}
	}
	return nil
}

// A spelling says which facts to show, and how.
type spelling struct {
	query clickhouse.Query
	spell func(row []rdf.Term) string
}

// listUndefined counts the different spellings of undefined facts, and returns the first few.
func listUndefined(ctx context.Context, model *clickhouse.Model, spellings []spelling) (count int, first []string, err error) {
	texts := func(ctx context.Context, yield func([]rdf.Term) error) error {
		for _, s := range spellings {
			s.query.Undefined = true
			if err := model.Facts(s.query)(ctx, func(row []rdf.Term) error { return yield([]rdf.Term{rdf.String(s.spell(row))}) }); err != nil {
				return err
			}
		}
		return nil
	}
	err = spill.Order{Width: 1}.Sorted(texts).Compact(1)(ctx, func(row []rdf.Term) error {
		if count++; count <= undefinedShown {
			first = append(first, row[0].Value())
		}
		return nil
	})
	return count, first, err
}
