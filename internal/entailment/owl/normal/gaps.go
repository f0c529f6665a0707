package normal

import (
	"maps"
	"slices"

	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/entailment/owl"
	"github.com/sparql2dl/sparql2dl/internal/entailment/values"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// The RL rules see only named individuals, and the EL rules follow an edge only
// towards an unnamed one. So each is complete for its own profile, and the two
// for a mixture, as long as no construct from RL alone touches an edge that
// leads to an unnamed individual. This file looks for those that do.

// A use is a role and the axiom that has it.
type use struct {
	role  role
	axiom *owl.Expr
}

// A value is a use in a restriction: its node, and its filler or value.
type value struct {
	use
	node, filler rdf.Term
}

// uses records what the axioms do with roles.
type uses struct {
	existentials, values []value // concluded
	tests                []value
	loops                []use
	restrictions         []use // the constructs that EL lacks
	simple               []use // where OWL 2 DL allows no chain
	enumerations         []*owl.Expr

	// merges: some axiom bounds a number of values. fixesValues: some axiom may leave a property only one.
	merges, fixesValues bool
	hasNominals         bool // some axiom concludes that something is a given individual
}

func (b *builder) use(list *[]use, property *owl.Expr) {
	*list = append(*list, use{b.role(property), b.current})
}

// nominal returns the node of the class with just one individual or value.
func (b *builder) nominal(only rdf.Term) rdf.Term {
	if key, ok := values.Key(only); ok {
		only = key
	}
	if only.Kind() == rdf.KindLiteral {
		return only
	}
	if !b.nominals[only].IsBound() {
		b.nominals[only] = b.fresh()
		b.implicit(only, vocab.Type, b.nominals[only])
	}
	return b.nominals[only]
}

// finish adds the facts that depend on the whole. Hypothetical says that some
// question is about any member of a class, which is one more unnamed individual.
func (b *builder) finish(hypothetical bool) {
	b.findNonSimple()
	if len(b.existentials) == 0 && len(b.loops) == 0 && !hypothetical && !b.mayEmptyTheDomain() {
		for _, relation := range []string{"sub", "both", "exists", "subrole", "reverse"} {
			delete(b.Facts, relation)
		}
		return
	}
	b.fact("start", owl.Thing())
	for _, v := range b.existentials {
		b.fact("start", v.node)
	}
	b.hasNominals = len(b.enumerations) > 0
	for _, v := range b.values {
		b.witness(v.node, v.role, b.nominal(v.filler))
		b.hasNominals = b.hasNominals || !v.role.data
	}
	down := b.descending()
	b.checkEdges(down)
	b.checkDataValues()
	if composes := b.checkChains(down); composes || b.hasNominals {
		b.addIndividuals()
	}
	if hypothetical {
		b.checkHypotheses()
	}
}

// mayEmptyTheDomain reports whether the axioms say something of everything, and
// name nothing that the RL rules could try it on. The domain is never empty.
func (b *builder) mayEmptyTheDomain() bool {
	isOfEverything := func(row []rdf.Term) bool { return slices.Contains(row[:len(row)-1], owl.Thing()) }
	return len(b.ontology.Individuals) == 0 && (slices.ContainsFunc(b.Facts["sub"], isOfEverything) || slices.ContainsFunc(b.Facts["both"], isOfEverything))
}

// descending returns the roles of the edges that the EL rules make.
func (b *builder) descending() map[role]bool {
	var given []role
	for _, v := range slices.Concat(b.existentials, b.values) {
		given = append(given, v.role)
	}
	return b.reach(given)
}

// looping returns the roles, both ways, of the edges from something to itself.
func (b *builder) looping() map[role]bool {
	var given []role
	for _, u := range b.loops {
		given = append(given, u.role, u.role.inverse())
	}
	return b.reach(given)
}

func (b *builder) checkEdges(down map[role]bool) {
	looping := b.looping()
	for _, u := range b.restrictions {
		if down[u.role] || down[u.role.inverse()] || looping[u.role] {
			b.gap(u.axiom)
		}
	}
	for _, v := range b.tests {
		if down[v.role.inverse()] {
			b.gap(v.axiom)
		}
	}
	for _, u := range b.simple { // an edge there and one back may be a loop
		if down[u.role] && down[u.role.inverse()] {
			b.gap(u.axiom)
		}
	}
}

// checkChains adds the chains that the EL rules need, and reports whether there are any.
func (b *builder) checkChains(down map[role]bool) (composes bool) {
	looping := b.looping()
	for _, c := range b.chains {
		if slices.ContainsFunc(c.steps, func(r role) bool { return down[r.inverse()] }) {
			b.gap(c.axiom)
		}
		if !slices.ContainsFunc(c.steps, func(r role) bool { return down[r] || looping[r] }) {
			continue
		}
		composes = true
		b.compose(c)
		ofLast := b.rangesOf(c.steps[len(c.steps)-1])
		for class := range b.rangesOf(c.result) { // OWL 2 EL forbids this, since a witness is shared
			if !ofLast[class] {
				b.gap(c.axiom)
			}
		}
	}
	return composes
}

// checkDataValues looks for a value that the rules would have to compare with a datatype.
func (b *builder) checkDataValues() {
	for _, v := range slices.Concat(b.existentials, b.values) {
		if !v.role.data {
			continue
		}
		own := v.filler
		if own.Kind() == rdf.KindLiteral {
			own = b.nominal(own)
		}
		ranges, above := b.rangesOf(v.role), b.superRoles(v.role)
		for _, datatype := range owl.Sorted(ranges) {
			switch {
			case own == owl.Top(true).Term && len(ranges) == 1:
				own = datatype
			case own != datatype && !values.IsIn(own, datatype.Value()):
				b.gap(v.axiom)
			}
		}
		for _, test := range b.tests {
			switch b.current = test.axiom; {
			case !above[test.role], test.filler == v.filler:
			case own.Kind() != rdf.KindLiteral:
				b.gap(test.axiom)
			case b.dataRanges[test.filler] != nil && b.contains(b.dataRanges[test.filler], own):
				b.fact("sub", own, test.filler)
			}
		}
	}
}

// addIndividuals brings the named individuals into the EL rules.
func (b *builder) addIndividuals() {
	for _, individual := range owl.Sorted(b.ontology.Individuals) {
		if !b.nominals[individual].IsBound() {
			b.nominals[individual] = b.fresh()
		}
	}
	for individual, node := range b.nominals {
		b.fact("nominal", node, individual)
	}
	slices.SortFunc(b.Facts["nominal"], func(x, y []rdf.Term) int { return owl.Triple{S: x[0]}.Compare(owl.Triple{S: y[0]}) })
}

// checkHypotheses looks for what would be true of a named individual only if some
// class had a member. The rules keep no such suppositions.
func (b *builder) checkHypotheses() {
	for _, axiom := range b.enumerations {
		b.gap(axiom)
	}
	for _, v := range b.values {
		for r := range b.reach([]role{v.role}) {
			if !r.data && len(b.ranges[r]) > 0 {
				b.gap(v.axiom)
			}
		}
	}
	if len(b.values) == 0 {
		return
	}
	for _, axiom := range b.ontology.Axioms {
		if axiom.Op == owl.NegativeAssertion && len(b.chains) > 0 {
			b.gap(axiom)
		}
	}
}

func (b *builder) findNonSimple() {
	var results []role
	for _, c := range b.chains {
		results = append(results, c.result, c.result.inverse())
	}
	composite := b.superRoles(results...)
	for _, u := range b.simple {
		if composite[u.role] && !slices.Contains(b.NonSimple, u.axiom) {
			b.NonSimple = append(b.NonSimple, u.axiom)
		}
	}
}

// mayHideRelations reports whether the axioms have any means to relate two named
// individuals other than the property axioms, which the RL rules honour in full.
func (b *builder) mayHideRelations() bool {
	down := b.descending()
	comesBack := slices.ContainsFunc(b.chains, func(c chain) bool {
		return slices.ContainsFunc(c.steps, func(r role) bool { return down[r.inverse()] })
	})
	return comesBack || b.merges || b.fixesValues || b.mayForceValue() || len(b.enumerations)+len(b.values)+len(b.loops) > 0
}

// mayForceValue reports whether an individual that must have some data value may be left with only one.
func (b *builder) mayForceValue() bool {
	if !slices.ContainsFunc(b.existentials, func(v value) bool { return v.role.data }) {
		return false
	}
	for _, small := range []string{"boolean", "byte", "unsignedByte", "nonPositiveInteger", "negativeInteger"} {
		if b.ontology.Datatypes[rdf.IRI(vocab.XSD+small)] {
			return true
		}
	}
	return slices.ContainsFunc(slices.Collect(maps.Values(b.dataRanges)), isCompoundRange)
}
