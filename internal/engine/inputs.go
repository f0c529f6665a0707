package engine

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/base/iri"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/input"
	"github.com/sparql2dl/sparql2dl/source"
	"github.com/sparql2dl/sparql2dl/translate/graphs"
)

// findSources returns the documents that the user gave.
func (e *Engine) findSources() (sources graphs.Sources, err error) {
	if sources.Data, err = e.locations(e.config.Data...); err != nil {
		return sources, err
	}
	if sources.Rules, err = e.locations(e.config.Rules...); err != nil {
		return sources, err
	}
	for _, named := range e.config.Named {
		if named.IRI != "" && !iri.IsValid(named.IRI) {
			return sources, fmt.Errorf("the graph name %q is not an absolute IRI", named.IRI)
		}
		locations, err := e.locations(named.Input)
		if err != nil {
			return sources, err
		}
		for _, location := range locations {
			sources.Named = append(sources.Named, graphs.NamedSource{IRI: cmp.Or(named.IRI, e.iriOf(location)), Location: location})
		}
	}
	return sources, nil
}

// iriOf returns the IRI by which FROM finds a document.
func (e *Engine) iriOf(location string) string {
	if e.client.IsRemote(location) {
		return location
	}
	return iri.FromPath(e.path(location))
}

// folderIRI is the base of a text that is in no file.
func (e *Engine) folderIRI() string { return strings.TrimSuffix(iri.FromPath(e.path(".")), "/") + "/" }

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
		files, err := e.list(in.Name, input.Expand)
		if err != nil {
			return nil, err
		}
		locations = append(locations, files...)
	}
	return locations, nil
}

// list returns the locations of the files that expand finds in a folder, or that
// of a file. They begin as the user wrote it.
func (e *Engine) list(name string, expand func(path string) ([]string, error)) ([]string, error) {
	root := e.path(name)
	paths, err := expand(root)
	locations := make([]string, len(paths))
	for i, path := range paths {
		locations[i] = name
		if below, err := filepath.Rel(root, path); err == nil && path != root {
			locations[i] = filepath.ToSlash(filepath.Join(name, below))
		}
	}
	return locations, err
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

var errStdinTwice = errors.New("standard input cannot hold both the query or program and the data\n" +
	"save one of them to a file, or give the text with -e")

// readText returns a query or a program, and the base of its relative IRIs.
func (e *Engine) readText(in Input) (file *source.File, base string, err error) {
	base = iri.FromPath(e.path(in.Name))
	if in.Name == "-" && !in.InText {
		if e.stdinHeldText = true; slices.Contains(e.sources.All(), "-") {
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
		base = e.folderIRI()
	}
	return file, base, err
}

func (e *Engine) isFile(location string) bool {
	_, inText := e.texts[location]
	return !inText && location != "-" && e.config.Sources[location] == nil && !e.client.IsRemote(location)
}

// orOtherLanguage corrects the hint of a query's error if the text is no query at all.
func orOtherLanguage(err error, file *source.File) error {
	d, ok := errors.AsType[*source.Diagnostic](err)
	if !ok {
		return err
	}
	text := strings.ToUpper(file.Text)
	hasForm := slices.ContainsFunc([]string{"SELECT", "ASK", "DESCRIBE", "CONSTRUCT"}, func(form string) bool { return strings.Contains(text, form) })
	switch language := input.LanguageOf(file.Name, file.Text); {
	case language == input.HEX && strings.Contains(text, "("):
		d.Hint = `this looks like a HEX program: run it with "sparql2dl solve"`
	case language == input.RDF && !hasForm && strings.Contains(text, "@PREFIX"):
		d.Hint = "this looks like data: pass it with -d, and give a query as a file or with -e"
	}
	return err
}
