package jsonld

import (
	"context"
	"fmt"
	"io"
	"strings"

	"github.com/piprate/json-gold/ld"

	"github.com/sparql2dl/sparql2dl/internal/rdfio/input"
	"github.com/sparql2dl/sparql2dl/internal/source"
)

// maxContexts bounds how many contexts one document can make us load.
const maxContexts = 100

// Contexts says where the contexts that a document names by IRI come from. The
// zero value refuses them all. No IRI opens a local file unless Files maps it.
type Contexts struct {
	Files map[string]string // from IRI to local path; tried first
	// Fetch gets an http or https IRI. It decides which hosts are allowed.
	Fetch func(ctx context.Context, iri string) (io.ReadCloser, error)
}

// libraryOptions is the only source of json-gold's options, because by default
// they hold a loader that reads any URL or path.
func libraryOptions(base string, loader *contextLoader) *ld.JsonLdOptions {
	opts := ld.NewJsonLdOptions(base)
	opts.DocumentLoader = loader
	return opts
}

// A contextLoader loads each context of one document once.
type contextLoader struct {
	Contexts
	ctx      context.Context
	document *source.File
	loaded   map[string]any
	failure  error // kept as it is, since the library rewords errors
}

// LoadDocument implements ld.DocumentLoader.
func (l *contextLoader) LoadDocument(iri string) (*ld.RemoteDocument, error) {
	if _, ok := l.loaded[iri]; !ok {
		value, err := l.load(iri)
		if err != nil {
			l.failure = err
			return nil, err
		}
		l.loaded[iri] = value
	}
	return &ld.RemoteDocument{DocumentURL: iri, Document: l.loaded[iri]}, nil
}

func (l *contextLoader) load(iri string) (any, error) {
	if len(l.loaded) >= maxContexts {
		return nil, locate(l.document, iri).Errorf("the document loads more than the limit of %d contexts", maxContexts).
			WithHint("merge them into fewer")
	}
	file, err := l.text(iri)
	if err != nil {
		return nil, err
	}
	value, err := parseJSON(file)
	if members, _ := value.(object); err == nil && members["@context"] == nil {
		return nil, file.Span(0, 1).Errorf(`this is loaded as a context, but has no "@context"`).
			WithHint(`put its definitions inside {"@context": …}`)
	}
	return value, err
}

func (l *contextLoader) text(iri string) (*source.File, error) {
	for _, spelling := range []string{iri, strings.TrimSuffix(iri, "/"), iri + "/"} {
		if path, ok := l.Files[spelling]; ok {
			return input.ReadText(path, input.Options{})
		}
	}
	scheme, _, _ := strings.Cut(strings.ToLower(iri), ":")
	switch place := locate(l.document, iri); {
	case scheme != "http" && scheme != "https":
		return nil, place.Errorf("the context <%s> is outside the document", iri).
			WithHint("say which file holds it, with --context %s=FILE", iri)
	case l.Fetch == nil:
		return nil, place.Errorf("the context <%s> is remote, and remote access is off", iri).
			WithHint("add --allow-remote to fetch it, or use a local copy with --context %s=FILE", iri)
	}
	body, err := l.Fetch(l.ctx, iri)
	if err != nil {
		return nil, fmt.Errorf("%s: cannot load the context <%s>: %w", locate(l.document, iri).Position(), source.Printable(iri), err)
	}
	defer body.Close()
	return input.TextFromReader(iri, body, input.Options{})
}

// recoverInto turns a panic into an error. The library asserts the types of
// JSON values without checking them.
func recoverInto(err *error) {
	if cause := recover(); cause != nil {
		*err = ld.NewJsonLdError(ld.InvalidInput, "a keyword has a value of the wrong type")
	}
}
