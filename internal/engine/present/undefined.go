package present

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/analysis"
	"github.com/sparql2dl/sparql2dl/internal/base/lexical"
	"github.com/sparql2dl/sparql2dl/internal/base/message"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
)

// undefinedShown is how many undefined triples a warning lists.
const undefinedShown = 5

// openParts returns the parts of triple/4 that may have undefined facts.
func openParts(program *datalog.Program) []datalog.Part {
	dependencies := analysis.Dependencies(program.Rules)
	return slices.DeleteFunc(slices.Clone(program.Parts), func(part datalog.Part) bool {
		return part.Of.Predicate != datalog.Triple || len(part.Of.Args) != datalog.GraphColumn+1 || !dependencies.MayBeUndefined(part.Atom.Predicate)
	})
}

// WarnOfUndefined warns of what the well-founded model left open, since the
// output treats it as absent. It shows triples if there are any, and else facts.
func WarnOfUndefined(ctx context.Context, program *datalog.Program, model Model, warn func(*source.Diagnostic)) error {
	if model.IsTotal() || program.Settings.Stable || program.Output.Undefined {
		return nil
	}
	short := lexical.NewAbbreviator(append(slices.Clip(program.Prefixes), vocab.WellKnown()...))
	quads := model.Table(ctx, undefinedQuads(program)...).Map(datalog.GraphColumn, withoutSymbol)
	count, examples, err := sample(quads, quadWidth, func(row []rdf.Term) string { return spellQuad(short, row) })
	noun, hint, ordered := "triple", "materialize --undefined lists them all; --semantics stable reasons by cases", "--semantics ordered"
	if err == nil && count == 0 {
		queries, width := factQueries(program, true)
		arities := aritiesOf(queries)
		count, examples, err = sample(model.Table(ctx, queries...), width, func(row []rdf.Term) string { return arities.spell(row, program.Prefixes) })
		noun, hint, ordered = "fact", "#set semantics = stable. reasons by cases", "#set semantics = ordered."
	}
	if err != nil || count == 0 {
		return err
	}
	if count > len(examples) {
		examples = append(examples, fmt.Sprintf("and %d more", count-len(examples)))
	}
	if origin, ok := analysis.TestsOwnConclusion(program); ok {
		place := origin.Position()
		place.Column = 0
		hint += fmt.Sprintf("\nthe rule at %s tests for its own conclusion; %s reads such a rule as a default", place, ordered)
	}
	warn(source.Span{}.Errorf("recursion through negation leaves %s undefined, and so left out", message.Count(count, noun)).
		WithHint("    %s\n%s", strings.Join(examples, "\n    "), hint))
	return nil
}

// undefinedQuads asks for the undefined facts of triple/4.
func undefinedQuads(program *datalog.Program) (queries []Query) {
	for _, part := range openParts(program) {
		query := Query{Atom: part.Atom, Undefined: true}
		for _, arg := range part.Of.Args {
			if arg.IsVariable() {
				query.Row = append(query.Row, Cell{Column: slices.Index(part.Atom.Args, arg)})
			} else {
				query.Row = append(query.Row, constant(arg.Value))
			}
		}
		queries = append(queries, query)
	}
	return queries
}

// sample counts the different rows of a table, and spells the first few.
func sample(table Table, width int, spell func([]rdf.Term) string) (count int, first []string, err error) {
	rows, err := table.Distinct(width).Sort(nil, -1).Finish(width) // parts may overlap
	if err != nil {
		return 0, nil, err
	}
	for row := range rows.All() {
		if first = append(first, spell(row)); len(first) == undefinedShown {
			break
		}
	}
	return rows.Len(), first, rows.Err()
}

// withoutSymbol makes one graph of all that have no name.
func withoutSymbol(graph rdf.Term) (rdf.Term, bool) {
	if datalog.IsSymbol(graph) {
		return rdf.Term{}, true
	}
	return graph, true
}

func spellQuad(short *lexical.Abbreviator, quad []rdf.Term) string {
	text := short.Term(quad[0]) + " " + short.Term(quad[1]) + " " + short.Term(quad[2])
	if quad[datalog.GraphColumn].IsBound() {
		text += " in " + short.Term(quad[datalog.GraphColumn])
	}
	return text
}
