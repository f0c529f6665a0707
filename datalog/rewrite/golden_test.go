package rewrite

import (
	"flag"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/analysis"
	"github.com/sparql2dl/sparql2dl/datalog/hex"
	"github.com/sparql2dl/sparql2dl/source"
)

var update = flag.Bool("update", false, "rewrite the expected programs in testdata, README.md and docs/internals/rewrites.md")

const (
	divider  = "----\n"
	base     = "file:///data/"
	prefixes = "#prefix : <http://example.org/>.\n#prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#>.\n"
)

func parse(t testing.TB, text string) *datalog.Program {
	t.Helper()
	p, err := hex.Parse(&source.File{Name: "test.hex", Text: prefixes + text}, base)
	if err == nil {
		err = analysis.CheckSafety(p)
	}
	if err != nil {
		t.Fatalf("%v\nin:\n%s", err, text)
	}
	return p
}

// show prints p without the prefixes that parse supplies.
func show(p *datalog.Program) string {
	var text strings.Builder
	for line := range strings.Lines(hex.Print(p, hex.Options{Base: base})) {
		if !strings.HasPrefix(line, "#prefix") {
			text.WriteString(line)
		}
	}
	return strings.TrimLeft(text.String(), "\n")
}

// Each file in testdata/NAME holds a program, a line of dashes, and what the
// rewrite of that name makes of it.
func TestGolden(t *testing.T) {
	paths, err := filepath.Glob("testdata/*/*.hex")
	if err != nil || len(paths) == 0 {
		t.Fatal("no cases: ", err)
	}
	for _, path := range paths {
		t.Run(path, func(t *testing.T) {
			before, want, _ := strings.Cut(readFile(t, path), divider)
			got := show(rewrites[filepath.Base(filepath.Dir(path))](parse(t, before)))
			parse(t, got)
			expect(t, path, before+divider+want, before+divider+got)
		})
	}
}

var rewrites = map[string]func(*datalog.Program) *datalog.Program{
	"split":    Split,
	"optimize": func(p *datalog.Program) *datalog.Program { return Optimize(Split(p)) },
}

// example matches a pair of programs in the manual, after a comment that names the passes.
var example = regexp.MustCompile("(?s)(<!-- rewrite: ([\\w ]+) -->\n```prolog\n(.*?)```\n\nbecomes\n\n```prolog\n).*?```")

func TestManualShowsEachPassAtWork(t *testing.T) {
	checkExamples(t, "../../docs/internals/rewrites.md")
	shown := checkExamples(t, "README.md")
	for name := range passes {
		if !shown[name] {
			t.Errorf("README.md has no example of %s", name)
		}
	}
}

// checkExamples runs the examples of a page, and returns the passes that they show.
func checkExamples(t *testing.T, path string) map[string]bool {
	t.Helper()
	manual, shown := readFile(t, path), map[string]bool{}
	stages := map[string]func(*datalog.Program) *datalog.Program{"Split": Split, "JoinEqualities": JoinEqualities}
	got := example.ReplaceAllStringFunc(manual, func(pair string) string {
		match := example.FindStringSubmatch(pair)
		s := newSurvey(parse(t, match[3]))
		for name := range strings.FieldsSeq(match[2]) {
			before := s
			if shown[name] = true; stages[name] != nil {
				s = newSurvey(stages[name](s.Program))
			} else if s = s.after(passes[name]); s == before {
				t.Errorf("%s does nothing to\n%s", name, show(s.Program))
			}
		}
		return match[1] + strings.ReplaceAll(show(s.Program), "\n\n", "\n") + "```"
	})
	expect(t, path, manual, got)
	return shown
}

func readFile(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func expect(t *testing.T, path, want, got string) {
	t.Helper()
	if *update {
		if err := os.WriteFile(path, []byte(got), 0o644); err != nil {
			t.Fatal(err)
		}
	} else if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("%s (-want +got; -update rewrites it):\n%s", path, diff)
	}
}

func TestWrittenOrderDoesNotChangeThePlan(t *testing.T) {
	paths, _ := filepath.Glob("testdata/optimize/*.hex")
	for _, path := range paths {
		before, _, _ := strings.Cut(readFile(t, path), divider)
		p, reversed := parse(t, before), parse(t, before)
		slices.Reverse(reversed.Rules)
		for _, r := range reversed.Rules {
			slices.Reverse(r.Body)
		}
		if diff := cmp.Diff(outline(Optimize(Split(p))), outline(Optimize(Split(reversed)))); diff != "" {
			t.Errorf("%s (-as written +reversed):\n%s", path, diff)
		}
	}
}

// outline returns the rules of p, sorted and without the names of predicates.
func outline(p *datalog.Program) []string {
	anonymous := func(a datalog.Atom) datalog.Atom { return datalog.Atom{Args: a.Args} }
	var rules []string
	for _, r := range p.Rules {
		literals := []string{}
		for _, l := range r.MapReads(anonymous).Body {
			literals = append(literals, ruleKey(datalog.Rule{Head: anonymous(r.Head), Body: []datalog.Literal{l}}))
		}
		slices.Sort(literals)
		rules = append(rules, strings.Join(literals, ", "))
	}
	slices.Sort(rules)
	return rules
}
