package normal

import (
	"context"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/sparql2dl/sparql2dl/internal/base/pattern"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/base/xsd"
	"github.com/sparql2dl/sparql2dl/internal/entailment/owl"
	"github.com/sparql2dl/sparql2dl/internal/entailment/values"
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
	m := membership{literal: literal, patterns: b.patterns}
	m.key, _ = values.Key(literal)
	isMember := m.in(dataRange)
	if m.undecided {
		b.gap(b.current)
	}
	return isMember && !m.undecided
}

// A membership is the question of which data ranges have one literal.
type membership struct {
	literal, key rdf.Term
	patterns     map[string]*pattern.Pattern
	undecided    bool
}

func (m *membership) in(e *owl.Expr) bool {
	switch e.Op {
	case owl.And, owl.Restricted:
		return !slices.ContainsFunc(e.Args, func(arg *owl.Expr) bool { return !m.in(arg) })
	case owl.Or, owl.OneOf:
		return slices.ContainsFunc(e.Args, m.in)
	case owl.Not:
		m.undecided = m.undecided || !m.key.IsBound()
		return !m.in(e.Args[0])
	case owl.Individual:
		key, known := values.Key(e.Term)
		return e.Term == m.literal || known && key == m.key
	case owl.Facet:
		return m.meets(strings.TrimPrefix(e.Term.Value(), vocab.XSD), e.Args[0].Term)
	}
	if word := owl.Word(e.Term); word == "real" || word == "rational" {
		m.undecided = m.undecided || m.literal.Datatype() == vocab.OWL+"rational"
		return values.IsIn(m.literal, vocab.XSD+"decimal")
	}
	return values.IsIn(m.literal, e.Term.Value())
}

func (m *membership) meets(facet string, limit rdf.Term) bool {
	text := m.key.Value()
	switch facet {
	case "minInclusive", "minExclusive", "maxInclusive", "maxExclusive":
		value, bound := xsd.Parse(text, m.key.Datatype()), xsd.Parse(limit.Value(), limit.Datatype())
		if !value.Kind().HasValue() || !bound.Kind().HasValue() {
			break
		}
		relation := xsd.Compare(value, bound)
		m.undecided = m.undecided || relation == xsd.Indeterminate
		return relation == xsd.Equal && strings.HasSuffix(facet, "Inclusive") ||
			relation == xsd.Greater && strings.HasPrefix(facet, "min") || relation == xsd.Less && strings.HasPrefix(facet, "max")
	case "length", "minLength", "maxLength":
		bound, err := strconv.Atoi(limit.Value())
		if err != nil || strings.HasSuffix(m.key.Datatype(), "Binary") {
			break
		}
		length := utf8.RuneCountInString(text)
		return length == bound || length > bound && facet == "minLength" || length < bound && facet == "maxLength"
	case "pattern":
		return m.matches(limit.Value(), text)
	}
	m.undecided = true
	return false
}

// matches applies a pattern of XML Schema, which is anchored at both ends.
func (m *membership) matches(source, text string) bool {
	compiled, known := m.patterns[source]
	if !known {
		compiled, _ = pattern.Compile("^("+source+")$", "", pattern.XPath)
		m.patterns[source] = compiled
	}
	if compiled == nil {
		m.undecided = true
		return false
	}
	ctx, cancel := context.WithTimeout(context.Background(), time.Second/2)
	defer cancel()
	isMatch, err := compiled.Match(ctx, text)
	if err != nil { // it takes too long, and would again
		m.undecided, m.patterns[source] = true, nil
	}
	return isMatch
}
