package xmlcatalog

import (
	"slices"
	"strings"
	"testing"

	"github.com/sparql2dl/sparql2dl/source"
)

const sample = `<?xml version="1.0" encoding="ISO-8859-1" standalone="no"?>
<catalog prefer="public" xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">
  <uri name="http://o.example/a" uri="./a.ttl"/>
  <uri name="http://o.example/a" uri="later.ttl"/>
  <group id="Folder Repository" xml:base="parts/">
    <uri name="http://o.example/b" uri="old\b 2.rdf"/>
  </group>
  <group xml:base=""><system systemId="http://o.example/c" uri="c.owl"/></group>
  <rewriteURI uriStartString="http://o.example/" rewritePrefix="all/"/>
  <rewriteURI uriStartString="http://o.example/v2/" rewritePrefix="new/"/>
  <uriSuffix uriSuffix="/units" uri="units.ttl"/>
  <nextCatalog catalog="more/catalog.xml"/>
</catalog>`

func TestLookup(t *testing.T) {
	catalog, err := Parse(&source.File{Text: sample}, "file:///o/catalog-v001.xml")
	if err != nil {
		t.Fatal(err)
	}
	for name, want := range map[string]string{
		"http://o.example/a":        "file:///o/a.ttl",
		"http://o.example/b":        "file:///o/parts/old/b%202.rdf",
		"http://o.example/c":        "file:///o/c.owl",
		"http://o.example/d.ttl":    "file:///o/all/d.ttl",
		"http://o.example/v2/d.ttl": "file:///o/new/d.ttl",
		"http://p.example/units":    "file:///o/units.ttl",
		"http://p.example/a":        "",
	} {
		if got, found := catalog.Lookup(name); got != want || found != (want != "") {
			t.Errorf("%s gives %q, want %q", name, got, want)
		}
	}
	if !slices.Equal(catalog.Next, []string{"file:///o/more/catalog.xml"}) {
		t.Errorf("next are %v", catalog.Next)
	}
}

func FuzzParse(f *testing.F) {
	f.Add(sample)
	f.Add("<catalog>\n</uri>")
	f.Fuzz(func(t *testing.T, text string) {
		if _, err := Parse(&source.File{Name: "c.xml", Text: text}, "file:///c.xml"); err != nil && !strings.HasPrefix(err.Error(), "c.xml:") {
			t.Errorf("no place in %v", err)
		}
	})
}
