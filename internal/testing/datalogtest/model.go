package datalogtest

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/datalog"
)

// A Model is what [Naive] finds.
type Model struct {
	// Predicates lists, in order, those whose facts every evaluator must agree
	// on: the defined ones with no guard in their rules. A guard may be true for
	// more than it must be, which only the rules that use it cancel out.
	Predicates []string

	certain, undefined facts
}

func newModel(p *datalog.Program, certain, undefined facts) *Model {
	guarded := map[string]bool{}
	for _, r := range p.Rules {
		if name := r.Head.Predicate; !r.IsConstraint() {
			guarded[name] = guarded[name] || slices.ContainsFunc(r.Body, isGuard)
		}
	}
	names := slices.DeleteFunc(slices.Sorted(maps.Keys(guarded)), func(name string) bool { return guarded[name] })
	return &Model{names, certain, undefined}
}

func isGuard(l datalog.Literal) bool {
	_, ok := l.(datalog.Guard)
	return ok
}

// True returns the true facts of predicate, in a fixed order.
func (m *Model) True(predicate string) []Row { return slices.Clone(m.certain[predicate]) }

// Undefined returns the undefined facts of predicate, in a fixed order.
func (m *Model) Undefined(predicate string) []Row { return slices.Clone(m.undefined[predicate]) }

// Diff compares what another evaluator found for predicate, in any order, with
// m. It returns a line for each missing, extra or repeated fact.
func (m *Model) Diff(predicate string, trueRows, undefinedRows []Row) string {
	return diff("true "+predicate, m.True(predicate), trueRows) + diff("undefined "+predicate, m.Undefined(predicate), undefinedRows)
}

func diff(label string, want, got []Row) string {
	surplus := map[string]int{}
	for _, row := range got {
		surplus[spell(row)]++
	}
	for _, row := range want {
		surplus[spell(row)]--
	}
	var lines strings.Builder
	for _, spelling := range slices.Sorted(maps.Keys(surplus)) {
		if surplus[spelling] < 0 {
			fmt.Fprintf(&lines, "missing: %s%s\n", label, spelling)
		} else if surplus[spelling] > 0 {
			fmt.Fprintf(&lines, "extra: %s%s\n", label, spelling)
		}
	}
	return lines.String()
}
