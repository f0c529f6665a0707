package inquiry

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/analysis"
	"github.com/sparql2dl/sparql2dl/internal/base/blanks"
	"github.com/sparql2dl/sparql2dl/internal/base/lexical"
	"github.com/sparql2dl/sparql2dl/internal/data/cycle"
	"github.com/sparql2dl/sparql2dl/internal/data/dataset"
	"github.com/sparql2dl/sparql2dl/internal/data/native"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/internal/engine"
	"github.com/sparql2dl/sparql2dl/internal/entailment"
	"github.com/sparql2dl/sparql2dl/internal/explain/why"
	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/solver"
	"github.com/sparql2dl/sparql2dl/translate"
)

// An inquiry gets the facts with which to explain one triple, under a limit.
//
// Without a regime it derives what the triple needs. A regime's rules read any
// predicate, so under one it derives everything. If that is too much, a query for
// the triple alone gives the verdict (settle.go).
type inquiry struct {
	*engine.Job
	whole     *engine.Plan // gives the triples of every graph
	annotated *translate.Translation
	goal      why.Goal
	limit     int64
}

// factsPerTriple is how much each stated triple adds to the default limit.
const factsPerTriple = 10

// limitOf returns how many facts one run of the solver may derive.
func limitOf(p *engine.Plan) int64 {
	limit := int64(cycle.LeastFacts)
	locations, _ := dataset.Needs(p.Job.PluginsAsDocuments(p.Direct.Program))
	for _, location := range locations {
		if document, ok := p.Job.Loader.Loaded(location); ok {
			limit += factsPerTriple * document.Triples
		}
	}
	return cmp.Or(p.MaxFacts, limit)
}

func (q *inquiry) model(ctx context.Context) (why.Model, error) {
	program, err := q.narrowed(ctx)
	if err != nil {
		return why.Model{}, err
	}
	model, err := q.solved(ctx, program)
	switch {
	case slices.ContainsFunc(q.goal.Atom().Args, datalog.Term.IsWildcard): // no query could settle it
	case isFactLimit(err):
		model, err = q.settled(ctx)
	case err == nil && model.Direct:
		model, err = q.withAnswer(ctx, model)
	}
	if program != q.whole || model.Settled != "" {
		model.Whole = q.wholeDataset(program == q.whole)
	}
	return model, explainForProofs(err)
}

// hasBlankNode reports whether the goal has a label. Only the whole dataset tells which node that means.
func (q *inquiry) hasBlankNode() bool {
	return slices.ContainsFunc(q.goal, func(t ast.Term) bool { return blanks.Any(t.Value) })
}

// narrowed returns the program for the stated triples and those that the goal needs.
func (q *inquiry) narrowed(ctx context.Context) (*engine.Plan, error) {
	if q.whole.Direct.Regime != nil || q.hasBlankNode() {
		return q.whole, nil
	}
	direct := q.PluginsAsDocuments(q.whole.Direct.Program)
	var rules []datalog.Rule
	for _, pattern := range why.Needs(q.annotated.Program, q.goal) {
		if !slices.ContainsFunc(pattern.Args[:datalog.GraphColumn], func(t datalog.Term) bool { return !t.IsWildcard() }) {
			return q.whole, nil
		}
		rules = append(rules, outputOf(direct, pattern))
	}
	for _, r := range direct.Rules {
		if len(r.Body) != 1 || r.Head.Predicate != datalog.Triple {
			continue
		}
		if read, ok := r.Body[0].(datalog.External); ok && read.Name == datalog.ReadRDF {
			r.Head.Predicate = direct.Output.Atom.Predicate
			rules = append(rules, r)
		}
	}
	return q.Plan(ctx, engine.Direct{Program: withOutputRules(direct, rules...)})
}

// outputOf returns the rule that puts the matches of a pattern in a program's output.
func outputOf(program *datalog.Program, pattern datalog.Atom) datalog.Rule {
	pattern.Args = slices.Clone(pattern.Args)
	for column, arg := range pattern.Args {
		if arg.IsWildcard() {
			pattern.Args[column] = program.Output.Atom.Args[column]
		}
	}
	return datalog.Rule{Head: datalog.Atom{Predicate: program.Output.Atom.Predicate, Args: pattern.Args}, Body: []datalog.Literal{pattern}}
}

