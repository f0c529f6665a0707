package format

import (
	"strings"
	"testing"
)

func TestEveryFormatAnswersToItsOwnNames(t *testing.T) {
	for _, f := range all() {
		for _, name := range []string{f.String(), strings.ToUpper(f.String()), f.MediaType() + "; charset=utf-8"} {
			if got, err := Parse(name); got != f {
				t.Errorf("Parse(%q) = %v, %v; want %v", name, got, err, f)
			}
		}
		if f.IsGraph() == f.IsRows() {
			t.Errorf("%v must hold either graphs or rows", f)
		}
	}
	for _, f := range ForGraphs() {
		if got, err := Parse(f.Title()); got != f {
			t.Errorf("Parse(%q) = %v, %v", f.Title(), got, err)
		}
	}
}

func TestUnknownNameGetsAHint(t *testing.T) {
	for name, hint := range map[string]string{"turtel": "did you mean turtle?", "excel": "for rows use table, tsv, csv, json, xml"} {
		if _, err := Parse(name); err == nil || !strings.Contains(err.Error(), hint) {
			t.Errorf("Parse(%q): %v; want the hint %q", name, err, hint)
		}
	}
}

func TestByExtension(t *testing.T) {
	for path, want := range map[string]Format{
		"a.ttl": Turtle, "A.TTL.GZ": Turtle, "b.nq.zst": NQuads, "c.owl.bz2.gz": RDFXML, "d.srj": JSON,
		"e.gz": Unknown, "f.ttl/g": Unknown, "": Unknown,
	} {
		if got, ok := ByExtension(path); got != want || ok != (want != Unknown) {
			t.Errorf("ByExtension(%q) = %v, %v; want %v", path, got, ok, want)
		}
	}
}
