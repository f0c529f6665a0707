package engine

import (
	"errors"
	"math/rand/v2"
	"time"

	"github.com/zeebo/xxh3"

	"github.com/sparql2dl/sparql2dl/builtins"
	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/iri"
	"github.com/sparql2dl/sparql2dl/internal/base/message"
	"github.com/sparql2dl/sparql2dl/internal/data/native"
	"github.com/sparql2dl/sparql2dl/internal/data/remote"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/internal/engine/bundled"
	"github.com/sparql2dl/sparql2dl/internal/entailment"
	"github.com/sparql2dl/sparql2dl/internal/entailment/direct"
	"github.com/sparql2dl/sparql2dl/internal/entailment/values"
	"github.com/sparql2dl/sparql2dl/source"
)

// A Run is what external atoms would otherwise draw anew for each run of a program.
type Run struct {
	Now  time.Time
	Seed uint64

	services *remote.Services
	library  *builtins.Library // if several solves share it
}

func (j *Job) newRun() *Run {
	return &Run{Now: time.Now(), Seed: rand.Uint64(), services: j.Client.Services(j.warn)}
}

// Pin makes NOW, RAND and SERVICE give the same in every later run of j, and
// returns what they go by.
func (j *Job) Pin() *Run {
	if j.pinned == nil {
		j.pinned = j.newRun()
	}
	return j.pinned
}

// PinTo is Pin with the run of another job over the same dataset.
func (j *Job) PinTo(run *Run) { j.pinned = run }

// run returns the pinned run, or else a new one.
func (j *Job) run() *Run {
	if j.pinned != nil {
		return j.pinned
	}
	return j.newRun()
}

func (j *Job) newLibrary(run *Run) *builtins.Library {
	return builtins.New(builtins.Options{
		Now:       run.Now,
		Seed:      run.Seed ^ xxh3.HashString(j.config.Identity), // differs from server to server
		Functions: j.config.Functions, Aggregates: j.config.Aggregates, Strict: j.config.Settings.Strict,
	})
}

// Externals returns the external atoms of one run.
func (j *Job) Externals() func(name string) (native.External, bool) {
	run := j.run()
	library := run.library
	if library == nil {
		library = j.newLibrary(run)
	}
	return func(name string) (native.External, bool) {
		if external, ok := j.Loader.External(name); ok {
			return external, true
		}
		if external, ok := values.External(name); ok {
			return external, true
		}
		if external, ok := run.services.External(name); ok {
			return external, true
		}
		return bundled.Externals(library)(name)
	}
}

// mostExternalErrors is how many faulty uses of external atoms are reported.
const mostExternalErrors = 20

// checkExternals finds the external atoms of a hand-written program that do not
// exist or are used wrongly, even in rules that would never run.
func (j *Job) checkExternals(program *datalog.Program) error {
	library := j.newLibrary(&Run{})
	externals, terms := j.Externals(), store.NewDictionary()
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
				err = native.CheckExternal(rule, call, external, terms)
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
	if meant, ok := message.Nearest(name, append(names, datalog.ReadRDF, datalog.ListGraphs)); ok {
		return err.WithHint("did you mean %s?", spell(meant))
	}
	return err.WithHint("docs/hex.md lists those there are; a Go program can register more as plugins")
}
