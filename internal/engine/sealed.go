package engine

import (
	"context"
	"path/filepath"
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/base/iri"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/read"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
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
