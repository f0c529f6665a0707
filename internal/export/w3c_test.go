//go:build conformance

package export_test

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/sparql2dl/sparql2dl"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/testing/dialecttest"
	"github.com/sparql2dl/sparql2dl/internal/testing/testenv"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// An evaluation is an entry in the index of the W3C suites.
type evaluation struct {
	Suite, ID, Kind, File, Entailment string
	Data, Named                       []string
}

func evaluations(t *testing.T) []evaluation {
	index, err := os.ReadFile(testenv.Shared(t, "w3c", "index.json"))
	if err != nil {
		t.Fatal(err)
	}
	var all []evaluation
	if err := json.Unmarshal(index, &all); err != nil {
		t.Fatal(err)
	}
	return slices.DeleteFunc(all, func(e evaluation) bool { return e.Kind != "query" || e.Entailment != "" })
}

func (e evaluation) compile(t *testing.T) *sparql2dl.Program {
	file := func(name string) sparql2dl.Source {
		return sparql2dl.File(filepath.Join(testenv.Shared(t, "w3c"), name))
	}
	var opts sparql2dl.Options
	for _, name := range e.Data {
		opts.Data = append(opts.Data, file(name))
	}
	for _, name := range e.Named {
		opts.Named = append(opts.Named, sparql2dl.NamedGraph{Source: file(name)})
	}
	program, err := sparql2dl.Compile(t.Context(), file(e.File), opts)
	if err != nil {
		t.Fatal(err)
	}
	return program
}

// ourRows returns the result of any form as rows, and their width.
func ourRows(t *testing.T, program *sparql2dl.Program) (rows [][]rdf.Term, width int) {
	result, err := program.Run(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	switch result.Form() {
	case sparql2dl.BooleanForm:
		return [][]rdf.Term{{rdf.Literal(fmt.Sprint(result.Boolean()), vocab.Boolean)}}, 1
	case sparql2dl.GraphForm:
		for q := range result.Quads() {
			rows = append(rows, []rdf.Term{q.Subject, q.Predicate, q.Object})
		}
		return rows, 3
	}
	for row := range result.Rows() {
		rows = append(rows, slices.Clone(row))
	}
	return rows, len(result.Variables())
}

// spell writes rows with each blank node named after the rows it stands in,
// refined once for each blank node, so that labels do not matter and sharing does.
func spell(rows [][]rdf.Term, width int) []string {
	colours := map[rdf.Term]string{}
	line := func(row []rdf.Term) string {
		var cells []string
		for _, term := range row[:width] {
			if term.Kind() == rdf.KindBlank {
				term = rdf.Blank(colours[term])
			}
			cells = append(cells, term.String())
		}
		return strings.Join(cells, " | ")
	}
	for round := 0; round <= len(colours); round++ {
		uses := map[rdf.Term][]string{}
		for _, row := range rows {
			for i, term := range row[:width] {
				if term.Kind() == rdf.KindBlank {
					uses[term] = append(uses[term], fmt.Sprint(i, line(row)))
				}
			}
		}
		for blank, lines := range uses {
			slices.Sort(lines)
			colours[blank] = fmt.Sprintf("%.6x", sha256.Sum256([]byte(strings.Join(lines, "\n"))))
		}
	}
	var lines []string
	for _, row := range rows {
		lines = append(lines, line(row))
	}
	return lines
}

var refusal = regexp.MustCompile(`(?m)^(?:.*:\d+: )?(.*) cannot be exported to `)

// TestW3C runs every evaluation test that a dialect accepts in its engine, and
// logs the counts.
func TestW3C(t *testing.T) {
	engines := map[sparql2dl.Dialect]func(testing.TB, string) ([][]rdf.Term, error){
		sparql2dl.Clingo: dialecttest.Clingo, sparql2dl.Prolog: dialecttest.Prolog,
	}
	for dialect, run := range engines {
		t.Run(string(dialect), func(t *testing.T) {
			t.Parallel()
			all, accepted, refused := evaluations(t), 0, map[string]int{}
			for _, e := range all {
				t.Run(e.Suite+"/"+e.ID, func(t *testing.T) {
					program := e.compile(t)
					exported, err := program.Export(t.Context(), sparql2dl.ExportOptions{Dialect: dialect})
					if match := refusal.FindStringSubmatch(fmt.Sprint(err)); match != nil {
						refused[match[1]]++
						return
					} else if err != nil {
						t.Fatal(err)
					}
					accepted++
					got, err := run(t, exported)
					if err != nil {
						t.Fatal(err)
					}
					compare(t, program, got, strings.Contains(exported, "its position)."))
				})
			}
			t.Logf("%d of %d accepted", accepted, len(all))
			for _, construct := range slices.Sorted(maps.Keys(refused)) {
				t.Logf("%d refused for %s", refused[construct], construct)
			}
			if accepted < len(all)*9/10 {
				t.Error("more than a tenth were refused")
			}
		})
	}
}

func compare(t *testing.T, program *sparql2dl.Program, rows [][]rdf.Term, ordered bool) {
	if ordered {
		dialecttest.ByPosition(rows)
	}
	ours, width := ourRows(t, program)
	want, got := spell(ours, width), spell(rows, width)
	if !ordered {
		slices.Sort(want)
		slices.Sort(got)
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("-ours +exported\n%s", diff)
	}
}
