package engine

import (
	"cmp"
	"context"

	"github.com/sparql2dl/sparql2dl/internal/base/iri"
	"github.com/sparql2dl/sparql2dl/internal/data/dataset"
	"github.com/sparql2dl/sparql2dl/internal/data/remote"
	"github.com/sparql2dl/sparql2dl/internal/entailment"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/input"
	"github.com/sparql2dl/sparql2dl/parser"
	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
	"github.com/sparql2dl/sparql2dl/translate"
	"github.com/sparql2dl/sparql2dl/translate/graphs"
	"github.com/sparql2dl/sparql2dl/translate/strongsafety"
)

// Stages gives the steps of a compilation one at a time, to a tool that goes on
// after an error. It uses no network, and optimises nothing.
type Stages struct{ engine *Engine }

// Stages takes e over, and sends its warnings to warn. The base is that of
// queries and documents, unless it is empty or the user has set one.
func (e *Engine) Stages(base string, warn func(*source.Diagnostic)) (Stages, error) {
	var err error
	if e.client, err = remote.NewClient(nil, nil); err != nil {
		return Stages{}, err
	}
	e.config.Warn, e.config.NoOptimize = warn, true
	e.config.Settings.DataBase = cmp.Or(e.config.Settings.DataBase, base)
	if e.over == nil {
		e.loader = e.newLoader()
	}
	return Stages{e}, nil
}

// Config returns the settings in force.
func (s Stages) Config() Config { return s.engine.config }

// Sources returns the documents that make up the dataset. The caller may add to them.
func (s Stages) Sources() *graphs.Sources { return &s.engine.sources }

// Path returns the file that a location names.
func (s Stages) Path(location string) string { return s.engine.path(location) }

// IRI returns the name by which FROM finds the file at a location.
func (s Stages) IRI(location string) string { return iri.FromPath(s.Path(location)) }

// Files returns the locations of the queries, programs and documents in a folder, or that of a file.
func (s Stages) Files(name string) ([]string, error) { return s.engine.list(name, input.ExpandAll) }

// Locations returns the documents that an input stands for.
func (s Stages) Locations(in Input) ([]string, error) { return s.engine.locations(in) }

// ReadText returns a query or a program, and the base of its relative IRIs.
func (s Stages) ReadText(in Input) (*source.File, string, error) { return s.engine.readText(in) }

// ParseQuery reads and parses a query.
func (s Stages) ParseQuery(ctx context.Context, in Input) (*ast.Query, error) {
	return s.engine.parseQuery(ctx, in)
}

// IsPlugin reports whether an IRI names a function or an aggregate of the user's.
func (s Stages) IsPlugin(name string) bool { return s.engine.isPlugin(name) }

// Load reads documents, keeping at least the triples wanted.
func (s Stages) Load(ctx context.Context, locations []string, want dataset.Filter) error {
	return s.engine.load(ctx, locations, want)
}

// Loader holds the documents read so far.
func (s Stages) Loader() *dataset.Loader { return s.engine.loader }

// Knows reports whether a term was met in loading or in solving.
func (s Stages) Knows(term rdf.Term) bool {
	_, known := s.engine.terms.Lookup(term)
	return known
}

// Given returns the one of the sources that an IRI names.
func (s Stages) Given(name string) (location string, ok bool) {
	for _, location := range s.Sources().All() {
		if location == name || s.IRI(location) == name {
			return location, true
		}
	}
	return "", false
}

// Locate returns the document that FROM means by a name, if that is at hand, and
// otherwise how the name may be shown. It asks nothing of the file system.
func (s Stages) Locate(name, referrer string) (location string, atHand bool) {
	e := s.engine
	if e.isSealed() { // what is shown must not confirm a guess at a folder
		if location, err := (&catalog{Engine: e}).locateSealed(name, referrer); err == nil {
			return location, true
		}
		return name, false
	}
	if location, ok := s.Given(name); ok {
		return location, true
	}
	if path, isFile := iri.ToPath(name); isFile {
		return e.locationOf(path), false
	}
	return name, false
}

// Syntax says how to parse a query or a rule.
func (s Stages) Syntax() parser.Options { return s.engine.syntax() }

// TranslateOptions says how to translate over the documents of a catalog.
func (s Stages) TranslateOptions(documents graphs.Catalog) translate.Options {
	return s.engine.translateOptions(documents)
}

// Prepare finds the cycles that only a translated program shows. Under a regime,
// it gives checkSchema the edges of the schema, if they could make a rule unsafe.
func (s Stages) Prepare(ctx context.Context, t *translate.Translation, regime *entailment.Regime, checkSchema func([]strongsafety.Rule) error) error {
	e := s.engine
	if regime == nil || e.safetyUnderSchema(t) == nil {
		_, err := e.newProgram(t.Program, false)
		return err
	}
	program, err := e.newProgram(regime.Apply(t.Program), false)
	if err != nil {
		return err
	}
	return program.specialise(ctx, checkSchema)
}
