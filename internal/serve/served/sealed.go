package served

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/base/iri"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// Sealed returns d for queries from strangers: they can make it read no file,
// nor learn whether one exists.
func (d *Dataset) Sealed() *Dataset {
	sealed := *d
	sealed.config.Sealed = true
	return &sealed
}

// PathHider returns what cuts the absolute paths of d's files down to their
// last element, in a message or a program. A file's IRI stays: it names a graph.
func (d *Dataset) PathHider() *strings.Replacer {
	j := d.base
	paths := j.Given.All()
	for _, location := range j.Located {
		paths = append(paths, location)
	}
	for _, location := range paths {
		if j.IsFile(location) {
			paths = append(paths, j.Path(location))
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
