package engine

import (
	"cmp"
	"context"
	"errors"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/analysis"
	"github.com/sparql2dl/sparql2dl/datalog/hex"
	"github.com/sparql2dl/sparql2dl/internal/data/dataset"
	"github.com/sparql2dl/sparql2dl/internal/entailment"
	"github.com/sparql2dl/sparql2dl/solver"
	"github.com/sparql2dl/sparql2dl/source"
)

// LoadProgram is [Engine.ParseProgram] for a program that is to be run or
// exported: it also reads whatever data it takes to prepare the program.
func (e *Engine) LoadProgram(ctx context.Context, in Input) (*Program, error) {
	program, err := e.ParseProgram(in)
	if err != nil {
		return nil, err
	}
	return program, program.specialise(ctx, nil)
}

// ParseProgram reads a HEX program, printed or written by hand.
func (e *Engine) ParseProgram(in Input) (*Program, error) {
	done := e.phases.time("parse")
	file, base, err := e.readText(in)
	if err != nil {
		return nil, err
	}
	direct, err := hex.Parse(file, base)
	if done(); err != nil {
		return nil, err
	}
	direct.Settings = combined(e.config.Settings, direct.Settings)
	e.config.Settings, e.handwritten = direct.Settings, direct
	e.loader = e.newLoader()
	program, err := e.prepare(direct, true, func(err error) error { return err })
	if err != nil {
		return nil, err
	}
	if program.entailing == nil && entailment.Declared(direct) == entailment.OWLDirect {
		return nil, source.Span{}.Errorf("%s has the regime owl-direct, and its rules have been edited or come from another version", file.Name).
			WithHint("translate the query again, or edit what translate --optimized prints")
	}
	if err := e.checkExternals(e.withSourcesAsDocuments(direct)); err != nil {
		return nil, err
	}
	for _, warning := range analysis.Warnings(program.withoutRegime()) {
		e.warn(warning)
	}
	if !in.InText && in.Name != "-" {
		e.findBesideProgram(direct, filepath.Dir(e.path(in.Name)))
	}
	return program, nil
}

// withoutRegime returns the part of a program that its author answers for.
func (p *Program) withoutRegime() *datalog.Program {
	if p.entailing == nil {
		return p.Direct
	}
	own := *p.Direct
	own.Rules = append(slices.Clip(p.entailing.own), datalog.Rule{Head: datalog.Atom{Predicate: entailment.Entailed}})
	return &own
}

// combined lets the user's flags win over a program's own settings.
func combined(flags, own datalog.Settings) datalog.Settings {
	own.Stable = own.Stable || flags.Stable
	own.Strict = own.Strict || flags.Strict
	own.SkipInvalid = own.SkipInvalid || flags.SkipInvalid
	own.DataBase = cmp.Or(flags.DataBase, own.DataBase)
	own.InputFormat = cmp.Or(flags.InputFormat, own.InputFormat)
	own.Encoding = cmp.Or(flags.Encoding, own.Encoding)
	return own
}

// findBesideProgram looks for a program's files in its own folder first. A
// printed program names them as they were typed, so the working folder is
// tried next.
func (e *Engine) findBesideProgram(program *datalog.Program, folder string) {
	locations, _ := dataset.Needs(program)
	for _, location := range locations {
		path := filepath.Join(folder, location)
		beside, err := os.Stat(path)
		if err != nil || filepath.IsAbs(location) {
			continue
		}
		if here, err := os.Stat(e.path(location)); err == nil && !os.SameFile(here, beside) {
			e.warn(source.Span{}.Errorf("%s is both beside the program and in the working folder; reading %s", location, path))
		}
		e.paths[location] = path
	}
}

// whereNamed moves the error of a file that is missing or forbidden to the rule
// of the hand-written program that names it.
func (e *Engine) whereNamed(location string, err error) error {
	d, isDiagnostic := errors.AsType[*source.Diagnostic](err)
	cannotOpen := errors.Is(err, fs.ErrNotExist) || errors.Is(err, fs.ErrPermission)
	if e.handwritten == nil || !isDiagnostic || !cannotOpen {
		return err
	}
	for _, rule := range e.handwritten.Rules {
		if named, _ := dataset.Needs(&datalog.Program{Rules: []datalog.Rule{rule}}); slices.Contains(named, location) {
			*d = *rule.Origin.Errorf("%q: %s", location, d.Message).WithHint("%s", d.Hint)
			break
		}
	}
	return err
}

// asWritten makes a violated constraint speak of the user's predicates and
// variables, and not of those that the rewrites made of them.
func (p *Program) asWritten(err error) error {
	violation, ok := errors.AsType[*solver.ConstraintError](err)
	if !ok {
		return err
	}
	for _, rule := range p.Direct.Rules {
		if rule.IsConstraint() && rule.Origin == violation.Rule.Origin {
			own := rule.GlobalVariables()
			violation.Rule = rule
			maps.DeleteFunc(violation.Bindings, func(name string, _ datalog.Term) bool { return !own[name] })
		}
	}
	return err
}
