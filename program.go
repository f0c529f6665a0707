package sparql2dl

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/hex"
	"github.com/sparql2dl/sparql2dl/internal/engine"
	"github.com/sparql2dl/sparql2dl/internal/export"
	"github.com/sparql2dl/sparql2dl/internal/sparql/tree"
	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/translate"
)

// A Program is a Datalog program, ready to be printed or run.
type Program struct {
	plan *engine.Plan

	// A query's program keeps what [Program.Bind] needs.
	query      *ast.Query
	parameters map[string]rdf.Term
	compile    func(context.Context, *ast.Query) (*engine.Plan, error)
}

// Compile translates a SPARQL++ query and the rules that it can reach. Since
// rules may stand among the data, it reads the data too, and keeps what the
// program needs.
func Compile(ctx context.Context, query Source, opts Options) (*Program, error) {
	in, err := query.text()
	if err != nil {
		return nil, err
	}
	j, err := opts.newJob()
	if err != nil {
		return nil, public(err)
	}
	parsed, err := j.ParseQuery(ctx, in)
	if err != nil {
		return nil, public(j.Conclude(err))
	}
	parameters := map[string]rdf.Term{}
	for _, name := range slices.Sorted(maps.Keys(opts.Parameters)) {
		if parameters[name], err = tree.ParseValue(name, opts.Parameters[name], parsed); err != nil {
			return nil, public(err)
		}
	}
	unbound := &Program{query: parsed, compile: j.CompileQuery}
	return unbound.Bind(ctx, parameters)
}

// Bind returns the program of p's query with values for some of its variables,
// by their names. They add to the parameters that p has, or replace them. Each
// value stands wherever its variable does, in subqueries and filters too, and is
// never read as text. What p has read of the data is not read again.
func (p *Program) Bind(ctx context.Context, parameters map[string]rdf.Term) (*Program, error) {
	if p.query == nil {
		return nil, errors.New("only the program of a query has parameters")
	}
	bound := *p
	bound.parameters = map[string]rdf.Term{}
	maps.Copy(bound.parameters, p.parameters)
	for name, value := range parameters {
		bound.parameters[strings.TrimLeft(name, "?$")] = value
	}
	query, err := tree.Bind(p.query, bound.parameters)
	if err == nil {
		bound.plan, err = p.compile(ctx, query)
	}
	if err != nil {
		return nil, public(err)
	}
	return &bound, nil
}

// An Extent says which triples [Materialize] gives.
type Extent int

// The extents.
const (
	AllTriples       Extent = iota // the data and all that follows from it
	InferredTriples                // only what the data does not state
	UndefinedTriples               // what is neither true nor false
)

// Materialize returns the program whose result is the dataset with all that its
// rules add.
func Materialize(ctx context.Context, extent Extent, opts Options) (*Program, error) {
	wanted, ok := map[Extent]translate.Extent{
		AllTriples: translate.AllTriples, InferredTriples: translate.InferredTriples, UndefinedTriples: translate.UndefinedTriples,
	}[extent]
	if !ok {
		return nil, fmt.Errorf("unknown extent %d", extent)
	}
	return newProgram(opts, func(j *engine.Job) (*engine.Plan, error) {
		config := j.Config()
		config.SkipTrivial = opts.SkipTrivial // which no other subject heeds
		return j.With(config).Compile(ctx, engine.Dataset(wanted))
	})
}

// ParseProgram reads a HEX program, printed or written by hand. The program
// names its own data.
func ParseProgram(ctx context.Context, program Source, opts Options) (*Program, error) {
	return newProgram(opts, func(j *engine.Job) (*engine.Plan, error) {
		in, err := program.text()
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return nil, err
		}
		j, direct, err := j.ReadProgram(in)
		if err != nil {
			return nil, err
		}
		return j.Plan(ctx, direct)
	})
}

func newProgram(opts Options, build func(*engine.Job) (*engine.Plan, error)) (*Program, error) {
	j, err := opts.newJob()
	if err != nil {
		return nil, public(err)
	}
	plan, err := build(j)
	if err := j.Conclude(err); err != nil {
		return nil, public(err)
	}
	return &Program{plan: plan}, nil
}

// Form returns the kind of result that p gives.
func (p *Program) Form() Form { return formOf(p.plan.Direct.Program.Output.Form) }

// Run evaluates p.
func (p *Program) Run(ctx context.Context) (*Result, error) {
	inner, err := p.plan.Run(ctx)
	if err := p.plan.Job.Conclude(err); err != nil {
		return nil, public(err)
	}
	return &Result{inner}, nil
}

// String returns p in HEX syntax, as it was translated. [ParseProgram] reads it back.
func (p *Program) String() string { return hex.Print(p.plan.Direct.Program, hex.Options{}) }

// A Dialect is a language that a program can be printed in.
type Dialect string

// The dialects. All but HEX have the data inlined, and run unchanged in their engine.
const (
	HEX    Dialect = "hex"
	Clingo Dialect = "clingo"
	Prolog Dialect = "prolog" // SWI-Prolog, tabled
)

// ExportOptions say how to print a program.
type ExportOptions struct {
	// Dialect is [HEX] by default.
	Dialect Dialect
	// Optimized asks for the program that the solver runs, after the rewrites.
	Optimized bool
	// Base, if set, makes HEX spell IRIs relative to it where it can.
	Base string
}

// Export returns p as text. A construct that the dialect cannot express is an error.
func (p *Program) Export(ctx context.Context, opts ExportOptions) (string, error) {
	var render func(*datalog.Program) (string, error)
	switch opts.Dialect {
	case "", HEX:
		if p.plan.HasEarlierSteps() { // its data is in no file
			render = func(inlined *datalog.Program) (string, error) {
				return hex.Print(inlined, hex.Options{Base: opts.Base}), nil
			}
			break
		}
		if opts.Optimized {
			return hex.Print(p.plan.Program, hex.Options{Base: opts.Base}), nil
		}
		return hex.Print(p.plan.Direct.Program, hex.Options{Base: opts.Base}), nil
	case Clingo:
		render = export.Clingo
	case Prolog:
		render = export.Prolog
	default:
		return "", fmt.Errorf("unknown dialect %q; use hex, clingo or prolog", opts.Dialect)
	}
	program, err := p.plan.Inline(ctx, opts.Optimized)
	if err := p.plan.Job.Conclude(err); err != nil {
		return "", public(err)
	}
	text, err := render(program)
	return text, public(err)
}
