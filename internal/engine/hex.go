package engine

import (
	"cmp"
	"errors"
	"io/fs"
	"maps"
	"path/filepath"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/analysis"
	"github.com/sparql2dl/sparql2dl/datalog/hex"
	"github.com/sparql2dl/sparql2dl/internal/data/dataset"
	"github.com/sparql2dl/sparql2dl/internal/engine/resolve"
	"github.com/sparql2dl/sparql2dl/internal/entailment"
	"github.com/sparql2dl/sparql2dl/solver"
	"github.com/sparql2dl/sparql2dl/source"
)

// ReadProgram reads a HEX program, printed or written by hand. It returns a job
// for it in place of j, which must have read nothing, since the program's settings are among a job's options.
func (j *Job) ReadProgram(in resolve.Input) (*Job, Direct, error) {
	config := j.config
	done := j.phases.time("parse")
	file, base, err := j.ReadText(in)
	if err != nil {
		return nil, Direct{}, err
	}
	program, err := hex.Parse(file, base)
	done()
	if err != nil {
		return nil, Direct{}, err
	}
	program.Settings = combined(config.Settings, program.Settings)
	if config.AllowUnsafe {
		program.Settings.Rounds = datalog.UnlimitedRounds
	}
	config.Settings = program.Settings
	j = j.With(config)
	j.Restart()

	direct, err := j.checkProgram(program, file.Name)
	if err == nil && !in.InText && !in.IsStdin() {
		locations, _ := dataset.Needs(program)
		j.LookBeside(filepath.Dir(j.Path(in.Name)), locations)
	}
	return j, direct, err
}

// checkProgram finds the faults that a translated program cannot have.
func (j *Job) checkProgram(program *datalog.Program, name string) (Direct, error) {
	if err := analysis.CheckSafety(program); err != nil {
		return Direct{}, err
	}
	direct := Direct{Program: program, IsWritten: true}
	resolved := j.PluginsAsDocuments(program)
	direct.Regime, direct.Own = entailment.Recognise(resolved)
	if direct.Regime == nil && entailment.Declared(program) == entailment.OWLDirect {
		return Direct{}, source.Span{}.Errorf("%s has the regime owl-direct, and its rules have been edited or come from another version", name).
			WithHint("translate the query again, or edit what translate --optimized prints")
	}
	if err := j.checkExternals(resolved); err != nil {
		return Direct{}, err
	}
	for _, warning := range analysis.Warnings(direct.withoutRegime()) {
		j.warn(warning)
	}
	return direct, nil
}

// withoutRegime returns the part of a program that its author answers for.
func (d Direct) withoutRegime() *datalog.Program {
	if d.Regime == nil {
		return d.Program
	}
	own := *d.Program
	own.Rules = append(slices.Clip(d.Own), datalog.Rule{Head: datalog.Atom{Predicate: entailment.Entailed}})
	return &own
}

// combined lets the user's flags win over a program's own settings.
func combined(flags, own datalog.Settings) datalog.Settings {
	if flags.Stable || flags.Ordered {
		own.Stable, own.Ordered = flags.Stable, flags.Ordered
	}
	if flags.Strict {
		own.Strict, own.RDF12 = true, flags.RDF12
	}
	own.SkipInvalid = own.SkipInvalid || flags.SkipInvalid
	own.DataBase = cmp.Or(flags.DataBase, own.DataBase)
	own.InputFormat = cmp.Or(flags.InputFormat, own.InputFormat)
	own.Encoding = cmp.Or(flags.Encoding, own.Encoding)
	return own
}

// placeMissingFile moves the error of a file that is missing or forbidden to the
// rule of the hand-written program that names it.
func (d Direct) placeMissingFile(err error) error {
	failed, isOfLoading := errors.AsType[*resolve.LoadError](err)
	problem, isDiagnostic := errors.AsType[*source.Diagnostic](err)
	cannotOpen := errors.Is(err, fs.ErrNotExist) || errors.Is(err, fs.ErrPermission)
	if !d.IsWritten || !isOfLoading || !isDiagnostic || !cannotOpen {
		return err
	}
	for _, rule := range d.Program.Rules {
		named, _ := dataset.Needs(&datalog.Program{Rules: []datalog.Rule{rule}})
		if slices.Contains(named, failed.Location) {
			*problem = *rule.Origin.Errorf("%q: %s", failed.Location, problem.Message).WithHint("%s", problem.Hint)
			break
		}
	}
	return err
}

// asWritten makes a violated constraint speak of the user's predicates and
// variables, and not of those that the rewrites made of them.
func (d Direct) asWritten(err error) error {
	violation, ok := errors.AsType[*solver.ConstraintError](err)
	if !ok {
		return err
	}
	for _, rule := range d.Program.Rules {
		if rule.IsConstraint() && rule.Origin == violation.Rule.Origin {
			own := rule.GlobalVariables()
			violation.Rule = rule
			maps.DeleteFunc(violation.Bindings, func(name string, _ datalog.Term) bool { return !own[name] })
		}
	}
	return err
}
