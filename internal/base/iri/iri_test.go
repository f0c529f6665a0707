package iri

import (
	"path/filepath"
	"testing"
)

func TestResolve(t *testing.T) {
	const base = "https://shop.example/aisle/shelf/item?size=2#top"
	for ref, want := range map[string]string{
		"":                "https://shop.example/aisle/shelf/item?size=2",
		"#end":            "https://shop.example/aisle/shelf/item?size=2#end",
		"?":               "https://shop.example/aisle/shelf/item?",
		"tin":             "https://shop.example/aisle/shelf/tin",
		"./":              "https://shop.example/aisle/shelf/",
		"..":              "https://shop.example/aisle/",
		"../../../../tin": "https://shop.example/tin",
		"/a/./b/../café":  "https://shop.example/a/café",
		"..tin":           "https://shop.example/aisle/shelf/..tin",
		"//depot.example": "https://depot.example",
		"urn:x:../y":      "urn:x:../y",
	} {
		if got := Resolve(base, ref); got != want {
			t.Errorf("Resolve(%q) = %q, want %q", ref, got, want)
		}
	}
}

func TestRelative(t *testing.T) {
	const base = "file:///repo/cases/one.hex"
	for target, want := range map[string]string{
		"file:///repo/cases/data.ttl#a": "data.ttl#a",
		"file:///repo/shared/data.ttl":  "../shared/data.ttl",
		"file:///repo/cases/":           "./",
		"file:///repo/cases/a:b":        "./a:b",
		"file:///elsewhere/data.ttl":    "file:///elsewhere/data.ttl",
		"http://example.org/repo/x":     "http://example.org/repo/x",
	} {
		if got := Relative(base, target); got != want {
			t.Errorf("Relative(%q) = %q, want %q", target, got, want)
		}
	}
}

func TestPathSurvivesItsIRI(t *testing.T) {
	path := filepath.Join(t.TempDir(), "état #1 100%?.ttl")
	if got, ok := ToPath(FromPath(path)); !ok || got != path {
		t.Errorf("got %q, want %q", got, path)
	}
	if _, ok := ToPath("file://server/share/x"); ok {
		t.Error("a file on another host was taken for a local one")
	}
}
