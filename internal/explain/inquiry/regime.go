package inquiry

import (
	"context"
	"errors"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/data/native"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/internal/engine/bundled"
	"github.com/sparql2dl/sparql2dl/internal/entailment"
	"github.com/sparql2dl/sparql2dl/internal/explain/why"
)

// generaliser returns [why.Model.Generalised]. A program under a regime gives
// only RDF triples, so this runs the regime's generic rules on those once more.
func (q *inquiry) generaliser(regime *entailment.Regime, model why.Model) func(context.Context) (_, _ *store.Table, _ error) {
	return func(ctx context.Context) (*store.Table, *store.Table, error) {
		certain, err := q.closure(ctx, regime, model.Program, model.True)
		if err != nil || model.Undefined.Len() == 0 {
			return certain, model.Undefined, err
		}
		possible, err := q.closure(ctx, regime, model.Program, model.True, model.Undefined)
		if err != nil {
			return nil, nil, err
		}
		isCertain := map[[4]store.ID]bool{}
		for row := range certain.Len() {
			isCertain[[4]store.ID(certain.Row(row))] = true
		}
		var open []store.ID
		for row := range possible.Len() {
			if !isCertain[[4]store.ID(possible.Row(row))] {
				open = append(open, possible.Row(row)...)
			}
		}
		return certain, store.NewTable(datalog.GraphColumn+1, open), nil
	}
}

// closure returns the given facts of triple/4 with all that a regime adds.
func (q *inquiry) closure(ctx context.Context, regime *entailment.Regime, applied *datalog.Program, given ...*store.Table) (*store.Table, error) {
	const givenAtom = "#given"
	quad := []datalog.Term{datalog.Var("S"), datalog.Var("P"), datalog.Var("O"), datalog.Var("G")}
	rules := slices.DeleteFunc(slices.Clone(regime.Rules), func(r datalog.Rule) bool {
		return r.IsConstraint() || r.Head.Predicate == entailment.Entailed
	})
	for _, r := range applied.Rules {
		if r.Head.Predicate == entailment.Graph || r.Head.Predicate == entailment.Literal {
			rules = append(rules, r)
		}
	}
	for i := range given {
		read := datalog.External{Name: givenAtom, Inputs: slices.Repeat([]datalog.Input{datalog.Null()}, i), Outputs: quad}
		rules = append(rules, datalog.Rule{Head: datalog.Atom{Predicate: datalog.Triple, Args: quad}, Body: []datalog.Literal{read}})
	}
	others := q.Externals()
	model, err := bundled.Solve(ctx, &datalog.Program{Rules: rules}, native.Config{
		Terms: q.Terms, Threads: q.Config().Threads, MaxFacts: q.limit, Keep: []string{datalog.Triple},
		Externals: func(name string) (native.External, bool) {
			if name == givenAtom {
				return givenTables(given), true
			}
			return others(name)
		},
	})
	if err != nil {
		return nil, explainForProofs(err)
	}
	return model.True(datalog.Triple), nil
}

// givenTables is a source of quads. An atom with n inputs reads table n.
type givenTables []*store.Table

func (g givenTables) Table(_ context.Context, call datalog.External, _ *store.Dictionary) (*store.Table, []int, error) {
	return g[len(call.Inputs)], []int{0, 1, 2, 3}, nil
}

func (givenTables) Prepare(datalog.External, *store.Dictionary) (native.Evaluator, error) {
	return nil, errors.ErrUnsupported
}
