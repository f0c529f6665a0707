package engine

import (
	"context"
	"errors"
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/data/dataset"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/jsonld"
)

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
			return e.whereNamed(location, err)
		}
	}
	return nil
}
