package jsonld

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/piprate/json-gold/ld"

	"github.com/sparql2dl/sparql2dl/internal/base/iri"
	"github.com/sparql2dl/sparql2dl/internal/base/message"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/input"
	"github.com/sparql2dl/sparql2dl/source"
)

// maxContexts bounds how many contexts one document can make us load.
const maxContexts = 100

// Contexts says where the contexts that a document names by IRI come from. The
// zero value refuses them all. No IRI opens a local file unless Files maps it.
type Contexts struct {
	Files map[string]string // from IRI to local path; tried first
	// Fetch gets an http or https IRI. It decides which hosts are allowed. If the
	// body has a method Base, that gives the URL which a redirect led to.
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
	loaded   map[string]object
	failure  error // kept as it is, since the library rewords errors
}

// LoadDocument implements ld.DocumentLoader.
func (l *contextLoader) LoadDocument(location string) (*ld.RemoteDocument, error) {
	written := unmaskText(location)
	if err := l.load(written, nil); err != nil {
		l.failure = err
		return nil, err
	}
	// A new copy each time, since "@import" writes into what it loads.
	return &ld.RemoteDocument{DocumentURL: location, Document: forLibrary(object{"@context": l.loaded[written]["@context"]})}, nil
}

// load loads a context and those that it includes. The library would follow a
// cycle among them until its stack ran out.
func (l *contextLoader) load(location string, includedBy []string) error {
	switch _, known := l.loaded[location]; {
	case l.ctx.Err() != nil:
		return l.ctx.Err()
	case slices.Contains(includedBy, location):
		return locate(l.document, includedBy[0]).Errorf("the context <%s> includes itself", location).
			WithHint("use a corrected copy, with --context %s=FILE", location)
	case known:
		return nil
	case len(l.loaded) >= maxContexts:
		return locate(l.document, location).Errorf("the document loads more than the limit of %d contexts", maxContexts).
			WithHint("merge them into fewer")
	}
	top, err := l.parse(location)
	if err != nil {
		return err
	}
	l.loaded[location] = top
	for _, member := range members(top["@context"]) {
		if included, ok := member.(string); ok {
			if err := l.load(included, append(includedBy, location)); err != nil {
				return err
			}
		}
	}
	return nil
}

func (l *contextLoader) parse(location string) (object, error) {
	file, base, err := l.text(location)
	if err != nil {
		return nil, err
	}
	value, err := parseJSON(file)
	if err != nil {
		return nil, err
	}
	top, _ := value.(object)
	if top["@context"] == nil {
		return nil, file.Span(0, 1).Errorf(`this is loaded as a context, but has no "@context"`).
			WithHint(`put its definitions inside {"@context": …}`)
	}
	resolveReferences(top, base)
	return top, nil
}

// resolveReferences makes the IRIs of further contexts absolute. They are
// relative to the context that names them, not to the document.
func resolveReferences(value any, base string) {
	switch value := value.(type) {
	case []any:
		for _, member := range value {
			resolveReferences(member, base)
		}
	case object:
		for key, member := range value {
			if key == "@context" || key == "@import" {
				value[key] = resolved(member, base)
			}
			resolveReferences(member, base)
		}
	}
}

func resolved(references any, base string) any {
	switch references := references.(type) {
	case string:
		if base != "" {
			return iri.Resolve(base, references)
		}
	case []any:
		for i, member := range references {
			references[i] = resolved(member, base)
		}
	}
	return references
}

// text returns a context, and the IRI that references in it are relative to.
func (l *contextLoader) text(iri string) (file *source.File, base string, err error) {
	for _, spelling := range []string{iri, strings.TrimSuffix(iri, "/"), iri + "/"} {
		if path, ok := l.Files[spelling]; ok {
			file, err = input.ReadText(path, input.Options{})
			return file, iri, err
		}
	}
	scheme, _, _ := strings.Cut(strings.ToLower(iri), ":")
	switch place := locate(l.document, iri); {
	case scheme != "http" && scheme != "https":
		return nil, "", place.Errorf("the context <%s> is outside the document", iri).
			WithHint("say which file holds it, with --context %s=FILE", iri)
	case l.Fetch == nil:
		return nil, "", place.Errorf("the context <%s> is remote, and remote access is off", iri).
			WithHint("add --allow-remote to fetch it, or use a local copy with --context %s=FILE", iri)
	}
	body, err := l.Fetch(l.ctx, iri)
	if refusal, ok := errors.AsType[*source.Diagnostic](err); ok {
		return nil, "", locate(l.document, iri).Errorf("cannot load the context: %s", refusal.Message).
			WithHint("%s\nor use a local copy, with --context %s=FILE", refusal.Hint, iri)
	} else if err != nil {
		return nil, "", fmt.Errorf("%s: cannot load the context <%s>: %w", locate(l.document, iri).Position(), message.Printable(iri), err)
	}
	defer body.Close()
	base = iri
	if moved, ok := body.(interface{ Base() string }); ok {
		base = moved.Base()
	}
	file, err = input.TextFromReader(iri, body, input.Options{})
	return file, base, err
}

// recoverInto turns a panic into an error. The library asserts the types of
// JSON values without checking them.
func recoverInto(err *error) {
	if cause := recover(); cause != nil {
		*err = ld.NewJsonLdError(ld.InvalidInput, "a keyword has a value of the wrong type")
	}
}
