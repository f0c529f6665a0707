// Package inquiry runs the engine for package why: it derives the facts that
// explain one triple, and finds the lines that state them.
package inquiry

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"github.com/sparql2dl/sparql2dl/internal/base/lexical"
	"github.com/sparql2dl/sparql2dl/internal/engine"
	"github.com/sparql2dl/sparql2dl/internal/explain/why"
	"github.com/sparql2dl/sparql2dl/source"
	"github.com/sparql2dl/sparql2dl/translate"
)

// Why explains why a triple, given in Turtle's syntax, is in a job's dataset or is
// not. The base is that of its relative IRIs, unless the user has set one.
func Why(ctx context.Context, j *engine.Job, triple, base string) (*why.Explanation, error) {
	config := j.Config()
	config.Warn = onceEach(config.Warn)
	j = j.With(config)
	j.Pin() // the search must see the values of RAND and NOW that the solver saw
	whole, annotated, err := compile(ctx, j)
	if err != nil {
		return nil, err
	}
	goal, err := why.ParseGoal(triple, cmp.Or(config.Settings.DataBase, base), lexical.FirstOfEachName(whole.Prefixes()))
	if err != nil {
		return nil, err
	}
	q := &inquiry{Job: j, whole: whole, annotated: annotated, goal: goal, limit: limitOf(whole)}
	model, err := q.model(ctx)
	if err != nil {
		return nil, err
	}
	if config.Sealed {
		model.Locate = q.locateUnopened
	}
	explanation, err := model.Explain(ctx, goal)
	if err != nil || explanation.Verdict != why.Missing {
		return explanation, err
	}
	if regime := q.regimeThatGives(ctx); regime != "" {
		explanation.Remarks = slices.Insert(explanation.Remarks, 0, "It follows with --entailment "+regime+".")
	}
	return explanation, ctx.Err()
}

// compile returns the plan for the triples of every graph, those that FROM makes
// included, and the same rules with notes.
func compile(ctx context.Context, j *engine.Job) (whole *engine.Plan, annotated *translate.Translation, err error) {
	var last translate.Options
	whole, err = j.Compile(ctx, func(opts translate.Options) (*translate.Translation, error) {
		last = opts
		return translate.EveryGraph(opts)
	})
	if err != nil {
		return nil, nil, err
	}
	last.Annotate = true
	annotated, err = translate.EveryGraph(last)
	return whole, annotated, err
}

// onceEach passes on each warning once, since a dataset may be compiled twice.
func onceEach(warn func(*source.Diagnostic)) func(*source.Diagnostic) {
	var given sync.Map
	return func(d *source.Diagnostic) {
		if _, isRepeat := given.LoadOrStore(*d, true); !isRepeat && warn != nil {
			warn(d)
		}
	}
}
