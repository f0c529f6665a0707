package direct

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/entailment"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// The external atoms are &owl[relation](…, G) and &konclude(S, P, O, G).
const (
	ontologyAtom = "owl"
	proved       = "konclude"
	implicit     = "implicit"
	// inert has the axioms about annotations, which the RL rules must not see.
	inert = "inert"
)

// IsAtom reports whether [Prepare] answers the external atom with this name.
func IsAtom(name string) bool { return name == ontologyAtom || name == proved }

// facts are the rows of the external atoms, by relation.
type facts map[string][][]rdf.Term

// relationOf returns the relation that a literal reads, if it is one of the atoms.
func relationOf(l datalog.Literal) (call datalog.External, relation string) {
	call, _ = l.(datalog.External)
	if call.Name == proved {
		return call, proved
	}
	if call.Name == ontologyAtom && len(call.Inputs) == 1 {
		name, _ := call.Inputs[0].(datalog.Term)
		return call, name.Value.Value()
	}
	return call, ""
}

// fitted returns the regime without the rules that the facts leave idle.
func (f facts) fitted(regime *entailment.Regime) *entailment.Regime {
	mayHold := map[string]bool{datalog.Triple: true, entailment.Graph: true, entailment.Literal: true, entailment.EqualValue: true}
	isIdle := func(r datalog.Rule) bool {
		return slices.ContainsFunc(r.Body, func(l datalog.Literal) bool {
			if a, isAtom := l.(datalog.Atom); isAtom {
				return !mayHold[a.Predicate]
			}
			_, relation := relationOf(l)
			return relation != "" && len(f[relation]) == 0
		})
	}
	for known := 0; known < len(mayHold); {
		known = len(mayHold)
		for _, r := range regime.Rules {
			if !mayHold[r.Head.Predicate] && !isIdle(r) {
				mayHold[r.Head.Predicate] = true
			}
		}
	}
	fitted := *regime
	fitted.Rules = slices.DeleteFunc(slices.Clone(regime.Rules), isIdle)
	return &fitted
}

// withoutInert keeps the axioms about annotations from being loaded.
func (f facts) withoutInert(own []datalog.Rule) []datalog.Rule {
	own = slices.Clone(own)
	for i, r := range own {
		if len(f[inert]) > 0 && r.Head.Predicate == datalog.Triple && isLoad(r) {
			skip := datalog.External{Name: ontologyAtom, Inputs: []datalog.Input{datalog.Symbol(inert)}, Outputs: r.Head.Args, Negated: true}
			own[i].Body = append(slices.Clip(r.Body), skip)
		}
	}
	return own
}

func isLoad(r datalog.Rule) bool {
	if len(r.Body) != 1 {
		return false
	}
	read, _ := r.Body[0].(datalog.External)
	return read.Name == datalog.ReadRDF
}

// into returns a program with facts in place of the external atoms, so that any
// solver can run it. That comes after the rewrites, which are slow on many facts.
func (f facts) into(p *datalog.Program) *datalog.Program {
	out := *p
	out.Rules = slices.Clone(p.Rules)
	isAdded := map[string]bool{}
	for i, r := range p.Rules {
		for j, l := range r.Body {
			call, relation := relationOf(l)
			if relation == "" {
				continue
			}
			a := datalog.Atom{Predicate: "owl_" + relation, Args: call.Outputs}
			out.Rules[i].Body = slices.Clone(out.Rules[i].Body)
			if out.Rules[i].Body[j] = a; call.Negated {
				out.Rules[i].Body[j] = datalog.Negation{Atom: a}
			}
			if isAdded[relation] {
				continue
			}
			isAdded[relation] = true
			for _, row := range f[relation] {
				out.Rules = append(out.Rules, factOf(a.Predicate, row...))
			}
		}
	}
	return &out
}
