package resolve

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/data/dataset"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/jsonld"
	"github.com/sparql2dl/sparql2dl/rdf"
)

func (d *Documents) newLoader() *dataset.Loader {
	settings := d.Settings
	contexts := map[string]string{}
	for name, path := range d.Contexts {
		contexts[name] = d.Path(path)
	}
	return dataset.NewLoader(d.Terms, dataset.Options{
		Base: settings.DataBase, Format: settings.InputFormat, Encoding: settings.Encoding,
		Strict: settings.Strict, RDF12: settings.RDF12, SkipInvalid: settings.SkipInvalid,
		Threads: d.Threads, Stdin: d.Stdin, Contexts: jsonld.Contexts{Files: contexts, Fetch: d.Client.Context},
		Resolve: d.Path, Warn: d.Warn, Progress: d.Progress,
	})
}

// Load reads the documents, keeping at least the triples wanted.
func (d *Documents) Load(ctx context.Context, locations []string, want dataset.Filter) error {
	defer d.Time()()
	if err := d.Fetch(ctx, locations); err != nil {
		return err
	}
	for len(locations) > 0 {
		files := 0
		for files < len(locations) && d.IsFile(locations[files]) && !d.Sealed && !d.SurveyOnly {
			files++
		}
		if failed, err := d.Loader.LoadAll(ctx, locations[:files], want); err != nil {
			return &LoadError{failed, err}
		}
		if files == len(locations) {
			break
		}
		if err := d.loadOne(ctx, locations[files], want); err != nil {
			return &LoadError{locations[files], err}
		}
		locations = locations[files+1:]
	}
	return nil
}

func (d *Documents) loadOne(ctx context.Context, location string, want dataset.Filter) (err error) {
	text, inText := d.texts[location]
	plugin := d.Plugins[location]
	_, loaded := d.Loader.Loaded(location)
	switch {
	case loaded && (inText || plugin != nil):
	case inText:
		_, err = d.Loader.Read(ctx, location, strings.NewReader(text), d.Settings.InputFormat)
	case plugin != nil:
		err = d.loadPlugin(ctx, location, plugin)
	case location == "-" && d.stdinIsUsed:
		err = ErrStdinTwice
	case !loaded && d.Sealed:
		err = errors.New("a query sent to a server can read no file")
	case d.SurveyOnly:
		err = d.survey(ctx, location)
	default:
		_, err = d.Loader.Load(ctx, location, want)
	}
	return err
}

// A LoadError is the error of reading one document. It reads as its cause.
type LoadError struct {
	Location string
	Cause    error
}

func (e *LoadError) Error() string { return e.Cause.Error() }
func (e *LoadError) Unwrap() error { return e.Cause }

// Prefixes returns a program's own prefixes, then those of its documents, then the well-known ones.
func (d *Documents) Prefixes(program *datalog.Program) []rdf.Prefix {
	prefixes := slices.Clone(program.Prefixes)
	locations, _ := dataset.Needs(program)
	var last []rdf.Prefix
	for _, location := range locations {
		if document, ok := d.Loader.Loaded(location); ok && !slices.Equal(document.Prefixes, last) {
			prefixes, last = append(prefixes, document.Prefixes...), document.Prefixes
		}
	}
	return append(prefixes, vocab.WellKnown()...)
}
