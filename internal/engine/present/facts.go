package present

import (
	"bufio"
	"io"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/hex"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// factQueries asks for each fact that the output looks at, as its predicate and
// then its arguments, padded to one width.
func factQueries(program *datalog.Program, undefined bool) (queries []Query, width int) {
	atoms := shownPredicates(program)
	width = 1
	for _, atom := range atoms {
		width = max(width, 1+len(atom.Args))
	}
	for _, atom := range atoms {
		query := AllFacts(atom)
		padding := slices.Repeat([]Cell{constant(rdf.Term{})}, width-1-len(atom.Args))
		query.Row = slices.Concat([]Cell{constant(datalog.Symbol(atom.Predicate).Value)}, query.Row, padding)
		query.Undefined = undefined
		queries = append(queries, query)
	}
	return queries, width
}

// AllFacts asks for the whole of an atom's predicate.
func AllFacts(atom datalog.Atom) Query {
	atom.Args = slices.Repeat([]datalog.Term{datalog.Wildcard()}, len(atom.Args))
	return Query{Atom: atom, Row: firstColumns(len(atom.Args))}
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

// arities tell how much of a padded row is a fact.
type arities map[string]int

func aritiesOf(queries []Query) arities {
	all := arities{}
	for _, query := range queries {
		all[query.Atom.Predicate] = len(query.Atom.Args)
	}
	return all
}

func (all arities) spell(row []rdf.Term, prefixes []rdf.Prefix) string {
	fact := datalog.Atom{Predicate: row[0].Value()}
	for _, value := range row[1:][:all[fact.Predicate]] {
		fact.Args = append(fact.Args, datalog.Const(value))
	}
	return hex.Atom(fact, prefixes)
}

func (r *Result) writeFacts(w io.Writer) error {
	out := bufio.NewWriter(w)
	for row := range r.Rows() {
		if _, err := out.WriteString(r.arities.spell(row, r.Prefixes) + ".\n"); err != nil {
			return err
		}
	}
	return out.Flush()
}
