package expr

import (
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/base/xsd"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// selfEqual are the kinds whose terms equal themselves and differ from all others.
const selfEqual = blank | iri | tagged

// equal is the operator =. Two literals differ only if that is known: a literal
// with no known value could denote anything but a string with a language.
func (m *Machine) equal(a, b *value) *value {
	switch both := a.kind | b.kind; {
	case a.kind.in(valued) && b.kind.in(valued):
		relation := xsd.Compare(a.parsed, b.parsed)
		if relation == xsd.Indeterminate {
			return m.fail("only one of them has a time zone")
		}
		return truthOf(relation == xsd.Equal)
	case a.kind == failed || b.kind == failed:
		return failure
	case both == triple:
		return m.equalTriples(a, b)
	case both&^(plain|token) == 0:
		return truthOf(a.text == b.text)
	case a.kind == b.kind && a.text == b.text && a.tag == b.tag:
		return yes
	case both.in(unknown) && !both.in(selfEqual|triple):
		return m.reject("values of an unknown datatype cannot be compared", a, b)
	case both == opaque:
		x, _ := xsd.Key(rdf.Literal(a.text, a.tag))
		y, _ := xsd.Key(rdf.Literal(b.text, b.tag))
		return truthOf(x == y)
	default:
		return no
	}
}

func equals(m *Machine, args []node) evaluator {
	left, right := args[0], args[1]
	if right.constant != nil {
		left, right = right, left
	}
	if !left.isTerm || !right.isTerm {
		return func() *value { return m.equal(left.eval(), right.eval()) }
	}
	return func() *value {
		a, id := left.eval(), m.row[right.slot]
		if a.kind.in(selfEqual) && id != store.Null {
			return truthOf(a.id == id)
		}
		return m.equal(a, right.eval())
	}
}

func differs(m *Machine, args []node) evaluator {
	equal := equals(m, args)
	return func() *value { return negation(equal()) }
}

// ordering is the operator that is true for either of the given relations.
func ordering(relation, orRelation xsd.Relation) form {
	return func(m *Machine, args []node) evaluator {
		left, right := args[0].eval, args[1].eval
		return func() *value {
			a, b := left(), right()
			found := relate(a, b)
			if found > xsd.Unordered {
				return m.reject("these values have no order", a, b)
			}
			return truthOf(found == relation || found == orRelation)
		}
	}
}

func relate(a, b *value) xsd.Relation {
	switch {
	case a.kind.in(valued) && b.kind.in(valued):
		return xsd.Compare(a.parsed, b.parsed)
	case a.kind.in(plain|token) && b.kind.in(plain|token), a.kind == tagged && b.kind == tagged && a.tag == b.tag:
		return xsd.Relation(strings.Compare(a.text, b.text))
	default:
		return xsd.Indeterminate
	}
}

// in is = against each candidate, joined by ||.
func in(m *Machine, args []node) evaluator {
	sought, candidates := args[0].eval, args[1:]
	listed := listedTerms(candidates)
	return func() *value {
		v := sought()
		if listed != nil && v.kind.in(selfEqual|plain) {
			return truthOf(listed[spelling{v.kind, v.text, v.tag}])
		}
		result := no
		for i := range candidates {
			switch m.equal(v, candidates[i].eval()) {
			case yes:
				return yes
			case failure:
				result = failure
			}
		}
		return result
	}
}

type spelling struct {
	kind      kind
	text, tag string
}

// listedTerms returns a long list of constant IRIs and strings as a set, and nil for any other list.
func listedTerms(list []node) map[spelling]bool {
	if len(list) < 8 || slices.ContainsFunc(list, func(n node) bool { return n.constant == nil || !n.constant.kind.in(selfEqual|plain) }) {
		return nil
	}
	set := make(map[spelling]bool, len(list))
	for _, n := range list {
		set[spelling{n.constant.kind, n.constant.text, n.constant.tag}] = true
	}
	return set
}

func sameTerm(c *call) *value {
	a, b := c.args[0], c.args[1]
	return truthOf(a.kind == b.kind && a.tag == b.tag && c.textOf(a) == c.textOf(b))
}
