package engine

import (
	"cmp"
	"context"
	"path/filepath"
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/iri"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/read"
	"github.com/sparql2dl/sparql2dl/internal/source"
	"github.com/sparql2dl/sparql2dl/internal/why"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// Sealed returns d for queries from strangers: they can make it read no file,
// nor learn whether one exists.
func (d *Dataset) Sealed() *Dataset {
	sealed := *d
	sealed.sealed = true
	return &sealed
}

func (e *Engine) isSealed() bool { return e.over != nil && e.over.sealed }

// ReadTexts reads the data and rules of the request that e was made for, as
// TriG with the request's base. It must come before all else.
func (e *Engine) ReadTexts(ctx context.Context, r Request) error {
	for _, in := range slices.Concat(r.Data, r.Rules) {
		if err := e.loader.ReadTyped(ctx, in.Name, r.Base, in.Text, e.warn); err != nil {
			return err
		}
	}
	return nil
}

// WhyRequest is [Engine.Why] for the request that e was made for. It opens no
// file and shows no folder.
func (e *Engine) WhyRequest(ctx context.Context, r Request, triple string) (*why.Explanation, error) {
	program, annotated, err := e.compileForProofs(ctx)
	if err != nil {
		return nil, err
	}
	goal, err := why.ParseGoal(triple, cmp.Or(e.config.Settings.DataBase, r.Base), firstOfEachName(program.prefixes()))
	if err != nil {
		return nil, err
	}
	model, err := program.modelForProofs(ctx, annotated, goal)
	if err != nil {
		return nil, err
	}
	model.Locate = e.locateUnopened
	return model.Explain(ctx, goal)
}

// locateUnopened is [Engine.locate], but gives lines only of texts in memory.
func (e *Engine) locateUnopened(ctx context.Context, locations []string, quads []rdf.Quad) ([]source.Position, error) {
	places, err := e.locate(ctx, slices.DeleteFunc(slices.Clone(locations), e.isFile), quads)
	if err != nil {
		return nil, err
	}
	for _, location := range locations {
		document, loaded := e.loader.Loaded(location)
		for i, q := range quads {
			if !loaded || places[i].File != "" {
				continue
			}
			if has, err := document.Has(ctx, q); err != nil {
				return nil, err
			} else if has {
				places[i].File = filepath.Base(location)
			}
		}
	}
	return places, nil
}

// PathHider returns what cuts the absolute paths of d's files down to their
// last element, in a message or a program. A file's IRI stays: it names a graph.
func (d *Dataset) PathHider() *strings.Replacer {
	e := d.base
	paths := e.sources.All()
	for _, location := range e.located {
		paths = append(paths, location)
	}
	for _, location := range paths {
		if e.isFile(location) {
			paths = append(paths, e.path(location))
		}
	}
	slices.SortFunc(paths, func(a, b string) int { return len(b) - len(a) }) // one may start with another
	var pairs []string
	for _, path := range paths {
		if name := filepath.Base(path); filepath.IsAbs(path) {
			pairs = append(pairs, iri.FromPath(path), iri.FromPath(path), rdf.String(path).String(), rdf.String(name).String(), path, name)
		}
	}
	return strings.NewReplacer(pairs...)
}

// withoutPath returns rules that name their file by its last element, so that
// no message shows where a server keeps it.
func withoutPath(rules []read.Rule) []read.Rule {
	rules = slices.Clone(rules)
	for i, r := range rules {
		rules[i].File = &source.File{Name: filepath.Base(r.File.Name), Text: r.File.Text, LinesBefore: r.File.LinesBefore, ColumnsBefore: r.File.ColumnsBefore}
	}
	return rules
}
