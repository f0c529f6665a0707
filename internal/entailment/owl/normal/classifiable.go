package normal

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/entailment/owl"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// largeOntology is the number of axioms from which package el stands in for the
// EL rules. The rules are much slower, but can say why a conclusion holds.
const largeOntology = 1000

// considerClassifying notes whether [Form.Classify] applies.
func (b *builder) considerClassifying(probes Probes) {
	if len(b.ontology.Axioms) < largeOntology || len(b.Facts["start"]) == 0 || len(b.Facts["loops"]) > 0 || b.hasNominals {
		return
	}
	b.typesMatter = !probes.OnlyOfClasses || b.mayClash()
	if b.typesMatter && len(b.Facts["nominal"]) > 0 { // a chain may lead from an individual into an existential
		down := b.descending()
		chains := slices.DeleteFunc(slices.Clone(b.chains), func(c chain) bool { return !down[c.result] })
		if len(b.Gaps) > 0 || slices.ContainsFunc(chains, func(c chain) bool { return !isTransitivity(c) }) {
			return
		}
		b.bridgeTransitivity(chains)
	}
	b.isClassifiable = true
}

// bridgeTransitivity lets the RL rules follow a path whose first steps join
// individuals and whose last ones are unnamed. For each condition ∃P.F, and each
// transitive role T below P, it adds
//
//	∃T.(∃T.F) ⊑ ∃P.F
func (b *builder) bridgeTransitivity(chains []chain) {
	for _, c := range chains {
		above := b.superRoles(c.result)
		for _, test := range b.tests {
			if above[test.role] {
				b.bridge(c.result, test)
			}
		}
	}
}

func isTransitivity(c chain) bool {
	return !c.result.backward && slices.Equal(c.steps, []role{c.result, c.result})
}

func (b *builder) bridge(transitive role, test value) {
	lastSteps, firstStep := test.node, b.fresh()
	if transitive != test.role {
		lastSteps = b.fresh()
		b.fact("exists", b.roleNode(transitive), test.filler, lastSteps)
	}
	b.implicit(firstStep, vocab.OWL+"onProperty", transitive.name)
	b.implicit(firstStep, vocab.OWL+"someValuesFrom", lastSteps)
	b.implicit(firstStep, vocab.RDFS+"subClassOf", test.node)
}

// mayClash reports whether the classes of an individual can make the ontology inconsistent.
func (b *builder) mayClash() bool {
	mentionsNothing := func(row []rdf.Term) bool { return slices.Contains(row, owl.Nothing()) }
	isKey := func(axiom *owl.Expr) bool { return axiom.Op == owl.HasKey }
	return slices.ContainsFunc(slices.Concat(b.Facts["sub"], b.Facts["both"], b.Facts["exists"]), mentionsNothing) ||
		len(b.restrictions)+len(b.values) > 0 || slices.ContainsFunc(b.ontology.Axioms, isKey)
}
