package engine_test

import (
	"strings"
	"testing"

	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/engine"
	"github.com/sparql2dl/sparql2dl/internal/engine/resolve"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/format"
	"github.com/sparql2dl/sparql2dl/source"
)

// Each directive gives the same text from the bundled solver and, in the thorough
// tests, from ClickHouse: the two share all but the steps on a table.
var directives = []struct{ program, want, warning string }{
	{`p(2, a). p(1, b). p(2, c). #select ?n from p(N, X) order by desc(X).`, "?n 2 1 2", ""},
	{`p(2, a). p(1, b). p(2, c). #select distinct ?n from p(N, X) order by desc(X).`, "?n 2 1", ""},
	{`p(3, a). p(1, b). p(3, c). p(2, d). #select distinct ?n from p(N, _) limit 2 offset 1.`, "?n 2 3", ""},
	{`p(1, 1). p(2, 1). #select ?n from p(N, N).`, "?n 1", ""},
	{`p(1). #select ?n from p(N) limit 0.`, "?n", ""},
	{`p(1). #ask p(2).`, "false", ""},
	{`p(1, 2). q(3). r.`, "p(1, 2). q(3). r.", ""},
	{
		`t(<a:s>, <a:p>, 1, <a:g>). t(<a:s>, <a:p>, 2, default). t(3, <a:p>, 3, default). #construct t(S, P, O, G).`,
		"<a:s> <a:p> 2 . <a:s> <a:p> 1 <a:g> .", "left out 1 triple that RDF does not allow",
	},
	{`p(1). p(2). q(X) :- p(X), not q(X).`, "p(1). p(2).", "leaves 2 facts undefined"},
}

func checkDirectives(t *testing.T, config engine.Config) {
	t.Helper()
	for _, c := range directives {
		var warnings, out strings.Builder
		config.Warn = func(d *source.Diagnostic) { warnings.WriteString(d.Message) }
		j, direct, err := newJob(t, config).ReadProgram(resolve.Input{Name: "p", Text: c.program, InText: true})
		var plan *engine.Plan
		if err == nil {
			plan, err = j.Plan(t.Context(), direct)
		}
		var result *engine.Result
		if err == nil {
			result, err = plan.Run(t.Context())
		}
		if err == nil {
			err = result.Write(&out, format.Unknown, false)
		}
		got := strings.Join(strings.Fields(strings.NewReplacer(`"`, "", "^^<"+vocab.Integer+">", "").Replace(out.String())), " ")
		if err != nil || got != c.want || !strings.Contains(warnings.String(), c.warning) {
			t.Errorf("%s\ngot %q, %v, warnings %q\nwant %q", c.program, got, err, &warnings, c.want)
		}
	}
}

func TestDirectives(t *testing.T) { checkDirectives(t, engine.Config{}) }
