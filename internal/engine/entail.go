package engine

import (
	"context"

	"github.com/sparql2dl/sparql2dl/internal/dataset"
	"github.com/sparql2dl/sparql2dl/internal/entailment"
	"github.com/sparql2dl/sparql2dl/internal/translate"
)

// compileUnder is [Engine.compile] under a regime. Which triples matter depends
// on a schema that may be in any file, so all are kept.
func (e *Engine) compileUnder(ctx context.Context, regime *entailment.Regime, translateWith func(translate.Options) (*translate.Translation, error)) (*Program, error) {
	for unread := e.sources.Rules; ; {
		if err := e.load(ctx, unread, dataset.Everything()); err != nil {
			return nil, err
		}
		documents := &catalog{Engine: e}
		done := e.phases.time("translate")
		translation, err := translateWith(e.translateOptions(documents))
		done()
		if unread = documents.unread; len(unread) > 0 {
			continue
		}
		if err != nil {
			return nil, err
		}
		e.warnOfCalls(translation.Rules...)
		return e.newProgram(regime.Apply(translation.Program), e.config.AllowUnsafe)
	}
}
