package engine

import (
	"context"
	"fmt"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/rewrite"
	"github.com/sparql2dl/sparql2dl/internal/data/dataset"
	"github.com/sparql2dl/sparql2dl/internal/data/native"
)

// Inline returns the program of a plan, split, with facts in place of its files.
func (p *Plan) Inline(ctx context.Context, optimized bool) (*datalog.Program, error) {
	j := p.Job
	program := *p.Program
	if !optimized && p.Fitted == nil {
		program = *rewrite.Split(j.PluginsAsDocuments(p.Direct.Program))
	}
	locations, want := dataset.Needs(&program)
	if err := j.Load(ctx, locations, want); err != nil {
		return nil, err
	}
	var facts []datalog.Rule
	program.Rules = slices.Clone(program.Rules)
	for i, r := range program.Rules {
		program.Rules[i].Body = slices.Clone(r.Body)
		for k, l := range r.Body {
			call, isExternal := l.(datalog.External)
			reader, readsFiles := j.Loader.External(call.Name)
			if !isExternal || !readsFiles {
				continue
			}
			data := datalog.Atom{Predicate: fmt.Sprintf("data_%d_%d", i+1, k+1)}
			table, outputs, err := reader.(native.Source).Table(ctx, call, j.Terms)
			if err != nil {
				return nil, err
			}
			for row := range table.Len() {
				fact := data
				for _, id := range table.Row(row) {
					fact.Args = append(fact.Args, datalog.Const(j.Terms.Term(id)))
				}
				facts = append(facts, datalog.Rule{Head: fact})
			}
			for _, output := range outputs {
				data.Args = append(data.Args, call.Outputs[output])
			}
			if program.Rules[i].Body[k] = data; call.Negated {
				program.Rules[i].Body[k] = datalog.Negation{Atom: data}
			}
		}
	}
	if len(facts) > 0 {
		facts[0].Comment = "the data"
	}
	program.Rules = append(program.Rules, facts...)
	return &program, nil
}
