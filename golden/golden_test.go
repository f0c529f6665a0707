package golden_test

import (
	"context"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/sparql2dl/sparql2dl"
	"github.com/sparql2dl/sparql2dl/golden"
	"github.com/sparql2dl/sparql2dl/rdf"
)

func read(t testing.TB, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func write(t testing.TB, path, text string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
}

// enter makes a new working folder with the files of an archive.
func enter(t testing.TB, archive string) {
	t.Helper()
	t.Chdir(t.TempDir())
	if err := txtar.Write(txtar.Parse([]byte(archive)), "."); err != nil {
		t.Fatal(err)
	}
}

// transcript runs the cases, and returns a line for each with its report below.
func transcript(t testing.TB, opts golden.Options, paths ...string) (text string) {
	for outcome := range golden.Run(t.Context(), opts, paths...) {
		text += strings.TrimSuffix(string(outcome.Status)+" "+outcome.Name+"\n"+outcome.Report, "\n") + "\n"
	}
	return text
}

func expect(t testing.TB, got string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(got, part) {
			t.Errorf("got\n%s\nwhich lacks\n%s", got, part)
		}
	}
}

func expectExactly(t testing.TB, got, want string) {
	t.Helper()
	if got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestEditedCorpus(t *testing.T) {
	const f = "<http://example.org/ferries/"
	label := `(_:b[0-9a-f]+)`
	for _, edit := range []struct{ name, file, from, to, want string }{
		{"changed row", "patterns/triples.result", `"Tern"`, `"Fern"`, "1 missing (-), 1 extra (+)\n  ?name\t?home\n- \"Fern\"\t" + f + "north>\n+ \"Tern\"\t"},
		{"changed spelling of a number", "patterns/duplicates.result", `120`, `0120`, "- 0120\n+ 120"},
		{"changed triple", "forms/construct-call.result", `MV TERN`, `MV FERN`, "- " + f + "tern> " + f + `sign> "MV FERN" .`},
		{"lost duplicate", "patterns/duplicates.result", "120\n", "120\n120\n", "1 missing (-), 0 extra (+)\n  ?seats\n- 120"},
		{"gained duplicate", "patterns/duplicates.result", "80\n80\n", "80\n", "0 missing (-), 1 extra (+)\n  ?seats\n+ 80"},
		{"blank node shared between rows", "patterns/bind-blank-node.result", `-2`, ``, "blank nodes are shared differently"},
		{"blank node shared between triples", "forms/construct-blank-nodes.result", `(?s)` + label + `(.*?)` + label, `$3$2$3`, "blank nodes are shared differently"},
		{"wrong order", "forms/order.result", `("Tern".*\n)(.*\n)`, `$2$1`, "the rows are right, but their order differs from row 1 on"},
		{"wrong order on a hidden key", "forms/order-hidden-key.result", `("Gull"\n)(.*\n)`, `$2$1`, "their order differs"},
		{"changed answer", "forms/ask-true.result", `true`, `false`, "expected false, but the answer is true"},
		{"changed form", "forms/ask-true.result", `true`, `?x`, "expected rows, but the query gives true or false"},
		{"changed variable", "forms/distinct.result", `seats`, `places`, "the variables differ\n- ?places\n+ ?seats"},
		{"broken result", "forms/distinct.result", `120`, `many`, "distinct.result:2:1: this is not an RDF term"},
		{"changed program", "patterns/triples.hex", `:home`, `:base`, "triples.hex differs:\n--- triples.hex\n+++ actual\n@@"},
		{"changed query with equal rows", "forms/ask-true.rq", `:isle`, `:north`, "ask-true.hex differs"},
		{"changed message", "errors/update.error", `INSERT starts`, `LOAD starts`, "-update.rq:3:1: LOAD starts"},
		{"unexpected error", "forms/ask-true.rq", `ASK`, `ASKK`, "unexpected error:\nask-true.rq:4:1:"},
		{"error that is gone", "errors/missing-data.rq", `flet`, `fleet`, "missing-data.error expects what no longer happens"},
		{"unexpected warning", "forms/ask-true.rq", `:isle`, `:isle FILTER :odd(1)`, "unexpected warnings:\n"},

		{"other order without ORDER BY", "patterns/duplicates.result", `(120\n)(80\n)`, `$2$1`, ""},
		{"other order of a tie on a hidden key", "forms/order-hidden-key.result", `("Puffin"\n)(.*\n)`, `$2$1`, ""},
		{"other labels", "rules/blank-nodes.result", `_:b`, `_:ticket`, ""},
		{"other order of columns", "patterns/triples.result", `(.*)\t(.*)`, "$2\t$1", ""},
		{"trimmed lines", "patterns/optional-nested.result", `\t+\n`, "\n", ""},
		{"no final newline", "patterns/triples.hex", `\n$`, ``, ""},
		{"other spelling of a file", "graphs/named-files.result", `<\.\./data`, `<./../graphs/../data`, ""},
		{"Windows separators", "rules/rule-file.rq", `\.\./data/`, `..\data\`, ""},
	} {
		t.Run(edit.name, func(t *testing.T) {
			stem := strings.TrimSuffix(edit.file, filepath.Ext(edit.file))
			enterCopyOf(t, stem)
			before := read(t, edit.file)
			after := regexp.MustCompile(edit.from).ReplaceAllString(before, edit.to)
			if write(t, edit.file, after); after == before {
				t.Fatal("the edit changes nothing")
			}
			passed := "passed " + stem + ".rq\n"
			if edit.want == "" {
				expectExactly(t, transcript(t, golden.Options{}, "."), passed)
				expectExactly(t, transcript(t, golden.Options{Update: true}, "."), passed)
				expectExactly(t, read(t, edit.file), after)
				return
			}
			expect(t, transcript(t, golden.Options{}, "."), "failed "+stem, edit.want)
			expect(t, transcript(t, golden.Options{Update: true}, "."), "updated "+stem)
			expectExactly(t, transcript(t, golden.Options{}, "."), passed)
		})
	}
}

// enterCopyOf makes a new working folder with one case of the corpus and its data.
func enterCopyOf(t *testing.T, stem string) {
	t.Helper()
	files, _ := filepath.Glob("corpus/" + stem + ".*")
	data, _ := filepath.Glob("corpus/data/*")
	query, archive := read(t, "corpus/"+stem+".rq"), ""
	for _, file := range slices.Concat(files, data) {
		if slices.Contains(files, file) || filepath.Ext(file) == ".ttl" || strings.Contains(query, filepath.Base(file)) {
			archive += "-- " + filepath.ToSlash(file[len("corpus/"):]) + " --\n" + read(t, file)
		}
	}
	enter(t, archive)
}

func TestOrderIsFixedOnlyByOrderBy(t *testing.T) {
	const values = "SELECT ?v { VALUES (?k ?v) { (1 'a') (1.0 'b') (2 'c') (UNDEF 'd') } } "
	const blanks = "SELECT ?v { VALUES ?v { 'a' 'b' } BIND (BNODE() AS ?k) } "
	for _, c := range []struct {
		query, rows string
		status      golden.Status
	}{
		{values + "ORDER BY ?k", "d b a c", golden.Passed}, // 1 and 1.0 tie
		{values + "ORDER BY ?k", "d a b c", golden.Passed},
		{values + "ORDER BY ?k", "d a c b", golden.Failed},
		{values + "ORDER BY ?k", "a b c d", golden.Failed},
		{values + "ORDER BY ?k ?v", "d b a c", golden.Failed},
		{values + "ORDER BY DESC(?k) LIMIT 3", "c b a", golden.Passed},
		{"SELECT ?v { { " + values + "ORDER BY ?k } }", "c a d b", golden.Passed},
		{blanks + "ORDER BY ?k ?v", "a b", golden.Passed}, // blank nodes have no order
		{blanks + "ORDER BY ?k ?v", "b a", golden.Passed},
		{"SELECT ?v { BIND (BNODE() AS ?k) VALUES ?v { 'a' 'b' } } ORDER BY ?k ?v", "b a", golden.Failed},
	} {
		enter(t, "-- q.rq --\n"+c.query+"\n-- q.result --\n?v\n'"+strings.ReplaceAll(c.rows, " ", "'\n'")+"'\n")
		if got := transcript(t, golden.Options{ResultsOnly: true}, "."); !strings.HasPrefix(got, string(c.status)) {
			t.Errorf("%s with %s: %s", c.query, c.rows, got)
		}
	}
}

func TestFlagLine(t *testing.T) {
	const data = "-- my data.ttl --\n<u:a> <u:b> <u:c> .\n-- k=v.ttl --\n<u:a> <u:b> <u:c> .\n-- rules.rq --\n# sparql2dl: -d k=v.ttl\nCONSTRUCT { ?s ?p ?o } { GRAPH ?g { ?s ?p ?o } }\n"
	for line, want := range map[string]string{
		`# sparql2dl: -d "my data.ttl"`:                     "passed",
		`#sparql2dl:--data=my\ 'data'.ttl # a remark`:       "passed",
		"# sparql2dl: -d\n  # sparql2dl: 'my data.ttl'":     "passed",
		`# sparql2dl: --named k=v.ttl --rules rules.rq`:     "passed",
		`# sparql2dl: --named u:g=k=v.ttl --rules rules.rq`: "passed",
		`PREFIX x: <u:it's#> # sparql2dl: -dk=v.ttl`:        "passed",
		`# see sparql2dl: -d k=v.ttl`:                       "expected true",
		`# sparql2dl: --jion c`:                             "q.rq:1:14: a case has no flag --jion\n    # sparql2dl: --jion c\n                 ^^^^^^\ndid you mean --join?",
		`# sparql2dl: --strict --join x`:                    "q.rq:1:30: this is not a value of --join",
		`# sparql2dl: --timeout 5`:                          "it must be a time with a unit",
		`# sparql2dl: --timeout 1ns`:                        "stopped after 1ns",
		`# sparql2dl: --rules --strict`:                     "q.rq:1:14: --rules needs a value",
		`# sparql2dl: -d my data.ttl`:                       "q.rq:1:20: this is not a flag",
		`# sparql2dl: -d "my data.ttl`:                      "q.rq:1:17: this quote is not closed",
		`# sparql2dl: -d -`:                                 "q.rq:1:17: a case cannot read standard input",
		`# sparql2dl: --help`:                               "a case has no flag --help",
	} {
		enter(t, "-- q.rq --\n"+line+"\nASK { ?s ?p ?o FILTER (?o != '''\n# sparql2dl: --only-text\n''') }\n-- q.result --\ntrue\n"+data)
		query, _ := filepath.Abs("q.rq")
		t.Chdir("..")
		expect(t, transcript(t, golden.Options{ResultsOnly: true}, query), want)
	}
}

func TestARunCutShortIsNeverRecorded(t *testing.T) {
	enter(t, "-- q.rq --\n# sparql2dl: --timeout 1ns\nASK { }\n-- r.rq --\nASK { }\n")
	expect(t, transcript(t, golden.Options{Update: true}, "q.rq"), "failed q.rq\nstopped after")
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for outcome := range golden.Run(ctx, golden.Options{Update: true}, "r.rq") {
		expect(t, string(outcome.Status), "failed")
	}
	if files, _ := filepath.Glob("*"); len(files) != 2 {
		t.Errorf("the folder now holds %v", files)
	}
}

func TestWhichFilesAreCases(t *testing.T) {
	enter(t, `
-- b/UPPER.RQ --
# sparql2dl: --rules ../a/rules.rq
ASK { }
-- a/rules.rq --
CONSTRUCT { } { }
-- a/plain.rq --
ASK { }
-- a/manifest.ttl --
<u:only> <u:data> <u:here> .
-- .hidden/q.rq --
ASK { }
-- empty/notes.txt --
`)
	const both = "updated a/plain.rq\nwrote plain.result\nupdated b/UPPER.RQ\nwrote UPPER.result\n"
	opts := golden.Options{ResultsOnly: true, Update: true}
	expectExactly(t, transcript(t, opts, "."), both)
	expectExactly(t, transcript(t, opts, "b", "a/rules.rq", "./b/UPPER.RQ"), "passed b/UPPER.RQ\n")
	expect(t, transcript(t, opts, "b", "empty"), "passed b/", "failed empty\nthere is no case here")
	expect(t, transcript(t, opts, "a/manifest.ttl"), "there is no case here")
	expect(t, transcript(t, opts, "a/plane.rq"), "there is no such file")
	expect(t, transcript(t, opts), "there is no case here")
	opts.Match = regexp.MustCompile("^a/")
	expectExactly(t, transcript(t, opts, "."), "passed a/plain.rq\n")
	expectExactly(t, transcript(t, opts, "b"), "failed b\nno case has a name that matches ^a/\n")
}

func TestResultsOnly(t *testing.T) {
	enter(t, "-- q.rq --\nASK { FILTER <u:odd>(1) }\n-- q.result --\nfalse\n-- q.hex --\nold.\n")
	expectExactly(t, transcript(t, golden.Options{ResultsOnly: true, Update: true}, "."), "passed q.rq\n")
	expectExactly(t, read(t, "q.hex"), "old.\n")
	write(t, "q.rq", "# sparql2dl: --results-only\n"+read(t, "q.rq"))
	expectExactly(t, transcript(t, golden.Options{}, "."), "passed q.rq\n")
	expectExactly(t, transcript(t, golden.Options{Update: true}, "."), "updated q.rq\nremoved q.hex\n")
}

func TestPlugins(t *testing.T) {
	enter(t, "-- q.rq --\nSELECT (<u:shout>('fog') AS ?x) { }\n-- q.result --\n?x\n\"FOG\"\n")
	opts := golden.Options{ResultsOnly: true}
	expect(t, transcript(t, opts, "."), "failed")
	opts.Defaults.Functions = map[string]sparql2dl.Function{"u:shout": func(args []rdf.Term) (rdf.Term, error) {
		return rdf.String(strings.ToUpper(args[0].Value())), nil
	}}
	golden.Test(t, opts, ".")
}

func TestNoFileHoldsAnAbsolutePath(t *testing.T) {
	enter(t, `
-- deep/er/iris.rq --
# sparql2dl: -d ../up.ttl
PREFIX here: <#>
SELECT * { ?s ?p ?o BIND (IRI("other") AS ?made) BIND (CONCAT(STR(?s), STR(here:x), " end") AS ?text) BIND ("1"^^here:unit AS ?typed) }
-- deep/er/folder.rq --
# sparql2dl: -d ../../lost/file.ttl
ASK { }
-- deep/er/empty.rq --
# sparql2dl: -d .
ASK { }
-- deep/up.ttl --
<> <#p> <../top> .
`)
	expect(t, transcript(t, golden.Options{Update: true}, "."), "wrote folder.error: ../../lost/file.ttl: there is no such file")
	expect(t, read(t, "deep/er/iris.result"), "<../up.ttl>\t<../up.ttl#p>\t<../../top>\t<other>\t\"file:../up.ttlfile:iris.rq#x end\"\t\"1\"^^<iris.rq#unit>")
	files, _ := filepath.Glob("deep/er/*")
	for _, file := range files {
		if strings.Contains(read(t, file), t.Name()) { // which is in the name of the folder
			t.Errorf("%s holds\n%s", file, read(t, file))
		}
	}
}

func TestStoppingEarly(t *testing.T) {
	for outcome := range golden.Run(t.Context(), golden.Options{}, "corpus") {
		expect(t, outcome.Name, "corpus/aggregates/")
		break
	}
}
