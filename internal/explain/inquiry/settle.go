package inquiry

import (
	"context"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/rewrite"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/internal/engine"
	"github.com/sparql2dl/sparql2dl/internal/explain/why"
	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
	"github.com/sparql2dl/sparql2dl/translate"
)

// ask runs the query for the goal alone, which the rewrites fit to its constants.
// The model has at most the goal.
func (q *inquiry) ask(ctx context.Context) (*engine.Plan, why.Model, error) {
	program, err := q.Compile(ctx, func(opts translate.Options) (*translate.Translation, error) {
		translation, err := translate.EveryGraph(opts)
		if err == nil {
			translation.Program = withOutputRules(translation.Program, q.question(translation.Program))
		}
		return translation, err
	})
	if err != nil {
		return nil, why.Model{}, err
	}
	model, err := q.solved(ctx, program)
	return program, model, err
}

// question returns the rule of that query.
func (q *inquiry) question(program *datalog.Program) datalog.Rule {
	pattern := q.goal.Atom()
	object := pattern.Args[datalog.ObjectColumn]
	isLiteral := object.Value.Kind() == rdf.KindLiteral
	if isLiteral { // in the pattern, a regime would match it by value
		pattern.Args[datalog.ObjectColumn] = datalog.Wildcard()
	}
	r := outputOf(program, pattern)
	if isLiteral {
		r.Body = append(r.Body, datalog.Comparison{Left: r.Head.Args[datalog.ObjectColumn], Right: object})
	}
	for column, t := range q.goal {
		if first := slices.IndexFunc(q.goal, func(other ast.Term) bool { return other.Variable == t.Variable }); t.IsVariable() && first < column {
			r.Body = append(r.Body, datalog.Comparison{Left: r.Head.Args[first], Right: r.Head.Args[column]})
		}
	}
	r.Origin = q.goal[0].Span
	return r
}

// withAnswer adds the goal to a model under owl-direct, if a query finds it. The
// dataset has only some sorts of axioms, and the reasoner proves only what is asked.
func (q *inquiry) withAnswer(ctx context.Context, model why.Model) (why.Model, error) {
	var goal []store.ID
	for _, t := range q.goal.Atom().Args {
		goal = append(goal, q.Terms.Intern(t.Value))
	}
	var cells []store.ID
	for row := range model.True.Len() {
		if slices.Equal(model.True.Row(row), goal) {
			return model, nil
		}
		cells = append(cells, model.True.Row(row)...)
	}
	program, answer, err := q.ask(ctx)
	if err != nil || answer.True.Len() == 0 {
		return model, err
	}
	model.Program, model.True = answer.Program, store.NewTable(len(goal), append(cells, goal...))
	model.Generalised = q.generaliser(program.ProofRegime(), model)
	return model, nil
}

// settled returns a model with the goal's verdict and, if the goal is true,
// perhaps enough for a proof.
func (q *inquiry) settled(ctx context.Context) (why.Model, error) {
	program, model, err := q.ask(ctx)
	switch {
	case err != nil:
		return model, err
	case model.True.Len() > 0:
		model.Settled = why.True
		return q.withPart(ctx, program, model)
	case model.Undefined.Len() > 0 && !program.Program.Settings.Stable:
		model.Settled = why.Undefined
	default:
		model.Settled = why.Missing
	}
	return model, nil
}

// withPart gives a model the triples that follow when only the rules that the
// query uses run, and transitive rules only from the goal's subject. If one of
// them negates or aggregates, those triples might not be true, so it gives none.
func (q *inquiry) withPart(ctx context.Context, asked *engine.Plan, model why.Model) (why.Model, error) {
	model.True = store.NewTable(datalog.GraphColumn+1, nil)
	if model.Direct {
		return model, nil
	}
	isIdle, err := idleRules(asked)
	if err != nil {
		return model, err
	}
	part := *q.PluginsAsDocuments(q.whole.Direct.Program)
	part.Rules = slices.DeleteFunc(slices.Clone(part.Rules), isIdle)
	for i, r := range part.Rules {
		if isTransitive(r) {
			part.Rules[i] = datalog.Substitution{r.Head.Args[datalog.SubjectColumn].Variable: q.goal.Atom().Args[datalog.SubjectColumn]}.Rule(r)
		}
	}
	part.Rules = slices.DeleteFunc(part.Rules, datalog.Rule.IsConstraint)
	everything := datalog.Atom{Predicate: datalog.Triple, Args: part.Output.Atom.Args} // what RDF forbids too
	split := rewrite.Split(withOutputRules(&part, outputOf(&part, everything)))
	if slices.ContainsFunc(split.Rules, readsAbsence) {
		return model, nil
	}
	facts, err := q.solve(ctx, &engine.Plan{Job: q.Job, Program: split})
	if isFactLimit(err) {
		return model, nil
	} else if err != nil {
		return model, err
	}
	searched := *model.Program
	searched.Rules = slices.DeleteFunc(slices.Clone(searched.Rules), isIdle)
	model.Program, model.True = &searched, facts.True(split.Output.Atom.Predicate)
	return model, nil
}

// idleRules returns a test for the user's rules on which a program's output does not depend.
func idleRules(p *engine.Plan) (func(datalog.Rule) bool, error) {
	split, own := p.Job.PluginsAsDocuments(p.Direct.Program), p.Direct.Program.Rules
	if p.Direct.Regime == nil {
		split = rewrite.Split(split)
	} else {
		var err error
		if split, err = p.Fitted.Program(false); err != nil {
			return nil, err
		}
		own = p.Direct.Own
	}
	idle := map[source.Position]bool{}
	for _, r := range own {
		if r.Origin.File != nil {
			idle[r.Origin.Position()] = true
		}
	}
	for _, r := range split.Rules {
		delete(idle, r.Origin.Position())
	}
	return func(r datalog.Rule) bool { return r.Head.Predicate == datalog.Triple && idle[r.Origin.Position()] }, nil
}

// isTransitive reports whether a rule joins two triples of a property into a third.
func isTransitive(r datalog.Rule) bool {
	head := r.Head.Args
	if r.Head.Predicate != datalog.Triple || !head[datalog.SubjectColumn].IsVariable() {
		return false
	}
	var via, from []datalog.Term
	for _, l := range r.Body {
		a, ok := l.(datalog.Atom)
		if !ok || len(a.Args) != len(head) || a.Args[datalog.PredicateColumn] != head[datalog.PredicateColumn] {
			continue
		}
		if a.Args[datalog.SubjectColumn] == head[datalog.SubjectColumn] {
			via = append(via, a.Args[datalog.ObjectColumn])
		} else if a.Args[datalog.ObjectColumn] == head[datalog.ObjectColumn] {
			from = append(from, a.Args[datalog.SubjectColumn])
		}
	}
	return slices.ContainsFunc(via, func(t datalog.Term) bool { return slices.Contains(from, t) })
}

// readsAbsence reports whether a rule could derive more from fewer facts.
func readsAbsence(r datalog.Rule) bool {
	return slices.ContainsFunc(r.Body, func(l datalog.Literal) bool {
		_, isAtom := l.(datalog.Atom)
		return !isAtom && len(slices.Collect(datalog.Reads(l))) > 0
	})
}
