package jsonld

import (
	"cmp"
	"net/url"
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/base/iri"
)

// The library resolves a relative IRI as a URL: it percent-encodes "Zürich",
// decodes "%2F" beside it, and drops an empty fragment, as in "@vocab": "#". So
// it gets a masked copy of its input, in which no percent sign is the author's
// and no fragment is empty. Unmasking its output gives back every text as written.

// These stand for nothing. No UTF-8 has their bytes, so no text encodes to them.
const (
	filler      = "%FF"
	noAuthority = "//%FE/"
)

func maskText(text string) string { return strings.ReplaceAll(text, "%", "%25") }

// maskReference is for a text that may be resolved against the base.
func maskReference(text string) string {
	if strings.HasSuffix(text, "#") && !strings.Contains(text, ":") {
		return maskText(text) + filler
	}
	return maskText(text)
}

// maskBase also keeps the library from dropping the empty segments of a path, and
// the whole of a path that has no authority before it, as in "tag:garden/beds".
func maskBase(base string) string {
	scheme, rest, _ := strings.Cut(maskText(base), ":")
	if !iri.IsAbsolute(base) {
		return maskText(base)
	}
	if !strings.HasPrefix(rest, "/") {
		rest = noAuthority + rest
	}
	segments := strings.Split(rest, "/")
	const afterAuthority = 3
	for i := afterAuthority; i < len(segments)-1; i++ {
		segments[i] = cmp.Or(segments[i], filler)
	}
	return scheme + ":" + strings.Join(segments, "/")
}

func unmaskText(text string) string {
	if plain, err := url.PathUnescape(strings.ReplaceAll(strings.Replace(text, noAuthority, "", 1), filler, "")); err == nil {
		return plain
	}
	return text
}

// masked returns a masked copy of a JSON value. Only "@vocab" gets a filler in
// a context, where a final "#" is what makes a term a prefix.
func masked(value any, inContext bool) any {
	switch value := value.(type) {
	case string:
		if inContext {
			return maskText(value)
		}
		return maskReference(value)
	case []any:
		items := make([]any, len(value))
		for i, item := range value {
			items[i] = masked(item, inContext)
		}
		return items
	case object:
		copied := make(object, len(value))
		for key, member := range value {
			copied[maskText(key)] = masked(member, key == "@context" || inContext && key != "@vocab")
		}
		if base, ok := value["@base"].(string); ok {
			copied["@base"] = maskBase(base)
		}
		return copied
	}
	return value
}

// unmasked undoes [masked], in a copy.
func unmasked(value any) any {
	switch value := value.(type) {
	case string:
		return unmaskText(value)
	case []any:
		items := make([]any, len(value))
		for i, item := range value {
			items[i] = unmasked(item)
		}
		return items
	case object:
		copied := make(object, len(value))
		for key, member := range value {
			copied[unmaskText(key)] = unmasked(member)
		}
		return copied
	}
	return value
}
