package engine

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/base/iri"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/internal/federation/network"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/format"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
	"github.com/sparql2dl/sparql2dl/translate/graphs"
)

// A catalog tells one translation what is known of the documents, and notes
// which of them it would have liked to know. It decides which files FROM may name.
type catalog struct {
	*Engine
	unread []string
}

func (c *catalog) Inspect(location string) graphs.Contents {
	if c.offline && c.isLive(location) {
		return graphs.Contents{}
	}
	document, ok := c.loader.Loaded(location)
	if !ok {
		if !slices.Contains(c.unread, location) {
			c.unread = append(c.unread, location)
		}
		return graphs.Contents{Unread: true}
	}
	contents := graphs.Contents{Graphs: document.Graphs, Rules: document.Rules, Views: document.DefaultViews}
	if c.isSealed() && c.isFile(location) {
		contents.Rules, contents.Views = withoutPath(contents.Rules), withoutPath(contents.Views)
	}
	if slices.Contains(c.peers, location) {
		contents.Undefined = network.Undefined(location)
	}
	if c.over != nil && location == c.over.snapshot {
		contents.IsGraph = c.over.graphs
	}
	return contents
}

// A reference is the name of a graph, and the document that names it.
type reference struct{ name, referrer string }

func (c *catalog) Locate(name, referrer string) (string, error) {
	if c.config.Sources[name] != nil {
		return name, nil
	}
	if c.client.IsRemote(name) {
		return name, c.checkRemote(name)
	}
	if c.isSealed() {
		return c.locateSealed(name, referrer)
	}
	path, isFile := iri.ToPath(name)
	switch {
	case !isFile:
		return "", source.Span{}.Errorf("no graph named <%s> is loaded", name).
			WithHint("load it with --named %s=FILE", name)
	case c.client.IsRemote(referrer):
		return "", source.Span{}.Errorf("a remote document may not read the local file <%s>", name).
			WithHint("to let it, load that file with --named")
	}
	location, err := c.locateFile(name, path, referrer)
	if err == nil && c.located != nil {
		c.located[reference{name, referrer}] = location
	}
	return location, err
}

func (c *catalog) checkRemote(name string) error {
	if _, loaded := c.loader.Loaded(name); loaded {
		return nil
	}
	err := c.client.Check(name)
	if refusal, ok := errors.AsType[*source.Diagnostic](err); ok {
		return source.Span{}.Errorf("no graph named <%s> is loaded", name).
			WithHint("load it with --named %s=FILE; or to fetch it, %s", name, refusal.Hint)
	}
	return err
}

// locateSealed asks nothing of the file system. It knows only what the
// dataset's own rules found when they were loaded, and the graphs that it serves.
func (c *catalog) locateSealed(name, referrer string) (string, error) {
	if location, ok := c.over.base.located[reference{name, referrer}]; ok {
		return location, nil
	}
	if slices.Contains(c.over.mentioned, name) {
		for asked, location := range c.over.base.located {
			if asked.name == name {
				return location, nil
			}
		}
	}
	return "", source.Span{}.Errorf("no graph named <%s> is loaded", name).
		WithHint("SELECT ?g { GRAPH ?g {} } lists the graphs; a query sent to a server can read no file")
}

func (c *catalog) locateFile(name, path, referrer string) (string, error) {
	location := c.locationOf(path)
	for text := range c.texts {
		if c.locationOf(c.path(text)) == location {
			return text, nil
		}
	}
	isUsers := referrer == "" || slices.Contains(c.sources.Rules, referrer)
	if !isUsers && !isBelow(filepath.Dir(c.path(referrer)), path) && !c.isGiven(path) {
		return "", source.Span{}.Errorf("a rule in a data file may not read %s, which is outside that file's folder", location).
			WithHint("load it with --named, or pass the rule with --rules")
	}
	if info, err := os.Stat(path); err != nil || info.IsDir() {
		hint := "a relative IRI in FROM is resolved against the file that holds it"
		if at := strings.IndexAny(name, "#?"); at >= 0 {
			hint = fmt.Sprintf("if the %c is part of the file's name, write it as %%%[1]X", name[at])
		}
		return "", source.Span{}.Errorf("no graph named <%s> is loaded, and there is no file %s", name, location).WithHint("%s", hint)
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
	if c.isSealed() {
		return c.over.mentioned
	}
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
