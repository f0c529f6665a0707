package why

import (
	"maps"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/data/native"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/internal/engine/bundled"
)

// solveHelpers returns the facts of the predicates that a regime's rules read
// and that no triple bears on, such as the literals with equal values. Some
// cannot be run backwards but by going through every file.
func (x *explainer) solveHelpers() map[string]*store.Table {
	if x.Generalised == nil {
		return nil
	}
	rulesOf := map[string][]datalog.Rule{}
	for _, r := range x.Program.Rules {
		rulesOf[r.Head.Predicate] = append(rulesOf[r.Head.Predicate], r)
	}
	wanted := map[string]bool{}
	for _, r := range x.Program.Rules {
		if len(r.Body) == 0 || !isRegimes(r) {
			continue
		}
		for _, read := range readBy(r) {
			if below := reachedFrom(read.Predicate, rulesOf); !below[datalog.Triple] {
				maps.Copy(wanted, below)
			}
		}
	}
	helpers := &datalog.Program{}
	for _, name := range slices.Sorted(maps.Keys(wanted)) {
		helpers.Rules = append(helpers.Rules, rulesOf[name]...)
	}
	model, err := bundled.Solve(x.ctx, helpers, native.Config{Terms: x.Terms, Externals: x.Externals, Threads: 1})
	if x.fail(err); err != nil {
		return nil
	}
	solved := map[string]*store.Table{}
	for name := range wanted {
		solved[name] = model.True(name)
	}
	return solved
}

// reachedFrom returns a predicate and those that it depends on, stopping at triple/4.
func reachedFrom(predicate string, rulesOf map[string][]datalog.Rule) map[string]bool {
	reached := map[string]bool{predicate: true}
	for next := []string{predicate}; len(next) > 0 && !reached[datalog.Triple]; next = next[1:] {
		for _, r := range rulesOf[next[0]] {
			for _, read := range readBy(r) {
				if !reached[read.Predicate] {
					reached[read.Predicate], next = true, append(next, read.Predicate)
				}
			}
		}
	}
	return reached
}

// readBy returns the atoms that a rule reads, in negations and selections too.
func readBy(r datalog.Rule) (atoms []datalog.Atom) {
	for _, l := range r.Body {
		atoms = slices.AppendSeq(atoms, datalog.Reads(l))
	}
	return atoms
}
