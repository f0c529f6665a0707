//go:build linux && !race

package main

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/sparql2dl/sparql2dl/internal/testing/testenv"
)

// capped returns the command in a folder of its own, where the system kills it
// if it takes much memory or CPU time. More of the shell's limits may be given.
func capped(t *testing.T, command string, ulimits ...string) *exec.Cmd {
	t.Helper()
	// The default memory limit is a third of the cap, and must lie above the other limits.
	script := "set -e; ulimit -d 4000000; ulimit -t 60; "
	for _, limit := range ulimits {
		script += "ulimit " + limit + "; "
	}
	child := exec.CommandContext(t.Context(), testenv.Peer(t, "sh"), "-c", script+"exec sparql2dl "+command)
	child.Dir, child.Stdout, child.Stderr = t.TempDir(), new(strings.Builder), new(strings.Builder)
	return child
}

// wantFailure waits for a child, and checks that it failed in order, in a few words.
func wantFailure(t *testing.T, child *exec.Cmd, message string) {
	t.Helper()
	_ = child.Wait() // the status says more
	stderr := fmt.Sprint(child.Stderr)
	if child.ProcessState.ExitCode() != exitFailure || !regexp.MustCompile(message).MatchString(stderr) || len(stderr) > 2000 {
		t.Errorf("want status 1 and %q, got %v and:\n%.1000s", message, child.ProcessState, stderr)
	}
}

func start(t *testing.T, child *exec.Cmd) *exec.Cmd {
	t.Helper()
	if err := child.Start(); err != nil {
		t.Fatal(err)
	}
	return child
}

// An excess is standard input that passes a limit.
type excess struct {
	row     string // of the table in docs/limits.md
	command string
	input   io.Reader
}

// check holds the refusal to the figure that the manual gives.
func (e excess) check(t *testing.T) {
	t.Parallel()
	page, err := os.ReadFile(filepath.Join(testenv.ModuleRoot(t), "docs", "limits.md"))
	if err != nil {
		t.Fatal(err)
	}
	figure := regexp.MustCompile(`\| ` + regexp.QuoteMeta(e.row) + `[^|]*\| ([\d,]*\d(?: [KM]i?B)?)`).FindSubmatch(page)
	if figure == nil {
		t.Fatal("docs/limits.md has no such row")
	}
	child := capped(t, e.command)
	child.Stdin = e.input
	wantFailure(t, start(t, child), `(limit|more than|at most) .*\b`+strings.ReplaceAll(string(figure[1]), ",", "")+`(\b|s)`)
	if stdout := fmt.Sprint(child.Stdout); stdout != "" {
		t.Errorf("printed %.100q", stdout)
	}
}

// A repetition is a text without end.
type repetition struct {
	text string
	at   int
}

func (r *repetition) Read(p []byte) (int, error) {
	n := copy(p, r.text[r.at:])
	r.at = (r.at + n) % len(r.text)
	return n, nil
}

func endless(head, unit string) io.Reader {
	return io.MultiReader(text(head), &repetition{text: strings.Repeat(unit, 1+(32<<10)/len(unit))})
}

func text(parts ...string) io.Reader { return strings.NewReader(strings.Join(parts, "")) }

// numbered fills in a format with n and n+1, for each n below count.
func numbered(count int, format string) string {
	var out strings.Builder
	for n := range count {
		fmt.Fprintf(&out, format, n, n+1)
	}
	return out.String()
}

func gzipped(data string, times int) string {
	for range times {
		var out bytes.Buffer
		w := gzip.NewWriter(&out)
		fmt.Fprint(w, data)
		w.Close()
		data = out.String()
	}
	return data
}

// feeding returns a rule that feeds on its own values, and the first of them.
func feeding(first, expression string) io.Reader {
	return text("<urn:a> <urn:v> ", first, " . CONSTRUCT { ?s <urn:v> ?w } { ?s <urn:v> ?v BIND(", expression, " AS ?w) }")
}

func evaluating(expression ...string) io.Reader {
	return text("PREFIX xsd: <http://www.w3.org/2001/XMLSchema#> SELECT (", strings.Join(expression, ""), " AS ?x) {}")
}

const (
	convert   = "materialize -d -"
	runUnsafe = "materialize -d - --allow-unsafe"
	rdfTag    = `<r:RDF xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns="urn:v:"`
)

func withEntities(declarations string) io.Reader {
	return text("<!DOCTYPE r:RDF [", declarations, "]>", rdfTag, "><A><b>&e0;</b></A></r:RDF>")
}

func TestPastALimit(t *testing.T) {
	many := strings.Repeat
	for _, e := range []excess{
		{"Layers of compression", convert, text(gzipped("", 5))},
		{"zstd window", convert, text("\x28\xb5\x2f\xfd\x00\xa0\x01\x00\x00")},
		{"Nesting in Turtle", convert, endless("<urn:a> <urn:b> ", "[ <urn:b> ( ")},
		{"Nesting in RDF/XML", convert, endless(rdfTag+">", "<A><b>")},
		{"Text added by XML entities", convert, withEntities(numbered(40, `<!ENTITY e%d "&e%[2]d;&e%[2]d;">`) + `<!ENTITY e40 "buzz buzz">`)},
		{"Nesting of XML entities", convert, withEntities(numbered(100, `<!ENTITY e%d "&e%d;">`))},
		{"`xml:base`", convert, text(rdfTag, ` xml:base="urn:`, many("b", 9000), `"/>`)},
		{"Nesting in JSON-LD", convert, text(many(`{"@graph": [`, 600), many("]}", 600))},
		{"Terms in one JSON-LD context", convert, text(`{"@context": {`, numbered(50_000, `"t%d": "urn:%d",`), `"t": "urn:t"}}`)},
		{"Nesting in SPARQL", "query -", text("ASK ", many("{", 100_000))},
		{"Nesting in SPARQL", convert, text("CONSTRUCT {} ", many("{", 100_000), many("}", 100_000))},
		{"Nesting in HEX", "solve -", text("p(X) :- X = ", many("(", 100_000))},
		{"`+ - * / !` in one statement", "solve -", text("p(X) :- X = ", many("!", 100_001), "true.")},
		{"An integer", runUnsafe, feeding("3", "?v * ?v")},
		{"A year", "query -", evaluating(`YEAR("`, many("7", 12), `-01-01T00:00:00"^^xsd:dateTime)`)},
		{"A duration", "query -", evaluating(`"P`, many("7", 12), `M"^^xsd:yearMonthDuration < "P1M"^^xsd:yearMonthDuration`)},
		{"Nesting of groups", "query -", evaluating(`REGEX("a", "`, many("(", 300), many(")", 300), `")`)},
		{"A count", "query -", evaluating(`REGEX("a", "a{1000001}")`)},
		{"A pattern with its classes", "query -", evaluating(`REGEX("a", "`, many(`\\w`, 5000), `")`)},
		{"A computed string", runUnsafe, feeding(`"ab"`, "CONCAT(?v, ?v)")},
		{"Text of the values", runUnsafe + " --max-facts 100000", feeding(`"`+many("a", 100_000)+`"`, `CONCAT(?v, "a")`)},
	} {
		t.Run(e.row, e.check)
	}
}
