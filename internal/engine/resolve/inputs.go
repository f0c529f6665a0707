package resolve

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/base/iri"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/input"
	"github.com/sparql2dl/sparql2dl/source"
	"github.com/sparql2dl/sparql2dl/translate/graphs"
)

// An Input is a file, a folder, "-" for standard input, or a text in memory.
type Input struct {
	Name   string
	Text   string
	InText bool
}

// A NamedInput is a named graph. Without an IRI it has that of its file.
type NamedInput struct {
	IRI string
	Input
}

// Inputs are the documents that the user gave.
type Inputs struct {
	Data, Rules, Shapes []Input
	Named               []NamedInput
}

// All returns every input.
func (in Inputs) All() []Input {
	all := slices.Concat(in.Data, in.Rules, in.Shapes)
	for _, named := range in.Named {
		all = append(all, named.Input)
	}
	return all
}

// Sources returns the locations that inputs stand for.
func (d *Documents) Sources(in Inputs) (sources graphs.Sources, err error) {
	if sources.Data, err = d.Locations(in.Data...); err != nil {
		return sources, err
	}
	if sources.Rules, err = d.locations(input.ForRules, in.Rules); err != nil {
		return sources, err
	}
	for _, named := range in.Named {
		if named.IRI != "" && !iri.IsValid(named.IRI) {
			return sources, fmt.Errorf("the graph name %q is not an absolute IRI", named.IRI)
		}
		locations, err := d.Locations(named.Input)
		if err != nil {
			return sources, err
		}
		for _, location := range locations {
			sources.Named = append(sources.Named, graphs.NamedSource{IRI: cmp.Or(named.IRI, d.IRI(location)), Location: location})
		}
	}
	return sources, nil
}

// IRI returns the IRI by which FROM finds a document.
func (d *Documents) IRI(location string) string {
	if d.Client.IsRemote(location) {
		return location
	}
	return iri.FromPath(d.Path(location))
}

// FolderIRI is the base of a text that is in no file.
func (d *Documents) FolderIRI() string {
	return strings.TrimSuffix(iri.FromPath(d.Path(".")), "/") + "/"
}

// Locations returns the documents that inputs stand for, with folders listed.
func (d *Documents) Locations(inputs ...Input) ([]string, error) {
	return d.locations(input.ForData, inputs)
}

func (d *Documents) locations(purpose input.Purpose, inputs []Input) ([]string, error) {
	var locations []string
	for _, in := range inputs {
		if in.InText {
			if text, taken := d.texts[in.Name]; taken && text != in.Text {
				return nil, fmt.Errorf("two different texts are both named %q", in.Name)
			}
			d.texts[in.Name] = in.Text
		}
		if in.InText || d.Plugins[in.Name] != nil || d.Client.IsRemote(in.Name) {
			locations = append(locations, in.Name)
			continue
		}
		files, err := d.List(in.Name, input.Lister{Purpose: purpose, Warn: func(warning *source.Diagnostic) {
			warning.File = in.Name
			d.Warn(warning)
		}}.Expand)
		if err != nil {
			return nil, err
		}
		locations = append(locations, files...)
	}
	return locations, nil
}

// List returns the locations of the files that expand finds in a folder, or that
// of a file. They begin as the user wrote it.
func (d *Documents) List(name string, expand func(path string) ([]string, error)) ([]string, error) {
	root := d.Path(name)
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

// Path returns the file that a location names.
func (d *Documents) Path(location string) string {
	if path, ok := d.paths[location]; ok {
		return path
	}
	if path, ok := iri.ToPath(location); ok {
		return path
	}
	if location == "-" || d.Dir == "" || filepath.IsAbs(location) || d.Client.IsRemote(location) {
		return location
	}
	return filepath.Join(d.Dir, location)
}

// ErrStdinTwice says that standard input was named for two things.
var ErrStdinTwice = errors.New("standard input cannot hold both the query or program and the data\n" +
	"save one of them to a file, or give the text with -e")

// ReadText returns a query or a program, and the base of its relative IRIs.
func (d *Documents) ReadText(in Input) (file *source.File, base string, err error) {
	base = iri.FromPath(d.Path(in.Name))
	if in.IsStdin() {
		d.stdinIsUsed = true
	}
	options := input.Options{Encoding: d.Settings.Encoding, Strict: d.Settings.Strict, Stdin: d.Stdin}
	if in.InText {
		file, err = input.TextFromReader(in.Name, strings.NewReader(in.Text), options)
	} else if file, err = input.ReadText(d.Path(in.Name), options); err == nil && in.Name != "-" {
		file.Name = in.Name
	}
	if in.InText || in.Name == "-" {
		base = d.FolderIRI()
	}
	return file, base, err
}

// IsFile reports whether a location names a file.
func (d *Documents) IsFile(location string) bool {
	_, inText := d.texts[location]
	return !inText && location != "-" && d.Plugins[location] == nil && !d.Client.IsRemote(location)
}

// IsStdin reports whether in is standard input.
func (in Input) IsStdin() bool { return in.Name == "-" && !in.InText }

// Text returns the text of an input that is in memory.
func (d *Documents) Text(location string) (text string, ok bool) {
	text, ok = d.texts[location]
	return text, ok
}

// LookBeside makes the locations of a program mean files in its own folder,
// where there are such. A printed program names them as they were typed, so
// the working folder is tried next.
func (d *Documents) LookBeside(folder string, locations []string) {
	for _, location := range locations {
		path := filepath.Join(folder, location)
		beside, err := os.Stat(path)
		if err != nil || filepath.IsAbs(location) {
			continue
		}
		if here, err := os.Stat(d.Path(location)); err == nil && !os.SameFile(here, beside) {
			d.Warn(source.Span{}.Errorf("%s is both beside the program and in the working folder; reading %s", location, path))
		}
		d.paths[location] = path
	}
}
