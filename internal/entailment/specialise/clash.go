package specialise

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/lexical"
	"github.com/sparql2dl/sparql2dl/internal/base/termkey"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/internal/entailment"
	"github.com/sparql2dl/sparql2dl/source"
)

const (
	// clashesShown is how many clashes the error lists.
	clashesShown = 20
	// clashesCounted bounds the violations of one constraint that are looked at.
	clashesCounted = 10_000
)

// Inconsistency returns the error for a program that has violated a constraint
// of its regime. The rewrites leave too little of a constraint to show, so it
// solves them all again for their variables.
func (p *Plan) Inconsistency(ctx context.Context, violated source.Span, short *lexical.Abbreviator) error {
	l := p.layers()
	var shown, roots []rule
	output := show()
	for _, constraint := range l.constraints {
		for _, form := range p.tellingForms(constraint) {
			form.Head = atom(fmt.Sprint("clash_", len(roots)+1), variablesOf(positiveAtoms(constraint.whole().Body)...)...)
			constraint.Head = form.Head
			shown, roots, output.Shown = append(shown, constraint), append(roots, form), append(output.Shown, form.Head.Predicate)
		}
	}
	facts, err := p.solve(ctx, p.probeSplit(l, FeedingRules(p.own), roots, output))
	if err != nil {
		return err
	}
	found := clashList{byTerm: map[clashTerm][]int{}}
	for _, constraint := range shown {
		rows := p.sortedRows(facts[constraint.Head.Predicate])
		found.isCut = found.isCut || len(rows) > clashesCounted
		for _, row := range rows[:min(len(rows), clashesCounted)] {
			found.add(clash{constraint, row})
		}
	}
	if len(found.clashes) == 0 {
		return p.unexplainedClash(violated)
	}
	return p.describeClashes(found, short)
}

// A clash is a constraint, and the values of its head that violate it.
type clash struct {
	rule
	values []store.ID
}

// A clashList has each clash once, however many forms of a rule find it.
type clashList struct {
	clashes []clash
	byTerm  map[clashTerm][]int
	isCut   bool // there are more
}

type clashTerm struct {
	rule string
	term store.ID
}

// add skips a clash if an earlier one under the same rule has all its terms.
func (l *clashList) add(c clash) {
	name := entailment.RuleName(c.Origin)
	var fewest []int
	for i, term := range c.values {
		if with := l.byTerm[clashTerm{name, term}]; i == 0 || len(with) < len(fewest) {
			fewest = with
		}
	}
	for _, earlier := range fewest {
		if !slices.ContainsFunc(c.values, func(term store.ID) bool { return !slices.Contains(l.clashes[earlier].values, term) }) {
			return
		}
	}
	for _, term := range c.values {
		l.byTerm[clashTerm{name, term}] = append(l.byTerm[clashTerm{name, term}], len(l.clashes))
	}
	l.clashes = append(l.clashes, c)
}

// tellingForms returns ways to find the violations of a constraint. One that
// compares two names looks for two that are spelled differently, since the form
// for one name follows it.
func (p *Plan) tellingForms(constraint rule) []rule {
	at := indexOfSameAs(constraint.Body)
	if at < 0 {
		return []rule{constraint}
	}
	pair := constraint.Body[at].(datalog.Atom)
	x, y, representative := pair.Args[datalog.SubjectColumn], pair.Args[datalog.ObjectColumn], datalog.Var("Representative")
	constraint.Body = append(slices.Clip(constraint.Body), datalog.Comparison{Left: x, Right: y, Differ: true})
	if p.groups.isEmpty() || !forbidsEqualNames(constraint.Body, constraint.schema) {
		return []rule{constraint}
	}
	inGroup := constraint
	inGroup.Body = slices.Replace(slices.Clone(constraint.Body), at, at+1,
		datalog.Literal(atom(alias, representative, x, graphOf(pair))), datalog.Literal(atom(alias, representative, y, graphOf(pair))))
	return []rule{constraint, inGroup}
}

// sortedRows orders rows by their terms, so that threads do not change the message.
func (p *Plan) sortedRows(table *store.Table) [][]store.ID {
	compare := func(a, b store.ID) int { return strings.Compare(termkey.Of(p.term(a)), termkey.Of(p.term(b))) }
	rows := make([][]store.ID, table.Len())
	for i := range rows {
		rows[i] = table.Row(i)
	}
	slices.SortFunc(rows, func(a, b []store.ID) int { return slices.CompareFunc(a, b, compare) })
	return rows
}

func (p *Plan) describeClashes(found clashList, short *lexical.Abbreviator) error {
	var message string
	var lines []string
	for i, c := range found.clashes[:min(len(found.clashes), clashesShown)] {
		name, meaning := entailment.Describe(c.Origin)
		where, triples := p.clashingTriples(c, short)
		if i == 0 {
			message = fmt.Sprintf("the data%s is inconsistent under %s: %s (rule %s)", where, p.regime.Name, meaning, name)
		} else {
			lines = append(lines, fmt.Sprintf("also%s: %s (rule %s)", where, meaning, name))
		}
		lines = append(lines, triples...)
	}
	if found.isCut {
		lines = append(lines, fmt.Sprintf("these are the first %d of at least %d clashes", min(len(found.clashes), clashesShown), len(found.clashes)))
	} else if len(found.clashes) > clashesShown {
		lines = append(lines, fmt.Sprintf("these are the first %d of %d clashes", clashesShown, len(found.clashes)))
	}
	return source.Span{}.Errorf("%s", message).
		WithHint("%s\nthese triples are stated or entailed, and cannot all hold; correct the data or the ontology", strings.Join(lines, "\n"))
}

// clashingTriples returns the words for a clash's graph, unless it is the default one, and a line for each triple.
func (p *Plan) clashingTriples(c clash, short *lexical.Abbreviator) (where string, lines []string) {
	match := datalog.Substitution{}
	for i, variable := range c.Head.Args {
		match[variable.Variable] = datalog.Const(p.term(c.values[i]))
	}
	for _, a := range positiveAtoms(c.substituted(match).whole().Body) {
		var line string
		switch {
		case a.Predicate == member:
			line = fmt.Sprintf("    # the list %s has %s", short.Term(a.Args[0].Value), short.Term(a.Args[2].Value))
		case isTriple(a):
			line = "    " + spellTriple(a, short) + " ."
			if graph := graphOf(a).Value; !datalog.IsSymbol(graph) {
				where = " in the graph " + short.Term(graph)
			}
		}
		if line != "" && !slices.Contains(lines, line) {
			lines = append(lines, line)
		}
	}
	return where, lines
}

// unexplainedClash is the error where the well-founded model has no violation to show.
func (p *Plan) unexplainedClash(constraint source.Span) error {
	name, meaning := entailment.Describe(constraint)
	if name == "" { // the copy in a printed program
		return constraint.Errorf("the data is inconsistent under %s", p.regime.Name)
	}
	return source.Span{}.Errorf("the data is inconsistent under %s: %s (rule %s)", p.regime.Name, meaning, name)
}
