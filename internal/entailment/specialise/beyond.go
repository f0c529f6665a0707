package specialise

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/rewrite"
	"github.com/sparql2dl/sparql2dl/internal/base/lexical"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/internal/entailment"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
)

// axiomsShown is how many axioms the warning lists.
const axiomsShown = 5

// BeyondRL returns a warning that names the axioms which the OWL 2 RL rules
// cannot fully honour, or nil if there are none. It looks at the graphs before
// the regime adds to them, where each axiom is as its author wrote it.
func (p *Plan) BeyondRL(ctx context.Context, short *lexical.Abbreviator) (*source.Diagnostic, error) {
	const beyond = "beyond"
	rules, err := entailment.ReadRules("beyond-rl")
	if err != nil {
		return nil, err
	}
	s, property, o, g := spog()
	rules = append(rules, derive(atom(entailment.Entailed, s, property, o, g), atom(datalog.Triple, s, property, o, g)))
	rules = append(rules, p.newInstantiator(&layers{}, byClass, true).ofOwn(FeedingRules(p.own))...)
	facts, err := p.solve(ctx, rewrite.Split(&datalog.Program{Settings: p.probeSettings(), Rules: rules, Output: show(beyond)}))
	if err != nil || facts[beyond].Len() == 0 {
		return nil, err
	}
	lines := make([]string, facts[beyond].Len())
	for i := range lines {
		lines[i] = p.describeAxiom(facts[beyond].Row(i), short)
	}
	slices.Sort(lines)
	lines = slices.Compact(lines)
	count := "an axiom"
	if len(lines) > 1 {
		count = fmt.Sprint(len(lines), " axioms")
	}
	if more := len(lines) - axiomsShown; more > 0 {
		lines = append(lines[:axiomsShown], fmt.Sprintf("and %d more", more))
	}
	return source.Span{}.Errorf("%s cannot fully honour %s outside OWL 2 RL, so answers may be missing", p.regime.Name, count).
		WithHint("    %s", strings.Join(lines, "\n    ")), nil
}

// describeAxiom words a fact beyond(About, Construct, Argument, Side, Graph).
func (p *Plan) describeAxiom(row []store.ID, short *lexical.Abbreviator) string {
	spell := func(id store.ID) string {
		if p.term(id).Kind() == rdf.KindBlank {
			return "[...]"
		}
		return short.Term(p.term(id))
	}
	text := fmt.Sprintf("about %s: %s %s", spell(row[0]), spell(row[1]), spell(row[2]))
	if side := p.term(row[3]); side.IsBound() {
		text += " as a " + side.Value()
	}
	return text
}
