package export

import (
	"fmt"
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/base/xsd"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// A class is a sort of term for which the result of any comparison follows
// from the classes of the two sides and the order of their keys.
type class string

const (
	noClass      class = "" // doubles, which round what they are compared with; dates; and the rest
	unboundClass class = "unbound"
	blankClass   class = "blank"
	iriClass     class = "iri"
	numberClass  class = "number" // integers and decimals of any size
	stringClass  class = "string"
)

func classOf(t rdf.Term) class {
	switch {
	case !t.IsBound():
		return unboundClass
	case t.Kind() == rdf.KindBlank:
		return blankClass
	case t.Kind() == rdf.KindIRI:
		return iriClass
	case t.Datatype() == vocab.String:
		return stringClass
	}
	if kind := xsd.Parse(t.Value(), t.Datatype()).Kind(); kind == xsd.Integer || kind == xsd.Decimal {
		return numberClass
	}
	return noClass
}

// sample returns a member of c. Those for greater digits are greater.
func (c class) sample(digit string) rdf.Term {
	return map[class]rdf.Term{
		blankClass: rdf.Blank(digit), iriClass: rdf.IRI("urn:" + digit),
		numberClass: rdf.Literal(digit, vocab.Integer), stringClass: rdf.String(digit),
	}[c]
}

// classes returns the classes among v, sorted.
func (v *values) classes() []class {
	var found []class
	note := func(c class, present bool) {
		if present && !slices.Contains(found, c) {
			found = append(found, c)
		}
	}
	note(numberClass, v.counts)
	note(blankClass, v.skolems)
	for _, t := range v.terms {
		note(classOf(t), true)
	}
	slices.Sort(found)
	return found
}

func isComparison(function string) bool {
	return function == "=" || isInfix(strings.TrimPrefix(function, infixMark))
}

// comparesByKeys reports whether keys can compare x and y, and are better at
// it than a table of pairs.
func (b *body) comparesByKeys(x, y datalog.Term) bool {
	left, right := b.valuesOf(x), b.valuesOf(y)
	isLinear := left.isListed() && right.isListed() && min(len(left.terms), len(right.terms)) <= 1
	return !isLinear && !slices.Contains(left.classes(), noClass) && !slices.Contains(right.classes(), noClass)
}

// compare returns a variable for the result of comparing x and y by their keys.
func (b *body) compare(operator string, x, y datalog.Term) (datalog.Term, error) {
	call := apply(operator, datalog.Var("Left"), datalog.Var("Right"))
	compute, err := b.compile(call)
	if err != nil {
		return datalog.Term{}, err
	}
	both := union(b.valuesOf(x), b.valuesOf(y))
	if both.skolems && strings.HasPrefix(operator, infixMark) {
		return datalog.Term{}, b.refuseUnlisted(call, false)
	}
	o, description := ordering{valuesTie: true}, b.describe(apply(operator, x, y))
	ranks, keys := b.newTable("key", "the class and the order of each side of "+description), o.keys(both)
	for _, t := range both.terms {
		ranks.addRow(encode(t), string(classOf(t)), keys[t])
	}
	leftClass, leftKey := b.classify(x, ranks)
	rightClass, rightKey := b.classify(y, ranks)
	relation := b.relate(b.spell(leftKey), b.spell(rightKey))

	results := b.newTable("value", description+", by the classes of its sides and the order of their keys")
	for _, left := range b.valuesOf(x).classes() {
		for _, right := range b.valuesOf(y).classes() {
			for i, name := range []string{"less", "equal", "greater"} {
				value, err := compute(left.sample("123"[i:i+1]), right.sample("2"))
				if err != nil {
					return datalog.Term{}, err
				}
				results.addRow(string(left), string(right), name, encode(value))
			}
		}
	}
	result := b.temporary("Value")
	b.add(results.lookUp(leftClass, rightClass, relation, result))
	b.bind(result, truthValues())
	return result, nil
}

// classify returns variables for the class and the key of t. A Skolem term is
// its own key: only whether it equals another matters.
func (b *body) classify(t datalog.Term, ranks *table) (class, key datalog.Term) {
	class, key = b.temporary("Class"), b.temporary("Key")
	branches := []branch{{ranks.lookUp(t, class, key)}}
	if b.valuesOf(t).counts {
		branches = append(branches, append(b.countKey(t, key, ordering{}), b.spell(class)+" = "+string(numberClass)))
	}
	if b.valuesOf(t).skolems {
		branches = append(branches, branch{b.isSkolem(t), b.equal(key, t), b.spell(class) + " = " + string(blankClass)})
	}
	b.choose(branches, class, key)
	b.bind(class, valuesOf())
	b.bind(key, valuesOf())
	return class, key
}

// relate returns a variable that is less, equal or greater.
func (b *body) relate(left, right string) datalog.Term {
	relation := b.temporary("Order")
	is := b.spell(relation) + " = "
	b.choose([]branch{
		{fmt.Sprintf(b.less, left, right), is + "less"},
		{left + " = " + right, is + "equal"},
		{fmt.Sprintf(b.less, right, left), is + "greater"},
	}, relation)
	b.bind(relation, valuesOf())
	return relation
}
