package oracle

import (
	"slices"
	"strconv"
	"strings"
)

// A triple term is written as in SPARQL 1.2, and its parts are no triple terms.
func tripleTerm(subject, predicate, object term) term {
	return "<<( " + subject + " " + predicate + " " + object + " )>>"
}

// partsOf returns the three parts of a triple term, and nil for any other term.
func partsOf(t term) []term {
	if !strings.HasPrefix(t, "<<(") {
		return nil
	}
	return strings.Fields(t)[1:4]
}

// unify extends row so that a written term matches a value, if it can.
func (w world) unify(row solution, written, value term) bool {
	if parts := partsOf(written); parts != nil {
		values := partsOf(value)
		return values != nil && w.unify(row, parts[0], values[0]) && w.unify(row, parts[1], values[1]) && w.unify(row, parts[2], values[2])
	}
	if !w.isOpen(written) {
		return w.substitute(written) == value
	}
	fits := row[written] == "" || row[written] == value
	row[written] = value
	return fits
}

func (w world) isOpen(t term) bool { return isBlank(t) || isVariable(t) && w.outer[t] == "" }

type lateral struct{ group group }

func (l lateral) String() string { return "LATERAL " + l.group.String() }

func (l lateral) apply(w world, left table) table {
	result := table{variables: setOf(left.variables, l.group.eval(w).variables)}
	for _, row := range left.rows {
		w.spend(20)
		inner := w
		inner.outer = w.outer.merged(row)
		for _, other := range l.group.eval(inner).rows {
			result.rows = append(result.rows, row.merged(other))
		}
	}
	return result
}

// lateral returns a pattern without what LATERAL refuses, an assignment, or
// reads otherwise than EXISTS does, a MINUS.
func (g *generator) lateral() element {
	outside := g.mix
	defer func() { g.mix = outside }()
	g.bind, g.values, g.minus, g.wide, g.assignsAnew = 0, 0, 0, 0, true
	return lateral{g.group()}
}

// counted returns the bag of ends for path{least,most}: one for each way of each length.
func (p path) counted(g graph, from, to term) (pairs [][2]term) {
	if p.least == 0 {
		pairs = path{operator: "?", operands: []path{predicate(":nothing")}}.pairs(g, from, to)
	}
	steps := p.operands[0]
	for length := 1; length <= p.most; length++ {
		if length >= p.least {
			pairs = append(pairs, steps.pairs(g, from, to)...)
		}
		steps = path{operator: "/", operands: []path{steps, p.operands[0]}}
	}
	return pairs
}

func (p path) count() string { return "{" + strconv.Itoa(p.least) + "," + strconv.Itoa(p.most) + "}" }

// withTripleTerms replaces some objects of a graph by triple terms.
func (g *generator) withTripleTerms(triples graph) (changed graph) {
	for _, t := range slices.Clone(triples) {
		if g.tripleTerms > 0 && g.percent(g.tripleTerms) {
			t[2] = tripleTerm(pick(g, nodes...), pick(g, g.predicates...), pick(g, ":a", ":b", "1"))
		}
		changed = changed.with(t)
	}
	return changed
}
