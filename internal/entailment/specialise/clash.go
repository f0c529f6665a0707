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

// Inconsistency returns the error for a program that has violated a constraint
// of its regime. The rewrites leave too little of a constraint to show, so it
// solves them again for their variables, and reports the first that has any.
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
	for _, constraint := range shown {
		if rows := facts[constraint.Head.Predicate]; rows.Len() > 0 {
			return p.describeClash(constraint.substituted(p.leastMatch(constraint.Head, rows)), short)
		}
	}
	return p.clashError(violated, "")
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

// leastMatch picks a row by its terms, so that threads do not change the message.
func (p *Plan) leastMatch(head datalog.Atom, rows *store.Table) datalog.Substitution {
	compare := func(a, b store.ID) int { return strings.Compare(termkey.Of(p.term(a)), termkey.Of(p.term(b))) }
	least := rows.Row(0)
	for i := range rows.Len() {
		if slices.CompareFunc(rows.Row(i), least, compare) < 0 {
			least = rows.Row(i)
		}
	}
	match := datalog.Substitution{}
	for i, variable := range head.Args {
		match[variable.Variable] = datalog.Const(p.term(least[i]))
	}
	return match
}

func (p *Plan) describeClash(instance rule, short *lexical.Abbreviator) error {
	var lines []string
	where := ""
	for _, a := range positiveAtoms(instance.whole().Body) {
		var line string
		switch {
		case a.Predicate == "member":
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
	return p.clashError(instance.Origin, where).
		WithHint("%s\nthese triples are stated or entailed, and cannot all hold; correct the data or the ontology", strings.Join(lines, "\n"))
}

func (p *Plan) clashError(constraint source.Span, where string) *source.Diagnostic {
	name, meaning := entailment.Describe(constraint)
	if name == "" { // the copy in a printed program
		return constraint.Errorf("the data is inconsistent under %s", p.regime.Name)
	}
	return source.Span{}.Errorf("the data%s is inconsistent under %s: %s (rule %s)", where, p.regime.Name, meaning, name)
}
