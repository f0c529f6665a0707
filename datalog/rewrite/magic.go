package rewrite

import (
	"fmt"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
)

// An adornment is a predicate of the target, called with some columns bound.
// Magic sets give each a copy of the predicate and a seed, and add to the seeds
// whatever the recursion goes on to ask about.
type adornment struct {
	predicate string
	columns   []int
	rules     []adornedRule

	copy, seed string
}

// An adornedRule is a rule with the calls that it makes within the target.
type adornedRule struct {
	placedRule
	calls []call
}

type call struct {
	atom   datalog.Atom
	callee *adornment
	// chain binds the callee's columns. It starts with the caller's seed, as yet
	// unnamed, and is empty if constants alone bind them.
	chain chain
}

// maxAdornments bounds the copies of each predicate that one seed leads to.
const maxAdornments = 4

// planMagic returns the adornments that a read leads to, its own first. It
// returns nil if one has no bound column, since the target is then needed whole.
func (t *target) planMagic(predicate string, columns []int) []*adornment {
	var plan []*adornment
	known := map[string]*adornment{}
	adorn := func(predicate string, columns []int) *adornment {
		key := fmt.Sprint(predicate, columns)
		if known[key] == nil {
			known[key] = &adornment{predicate: predicate, columns: columns}
			plan = append(plan, known[key])
		}
		return known[key]
	}
	adorn(predicate, columns)
	for next := 0; next < len(plan); next++ {
		a := plan[next]
		if len(a.columns) == 0 || len(plan) > maxAdornments*len(t.predicates) {
			return nil
		}
		for _, i := range t.usage(a.predicate).rules {
			r := placedRule{t.Rules[i], i}
			calls, ok := t.callsOf(r.Rule, a.columns)
			if !ok {
				return nil
			}
			for k, c := range calls {
				calls[k].callee = adorn(c.atom.Predicate, c.chain.boundColumns(c.atom))
			}
			a.rules = append(a.rules, adornedRule{r, calls})
		}
	}
	return plan
}

// callsOf returns the atoms of r that read the target, with the chains that
// lead to them from the bound columns of the head.
func (t *target) callsOf(r datalog.Rule, bound []int) ([]call, bool) {
	for at, atom := range ruleReads(r) {
		if t.holds(atom) && (!isTable(r.Body[at]) || len(r.Body) > maxSearchedBody) {
			return nil, false
		}
	}
	if !t.isRecursive(r) {
		return nil, true
	}
	tables := append([]datalog.Literal{datalog.Atom{Args: pick(r.Head.Args, bound)}}, tablesOf(r.Body)...)
	tables = slices.DeleteFunc(tables, func(l datalog.Literal) bool {
		atom, _ := l.(datalog.Atom)
		return !t.settled(atom.Predicate)
	})
	chains, _ := chainsFrom(tables, func(i int) bool { return i == 0 })
	var calls []call
	for i, l := range tables {
		if atom, ok := l.(datalog.Atom); ok && t.holds(atom) {
			calls = append(calls, call{atom: atom, chain: chains[i][:max(0, len(chains[i])-1)]})
		}
	}
	return calls, true
}

func (t *target) holds(a datalog.Atom) bool { return t.component(a.Predicate) == t.current }

// writeMagic writes the planned rules and returns the copy for the read.
func (t *target) writeMagic(plan []*adornment, b binding, seed string) string {
	stratum := t.stratumFor(b)
	for _, a := range plan {
		a.copy, a.seed = t.newCopy(a.predicate, b, stratum), t.newSeed(a.predicate, stratum, b.breadth)
	}
	first := plan[0].rules[0].placedRule
	asked := scope{}.named(everything(datalog.Atom{Args: pick(b.Args, b.columns)}).Args)
	first.Head, first.Body = datalog.Atom{Args: asked}, nil
	t.write(first, plan[0].seed, datalog.Atom{Predicate: seed, Args: asked})
	for _, a := range plan {
		for _, r := range a.rules {
			t.writeAdorned(a, r)
		}
	}
	return plan[0].copy
}

func (t *target) writeAdorned(a *adornment, r adornedRule) {
	rename := func(atom datalog.Atom) datalog.Atom {
		if k := slices.IndexFunc(r.calls, func(c call) bool { return sameLiteral(c.atom, atom) }); k >= 0 {
			atom.Predicate = r.calls[k].callee.copy
		} else if atom.Predicate == "" {
			atom.Predicate = a.seed
		}
		return atom
	}
	for _, c := range r.calls {
		ask := r.placedRule
		ask.Head = datalog.Atom{Predicate: c.callee.seed, Args: pick(c.atom.Args, c.callee.columns)}
		ask.Body = c.chain.filtered(r.Body)
		ask.Rule = ask.MapReads(rename)
		t.add(ask, t.current)
	}
	r.Rule = r.MapReads(rename)
	t.write(r.placedRule, a.copy, datalog.Atom{Predicate: a.seed, Args: pick(r.Head.Args, a.columns)})
}
