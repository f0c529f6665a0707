package engine

import (
	"cmp"
	"context"
	"sync"

	"github.com/sparql2dl/sparql2dl/internal/explain/why"
	"github.com/sparql2dl/sparql2dl/source"
	"github.com/sparql2dl/sparql2dl/translate"
)

// Why explains why a triple, given in Turtle's syntax, is in the dataset or is not.
func (e *Engine) Why(ctx context.Context, triple string) (*why.Explanation, error) {
	return e.explainTriple(ctx, triple, e.folderIRI(), true)
}

// WhyRequest is [Engine.Why] for the request that e was made for. It opens no
// file and shows no folder.
func (e *Engine) WhyRequest(ctx context.Context, r Request, triple string) (*why.Explanation, error) {
	return e.explainTriple(ctx, triple, r.Base, false)
}

func (e *Engine) explainTriple(ctx context.Context, triple, base string, mayOpenFiles bool) (*why.Explanation, error) {
	program, annotated, err := e.compileForProofs(ctx)
	if err != nil {
		return nil, err
	}
	goal, err := why.ParseGoal(triple, cmp.Or(e.config.Settings.DataBase, base), firstOfEachName(program.prefixes()))
	if err != nil {
		return nil, err
	}
	model, err := program.modelForProofs(ctx, annotated, goal)
	if err != nil {
		return nil, err
	}
	if !mayOpenFiles {
		model.Locate = e.locateUnopened
	}
	return model.Explain(ctx, goal)
}

// compileForProofs returns the program for the triples of every graph, those
// that FROM makes included, and the same rules with notes.
func (e *Engine) compileForProofs(ctx context.Context) (program *Program, annotated *translate.Translation, err error) {
	if e.shared == nil { // the search must see the values of RAND and NOW that the solver saw
		e.shared = e.newRunState()
	}
	e.config.Warn = onceEach(e.config.Warn)
	var last translate.Options
	program, err = e.compile(ctx, func(opts translate.Options) (*translate.Translation, error) {
		last = opts
		return translate.EveryGraph(opts)
	})
	if err != nil {
		return nil, nil, err
	}
	last.Annotate = true
	annotated, err = translate.EveryGraph(last)
	return program, annotated, err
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
