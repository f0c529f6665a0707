package dataset

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/data/native"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/rdf"
)

const header = "PREFIX : <x:>\nPREFIX g: <" + vocab.NetworkedGraphs + ">\n"

// inFolder makes a folder with the given files the working directory.
func inFolder(t testing.TB, files map[string]string) {
	t.Helper()
	t.Chdir(t.TempDir())
	for path, text := range files {
		check(t, os.MkdirAll(filepath.Dir(path), 0o777))
		check(t, os.WriteFile(path, []byte(text), 0o666))
	}
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func mustLoad(t testing.TB, l *Loader, location string, want Filter) *Document {
	t.Helper()
	document, err := l.Load(t.Context(), location, want)
	check(t, err)
	return document
}

// atom returns &rdf, or &graphs for one output. Outputs are variables, "a", or
// names in the namespace x:.
func atom(outputs string, locations ...string) datalog.External {
	call := datalog.External{Name: datalog.ReadRDF}
	for _, location := range locations {
		call.Inputs = append(call.Inputs, datalog.Const(rdf.String(location)))
	}
	for word := range strings.FieldsSeq(outputs) {
		term := datalog.Var(word)
		if word == "a" {
			term = datalog.Const(rdf.IRI(vocab.Type))
		} else if word[0] == ':' {
			term = datalog.Const(rdf.IRI("x" + word))
		}
		call.Outputs = append(call.Outputs, term)
	}
	if len(call.Outputs) == 1 {
		call.Name = datalog.ListGraphs
	}
	return call
}

func needs(calls ...datalog.Literal) Filter {
	_, want := Needs(&datalog.Program{Rules: []datalog.Rule{{Body: calls}}})
	return want
}

func sourceOf(l *Loader, call datalog.External) native.Source {
	external, _ := l.External(call.Name)
	return external.(native.Source)
}

// answers returns the tuples of a call whose constants match, in the table's order.
func answers(t testing.TB, l *Loader, call datalog.External) (lines []string) {
	t.Helper()
	table, outputs, err := sourceOf(l, call).Table(t.Context(), call, l.terms)
	check(t, err)
	for i := range table.Len() {
		words, matches := make([]string, len(call.Outputs)), true
		for position, output := range call.Outputs {
			term := output.Value
			if column := slices.Index(outputs, position); column >= 0 {
				term = l.terms.Term(table.Row(i)[column])
			}
			matches = matches && (output.IsVariable() || term == output.Value)
			words[position] = short(term)
		}
		if matches {
			lines = append(lines, strings.Join(words, " "))
		}
	}
	return lines
}

func short(term rdf.Term) string {
	if term == rdf.IRI(vocab.Type) {
		return "a"
	}
	if name, ours := strings.CutPrefix(term.Value(), "x:"); ours {
		return ":" + name
	}
	return term.String()
}

func newLoader(options Options) *Loader { return NewLoader(store.NewDictionary(), options) }
