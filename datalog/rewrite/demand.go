package rewrite

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/analysis"
)

// passDemand makes a predicate derive only the facts that its readers ask about.
//
// It visits the components from the roots down, so it knows every read of one
// by the time it gets there. If some read has no bound column, the component
// stays whole. Otherwise each read gets a seed, a predicate of the values that
// it may ask about (binding.go), and reads a copy of the component that is
// restricted to that seed (restrict.go, magic.go).
//
// Reads share a copy only if they have the same seed. A seed therefore never
// depends on its own copy, and the program stays stratified. The one exception
// is made on purpose, and only for a positive atom: its seed may come from the
// recursion that reads it, and the copy then joins that recursion.
func passDemand(s *survey) *datalog.Program {
	d := &demand{
		survey: s, estimates: estimateAll(s), strata: map[string]int{},
		reads: make([][]read, len(s.graph().Components())), seeds: map[string]string{}, isSeed: map[string]bool{},
	}
	d.current, d.lastStratum = len(d.reads), len(d.reads)
	d.keep(s.usage(constraints).rules)
	for i, c := range slices.Backward(s.graph().Components()) {
		d.current = i
		if d.needsWhole(c) || !d.restrictAll(c) {
			d.keep(c.Rules)
		}
	}
	if d.names == nil {
		return s.Program
	}
	slices.SortStableFunc(d.rules, func(a, b *placedRule) int { return cmp.Compare(a.at, b.at) })
	rules := make([]datalog.Rule, len(d.rules))
	for i, r := range d.rules {
		rules[i] = r.Rule
	}
	return withRules(s.Program, rules)
}

type demand struct {
	*survey
	estimates estimates
	names     scope // nil until a name is needed

	rules   []*placedRule
	reads   [][]read // of each component, from outside it
	current int      // the component in hand; those above it are done

	// strata numbers the new predicates: any that may depend on each other have
	// the same number. An old predicate has the index of its component.
	strata      map[string]int
	lastStratum int

	seeds  map[string]string // by the key of their rule
	isSeed map[string]bool
}

// A read is an atom in a rule of the result.
type read struct {
	datalog.Atom
	rule    *placedRule
	literal int
}

func (d *demand) keep(rules []int) {
	for _, i := range rules {
		d.add(placedRule{d.Rules[i], i}, d.current)
	}
}

// add adds a rule to the result and notes what it reads of the components
// below the given one.
func (d *demand) add(r placedRule, below int) {
	d.rules = append(d.rules, &r)
	for at, atom := range ruleReads(r.Rule) {
		if c := d.component(atom.Predicate); c >= 0 && c < below {
			d.reads[c] = append(d.reads[c], read{atom, &r, at})
		}
	}
}

func (d *demand) stratum(predicate string) int {
	if n, isNew := d.strata[predicate]; isNew {
		return n
	}
	return d.component(predicate)
}

func (d *demand) newStratum() int {
	d.lastStratum++
	return d.lastStratum
}

func (d *demand) newPredicate(name string, stratum int, guess estimate) string {
	if d.names == nil {
		d.names = predicateScope(d.Program)
	}
	name = d.names.fresh(name)
	d.strata[name], d.estimates[name] = stratum, guess
	return name
}

// needsWhole reports whether c must not be restricted, or would gain nothing.
func (d *demand) needsWhole(c analysis.Component) bool {
	first := c.Predicates[0]
	return slices.ContainsFunc(c.Predicates, d.pinned) || !d.settled(first) ||
		c.Recursive && d.estimates[first].breadth != vast ||
		!slices.ContainsFunc(c.Rules, func(i int) bool { return !isData(d.Rules[i]) })
}

// How many restricted copies a component may have. Avoiding a closure is worth many.
const maxCopies, maxCostlyCopies = 2, 64

// restrictAll gives each read of c a restricted copy, and reports whether that
// leaves no read of c itself.
func (d *demand) restrictAll(c analysis.Component) bool {
	if len(d.reads[d.current]) == 0 {
		return true
	}
	t := d.newTarget(c)
	distinct := map[string]bool{}
	for _, r := range d.reads[d.current] {
		b, ok := t.bind(r)
		if ok {
			distinct[b.key()] = true
		}
		if !ok || len(distinct) > t.budget {
			return false
		}
	}
	// A seed may read c too, so the list can grow.
	copies, complete := map[string]string{}, true
	for next := 0; next < len(d.reads[d.current]); next++ {
		r := d.reads[d.current][next]
		b, ok := t.bind(r)
		if !ok || len(copies) > 2*t.budget {
			complete = false
			continue
		}
		seed := t.seed(b)
		key := fmt.Sprint(r.Predicate, b.columns, seed, b.stratum)
		if copies[key] == "" {
			copies[key] = t.restrict(b, seed)
		}
		r.redirect(copies[key])
	}
	return complete
}

// redirect makes the read one of another predicate.
func (r read) redirect(predicate string) {
	r.rule.Body = slices.Clone(r.rule.Body)
	r.rule.Body[r.literal] = datalog.MapReads(r.rule.Body[r.literal], func(a datalog.Atom) datalog.Atom {
		if sameLiteral(a, r.Atom) {
			a.Predicate = predicate
		}
		return a
	})
}
