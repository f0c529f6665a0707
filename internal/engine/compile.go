package engine

import (
	"context"
	"reflect"

	"github.com/sparql2dl/sparql2dl/builtins"
	"github.com/sparql2dl/sparql2dl/internal/data/dataset"
	"github.com/sparql2dl/sparql2dl/internal/entailment"
	"github.com/sparql2dl/sparql2dl/internal/sparql/lint"
	"github.com/sparql2dl/sparql2dl/parser"
	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/translate"
	"github.com/sparql2dl/sparql2dl/translate/graphs"
)

// Compile translates a query, with the rules that it can reach.
func (e *Engine) Compile(ctx context.Context, query Input) (*Program, error) {
	parsed, err := e.parseQuery(ctx, query)
	if err != nil {
		return nil, err
	}
	return e.compileQuery(ctx, parsed)
}

func (e *Engine) compileQuery(ctx context.Context, query *ast.Query) (*Program, error) {
	return e.compile(ctx, func(opts translate.Options) (*translate.Translation, error) {
		translation, err := translate.Query(query, opts)
		if err == nil { // so that the calls of a nested CONSTRUCT, which is in both, are warned of once
			translation.Rules = append(translation.Rules, query)
		}
		return translation, err
	})
}

// CompileDataset returns the program that prints the dataset with what its rules add.
func (e *Engine) CompileDataset(ctx context.Context, extent translate.Extent) (*Program, error) {
	return e.compile(ctx, func(opts translate.Options) (*translate.Translation, error) {
		return translate.Dataset(extent, opts)
	})
}

func (e *Engine) parseQuery(ctx context.Context, query Input) (*ast.Query, error) {
	defer e.phases.time("parse")()
	file, base, err := e.readText(query)
	if err != nil {
		return nil, err
	}
	syntax := e.syntax()
	if syntax.Base = e.config.Settings.DataBase; syntax.Base == "" {
		syntax.Base = base
	}
	parsed, err := parser.ParseContext(ctx, file, syntax)
	return parsed, orOtherLanguage(err, file)
}

func (e *Engine) syntax() parser.Options {
	return parser.Options{
		Strict:      e.config.Settings.Strict,
		IsAggregate: func(name string) bool { return e.config.Aggregates[name] != nil },
		IsFunction: func(name string) bool {
			_, _, isBuiltIn := builtins.Arity(name)
			return isBuiltIn || e.config.Functions[name] != nil
		},
	}
}

// A translator translates one query, or the dataset, as often as it is asked to.
type translator func(translate.Options) (*translate.Translation, error)

// compile resolves a circle: the program depends on the rules and graphs in the
// files, and what to keep of the files depends on the program. So it translates
// as if unread files had no rules, reads them for that program, and translates
// again. A file is parsed twice only if a rule turns up that needs more of it.
func (e *Engine) compile(ctx context.Context, translateWith translator) (*Program, error) {
	translateWith = parsingOnce(translateWith)
	regime, err := entailment.Load(e.config.Entailment)
	if err != nil {
		return nil, err
	}
	if regime != nil {
		return e.compileUnder(ctx, regime, translateWith)
	}
	if err := e.load(ctx, e.sources.Rules, dataset.Everything()); err != nil {
		return nil, err
	}
	var program *Program
	for {
		documents := &catalog{Engine: e}
		done := e.phases.time("translate")
		translation, err := translateWith(e.translateOptions(documents))
		done()
		if err == nil && (program == nil || !reflect.DeepEqual(program.Direct, translation.Program)) {
			program, err = e.newProgram(translation.Program, e.config.AllowUnsafe)
		}
		if len(documents.unread) == 0 {
			if err != nil {
				return nil, err
			}
			e.warnOfCalls(translation.Rules...)
			return program, nil
		}

		var want dataset.Filter
		switch {
		case e.config.ClosedDataset: // any IRI may name a document
			want = dataset.Everything()
		case err == nil:
			_, want = dataset.Needs(program.Prepared)
		}
		if err := e.load(ctx, documents.unread, want); err != nil {
			return nil, err
		}
	}
}

// parsingOnce lets the translations of one query share the rules that they parse.
func parsingOnce(translateWith translator) translator {
	parsed := graphs.Parsed{}
	return func(opts translate.Options) (*translate.Translation, error) {
		opts.Sources.Parsed = parsed
		return translateWith(opts)
	}
}

func (e *Engine) translateOptions(documents graphs.Catalog) translate.Options {
	return translate.Options{
		Sources: e.sources, Catalog: documents, Syntax: e.syntax(), Settings: e.config.Settings,
		Join: e.config.Join, ClosedDataset: e.config.ClosedDataset, AllowUnsafe: e.config.AllowUnsafe,
		LabelByPlace: e.identity != "",
	}
}

func (e *Engine) warnOfCalls(queries ...*ast.Query) {
	for _, warning := range lint.Calls(queries, e.isPlugin) {
		e.warn(warning)
	}
}

func (e *Engine) isPlugin(name string) bool {
	return e.config.Functions[name] != nil || e.config.Aggregates[name] != nil
}
