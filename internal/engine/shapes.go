package engine

import (
	"context"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/data/dataset"
	"github.com/sparql2dl/sparql2dl/internal/data/remote"
	"github.com/sparql2dl/sparql2dl/internal/engine/resolve"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/read"
	"github.com/sparql2dl/sparql2dl/internal/sparql/shapes"
	"github.com/sparql2dl/sparql2dl/source"
	"github.com/sparql2dl/sparql2dl/translate/graphs"
)

// A shapesState is what a job has done about its shapes. Jobs made from it inherit that.
type shapesState struct {
	isRead    bool
	locations []string
	hasWarned bool // of the rules that are only data
}

// ReadShapes makes the rules of some shapes, and of those that they import, part
// of the dataset. Only the first call does anything, and [Job.Compile] makes one.
func (j *Job) ReadShapes(ctx context.Context, inputs []resolve.Input) error {
	if j.shapes.isRead || len(inputs) == 0 {
		return nil
	}
	locations, err := j.Locations(inputs...)
	if err != nil {
		return err
	}
	graph, err := j.readShapesGraph(ctx, locations)
	if err != nil {
		return err
	}
	defer j.phases.time("parse")()
	rules, warnings, err := graph.Rules(j.Syntax(""))
	if err != nil {
		return err
	}
	for _, warning := range warnings {
		j.warn(warning)
	}
	for _, r := range rules {
		j.Given.Ready = append(j.Given.Ready, graphs.ReadyRule{Query: r.Query, Name: r.Name, Order: r.Order})
	}
	j.shapes.isRead = true
	return nil
}

// readShapesGraph finds an import as FROM finds a graph.
func (j *Job) readShapesGraph(ctx context.Context, unread []string) (*shapes.Graph, error) {
	defer j.phases.time("load")()
	graph := shapes.NewGraph()
	catalog := j.Catalog(graphs.Sources{Rules: unread})
	locationOf := map[string]string{} // by the name in messages
	isRead := map[string]bool{}       // by IRI
	for {
		for _, location := range unread {
			if isRead[j.IRI(location)] {
				continue
			}
			isRead[j.IRI(location)] = true
			name := location
			if j.config.Identity != "" && filepath.IsAbs(location) { // a server does not show where it keeps its files
				name = filepath.Base(location)
			}
			locationOf[name], j.shapes.locations = location, append(j.shapes.locations, location)
			if err := graph.Read(name, func(sink read.Sink) (string, error) { return j.parseShapes(ctx, location, sink) }); err != nil {
				return nil, &resolve.LoadError{Location: location, Cause: err}
			}
		}
		var missing []shapes.Import
		unread = nil
		for _, imported := range graph.Imports() {
			location, err := catalog.Locate(imported.IRI, locationOf[imported.Position.File])
			switch {
			case err != nil || j.config.Fetch == nil && j.Client.IsRemote(location):
				missing = append(missing, imported)
			case !isRead[j.IRI(location)]:
				unread = append(unread, location)
			}
		}
		if len(unread) == 0 {
			j.warnOfImports(missing)
			return graph, nil
		}
	}
}

func (j *Job) parseShapes(ctx context.Context, location string, sink read.Sink) (base string, err error) {
	sink.Warning = j.warn
	isLoadedToo := slices.Contains(j.Given.All(), location)
	sink.Rule = func(rule read.Rule) {
		if !isLoadedToo {
			j.warn(rule.File.Span(0, 0).Errorf("--shapes does not run this CONSTRUCT, which is in no shape").WithHint("to run it, add --rules %s", location))
		}
	}
	var text io.Reader
	if inMemory, ok := j.Text(location); ok {
		text = strings.NewReader(inMemory)
	} else if j.Plugins[location] != nil {
		return "", fmt.Errorf("the data source <%s> cannot give shapes; pass them as a file or a text", location)
	} else if j.Client.IsRemote(location) {
		response, err := j.Client.Graph(ctx, location, remote.Document)
		if err != nil {
			return "", err
		}
		defer response.Close()
		text = response
	}
	return j.Loader.Parse(ctx, location, text, sink)
}

func (j *Job) warnOfImports(missing []shapes.Import) {
	if len(missing) == 0 {
		return
	}
	which := fmt.Sprintf("<%s>, which was not found, so any rules in it", missing[0].IRI)
	if len(missing) > 1 {
		which = fmt.Sprintf("<%s> and %d more ontologies that were not found, so any rules in them", missing[0].IRI, len(missing)-1)
	}
	j.warn(&source.Diagnostic{
		Position: missing[0].Position, Message: "the shapes import " + which + " are not run",
		Hint: "add their files with --shapes, or let them be fetched with --allow-remote",
	})
}

// WarnOfUnrunRules says once that the given documents, which have been read, have
// SHACL or SWRL rules that are only data.
func (j *Job) WarnOfUnrunRules() {
	if j.shapes.hasWarned {
		return
	}
	j.shapes.hasWarned = true
	isShapes := map[*dataset.Document]bool{}
	for _, location := range j.shapes.locations {
		document, _ := j.Loader.Loaded(location)
		isShapes[document] = true
	}
	var withSHACL, withSWRL []string
	for _, location := range j.Given.All() {
		document, ok := j.Loader.Loaded(location)
		if ok && document.HasSHACLRules && !isShapes[document] {
			withSHACL = append(withSHACL, location)
		}
		if ok && document.HasSWRLRules {
			withSWRL = append(withSWRL, location)
		}
	}
	if len(withSHACL) > 0 {
		j.warn(notRun("SHACL", withSHACL).WithHint("to run them, add --shapes %s", withSHACL[0]))
	}
	if len(withSWRL) > 0 {
		j.warn(notRun("SWRL", withSWRL).WithHint("to run them, write each as a CONSTRUCT and pass it with --rules"))
	}
}

func notRun(language string, locations []string) *source.Diagnostic {
	whose := "its " + language + " rules"
	if others := len(slices.Compact(slices.Sorted(slices.Values(locations)))) - 1; others > 0 {
		whose = fmt.Sprintf("the %s rules in this file and %d more", language, others)
	}
	return &source.Diagnostic{Position: source.Position{File: locations[0]}, Message: whose + " are loaded as data, and are not run"}
}
