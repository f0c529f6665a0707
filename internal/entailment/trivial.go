package entailment

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
)

// SkipTrivial returns a program that prints a dataset under the regime, less
// the inferred triples that say nothing of the data: see rules/trivial.hex.
// A nil regime infers none.
func (r *Regime) SkipTrivial(p *datalog.Program) *datalog.Program {
	if r == nil {
		return p
	}
	printed := p.Output.Atom
	candidates := datalog.Rule{Head: atom("candidate", printed.Args...), Body: []datalog.Literal{printed}, Comment: "what is trivial is not printed"}
	out := *p
	out.Rules = append(slices.Clip(p.Rules), candidates)
	if !r.knowsValues() {
		own, _ := r.Beside(p)
		out.Rules = append(out.Rules, listStated(own, Given)...)
	}
	out.Rules = append(out.Rules, builtInRules("trivial")...)
	out.Output.Atom.Predicate = "nontrivial"
	return &out
}
