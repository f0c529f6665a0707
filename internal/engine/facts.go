package engine

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/hex"
	"github.com/sparql2dl/sparql2dl/internal/data/native"
	"github.com/sparql2dl/sparql2dl/internal/data/order"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// collectFacts lays out the facts of a program that names no output as rows:
// the predicate, then its arguments.
func (r *Result) collectFacts(ctx context.Context, program *datalog.Program, model *native.Model) (err error) {
	widest := r.layOutFacts(program)
	var cells []store.ID
	for name, arity := range r.arities {
		facts, id := shownFacts(program.Output, model, name.Value()).Rows(), r.engine.terms.Intern(name)
		for row := range facts.Len() {
			cells = append(appendRow(append(cells, id), facts, row), make([]store.ID, widest-arity)...)
		}
	}
	r.rows = store.RowsOf(len(r.Columns), len(cells)/len(r.Columns), cells)
	r.order, err = order.Sort(ctx, r.engine.terms, r.rows, nil, -1)
	return err
}

// layOutFacts names the columns, and returns the largest arity.
func (r *Result) layOutFacts(program *datalog.Program) (widest int) {
	r.arities = map[rdf.Term]int{}
	for _, atom := range shownPredicates(program) {
		r.arities[datalog.Symbol(atom.Predicate).Value], widest = len(atom.Args), max(widest, len(atom.Args))
	}
	r.Columns = []string{"predicate"}
	for i := range widest {
		r.Columns = append(r.Columns, fmt.Sprint("argument", i+1))
	}
	return widest
}

// shownPredicates returns an atom of each predicate that the output looks at.
func shownPredicates(program *datalog.Program) []datalog.Atom {
	if program.Output.Form != datalog.ShowAll {
		return []datalog.Atom{program.Output.Atom}
	}
	listed := map[string]bool{"": true}
	for _, part := range program.Parts {
		listed[part.Atom.Predicate] = true
	}
	var atoms []datalog.Atom
	for _, r := range program.Rules {
		name := r.Head.Predicate
		if shown := program.Output.Shown; !listed[name] && (len(shown) == 0 || slices.Contains(shown, name)) {
			listed[name], atoms = true, append(atoms, r.Head)
		}
	}
	return atoms
}

func (r *Result) writeFacts(w io.Writer) error {
	out := bufio.NewWriter(w)
	for row := range r.Rows() {
		fact := datalog.Atom{Predicate: row[0].Value()}
		for _, value := range row[1:][:r.arities[row[0]]] {
			fact.Args = append(fact.Args, datalog.Const(value))
		}
		if _, err := out.WriteString(hex.Atom(fact, r.Prefixes) + ".\n"); err != nil {
			return err
		}
	}
	return out.Flush()
}