// withOutputRules returns a program with other rules for its output predicate.
func withOutputRules(program *datalog.Program, rules ...datalog.Rule) *datalog.Program {
	changed := *program
	changed.Rules = slices.DeleteFunc(slices.Clone(program.Rules), func(r datalog.Rule) bool {
		return r.Head.Predicate == program.Output.Atom.Predicate
	})
	changed.Rules = append(changed.Rules, rules...)
	return &changed
}

// solve leaves a [solver.FactLimitError] as it is, and warns of nothing undefined.
func (q *inquiry) solve(ctx context.Context, p *engine.Plan) (*native.Model, error) {
	limited := *p
	limited.MaxFacts = q.limit
	facts, err := limited.Model(ctx)
	return facts, p.ExplainInconsistency(ctx, err)
}

// solved returns the model that a program's output gives.
func (q *inquiry) solved(ctx context.Context, p *engine.Plan) (why.Model, error) {
	facts, err := q.solve(ctx, p)
	if err != nil {
		return why.Model{}, err
	}
	output := p.Program.Output.Atom.Predicate
	model := why.Model{
		Program: q.annotated.Program, Notes: q.annotated.Notes, Prefixes: lexical.FirstOfEachName(q.whole.Prefixes()),
		Terms: q.Terms, Externals: q.Externals(), Locate: q.locate, SearchLimit: max(q.limit, cycle.LeastFacts) / 2,
		True: facts.True(output), Undefined: facts.Undefined(output),
		Total: facts.Total, Varies: p.Program.Settings.Stable && !facts.Total && selectsOpenFacts(p.Program),
	}
	if p.Program.Settings.Ordered {
		model.WellFounded = func(ctx context.Context) (*store.Table, error) { return q.wellFounded(ctx, p) }
	}
	if p.Direct.Regime != nil {
		regime := p.ProofRegime()
		model.Program, model.Direct = regime.Apply(model.Program), regime.Name == entailment.OWLDirect
		model.Generalised = q.generaliser(regime, model)
	}
	model.Program = q.PluginsAsDocuments(model.Program)
	return model, nil
}

// wellFounded returns the true triples of an ordered program before any default is applied.
func (q *inquiry) wellFounded(ctx context.Context, ordered *engine.Plan) (*store.Table, error) {
	plan, program := *ordered, *ordered.Program
	plan.Program, program.Settings.Ordered = &program, false
	facts, err := q.solve(ctx, &plan)
	if err != nil {
		return nil, explainForProofs(err)
	}
	return facts.True(program.Output.Atom.Predicate), nil
}

// wholeDataset returns [why.Model.Whole].
func (q *inquiry) wholeDataset(isTooLarge bool) func(context.Context) (_, _ *store.Table, _ error) {
	var model why.Model
	return func(ctx context.Context) (_, _ *store.Table, err error) {
		if isTooLarge {
			return nil, nil, nil
		}
		if model.True == nil {
			model, err = q.solved(ctx, q.whole)
		}
		if isFactLimit(err) {
			isTooLarge, err = true, nil
		}
		return model.True, model.Undefined, engine.WithAdvice(err)
	}
}

func isFactLimit(err error) bool {
	_, ok := errors.AsType[*solver.FactLimitError](err)
	return ok
}

// explainForProofs is [engine.WithAdvice] for a limit that the user may not have set.
func explainForProofs(err error) error {
	if limit, ok := errors.AsType[*solver.FactLimitError](err); ok {
		origin := limit.Rule.Origin
		return origin.Errorf("the rules derived more than %d facts before the triple could be explained", limit.Limit).
			WithHint("raise --max-facts if memory allows, or leave out the rules and data that the triple does not need")
	}
	return engine.WithAdvice(err)
}

// selectsOpenFacts reports whether an aggregate or a slice reads what may be undefined.
func selectsOpenFacts(program *datalog.Program) bool {
	dependencies := analysis.Dependencies(program.Rules)
	return slices.ContainsFunc(program.Rules, func(r datalog.Rule) bool {
		return slices.ContainsFunc(r.Body, func(l datalog.Literal) bool {
			_, isExternal := l.(datalog.External)
			return isExternal && slices.ContainsFunc(slices.Collect(datalog.Reads(l)), func(a datalog.Atom) bool {
				return dependencies.MayBeUndefined(a.Predicate)
			})
		})
	})
}
