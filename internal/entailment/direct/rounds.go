package direct

import (
	"context"
	"errors"
	"reflect"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/internal/entailment"
	"github.com/sparql2dl/sparql2dl/internal/entailment/owl"
	"github.com/sparql2dl/sparql2dl/internal/entailment/owl/normal"
	"github.com/sparql2dl/sparql2dl/internal/entailment/specialise"
	"github.com/sparql2dl/sparql2dl/solver"
)

// mostRounds bounds how often users' rules and the external atoms feed each other.
const mostRounds = 32

// follow adds what users' rules derive to the ontologies, which so far have the
// given number of triples. Only rules that never take a conclusion back may do
// that, or a triple could come to rest on its own consequences.
func (p *preparation) follow(ctx context.Context, triples int) error {
	monotone := slices.DeleteFunc(slices.Clone(p.Own), specialise.IsNonMonotone)
	for round := 1; ; round++ {
		quads, err := p.derive(ctx, monotone)
		if err != nil {
			return err
		}
		if quads.Len() == triples {
			break
		}
		before := p.facts
		if p.graphs, err = p.read(ctx, quads); err != nil {
			return err
		}
		if err := p.analyse(ctx); err != nil {
			return err
		}
		if triples = quads.Len(); reflect.DeepEqual(before, p.facts) {
			break
		}
		if p.report.unsettled = round == mostRounds; p.report.unsettled {
			return nil
		}
	}
	if !slices.ContainsFunc(specialise.FeedingRules(p.Own), specialise.IsNonMonotone) {
		return nil
	}
	quads, err := p.derive(ctx, p.Own)
	if err != nil || quads.Len() == triples {
		return err
	}
	return p.admitNames(ctx, quads)
}

// admitNames gives the ontologies the names that all the rules derive, and notes
// whether they would need the axioms too.
func (p *preparation) admitNames(ctx context.Context, quads *store.Table) error {
	full, err := p.read(ctx, quads)
	if err != nil {
		return err
	}
	unseen := false
	for i, g := range full {
		known, err := owl.Read(ctx, slices.Values([]owl.Triple(nil)))
		if err != nil {
			return err
		}
		if at := slices.IndexFunc(p.graphs, func(old *graph) bool { return old.name == g.name }); at >= 0 {
			known = p.graphs[at].Ontology
			grew := len(g.Axioms)+len(g.Assertions) > len(known.Axioms)+len(known.Assertions)
			unseen = unseen || grew && p.graphs[at].isReasoned
		}
		if len(g.Axioms) > len(known.Axioms) {
			form := normal.New(g.Ontology, normal.Probes{}, g.stem)
			unseen = unseen || form.Invents || len(form.Gaps) > 0 || len(p.facts["subject"]) > 0
		}
		known.Include(g.Signature)
		full[i].Ontology = known
	}
	p.graphs = full
	err = p.analyse(ctx)
	p.report.unseenRules = unseen
	return err
}

// derive returns [written] as the given rules leave it.
func (p *preparation) derive(ctx context.Context, own []datalog.Rule) (*store.Table, error) {
	own = slices.DeleteFunc(slices.Clone(own), func(r datalog.Rule) bool { return r.IsConstraint() || r.Head.Predicate == written })
	own = append(own, writing(own)...)
	for _, g := range p.graphs {
		if x, y := datalog.Var("X"), datalog.Var("Y"); g.awaitsKeys() {
			pair := []datalog.Term{x, datalog.Const(owl.Name("sameAs")), y, datalog.Const(g.name)}
			own = append(own, datalog.Rule{Head: datalog.Atom{Predicate: written, Args: pair}, Body: []datalog.Literal{
				datalog.Atom{Predicate: entailment.Entailed, Args: pair}, datalog.Comparison{Left: x, Right: y, Differ: true},
			}})
		}
	}
	plan, err := p.plan(ctx, p.showing(nil), own)
	if err != nil {
		return nil, err
	}
	program, err := plan.Program(true)
	if err != nil {
		return nil, err
	}
	shown, err := p.Data.Solve(ctx, program)
	if violation, ok := errors.AsType[*solver.ConstraintError](err); ok {
		return nil, plan.Inconsistency(ctx, violation.Rule.Origin, p.Short)
	}
	return shown[written], err
}
