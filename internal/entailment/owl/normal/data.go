package normal

import (
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/base/xsd"
	"github.com/sparql2dl/sparql2dl/internal/entailment/owl"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// listValues makes a data range a condition. Whether it has a literal is a matter
// of computing, so each of the ontology's that it has becomes a member of its node.
func (b *builder) listValues(node rdf.Term, dataRange *owl.Expr) {
	if b.dataRanges[node] != nil {
		return
	}
	if b.dataRanges[node] = dataRange; dataRange.IsLeaf() && isRecognised(dataRange.Term) { // the RL rules know these
		return
	}
	if b.literals == nil {
		b.literals = owl.Sorted(b.ontology.Literals)
	}
	for _, literal := range b.literals {
		if b.contains(dataRange, literal) {
			b.implicit(literal, vocab.Type, node)
		}
	}
}

func isRecognised(datatype rdf.Term) bool {
	word := owl.Word(datatype)
	return word == "Literal" || word == "PlainLiteral" || word == "langString" || xsd.Lookup(datatype.Value()) != nil
}

// contains reports whether a data range has a literal. Where it cannot tell, the
// axiom at hand has a gap, and the answer is no.
func (b *builder) contains(dataRange *owl.Expr, literal rdf.Term) bool {
	isMember, isDecided := b.tester.Contains(dataRange, literal)
	if !isDecided {
		b.gap(b.current)
	}
	return isMember && isDecided
}
