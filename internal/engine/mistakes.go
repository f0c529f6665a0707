package engine

import (
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/builtins"
	"github.com/sparql2dl/sparql2dl/internal/datalog"
	"github.com/sparql2dl/sparql2dl/internal/dataset"
	"github.com/sparql2dl/sparql2dl/internal/entailment"
	"github.com/sparql2dl/sparql2dl/internal/entailment/direct"
	"github.com/sparql2dl/sparql2dl/internal/iri"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/input"
	"github.com/sparql2dl/sparql2dl/internal/solver"
	"github.com/sparql2dl/sparql2dl/internal/source"
	"github.com/sparql2dl/sparql2dl/internal/store"
)

// orOtherLanguage corrects the hint of a query's error if the text is no query at all.
func orOtherLanguage(err error, file *source.File) error {
	d, ok := errors.AsType[*source.Diagnostic](err)
	if !ok {
		return err
	}
	text := strings.ToUpper(file.Text)
	hasForm := slices.ContainsFunc([]string{"SELECT", "ASK", "DESCRIBE", "CONSTRUCT"}, func(form string) bool { return strings.Contains(text, form) })
	switch language := input.LanguageOf(file.Name, file.Text); {
	case language == input.HEX && strings.Contains(text, "("):
		d.Hint = `this looks like a HEX program: run it with "sparql2dl solve"`
	case language == input.RDF && !hasForm && strings.Contains(text, "@PREFIX"):
		d.Hint = "this looks like data: pass it with -d, and give a query as a file or with -e"
	}
	return err
}

// mostExternalErrors is how many faulty uses of external atoms are reported.
const mostExternalErrors = 20

// checkExternals finds the external atoms of a hand-written program that do not
// exist or are used wrongly, even in rules that would never run.
func (e *Engine) checkExternals(program *datalog.Program) error {
	library := builtins.New(builtins.Options{Functions: e.config.Functions, Aggregates: e.config.Aggregates})
	externals, terms := e.externals(), store.NewDictionary()
	var errs []error
	for i := 0; i < len(program.Rules) && len(errs) < mostExternalErrors; i++ {
		rule := &program.Rules[i]
		for _, literal := range rule.Body {
			call, isCall := literal.(datalog.External)
			if !isCall || direct.IsAtom(call.Name) && entailment.Declared(program) == entailment.OWLDirect {
				continue
			}
			var err error
			if external, known := externals(call.Name); !known {
				err = unknownExternal(call.Name, rule.Origin, library.Names())
			} else if _, isBuiltIn := library.External(call.Name); isBuiltIn || call.Name == datalog.ReadRDF {
				err = solver.CheckExternal(rule, call, external, terms)
			}
			if err != nil {
				errs = append(errs, err)
			}
		}
	}
	return errors.Join(errs...)
}

func unknownExternal(name string, at source.Span, names []string) error {
	spell := func(name string) string {
		if iri.IsAbsolute(name) {
			return "&<" + name + ">"
		}
		return "&" + name
	}
	err := at.Errorf("there is no external atom %s", spell(name))
	if meant, ok := source.Nearest(name, append(names, datalog.ReadRDF, datalog.ListGraphs)); ok {
		return err.WithHint("did you mean %s?", spell(meant))
	}
	return err.WithHint("docs/hex.md lists those there are; a Go program can register more as plugins")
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

// LacksData reports whether p reads triples that no document and no rule supplies.
func (p *Program) LacksData() bool {
	if locations, _ := dataset.Needs(p.Direct); len(locations) > 0 {
		return false
	}
	rules := p.Direct.Rules
	if p.entailing != nil {
		rules = p.entailing.own
	}
	defined := map[string]bool{}
	for _, rule := range rules {
		defined[rule.Head.Predicate] = true
	}
	for _, rule := range rules {
		for _, literal := range rule.Body {
			for atom := range datalog.Reads(literal) {
				if !defined[atom.Predicate] {
					return true
				}
			}
		}
	}
	return false
}
