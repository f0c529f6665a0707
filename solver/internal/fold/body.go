package fold

import (
	"math/bits"
	"slices"

	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/solver/internal/plan"
)

// A body is a join whose rows are to be grouped. A row weighs the product of the
// counts of the groups that it matches in the parts.
type body struct {
	factors []factor
	keys    []plan.Term
	// values has a term for each aggregate: the wildcard if it has no values, or
	// if they are in a part already.
	values    []plan.Term
	variables int // they are numbered from 0
	// isLarge says that the query has too many variables to look for branches.
	isLarge bool
}

// A factor is a goal of a body.
type factor struct {
	plan.Goal
	binds, needs variables
	part         *part       // if the goal reads a summary
	link         *Inequality // if the goal tests one
}

// A part is a branch that has been summarised. The last argument of its goal is
// the number of a group, or with an index, of a run of groups.
type part struct {
	summary *Summary
	index   *rangeIndex
}

// variables is a set of the variables of the original query.
type variables uint64

const mostVariables = 64

func setOf(terms []plan.Term) variables {
	var set variables
	for _, t := range terms {
		if v, ok := t.Variable(); ok && v < mostVariables {
			set |= 1 << v
		}
	}
	return set
}

func (s variables) covers(other variables) bool { return other&^s == 0 }

func (s variables) terms() []plan.Term {
	var terms []plan.Term
	for ; s != 0; s &= s - 1 {
		terms = append(terms, plan.Variable(bits.TrailingZeros64(uint64(s))))
	}
	return terms
}

func (f *factor) isTable() bool       { return f.Table != nil && !f.Negated }
func (f *factor) mentions() variables { return f.binds | f.needs }

func (t *Task) newBody(q *plan.Query) *body {
	b := &body{variables: q.Variables, isLarge: q.Variables > mostVariables || len(q.Goals) > mostFactors}
	for _, g := range q.Goals {
		b.factors = append(b.factors, t.newFactor(g))
	}
	for _, column := range t.Keys {
		b.keys = append(b.keys, q.Head[column])
	}
	for _, a := range t.Aggregates {
		value := plan.Wildcard()
		if a.Column != NoColumn {
			value = q.Head[a.Column]
		}
		b.values = append(b.values, value)
	}
	return b
}

func (t *Task) newFactor(g plan.Goal) factor {
	f := factor{Goal: g}
	if g.Negated || g.Table == nil && g.Call == nil {
		f.needs = setOf(g.Args)
	} else {
		f.binds = setOf(g.Args)
	}
	switch {
	case g.Call != nil:
		f.needs |= setOf(g.Call.Inputs)
		if link, ok := t.Inequality(g.Call); ok && !g.Negated {
			f.link = &link
		}
	case g.Table == nil:
		f.link = &Inequality{Low: Side{Terms: g.Args[:1]}, High: Side{Terms: g.Args[1:]}, isDifference: true}
	}
	return f
}

// detach removes a branch from b, and returns it as a body of its own. It is
// grouped by its boundary and then by the variables that its bounds compare.
func (b *body) detach(found branch) *body {
	inner := &body{keys: found.boundary.terms(), variables: b.variables}
	if len(found.bounds) > 0 {
		inner.keys = append(inner.keys, setOf(found.bounds[0].inner.Terms).terms()...)
	}
	private := b.mentionedBy(found.members) &^ found.boundary
	for i, value := range b.values {
		if setOf([]plan.Term{value})&private == 0 {
			value = plan.Wildcard()
		} else {
			b.values[i] = plan.Wildcard()
		}
		inner.values = append(inner.values, value)
	}
	var rest []factor
	for i, f := range b.factors {
		switch {
		case found.members.has(i):
			inner.factors = append(inner.factors, f)
		case !found.links.has(i):
			rest = append(rest, f)
		}
	}
	b.factors = rest
	return inner
}

// attach adds the goal that reads a part.
func (b *body) attach(keys []plan.Term, table *store.Table, p *part) {
	f := factor{part: p, binds: setOf(keys)}
	f.Table, f.Args = table, append(slices.Clip(keys), plan.Variable(b.variables))
	b.variables++
	if p.index != nil {
		f.needs = setOf(p.index.outerTerms())
	}
	b.factors = append(b.factors, f)
}
