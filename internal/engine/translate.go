package engine

import (
	"cmp"
	"context"
	"reflect"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/data/dataset"
	"github.com/sparql2dl/sparql2dl/internal/engine/resolve"
	"github.com/sparql2dl/sparql2dl/internal/entailment"
	"github.com/sparql2dl/sparql2dl/internal/sparql/lint"
	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/source"
	"github.com/sparql2dl/sparql2dl/translate"
	"github.com/sparql2dl/sparql2dl/translate/graphs"
	"github.com/sparql2dl/sparql2dl/translate/strongsafety"
)

// A Direct is a program as it was translated or written.
type Direct struct {
	Program *datalog.Program
	// Regime is the entailment regime whose rules the program includes, if any.
	// Own are then its other rules.
	Regime *entailment.Regime
	Own    []datalog.Rule
	// IsWritten says that the program was read as HEX.
	IsWritten bool
	// CheckSchema, if set, checks strong safety with the edges of the data's schema.
	CheckSchema func([]strongsafety.Rule) error

	warnings []*source.Diagnostic
}

// A Subject is what a job translates: a query, or the dataset itself. It may be
// called several times.
type Subject func(translate.Options) (*translate.Translation, error)

// Query is the subject for a query, with the rules that it can reach.
func Query(query *ast.Query) Subject {
	return func(opts translate.Options) (*translate.Translation, error) {
		translation, err := translate.Query(query, opts)
		if err == nil { // so that the calls of a nested CONSTRUCT, which is in both, are warned of once
			translation.Rules = append(translation.Rules, query)
		}
		return translation, err
	}
}

// Dataset is the subject that prints the dataset with what its rules add.
func Dataset(extent translate.Extent) Subject {
	return func(opts translate.Options) (*translate.Translation, error) { return translate.Dataset(extent, opts) }
}

// CompileQuery is [Job.Compile] for a query, and concludes that work.
func (j *Job) CompileQuery(ctx context.Context, query *ast.Query) (*Plan, error) {
	plan, err := j.Compile(ctx, Query(query))
	if err == nil {
		j.warnOfEmptyDefaultGraph(query)
	}
	// Under a regime, Compile has done this. A server would repeat it for every query.
	if err == nil && plan.Direct.Regime == nil && j.config.Identity == "" {
		j.warnOfIdleImports()
	}
	return plan, j.Conclude(err)
}

// Compile resolves, translates and plans.
func (j *Job) Compile(ctx context.Context, subject Subject) (*Plan, error) {
	regime, err := entailment.Load(j.config.Entailment)
	if err != nil {
		return nil, err
	}
	if err := j.ReadShapes(ctx, j.config.Shapes); err != nil {
		return nil, err
	}
	var direct Direct
	var draft *Plan // for a translation that had not seen every document
	var fault error // counts only in the last translation
	parsed := graphs.Parsed{}
	err = j.Resolve(ctx, j.Given, func(catalog *resolve.Catalog) dataset.Filter {
		options := j.TranslateOptions(catalog)
		options.Sources.Parsed = parsed
		direct, fault = j.translate(ctx, subject, regime, catalog, options)
		if catalog.IsComplete() || j.config.ClosedDataset || direct.dependsOnData() || regime != nil {
			return dataset.Everything()
		}
		if fault == nil {
			draft, fault = j.replan(ctx, draft, direct)
		}
		if fault != nil {
			return dataset.Filter{}
		}
		_, want := dataset.Needs(draft.Program)
		return want
	})
	if err = cmp.Or(err, fault); err != nil {
		return nil, err
	}
	j.WarnOfUnrunRules()
	if regime != nil && !regime.IsOWL() && !j.config.Sealed {
		j.warnOfIdleImports()
	}
	for _, warning := range direct.warnings {
		j.warn(warning)
	}
	return j.replan(ctx, draft, direct)
}

// replan is [Job.Plan], unless an earlier plan is for the same program.
func (j *Job) replan(ctx context.Context, earlier *Plan, direct Direct) (*Plan, error) {
	if earlier != nil && reflect.DeepEqual(earlier.Direct.Program, direct.Program) {
		return earlier, nil
	}
	return j.Plan(ctx, direct)
}

// TranslateOptions says how to translate over the documents of a catalog.
func (j *Job) TranslateOptions(catalog graphs.Catalog) translate.Options {
	return translate.Options{
		Sources: j.Given, Catalog: catalog, Syntax: j.Syntax(""), Settings: j.config.Settings,
		Join: j.config.Join, ClosedDataset: j.config.ClosedDataset, AllowUnsafe: j.config.AllowUnsafe,
		LabelByPlace: j.config.Identity != "", UnionGraph: j.config.UnionGraph,
	}
}

// translate makes the direct program, as far as the catalog knows the documents.
func (j *Job) translate(ctx context.Context, subject Subject, regime *entailment.Regime, catalog *resolve.Catalog, options translate.Options) (Direct, error) {
	defer j.phases.time("translate")()
	ontologies := catalog.Ontologies(ctx)
	if regime != nil && regime.IsOWL() {
		options.Catalog = ontologies
	}
	addRegime := applier(regime, &options)
	translation, err := subject(options)
	if err != nil || regime != nil && !catalog.IsComplete() {
		return Direct{}, err
	}
	program, err := addRegime(translation.Program)
	if err != nil {
		return Direct{}, err
	}
	if j.config.SkipTrivial {
		program = regime.SkipTrivial(program)
	}
	direct := j.Under(regime, program)
	direct.warnings = append(lint.Losses(translation.Rules, j.LintOptions()), ontologies.Warnings...)
	return direct, nil
}

// Under describes a translated program to which a regime, or nil, has been applied.
func (j *Job) Under(regime *entailment.Regime, program *datalog.Program) Direct {
	direct := Direct{Program: program, Regime: regime}
	if regime != nil {
		direct.Own, _ = regime.Beside(j.PluginsAsDocuments(program))
	}
	return direct
}
