package remote

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"io"
	"mime"
	"net/http"
	"regexp"
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/rdfio/format"
	"github.com/sparql2dl/sparql2dl/source"
)

// JSON-LD 1.1 gives the Link header two uses (sections 6.1 and 6.2): a page names
// its JSON-LD form, and plain JSON names its context.

const (
	jsonLD          = "application/ld+json"
	contextRelation = "http://www.w3.org/ns/json-ld#context"
)

// Context fetches a JSON-LD context. The result is a [*Response].
func (c *Client) Context(ctx context.Context, name string) (io.ReadCloser, error) {
	response, err := c.do(ctx, request{name: name, accept: jsonLD + ", application/json;q=0.9, */*;q=0.1", wantsJSONLD: true})
	if refused, ok := errors.AsType[*source.Diagnostic](err); ok {
		return nil, refused.WithHint("use a local copy with --context %s=FILE; or to fetch it, %s", name, refused.Hint)
	}
	if err != nil {
		return nil, err
	}
	return response, nil
}

// document fetches a graph that is a file.
func (c *Client) document(ctx context.Context, name string) (*Response, error) {
	response, err := c.do(ctx, request{name: name, accept: acceptGraph, wantsJSONLD: true})
	if err != nil {
		return nil, err
	}
	if err := response.applyLinkedContext(); err != nil {
		defer response.Close()
		return nil, response.Blame(err)
	}
	return response, nil
}

func mediaTypeOf(header http.Header) string {
	mediaType, _, _ := strings.Cut(header.Get("Content-Type"), ";")
	return strings.ToLower(strings.TrimSpace(mediaType))
}

func isJSON(mediaType string) bool {
	return mediaType == "application/json" || strings.HasSuffix(mediaType, "+json")
}

// A link is one entry of a Link header (RFC 8288).
type link struct {
	target, mediaType string
	relations         []string
}

var (
	linkEntry     = regexp.MustCompile(`<([^>]*)>((?:"(?:\\.|[^"\\])*"|[^",])*)`)
	linkParameter = regexp.MustCompile(`;\s*([^\s=;]+)\s*=\s*("(?:\\.|[^"\\])*"|[^\s;]*)`)
)

func linksOf(header http.Header) []link {
	var links []link
	for _, entry := range linkEntry.FindAllStringSubmatch(strings.Join(header.Values("Link"), ","), -1) {
		l := link{target: entry[1]}
		for _, parameter := range linkParameter.FindAllStringSubmatch(entry[2], -1) {
			switch value := strings.Trim(parameter[2], `"`); strings.ToLower(parameter[1]) {
			case "rel":
				l.relations = strings.Fields(strings.ToLower(value))
			case "type":
				l.mediaType, _, _ = mime.ParseMediaType(value) // what is malformed is no type of ours
			}
		}
		links = append(links, l)
	}
	return links
}

// jsonLDAlternate returns where the JSON-LD form is of an answer that is itself
// neither JSON nor a graph.
func jsonLDAlternate(header http.Header) string {
	mediaType := mediaTypeOf(header)
	if f, _ := format.ByMediaType(mediaType); f.IsGraph() || isJSON(mediaType) {
		return ""
	}
	for _, l := range linksOf(header) {
		if l.mediaType == jsonLD && slices.Contains(l.relations, "alternate") {
			return l.target
		}
	}
	return ""
}

// applyLinkedContext turns plain JSON that has a linked context into JSON-LD.
func (r *Response) applyLinkedContext() error {
	contexts := slices.DeleteFunc(linksOf(r.header), func(l link) bool { return !slices.Contains(l.relations, contextRelation) })
	if mediaType := mediaTypeOf(r.header); len(contexts) == 0 || !isJSON(mediaType) || mediaType == jsonLD {
		return nil
	}
	target, err := r.url.Parse(contexts[0].target)
	if len(contexts) > 1 || err != nil {
		return errors.New("its Link header must name exactly one JSON-LD context, by a valid URL")
	}
	target.User = nil
	text, err := io.ReadAll(r)
	if err != nil {
		return err
	}
	if text, err = withContext(text, target.String()); err != nil {
		return err
	}
	r.body.Close()
	r.body, r.read = io.NopCloser(bytes.NewReader(text)), 0
	r.header.Set("Content-Type", jsonLD)
	return nil
}

// withContext puts a context before any that a JSON document has.
func withContext(text []byte, iri string) ([]byte, error) {
	var top any
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.UseNumber()
	if err := decoder.Decode(&top); err != nil {
		return nil, err
	}
	if decoder.More() {
		return nil, errors.New("there is more after its JSON value")
	}
	object, isObject := top.(map[string]any)
	if !isObject {
		object = map[string]any{"@graph": top}
	}
	contexts := []any{iri}
	if own, ok := object["@context"].([]any); ok {
		contexts = append(contexts, own...)
	} else if own, ok := object["@context"]; ok {
		contexts = append(contexts, own)
	}
	object["@context"] = contexts
	return json.Marshal(object)
}
