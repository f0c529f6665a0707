package engine

import (
	"fmt"
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/analysis"
	"github.com/sparql2dl/sparql2dl/datalog/hex"
	"github.com/sparql2dl/sparql2dl/internal/base/lexical"
	"github.com/sparql2dl/sparql2dl/internal/base/message"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/data/native"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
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

// reportUndefined warns of what the well-founded model left open, since the
// output treats it as absent.
func (e *Engine) reportUndefined(program *datalog.Program, model *native.Model) {
	if model.Total || program.Settings.Stable || program.Output.Undefined {
		return
	}
	if quads := e.undefinedQuads(program, model); len(quads) > 0 {
		e.warnOfUndefined(true, len(quads)/quadWidth, e.firstSpellings(abbreviatorOf(program), quads))
	} else if spelled := e.undefinedFacts(program, model); len(spelled) > 0 {
		slices.Sort(spelled)
		e.warnOfUndefined(false, len(spelled), spelled[:min(len(spelled), undefinedShown)])
	}
}

func (e *Engine) warnOfUndefined(areTriples bool, count int, examples []string) {
	noun, hint := "triple", "materialize --undefined lists them all; --semantics stable reasons by cases"
	if !areTriples {
		noun, hint = "fact", "#set semantics = stable. reasons by cases"
	}
	if count > len(examples) {
		examples = append(slices.Clip(examples), fmt.Sprintf("and %d more", count-len(examples)))
	}
	e.warn(source.Span{}.Errorf("recursion through negation leaves %s undefined, and so left out", message.Count(count, noun)).
		WithHint("    %s\n%s", strings.Join(examples, "\n    "), hint))
}

const quadWidth = datalog.GraphColumn + 1

// undefinedQuads returns distinct quads as row-major cells.
func (e *Engine) undefinedQuads(program *datalog.Program, model *native.Model) (cells []store.ID) {
	parts := openParts(program)
	for _, part := range parts {
		facts := matching(e.terms, part.Atom, model.Undefined(part.Atom.Predicate))
		columns, fixed := make([]int, quadWidth), make([]store.ID, quadWidth)
		for i, arg := range part.Of.Args {
			if columns[i] = slices.Index(part.Atom.Args, arg); !arg.IsVariable() {
				columns[i], fixed[i] = store.Fixed, e.terms.Intern(arg.Value)
			}
		}
		quads := facts.Project(columns, fixed)
		cells = slices.Grow(cells, quads.Len()*quadWidth)
		for row := range quads.Len() {
			cells = appendRow(cells, quads, row)
			if graph := &cells[len(cells)-1]; datalog.IsSymbol(e.terms.Term(*graph)) {
				*graph = store.Null
			}
		}
	}
	return store.Distinct(quadWidth, cells) // parts may overlap, and so may graphs without a name
}

// firstSpellings returns the few quads that come first as they are spelled.
func (e *Engine) firstSpellings(short *lexical.Abbreviator, cells []store.ID) (first []string) {
	for ids := range slices.Chunk(cells, quadWidth) {
		if len(first) == undefinedShown && short.Term(e.terms.Term(ids[0])) > first[undefinedShown-1] {
			continue
		}
		var quad [quadWidth]rdf.Term
		for i, id := range ids {
			quad[i] = e.terms.Term(id)
		}
		first = append(first, spellQuad(short, quad))
		slices.Sort(first)
		first = first[:min(len(first), undefinedShown)]
	}
	return first
}

// quadOf returns the quad that a fact of a part stands for. A graph without a name is the zero Term.
func quadOf(part datalog.Part, fact func(column int) rdf.Term) (quad [4]rdf.Term) {
	for i, arg := range part.Of.Args {
		if quad[i] = arg.Value; arg.IsVariable() {
			quad[i] = fact(slices.Index(part.Atom.Args, arg))
		}
	}
	if datalog.IsSymbol(quad[datalog.GraphColumn]) {
		quad[datalog.GraphColumn] = rdf.Term{}
	}
	return quad
}

func abbreviatorOf(program *datalog.Program) *lexical.Abbreviator {
	return lexical.NewAbbreviator(append(slices.Clip(program.Prefixes), vocab.WellKnown()...))
}

func spellQuad(short *lexical.Abbreviator, quad [4]rdf.Term) string {
	text := short.Term(quad[0]) + " " + short.Term(quad[1]) + " " + short.Term(quad[2])
	if quad[datalog.GraphColumn].IsBound() {
		text += " in " + short.Term(quad[datalog.GraphColumn])
	}
	return text
}

func (e *Engine) undefinedFacts(program *datalog.Program, model *native.Model) []string {
	var spelled []string
	for _, shown := range shownPredicates(program) {
		facts := model.Undefined(shown.Predicate)
		for row := range facts.Len() {
			var fact []rdf.Term
			for _, id := range facts.Row(row) {
				fact = append(fact, e.terms.Term(id))
			}
			spelled = append(spelled, spellFact(program, shown.Predicate, fact))
		}
	}
	return spelled
}

func spellFact(program *datalog.Program, predicate string, values []rdf.Term) string {
	fact := datalog.Atom{Predicate: predicate}
	for _, value := range values {
		fact.Args = append(fact.Args, datalog.Const(value))
	}
	return hex.Atom(fact, program.Prefixes)
}
