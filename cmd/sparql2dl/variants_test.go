package main

import (
	"context"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/klauspost/compress/zstd"
	"golang.org/x/text/encoding/unicode"
)

// pantry has a file of each kind. Its values have accents and line breaks.
var pantry = map[string]string{
	"a.ttl":    "<urn:a> <urn:note> \"\"\"crème\nbrûlée\"\"\" .\n",
	"b.nt":     "<urn:b> <urn:note> \"crème\\nbrûlée\" .\n",
	"c.nq":     "<urn:c> <urn:note> \"crème\\nbrûlée\" <urn:g> .\n",
	"d.trig":   "<urn:g> {\n<urn:d> <urn:note> '''crème\nbrûlée''' }\n",
	"e.rdf":    "<r:RDF xmlns:r='http://www.w3.org/1999/02/22-rdf-syntax-ns#'>\n<r:Description r:about='urn:e'><note xmlns='urn:'>crème\nbrûlée</note></r:Description></r:RDF>\n",
	"f.jsonld": "{\"@id\": \"urn:f\",\n\"urn:note\": \"crème\\nbrûlée\"}\n",
	"rule.rq":  "CONSTRUCT { <urn:r> <urn:note> '''crème\nbrûlée''' } {}\n",
	"query.rq": "# dessert\nSELECT (COUNT(*) AS ?n) { { ?s ?p ?o } UNION { GRAPH ?g { ?s ?p ?o } } FILTER(?o = '''crème\nbrûlée''') }\n",
	"p.hex":    "% dessert\nn(N) :- N = strlen(\"crème\\nbrûlée\") - 5.\n#select ?n from n(N).\n",
}

// resavings change a text as editors and other programs do.
var resavings = map[string]func(string) string{
	"byte-order mark":  func(text string) string { return "\uFEFF" + text },
	"CRLF":             withCRLF,
	"no final newline": func(text string) string { return strings.TrimSuffix(text, "\n") },
	"UTF-16LE, CRLF":   func(text string) string { return inUTF16(withCRLF(text), unicode.LittleEndian, unicode.UseBOM) },
	"UTF-16BE":         func(text string) string { return inUTF16(text, unicode.BigEndian, unicode.IgnoreBOM) },
	"zstd in two frames": func(text string) string {
		encoder, _ := zstd.NewWriter(nil, zstd.WithEncoderConcurrency(1))
		return string(encoder.EncodeAll([]byte(text[9:]), encoder.EncodeAll([]byte(text[:9]), nil)))
	},
}

func withCRLF(text string) string { return strings.ReplaceAll(text, "\n", "\r\n") }

func inUTF16(text string, order unicode.Endianness, mark unicode.BOMPolicy) string {
	encoded, _ := unicode.UTF16(order, mark).NewEncoder().String(text)
	return encoded
}

func outputOf(t *testing.T, folder string, args ...string) string {
	t.Helper()
	child := exec.CommandContext(t.Context(), "sparql2dl", args...)
	child.Dir = folder
	output, err := child.CombinedOutput()
	if err != nil {
		t.Fatalf("%q: %v\n%s", args, err, output)
	}
	return string(output)
}

// checkPantry stores the pantry with other names and bytes, and expects all seven notes.
func checkPantry(t *testing.T, rename, resave func(string) string) {
	t.Parallel()
	folder := t.TempDir()
	for name, text := range pantry {
		writeFile(t, filepath.Join(folder, rename(name)), resave(text))
	}
	inputs := []string{rename("query.rq"), "--rules", rename("rule.rq")}
	for _, name := range []string{"a.ttl", "b.nt", "c.nq", "d.trig", "e.rdf", "f.jsonld"} {
		inputs = append(inputs, "-d", rename(name))
	}
	outputOf(t, folder, append([]string{"translate", "-o", rename("printed.hex")}, inputs...)...)
	for _, args := range [][]string{append([]string{"query"}, inputs...), {"solve", rename("printed.hex")}, {"solve", rename("p.hex")}} {
		if got := outputOf(t, folder, args...); got != "?n\n7\n" {
			t.Errorf("%q gives %q", args, got)
		}
	}
}

func unchanged(text string) string { return text }

func TestResavedFilesGiveTheSameResult(t *testing.T) {
	for name, resave := range resavings {
		t.Run(name, func(t *testing.T) { checkPantry(t, unchanged, resave) })
	}
}

func TestRenamedFilesGiveTheSameResult(t *testing.T) {
	stem := func(name string) string { return strings.TrimSuffix(name, filepath.Ext(name)) }
	for name, rename := range map[string]func(string) string{
		"upper case":   strings.ToUpper,
		"no extension": stem,
		"all .owl":     func(name string) string { return stem(name) + ".owl" },
		"all .nt":      func(name string) string { return stem(name) + ".nt" },
		"odd path":     func(name string) string { return "été #1 100%/%41 (x) " + name },
	} {
		t.Run(name, func(t *testing.T) { checkPantry(t, rename, unchanged) })
	}
}

func TestResavedGoldenFilesStillPass(t *testing.T) {
	recorded := t.TempDir()
	writeFile(t, filepath.Join(recorded, "a.ttl"), pantry["a.ttl"]+"<#jar> <urn:note> 1 .\n")
	writeFile(t, filepath.Join(recorded, "case.rq"), "# sparql2dl: -d a.ttl\nSELECT * { ?s ?p ?o }\n")
	outputOf(t, recorded, "golden", "--update", ".")
	copies := filepath.Join(t.TempDir(), "été #1 100%")
	for name, resave := range resavings {
		for _, file := range []string{"a.ttl", "case.rq", "case.hex", "case.result"} {
			text, err := os.ReadFile(filepath.Join(recorded, file))
			if err != nil {
				t.Fatal(err)
			}
			writeFile(t, filepath.Join(copies, name, file), resave(string(text)))
		}
	}
	if got := outputOf(t, copies, "golden", "."); got != "6 passed, 0 failed\n" {
		t.Error(got)
	}
}

func TestPanicInAJobIsAnError(t *testing.T) {
	err := new(limits).enforce(func(context.Context) error { panic(io.ErrNoProgress) })
	if err == nil || !strings.Contains(err.Error(), "internal error in ") {
		t.Errorf("got %v", err)
	}
}
