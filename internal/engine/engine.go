// Package engine takes a query from its text to its result:
//
//	parse → translate → split → optimise → load → solve → sort
//
// Loading comes late because the program says which predicates are worth
// keeping (compile.go). A parsed HEX program joins at "split", so a printed
// program runs exactly as the query that it came from.
package engine

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/sparql2dl/sparql2dl/internal/dataset"
	"github.com/sparql2dl/sparql2dl/internal/iri"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/input"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/jsonld"
	"github.com/sparql2dl/sparql2dl/internal/remote"
	"github.com/sparql2dl/sparql2dl/internal/source"
	"github.com/sparql2dl/sparql2dl/internal/store"
	"github.com/sparql2dl/sparql2dl/internal/translate/graphs"
)

// An Engine holds the documents and the terms of one job.
type Engine struct {
	config  Config
	terms   *store.Dictionary
	loader  *dataset.Loader
	sources graphs.Sources
	texts   map[string]string // the inputs that are in memory, by name
	// paths overrides where a location is found.
	paths  map[string]string
	phases phases
	facts  atomic.Int64 // derived so far

	stdinHeldText bool // a query or a program was read from it

	client *remote.Client
	// shared is set once other machines take part, which must see the same run.
	shared *runState
	peers  []string // the graphs read from sparql2dl servers

	// The rest is for the engine of a [Dataset] and the layers over it.
	over     *Dataset
	identity string
	located  map[reference]string // the files that rules have named
	isMember bool                 // of an evaluation that another machine coordinates
	offline  bool                 // note what is on other machines, and do not fetch it
}

var errStdinTwice = errors.New("standard input cannot hold both the query or program and the data\n" +
	"save one of them to a file, or give the text with -e")

// New returns an Engine that has read nothing yet.
func New(config Config) (*Engine, error) {
	e := &Engine{config: config, terms: store.NewDictionary(), texts: map[string]string{}, paths: map[string]string{}}
	e.phases.report = config.Progress
	var err error
	if e.client, err = remote.NewClient(config.AllowRemote, config.Endpoints); err != nil {
		return nil, err
	}
	if err := e.checkCluster(); err != nil {
		return nil, err
	}
	e.loader = e.newLoader()
	if e.sources.Data, err = e.locations(config.Data...); err != nil {
		return nil, err
	}
	if e.sources.Rules, err = e.locations(config.Rules...); err != nil {
		return nil, err
	}
	for _, named := range config.Named {
		if named.IRI != "" && !iri.IsValid(named.IRI) {
			return nil, fmt.Errorf("the graph name %q is not an absolute IRI", named.IRI)
		}
		locations, err := e.locations(named.Input)
		if err != nil {
			return nil, err
		}
		for _, location := range locations {
			name := named.IRI
			if name == "" && e.client.IsRemote(location) {
				name = location
			} else if name == "" {
				name = iri.FromPath(e.path(location))
			}
			e.sources.Named = append(e.sources.Named, graphs.NamedSource{IRI: name, Location: location})
		}
	}
	return e, nil
}

func (e *Engine) newLoader() *dataset.Loader {
	settings := e.config.Settings
	contexts := map[string]string{}
	for name, path := range e.config.Contexts {
		contexts[name] = e.path(path)
	}
	return dataset.NewLoader(e.terms, dataset.Options{
		Base: settings.DataBase, Format: settings.InputFormat, Encoding: settings.Encoding,
		Strict: settings.Strict, SkipInvalid: settings.SkipInvalid,
		Threads: e.config.Threads, Stdin: e.config.Stdin, Contexts: jsonld.Contexts{Files: contexts, Fetch: e.client.Context},
		Resolve: e.path, Warn: e.warn, Progress: e.noteBytes,
	})
}

// locations returns the documents that inputs stand for, with folders listed.
func (e *Engine) locations(inputs ...Input) ([]string, error) {
	var locations []string
	for _, in := range inputs {
		if in.InText {
			if text, taken := e.texts[in.Name]; taken && text != in.Text {
				return nil, fmt.Errorf("two different texts are both named %q", in.Name)
			}
			e.texts[in.Name] = in.Text
		}
		if in.InText || e.config.Sources[in.Name] != nil || e.client.IsRemote(in.Name) {
			locations = append(locations, in.Name)
			continue
		}
		root := e.path(in.Name)
		paths, err := input.Expand(root)
		if err != nil {
			return nil, err
		}
		for _, path := range paths {
			if below, err := filepath.Rel(root, path); err == nil && path != root {
				locations = append(locations, filepath.ToSlash(filepath.Join(in.Name, below)))
			} else {
				locations = append(locations, in.Name)
			}
		}
	}
	return locations, nil
}

// path returns the file that a location names.
func (e *Engine) path(location string) string {
	if path, ok := e.paths[location]; ok {
		return path
	}
	if path, ok := iri.ToPath(location); ok {
		return path
	}
	if location == "-" || e.config.Dir == "" || filepath.IsAbs(location) || e.client.IsRemote(location) {
		return location
	}
	return filepath.Join(e.config.Dir, location)
}

// load reads the documents, keeping at least the triples wanted.
func (e *Engine) load(ctx context.Context, locations []string, want dataset.Filter) error {
	defer e.phases.time("load")()
	if err := e.fetch(ctx, locations); err != nil {
		return err
	}
	for _, location := range locations {
		text, inText := e.texts[location]
		plugin := e.config.Sources[location]
		_, loaded := e.loader.Loaded(location)
		var err error
		switch {
		case loaded && (inText || plugin != nil):
		case inText:
			_, err = e.loader.Read(ctx, location, strings.NewReader(text), e.config.Settings.InputFormat)
		case plugin != nil:
			err = e.loadPlugin(ctx, location, plugin)
		case location == "-" && e.stdinHeldText:
			err = errStdinTwice
		case !loaded && e.isSealed():
			err = errors.New("a query sent to a server can read no file")
		case e.usesCluster():
			err = e.survey(ctx, location)
		default:
			_, err = e.loader.Load(ctx, location, want)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// readText returns a query or a program, and the base of its relative IRIs.
func (e *Engine) readText(in Input) (file *source.File, base string, err error) {
	base = iri.FromPath(e.path(in.Name))
	if in.Name == "-" && !in.InText {
		if e.stdinHeldText = true; slices.Contains(e.given(), "-") {
			return nil, "", errStdinTwice
		}
	}
	options := input.Options{Encoding: e.config.Settings.Encoding, Strict: e.config.Settings.Strict, Stdin: e.config.Stdin}
	if in.InText {
		file, err = input.TextFromReader(in.Name, strings.NewReader(in.Text), options)
	} else if file, err = input.ReadText(e.path(in.Name), options); err == nil && in.Name != "-" {
		file.Name = in.Name
	}
	if in.InText || in.Name == "-" {
		base = strings.TrimSuffix(iri.FromPath(e.path(".")), "/") + "/"
	}
	return file, base, err
}

func (e *Engine) warn(warning *source.Diagnostic) {
	if e.config.Warn != nil {
		e.config.Warn(warning.AsWarning())
	}
}
