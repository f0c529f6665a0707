package resolve

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/base/iri"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/format"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/read"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
	"github.com/sparql2dl/sparql2dl/translate/graphs"
)

// A Catalog tells one translation what is known of the documents, and notes
// which of them it would have liked to know. It decides which files FROM may name.
type Catalog struct {
	*Documents
	given  graphs.Sources
	unread []string
	isSeen map[string]bool // of the unread ones
}

// Catalog returns a catalog for a translation over the given documents.
func (d *Documents) Catalog(given graphs.Sources) *Catalog {
	return &Catalog{Documents: d, given: given, isSeen: map[string]bool{}}
}

// IsComplete reports whether every document that was asked about had been read.
func (c *Catalog) IsComplete() bool { return len(c.unread) == 0 }

// Inspect implements [graphs.Catalog].
func (c *Catalog) Inspect(location string) graphs.Contents {
	if c.Offline && c.IsLive(location) {
		return graphs.Contents{}
	}
	document, ok := c.Loader.Loaded(location)
	if !ok {
		if !c.isSeen[location] {
			c.isSeen[location] = true
			c.unread = append(c.unread, location)
		}
		return graphs.Contents{Unread: true}
	}
	note := c.Notes[location]
	contents := graphs.Contents{
		Graphs: document.Graphs, IsGraph: note.IsGraph, Rules: document.Rules, Views: document.DefaultViews, Undefined: note.Undefined,
	}
	if c.Sealed && c.IsFile(location) {
		contents.Rules, contents.Views = withoutPath(contents.Rules), withoutPath(contents.Views)
	}
	return contents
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

// A Reference is the name of a graph, and the document that names it.
type Reference struct{ Name, Referrer string }

// Locate implements [graphs.Catalog].
func (c *Catalog) Locate(name, referrer string) (string, error) {
	if c.Plugins[name] != nil {
		return name, nil
	}
	if c.Client.IsRemote(name) {
		return name, c.checkRemote(name)
	}
	if c.Sealed {
		return c.locateSealed(name, referrer)
	}
	path, isFile := iri.ToPath(name)
	switch {
	case !isFile:
		return "", source.Span{}.Errorf("no graph named <%s> is loaded", name).
			WithHint("load it with --named %s=FILE", name)
	case c.Client.IsRemote(referrer):
		return "", source.Span{}.Errorf("a remote document may not read the local file <%s>", name).
			WithHint("to let it, load that file with --named")
	}
	location, err := c.locateFile(name, path, referrer)
	if err == nil {
		c.Located[Reference{name, referrer}] = location
	}
	return location, err
}

func (c *Catalog) checkRemote(name string) error {
	if _, loaded := c.Loader.Loaded(name); loaded {
		return nil
	}
	err := c.Client.Check(name)
	if refusal, ok := errors.AsType[*source.Diagnostic](err); ok {
		return source.Span{}.Errorf("no graph named <%s> is loaded", name).
			WithHint("load it with --named %s=FILE; or to fetch it, %s", name, refusal.Hint)
	}
	return err
}

// locateSealed asks nothing of the file system. It knows only what the
// dataset's own rules found when they were loaded, and the graphs that it serves.
func (c *Catalog) locateSealed(name, referrer string) (string, error) {
	if location, ok := c.Located[Reference{name, referrer}]; ok {
		return location, nil
	}
	if slices.Contains(c.contents.Mentioned, name) {
		for asked, location := range c.Located {
			if asked.Name == name {
				return location, nil
			}
		}
	}
	return "", source.Span{}.Errorf("no graph named <%s> is loaded", name).
		WithHint("SELECT ?g { GRAPH ?g {} } lists the graphs; a query sent to a server can read no file")
}

func (c *Catalog) locateFile(name, path, referrer string) (string, error) {
	location := c.LocationOf(path)
	for text := range c.texts {
		if c.LocationOf(c.Path(text)) == location {
			return text, nil
		}
	}
	isUsers := referrer == "" || slices.Contains(c.given.Rules, referrer)
	if !isUsers && !isBelow(filepath.Dir(c.Path(referrer)), path) && !c.isGiven(path) {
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
func (c *Catalog) isGiven(path string) bool {
	isPath := func(location string) bool { return c.LocationOf(c.Path(location)) == c.LocationOf(path) }
	return slices.ContainsFunc(slices.Concat(c.given.Data, c.given.Rules), isPath) ||
		slices.ContainsFunc(c.given.Named, func(n graphs.NamedSource) bool { return isPath(n.Location) })
}

// LocationOf spells a path as a printed program should: relative to the
// working folder where that is natural, so that the program can be checked in.
func (d *Documents) LocationOf(path string) string {
	folder, errFolder := filepath.Abs(d.Dir)
	absolute, errPath := filepath.Abs(path)
	relative, err := filepath.Rel(folder, absolute)
	switch {
	case errFolder != nil || errPath != nil:
		return path
	case err != nil || d.Dir == "" && !filepath.IsLocal(relative) || relative == "-":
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
func (c *Catalog) Mentioned(string) []string {
	if c.Sealed {
		return c.contents.Mentioned
	}
	var names []string
	for id := range store.ID(c.Terms.Len()) {
		term := c.Terms.Term(id)
		if term.Kind() != rdf.KindIRI {
			continue
		}
		path, isFile := iri.ToPath(term.Value())
		if syntax, known := format.ByExtension(path); isFile && known && syntax.IsGraph() || c.Plugins[term.Value()] != nil {
			names = append(names, term.Value())
		}
	}
	slices.Sort(names)
	return names
}
