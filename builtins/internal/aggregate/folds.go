package aggregate

import (
	"github.com/sparql2dl/sparql2dl/builtins/internal/expr"
	"github.com/sparql2dl/sparql2dl/internal/base/termkey"
	"github.com/sparql2dl/sparql2dl/internal/base/xsd"
	"github.com/sparql2dl/sparql2dl/internal/data/order"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/rdf"
)

func count(g *group) store.ID {
	n := g.rows.Len()
	if g.rows.Width() > 0 {
		for row := range n {
			if g.rows.At(row, 0) == store.Null {
				n--
			}
		}
	}
	return g.integer(n)
}

func sum(g *group) store.ID { return g.number(total(g)) }

func average(g *group) store.ID {
	if g.rows.Len() == 0 {
		return g.integer(0)
	}
	return g.number(xsd.Divide(total(g), xsd.NewInteger(int64(g.rows.Len()))))
}

// total has no value unless every row has a number. It reads on after one that
// has none, so that passing a limit does not depend on the order of the rows.
func total(g *group) xsd.Value {
	g.sum.Reset()
	allNumbers := true
	for _, key := range g.values {
		if v := key.Value(); v.Kind().IsNumeric() {
			g.sum.Add(v)
		} else {
			allNumbers = false
		}
	}
	if !allNumbers {
		return xsd.Value{}
	}
	return g.sum.Value()
}

func minimum(g *group) store.ID { return extreme(g, -1, true) }

func maximum(g *group) store.ID { return extreme(g, +1, true) }

func sample(g *group) store.ID { return extreme(g, -1, false) }

// extreme returns the value that lies furthest in the given direction.
func extreme(g *group, direction int, nullCounts bool) store.ID {
	var best order.Key
	bestID, found := store.Null, false
	for id, key := range g.values {
		if (id != store.Null || nullCounts) && (!found || id != bestID && key.Compare(&best) == direction) {
			best, bestID, found = *key, id, true
		}
	}
	return bestID
}

func groupConcat(g *group) store.ID {
	separator := " "
	if len(g.arguments) > 0 {
		t := g.terms.Term(g.arguments[0])
		if separator = t.Value(); t.Kind() != rdf.KindLiteral {
			return store.Null
		}
	}
	ids, rows := g.sorted()
	key := append(g.key[:0], '"')
	for i, row := range rows {
		t := g.terms.Term(ids[row])
		if t.Kind() == rdf.KindUnbound || t.Kind() == rdf.KindBlank {
			return store.Null
		}
		if i > 0 {
			key = append(key, separator...)
		}
		if key = append(key, t.Value()...); len(key)-len(`"`) > expr.MaxString {
			g.err = expr.ErrStringLimit
			return store.Null
		}
	}
	g.key = append(key, '"')
	return g.intern(termkey.Borrow(g.key))
}

func applyPlugin(g *group, name string, f expr.Function) store.ID {
	ids, rows := g.sorted()
	if g.err != nil {
		return store.Null
	}
	values := make([]rdf.Term, len(rows)) // the plugin may keep them
	for i, row := range rows {
		values[i] = g.terms.Term(ids[row])
	}
	var result rdf.Term
	result, g.err = f.Call(name, values)
	return g.intern(result)
}
