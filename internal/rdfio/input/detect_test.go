package input

import (
	"encoding/json"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/format"
	"github.com/sparql2dl/sparql2dl/internal/testing/testenv"
)

func TestChoosesFormat(t *testing.T) {
	const (
		turtle = "# figs\n@prefix : <urn:> .\n:fig :note 1 ."
		quad   = "_:a <urn:note> \"say \\\"ripe\\\"\"@en <urn:bed>.\n"
		rdfXML = `<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"/>`
		jsonLD = ` {"@id": "urn:fig"}`
	)
	for _, test := range []struct {
		name, text string
		opts       Options
		want       format.Format
	}{
		{"a.nt", triple, Options{}, format.NQuads},
		{"a.nt", "<urn:a b> <urn:c> \"open .\nrubbish\n", Options{}, format.NQuads},
		{"a.nt", triple + triple + "<urn:a> <urn:b> 12 .\n", Options{}, format.NQuads},
		{"a.nt", "<urn:a> <urn:b> \"\x00\x01\x02\x03\x04\x05\x06\" .", Options{}, format.NQuads},
		{"a.nt", triple + triple + turtle, Options{}, format.TriG},
		{"a.nt", "<urn:a> <urn:b> <urn:c> ;\r\n <urn:d> <urn:e> .", Options{}, format.TriG},
		{"a.nt", "<urn:a> a <urn:c> .", Options{}, format.TriG},
		{"a.nq", "<urn:g> { <urn:a> <urn:b> <urn:c> }", Options{}, format.TriG},
		{"a.ttl", triple, Options{}, format.TriG},
		{"a.ttl", triple + quad, Options{}, format.NQuads},
		{"a.ttl", "<urn:a> <urn:b> '''\n" + quad + "''' .", Options{}, format.TriG},
		{"a.ttl", "<html> <is> <relative> .", Options{}, format.TriG},
		{"a.ttl", "<a> <b> </a> .", Options{}, format.TriG},
		{"a.ttl", "Prefix : <urn:>", Options{}, format.TriG},
		{"a.ttl", "[] <urn:a> 1 .", Options{}, format.TriG},
		{"a.ttl", "<!-- figs -->" + rdfXML, Options{}, format.RDFXML},
		{"a.ttl", jsonLD, Options{}, format.JSONLD},
		{"a.OWL", turtle, Options{}, format.TriG},
		{"a.owl", `<Ontology xmlns="http://www.w3.org/2002/07/owl#" xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#" r:about=""/>`, Options{}, format.RDFXML},
		{"a.rdf", triple, Options{}, format.TriG},
		{"a.rdf", "", Options{}, format.RDFXML},
		{"a.xml", rdfXML, Options{}, format.RDFXML},
		{"a.json", "[" + jsonLD + "]", Options{}, format.JSONLD},
		{"a.jsonld", `{"urn:note": 1}`, Options{}, format.JSONLD},
		{"a.rq", "CONSTRUCT WHERE { ?a ?b ?c }", Options{Strict: true}, format.TriG},
		{"a", "{ <urn:a> <urn:b> 1 }", Options{}, format.TriG},
		{"a", triple, Options{}, format.TriG},
		{"a", long() + turtle, Options{}, format.TriG},
		{"a", long() + quad + long(), Options{}, format.NQuads},
		{"a.nt", triple + triple + "<urn:a> <urn:b> <urn:c> ;\n <urn:d> <urn:e> .", Options{}, format.TriG},
		{"a", quad, Options{Strict: true}, format.NQuads},
		{"a.nt", turtle, Options{Strict: true}, format.NTriples},
		{"a.ttl", quad, Options{Strict: true}, format.Turtle},
		{"a.rdf", rdfXML, Options{Format: "ttl"}, format.Turtle},
		{"a", `{"urn:note": 1}`, Options{Format: "json"}, format.JSONLD},
	} {
		s, err := FromReader(test.name, strings.NewReader(test.text), test.opts)
		if err != nil {
			t.Fatalf("%s with %.200q: %v", test.name, test.text, err)
		}
		if text, err := io.ReadAll(s); s.Format != test.want || string(text) != strings.ReplaceAll(test.text, "\r\n", "\n") {
			t.Errorf("%s with %.200q is read as %v, %d bytes, %v; want %v", test.name, test.text, s.Format, len(text), err, test.want)
		}
	}
	_, err := readAll("a", triple, Options{Format: "csv"})
	fails(t, err, "CSV holds rows", "--input-format")
}

