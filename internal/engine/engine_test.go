package engine_test

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/sparql2dl/sparql2dl/datalog/hex"
	"github.com/sparql2dl/sparql2dl/internal/engine"
	"github.com/sparql2dl/sparql2dl/internal/engine/resolve"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/format"
	"github.com/sparql2dl/sparql2dl/source"
)

const prologue = "PREFIX : <urn:x:> "

func text(name, content string) resolve.Input {
	return resolve.Input{Name: name, Text: prologue + content, InText: true}
}

func newJob(t *testing.T, config engine.Config) *engine.Job {
	t.Helper()
	j, err := engine.New(config)
	if err != nil {
		t.Fatal(err)
	}
	return j
}

func compile(t *testing.T, j *engine.Job, query string) *engine.Plan {
	t.Helper()
	parsed, err := j.ParseQuery(t.Context(), text("query", query))
	if err != nil {
		t.Fatal(err)
	}
	plan, err := j.CompileQuery(t.Context(), parsed)
	if err != nil {
		t.Fatal(err)
	}
	return plan
}

// answer returns the result as one line of CSV, without the namespace.
func answer(t *testing.T, plan *engine.Plan) string {
	t.Helper()
	result, err := plan.Run(t.Context())
	var out strings.Builder
	if err == nil {
		err = result.Write(&out, format.CSV, false)
	}
	if err != nil {
		t.Fatal(err)
	}
	return strings.Join(strings.Fields(strings.ReplaceAll(out.String(), "urn:x:", "")), " ")
}

func folderOf(t *testing.T, files map[string]string) string {
	t.Helper()
	folder := t.TempDir()
	for name, content := range files {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(prologue+content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return folder
}

func dataOf(inputs ...resolve.Input) resolve.Inputs { return resolve.Inputs{Data: inputs} }

// The first reading keeps only :moored, and the rules that turn up need more of each file.
func TestRulesInDataNameFurtherFiles(t *testing.T) {
	folder := folderOf(t, map[string]string{
		"port.ttl": `:tern :tied :quay . CONSTRUCT { ?b :moored ?p } WHERE { ?b :tied ?p }
			CONSTRUCT { ?b :moored ?p } FROM <bay.ttl> WHERE { ?b :anchored ?p }`,
		"bay.ttl":   `CONSTRUCT { ?b :anchored :bay } FROM <boats.ttl> WHERE { ?b a :Boat }`,
		"boats.ttl": `:skua a :Boat .`,
	})
	for _, regime := range []string{"", "rdfs"} {
		j := newJob(t, engine.Config{Inputs: dataOf(resolve.Input{Name: "port.ttl"}), Dir: folder, Entailment: regime})
		if got := answer(t, compile(t, j, "SELECT * { ?b :moored ?p }")); got != "b,p skua,bay tern,quay" {
			t.Errorf("under %q: got %s", regime, got)
		}
	}
}

func TestAPrintedProgramJoinsAtThePlan(t *testing.T) {
	folder := folderOf(t, map[string]string{"boats.ttl": ":skua a :Ketch . :Ketch <http://www.w3.org/2000/01/rdf-schema#subClassOf> :Boat ."})
	j := newJob(t, engine.Config{Inputs: dataOf(resolve.Input{Name: "boats.ttl"}), Dir: folder, Entailment: "rhodf"})
	plan := compile(t, j, "SELECT * { ?b a :Boat }")
	if plan.Direct.Regime == nil || len(plan.Direct.Own) >= len(plan.Direct.Program.Rules) {
		t.Error("the regime's rules are not told from the user's")
	}
	printed := resolve.Input{Name: "printed", Text: hex.Print(plan.Direct.Program, hex.Options{}), InText: true}
	other, direct, err := newJob(t, engine.Config{Dir: folder}).ReadProgram(printed)
	if err != nil {
		t.Fatal(err)
	}
	again, err := other.Plan(t.Context(), direct)
	if err != nil {
		t.Fatal(err)
	}
	if got := answer(t, again); direct.Regime == nil || got != "b skua" || got != answer(t, plan) {
		t.Errorf("got %s, under the regime %v", got, direct.Regime)
	}
}

func TestAProgramsSettingsLeaveTheOptionsAsTheyWere(t *testing.T) {
	j := newJob(t, engine.Config{})
	other, _, err := j.ReadProgram(resolve.Input{Name: "p", Text: "#set semantics = stable. a.", InText: true})
	if err != nil || !other.Config().Settings.Stable || j.Config().Settings.Stable {
		t.Errorf("error %v; the first job has %+v", err, j.Config().Settings)
	}
}

func TestALayerKeepsItsTermsAndDocumentsToItself(t *testing.T) {
	base := newJob(t, engine.Config{Inputs: dataOf(text("base.ttl", ":skua :length 9 ."))})
	compile(t, base, "ASK { ?s ?p ?o }")
	terms := base.Terms.Len()

	layer := base.Layer(base.Config())
	more, err := layer.Sources(dataOf(text("more.ttl", ":tern :length 4 .")))
	if err != nil {
		t.Fatal(err)
	}
	layer.Given.Data = slices.Concat(layer.Given.Data, more.Data)
	if got := answer(t, compile(t, layer, "SELECT (SUM(?n) AS ?all) { ?b :length ?n }")); got != "all 13" {
		t.Errorf("got %s", got)
	}
	if _, leaked := base.Loader.Loaded("more.ttl"); leaked || base.Terms.Len() != terms {
		t.Error("the layer changed the job below it")
	}
}

func TestOnlyAPinnedJobRepeatsItsRandomValues(t *testing.T) {
	j := newJob(t, engine.Config{})
	plan := compile(t, j, "SELECT (STRUUID() AS ?id) {}")
	if first, second := answer(t, plan), answer(t, plan); first == second {
		t.Errorf("two runs both gave %s", first)
	}
	j.Pin()
	if first, second := answer(t, plan), answer(t, plan); first != second {
		t.Errorf("got %s, then %s", first, second)
	}
}

func TestRepeatedWarningsAreSummedUp(t *testing.T) {
	var shown []*source.Diagnostic
	j := newJob(t, engine.Config{FailOnWarning: true, Warn: func(d *source.Diagnostic) { shown = append(shown, d) }})
	if err := j.Conclude(nil); err != nil {
		t.Fatal(err)
	}
	for i := range 150 {
		j.Warn(source.Span{}.Errorf("part %d is missing", i))
	}
	j.Warn(source.Span{}.Errorf("something else"))
	if err := j.Conclude(nil); !errors.Is(err, engine.ErrWarned) {
		t.Errorf("got %v", err)
	}
	if last := shown[len(shown)-1]; len(shown) != 12 || last.Message != "part 10 is missing" || last.Hint != "and 139 more warnings like this" {
		t.Errorf("got %d warnings, and last: %v", len(shown), last)
	}
}
