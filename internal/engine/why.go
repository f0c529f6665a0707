package engine

import (
	"cmp"
	"context"
	"io"
	"slices"
	"strings"
	"sync"

	"github.com/sparql2dl/sparql2dl/internal/datalog"
	"github.com/sparql2dl/sparql2dl/internal/datalog/analysis"
	"github.com/sparql2dl/sparql2dl/internal/iri"
	"github.com/sparql2dl/sparql2dl/internal/source"
	"github.com/sparql2dl/sparql2dl/internal/translate"
	"github.com/sparql2dl/sparql2dl/internal/why"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// Why explains why a triple, given in Turtle's syntax, is in the dataset or is not.
func (e *Engine) Why(ctx context.Context, triple string) (*why.Explanation, error) {
	program, annotated, err := e.compileForProofs(ctx)
	if err != nil {
		return nil, err
	}
	base := cmp.Or(e.config.Settings.DataBase, strings.TrimSuffix(iri.FromPath(e.path(".")), "/")+"/")
	goal, err := why.ParseGoal(triple, base, firstOfEachName(program.prefixes()))
	if err != nil {
		return nil, err
	}
	model, err := program.modelForProofs(ctx, annotated, goal)
	if err != nil {
		return nil, err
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

// locate implements [why.Model.Locate].
func (e *Engine) locate(ctx context.Context, locations []string, quads []rdf.Quad) ([]source.Position, error) {
	places := make([]source.Position, len(quads))
	for _, location := range locations {
		document, loaded := e.loader.Loaded(location)
		var stated []rdf.Quad
		var numbers []int
		for i, q := range quads {
			if !loaded || places[i].File != "" {
				continue
			}
			if has, err := document.Has(ctx, q); err != nil {
				return nil, err
			} else if has {
				stated, numbers = append(stated, q), append(numbers, i)
			}
		}
		if len(stated) == 0 {
			continue
		}
		var text io.Reader
		if inMemory, ok := e.texts[location]; ok {
			text = strings.NewReader(inMemory)
		}
		lines, err := e.loader.Lines(ctx, location, text, stated)
		if err != nil {
			return nil, err
		}
		if location == "-" {
			location = document.Name
		}
		for j, i := range numbers {
			places[i] = source.Position{File: location, Line: lines[j]}
		}
	}
	return places, nil
}
