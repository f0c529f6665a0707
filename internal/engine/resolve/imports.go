package resolve

import (
	"errors"
	"os"
	"path/filepath"
	"slices"

	"github.com/sparql2dl/sparql2dl/internal/base/iri"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/input"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/xmlcatalog"
	"github.com/sparql2dl/sparql2dl/source"
)

// Redirect implements [graphs.Ontologies]. It gives only a name: whether that
// may be read is for [Catalog.Locate] to say, as for any import.
func (o *Ontologies) Redirect(name, location string) (target string, found bool) {
	reference := Reference{name, location}
	if target, found = o.redirects[reference]; found || o.Sealed || !o.IsFile(location) {
		return target, found
	}
	folder := filepath.Dir(o.Path(location))
	paths := []string{filepath.Join(folder, input.CatalogName)}
	for i := 0; i < len(paths); i++ {
		catalog := o.xmlCatalog(folder, paths[i])
		if catalog == nil {
			continue
		}
		if target, found = catalog.Lookup(name); found {
			o.redirects[reference] = target
			return target, true
		}
		for _, next := range catalog.Next {
			if path, isFile := iri.ToPath(next); isFile && !slices.Contains(paths, path) {
				paths = append(paths, path)
			}
		}
	}
	return "", false
}

// xmlCatalog returns the catalog at a path below folder, or nil if there is none.
func (o *Ontologies) xmlCatalog(folder, path string) *xmlcatalog.Catalog {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() || !isBelow(folder, path) {
		return nil
	}
	catalog, known := o.xmlCatalogs[path]
	if known {
		return catalog
	}
	file, err := input.ReadText(path, input.Options{})
	if err == nil {
		catalog, err = xmlcatalog.Parse(file, iri.FromPath(path))
	}
	if problem, ok := errors.AsType[*source.Diagnostic](err); ok {
		o.Missing(problem)
	} else if err != nil {
		o.Missing(source.Span{}.Errorf("%v", err))
	}
	o.xmlCatalogs[path] = catalog
	return catalog
}