func TestNamesWhatIsNotRDF(t *testing.T) {
	noise := make([]byte, 2000)
	_, _ = rand.NewChaCha8([32]byte{}).Read(noise)
	for _, test := range []struct{ text, want string }{
		{"\n<!doctype HTML>\n<p>Gone", "an HTML page"},
		{"<html>\r\n<head><title>404</title></head>", "an HTML page"},
		{`<!-- x --><html lang="en"><body>`, "an HTML page"},
		{`<h1>Not Found</h1>`, "an HTML page"},
		{`<?xml version="1.0"?><Ontology xmlns="http://www.w3.org/2002/07/owl#" ontologyIRI="urn:o">`, "OWL/XML"},
		{"Prefix(:=<urn:>)\nOntology()", "OWL functional syntax"},
		{"Prefix: : <urn:>\nClass: Fig", "OWL Manchester syntax"},
		{"format-version: 1.2", "an OBO ontology"},
		{`<sparql xmlns="http://www.w3.org/2005/sparql-results#"><head/>`, "the result of a SPARQL query"},
		{`{"head": {"vars": []}}`, "the result of a SPARQL query"},
		{"?a\t?b\n1\t2\n", "the result of a SPARQL query"},
		{"plant,height\nfig,3\n", "a CSV or TSV table"},
		{`[{"plant": "fig"}]`, "plain JSON"},
		{`<Error><Code>AccessDenied</Code></Error>`, "XML with the root <Error>"},
		{"PK\x03\x04\x14\x00", "a zip archive"},
		{"\xfd7zXZ\x00\x00", "an xz archive"},
		{gzipped("a" + strings.Repeat("\x00", 256) + "ustar\x0000"), "a tar archive"},
		{"$HDT\x01", "an HDT file"},
		{"version https://git-lfs.github.com/spec/v1\noid sha256:00\n", "a Git LFS pointer"},
		{"\x7fELF\x02\x01\x01\x00", "binary data"},
		{strings.Repeat("\x00", 100), "binary data"},
		{"<" + string(noise), "binary data"},
	} {
		for _, name := range []string{"a.ttl", "a.owl", "a"} {
			_, err := readAll(name, test.text, Options{})
			fails(t, err, name+": this is "+test.want)
		}
	}
}

func TestRecognisesTheW3CFiles(t *testing.T) {
	folder := testenv.Shared(t, "w3c")
	var tests []struct {
		Kind, File string
		Valid      bool
	}
	index, err := os.ReadFile(filepath.Join(folder, "index.json"))
	if err != nil || json.Unmarshal(index, &tests) != nil || len(tests) == 0 {
		t.Fatal("no tests in the index", err)
	}
	readers := map[format.Format][]format.Format{
		format.NTriples: {format.NQuads, format.TriG}, format.NQuads: {format.NQuads, format.TriG},
		format.Turtle: {format.TriG}, format.TriG: {format.TriG}, format.RDFXML: {format.RDFXML},
	}
	for _, test := range tests {
		if test.Kind != "rdf" || !test.Valid {
			continue
		}
		text, err := os.ReadFile(filepath.Join(folder, test.File))
		if err != nil {
			t.Fatal(err)
		}
		names := []string{test.File, ""}
		if byExtension(test.File) == format.RDFXML && !strings.Contains(string(text), vocab.RDF) {
			names = names[:1] // only its extension sets it apart from any other XML
		}
		for _, name := range names {
			s, err := FromReader(name, strings.NewReader(string(text)), Options{})
			if err != nil {
				t.Errorf("%s: %v", test.File, err)
			} else if !slices.Contains(readers[byExtension(test.File)], s.Format) {
				t.Errorf("%s is read as %v", test.File, s.Format)
			}
		}
	}
}
