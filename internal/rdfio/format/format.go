// Package format names the syntaxes of graphs and of query results, and maps
// them to and from file extensions and media types.
package format

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/base/message"
	"github.com/sparql2dl/sparql2dl/source"
)

// A Format is a syntax for graphs or for rows. The zero Format is Unknown.
type Format uint8

// The formats: first those of graphs, then those of rows.
const (
	Unknown Format = iota
	Turtle
	NTriples
	NQuads
	TriG
	JSONLD
	RDFXML
	Table
	TSV
	CSV
	JSON
	XML
)

// In each list, the first entry is the usual one.
var descriptions = [...]struct {
	title                         string
	names, extensions, mediaTypes []string
}{
	Unknown:  {"an unknown format", []string{"unknown"}, nil, []string{"application/octet-stream"}},
	Turtle:   {"Turtle", []string{"turtle", "ttl", "n3"}, []string{".ttl", ".turtle", ".n3"}, []string{"text/turtle", "application/x-turtle", "text/n3"}},
	NTriples: {"N-Triples", []string{"ntriples", "nt"}, []string{".nt", ".ntriples"}, []string{"application/n-triples"}},
	NQuads:   {"N-Quads", []string{"nquads", "nq"}, []string{".nq", ".nquads"}, []string{"application/n-quads", "text/x-nquads"}},
	TriG:     {"TriG", []string{"trig"}, []string{".trig"}, []string{"application/trig", "application/x-trig"}},
	JSONLD:   {"JSON-LD", []string{"jsonld"}, []string{".jsonld"}, []string{"application/ld+json"}},
	RDFXML:   {"RDF/XML", []string{"rdfxml", "rdf"}, []string{".rdf", ".owl", ".rdfs", ".rdfxml"}, []string{"application/rdf+xml"}},
	Table:    {"a table", []string{"table"}, nil, []string{"text/plain"}},
	TSV:      {"TSV", []string{"tsv"}, []string{".tsv"}, []string{"text/tab-separated-values"}},
	CSV:      {"CSV", []string{"csv"}, []string{".csv"}, []string{"text/csv"}},
	JSON:     {"JSON", []string{"json", "srj"}, []string{".srj", ".json"}, []string{"application/sparql-results+json", "application/json"}},
	XML:      {"XML", []string{"xml", "srx"}, []string{".srx", ".xml"}, []string{"application/sparql-results+xml", "application/xml", "text/xml"}},
}

// ForGraphs returns the formats that hold triples or quads.
func ForGraphs() []Format { return []Format{Turtle, NTriples, NQuads, TriG, JSONLD, RDFXML} }

// ForRows returns the formats that hold the result of SELECT or ASK.
func ForRows() []Format { return []Format{Table, TSV, CSV, JSON, XML} }

func all() []Format { return append(ForGraphs(), ForRows()...) }

// String returns the name that the command line uses, such as "ntriples".
func (f Format) String() string { return descriptions[f].names[0] }

// Title returns the name that prose uses, such as "N-Triples".
func (f Format) Title() string { return descriptions[f].title }

// MediaType returns the registered media type, without parameters.
func (f Format) MediaType() string { return descriptions[f].mediaTypes[0] }

// IsGraph reports whether f holds triples or quads.
func (f Format) IsGraph() bool { return Turtle <= f && f <= RDFXML }

// IsRows reports whether f holds the result of SELECT or ASK.
func (f Format) IsRows() bool { return f >= Table }

// HasNamedGraphs reports whether f can hold more than the default graph.
func (f Format) HasNamedGraphs() bool { return f == NQuads || f == TriG || f == JSONLD }

// AsGraph reads the bare names "json" and "xml" as someone with a graph in
// hand means them: JSON-LD and RDF/XML. Other formats stay as they are.
func (f Format) AsGraph() Format {
	switch f {
	case JSON:
		return JSONLD
	case XML:
		return RDFXML
	default:
		return f
	}
}

// Names returns the command-line names of formats, separated by commas.
func Names(formats []Format) string {
	names := make([]string, len(formats))
	for i, f := range formats {
		names[i] = f.String()
	}
	return strings.Join(names, ", ")
}

// Parse returns the format with the given name or media type. Case and
// punctuation do not matter, so "N-Triples" and "RDF/XML" are names too.
func Parse(name string) (Format, error) {
	if f, ok := ByMediaType(name); ok {
		return f, nil
	}
	plain := strings.NewReplacer("-", "", "/", "", "_", "", ".", "").Replace(strings.ToLower(name))
	var known []string
	for _, f := range all() {
		if slices.Contains(descriptions[f].names, plain) {
			return f, nil
		}
		known = append(known, f.String())
	}
	problem := &source.Diagnostic{Message: fmt.Sprintf("there is no format %q", name)}
	if meant, ok := message.Nearest(plain, known); ok {
		return Unknown, problem.WithHint("did you mean %s?", meant)
	}
	return Unknown, problem.WithHint("for graphs use %s; for rows use %s", Names(ForGraphs()), Names(ForRows()))
}

// ByMediaType returns the format of a Content-Type, whose parameters it ignores.
func ByMediaType(contentType string) (Format, bool) {
	mediaType, _, _ := strings.Cut(strings.ToLower(contentType), ";")
	for _, f := range all() {
		if slices.Contains(descriptions[f].mediaTypes, strings.TrimSpace(mediaType)) {
			return f, true
		}
	}
	return Unknown, false
}

// ByExtension returns the format that the [Extension] of path stands for.
func ByExtension(path string) (Format, bool) {
	extension := Extension(path)
	for _, f := range all() {
		if slices.Contains(descriptions[f].extensions, extension) {
			return f, true
		}
	}
	return Unknown, false
}

// Extension returns the extension of path in lower case, looking behind those
// of compression: ".ttl" for "A.TTL.gz".
func Extension(path string) string {
	for path = strings.ToLower(path); ; {
		switch extension := filepath.Ext(path); extension {
		case ".gz", ".gzip", ".zst", ".zstd", ".bz2", ".bzip2":
			path = strings.TrimSuffix(path, extension)
		default:
			return extension
		}
	}
}
