package present

import (
	"maps"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/data/native"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
)

// cautiousRows holds the printed columns alone. A row can be in every answer
// set though each answer set has another reason for it, and so another fact of
// the output predicate. No program can write this name.
const cautiousRows = "#rows"

func hasCautiousRows(program *datalog.Program) bool {
	form := program.Output.Form
	return program.Settings.Stable && !program.Output.Undefined && (form == datalog.Select || form == datalog.Ask)
}

// WithCautiousRows adds the rule that the output needs under stable semantics.
func WithCautiousRows(program *datalog.Program) *datalog.Program {
	if !hasCautiousRows(program) {
		return program
	}
	output, extended := program.Output, *program
	printed := datalog.Atom{Predicate: cautiousRows, Args: output.Atom.Args[:len(output.Columns)]}
	extended.Rules = append(slices.Clip(program.Rules), datalog.Rule{Head: printed, Body: []datalog.Literal{output.Atom}})
	return &extended
}

// cautiousFacts returns output facts for the rows that every answer set has.
// Their other columns, which only sort them, come from any answer set.
func cautiousFacts(terms *store.Dictionary, output datalog.Output, model *native.Model) *store.Table {
	width, printed := len(output.Atom.Args), model.True(cautiousRows).Rows()
	unplaced := map[string]bool{}
	for row := range printed.Len() {
		unplaced[rowKey(printed, row, printed.Width())] = true
	}
	isCautious := maps.Clone(unplaced)

	var cells []store.ID
	count := 0
	for _, table := range []*store.Table{model.True(output.Atom.Predicate), model.Undefined(output.Atom.Predicate)} {
		facts := Matching(terms, output.Atom, table)
		for row := range facts.Len() {
			if key := rowKey(facts, row, printed.Width()); isCautious[key] {
				cells, count = appendRow(cells, facts, row), count+1
				delete(unplaced, key)
			}
		}
	}
	for row := range printed.Len() {
		if unplaced[rowKey(printed, row, printed.Width())] {
			cells, count = append(appendRow(cells, printed, row), make([]store.ID, width-printed.Width())...), count+1
		}
	}
	return store.TableOf(width, count, cells)
}

// cautiousModel returns a model whose output predicate has the cautious facts.
// Only the bundled solver searches answer sets.
func cautiousModel(model Model, output datalog.Output) Model {
	m := model.(memoryModel)
	facts := native.Facts{True: cautiousFacts(m.terms, output, m.facts)}
	return InMemory(m.terms, &native.Model{Predicates: map[string]native.Facts{output.Atom.Predicate: facts}})
}

// matchedAlready lets every cautious fact match the output atom, since those
// that no answer set places have null for its constants.
func matchedAlready(atom datalog.Atom) datalog.Atom {
	args := slices.Clone(atom.Args)
	for i, arg := range args {
		if !arg.IsVariable() || slices.Index(atom.Args, arg) < i {
			args[i] = datalog.Wildcard()
		}
	}
	return datalog.Atom{Predicate: atom.Predicate, Args: args}
}
