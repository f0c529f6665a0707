package engine

import (
	"os"
	"path/filepath"
	"slices"

	"github.com/sparql2dl/sparql2dl/internal/iri"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/format"
	"github.com/sparql2dl/sparql2dl/internal/source"
	"github.com/sparql2dl/sparql2dl/internal/store"
	"github.com/sparql2dl/sparql2dl/internal/translate/graphs"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// A catalog tells one translation what is known of the documents, and notes
// which of them it would have liked to know. It decides which files FROM may name.
type catalog struct {
	*Engine
	unread []string
}

func (c *catalog) Inspect(location string) graphs.Contents {
	document, ok := c.loader.Loaded(location)
	if !ok {
		if !slices.Contains(c.unread, location) {
			c.unread = append(c.unread, location)
		}
		return graphs.Contents{Unread: true}
	}
	return graphs.Contents{Graphs: document.Graphs, Rules: document.Rules, Views: document.DefaultViews}
}

func (c *catalog) Locate(name, referrer string) (string, error) {
	if c.config.Sources[name] != nil {
		return name, nil
	}
	path, isFile := iri.ToPath(name)
	if !isFile {
		return "", source.Span{}.Errorf("no graph named <%s> is loaded", name).
			WithHint("load it with --named %s=FILE", name)
	}
	location := c.locationOf(path)
	for text := range c.texts {
		if c.locationOf(c.path(text)) == location {
			return text, nil
		}
	}
	if referrer != "" && !isBelow(filepath.Dir(c.path(referrer)), path) && !c.isGiven(path) {
		return "", source.Span{}.Errorf("a rule in a data file may not read %s, which is outside that file's folder", location).
			WithHint("load it with --named, or pass the rule with --rules")
	}
	if info, err := os.Stat(path); err != nil || info.IsDir() {
		return "", source.Span{}.Errorf("no graph named <%s> is loaded, and there is no file %s", name, location).
			WithHint("a relative IRI in FROM is resolved against the file that holds it")
	}
	return location, nil
}

// isGiven reports whether the user named a file as an input.
func (c *catalog) isGiven(path string) bool {
	isPath := func(location string) bool { return c.locationOf(c.path(location)) == c.locationOf(path) }
	return slices.ContainsFunc(slices.Concat(c.sources.Data, c.sources.Rules), isPath) ||
		slices.ContainsFunc(c.sources.Named, func(n graphs.NamedSource) bool { return isPath(n.Location) })
}

// locationOf spells a path as a printed program should: relative to the
// working folder where that is natural, so that the program can be checked in.
func (e *Engine) locationOf(path string) string {
	folder, errFolder := filepath.Abs(e.config.Dir)
	absolute, errPath := filepath.Abs(path)
	relative, err := filepath.Rel(folder, absolute)
	switch {
	case errFolder != nil || errPath != nil:
		return path
	case err != nil || e.config.Dir == "" && !filepath.IsLocal(relative) || relative == "-":
		return absolute
	}
	return filepath.ToSlash(relative)
}

// isBelow reports whether path lies under folder, wherever links lead.
func isBelow(folder, path string) bool {
	relative, err := filepath.Rel(realPath(folder), realPath(path))
	return err == nil && filepath.IsLocal(relative)
}

func realPath(path string) string {
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		return resolved
	}
	if parent := filepath.Dir(path); parent != path { // a missing file is where its folder is
		return filepath.Join(realPath(parent), filepath.Base(path))
	}
	return path
}

// Mentioned offers the IRIs of RDF files and data sources among all terms
// read so far. The program itself checks which the default graph mentions.
func (c *catalog) Mentioned(string) []string {
	var names []string
	for id := range store.ID(c.terms.Len()) {
		term := c.terms.Term(id)
		if term.Kind() != rdf.KindIRI {
			continue
		}
		path, isFile := iri.ToPath(term.Value())
		if syntax, known := format.ByExtension(path); isFile && known && syntax.IsGraph() || c.config.Sources[term.Value()] != nil {
			names = append(names, term.Value())
		}
	}
	slices.Sort(names)
	return names
}
