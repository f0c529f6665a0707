package datalogtest

import (
	"errors"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
)

// ErrUnsettled says that a cycle through a selection still changes after [MostSteps].
var ErrUnsettled = errors.New("the steps do not settle")

// MostSteps is how many steps [Naive] takes.
const MostSteps = 40

const before = "before "

// readingBefore returns the rules of a stratum with their selections on it
// reading copies, and those of the rules that have no such selection.
func readingBefore(rules []datalog.Rule) (all, start []datalog.Rule) {
	toCopy := func(a datalog.Atom) datalog.Atom {
		if slices.ContainsFunc(rules, func(r datalog.Rule) bool { return r.Head.Predicate == a.Predicate }) {
			a.Predicate = before + a.Predicate
		}
		return a
	}
	for _, r := range rules {
		body, selects := slices.Clone(r.Body), false
		for i, l := range body {
			if _, isCall := l.(datalog.External); isCall || isListOfGroups(l, r) {
				body[i] = datalog.MapReads(l, toCopy)
			}
			for atom := range datalog.Reads(body[i]) {
				selects = selects || !slices.ContainsFunc(slices.Collect(datalog.Reads(l)), func(a datalog.Atom) bool { return a.Predicate == atom.Predicate })
			}
		}
		r.Body = body
		all = append(all, r)
		if !selects {
			start = append(start, r)
		}
	}
	return all, start
}

// isListOfGroups reports whether l is an atom beside "not &count[{that atom}](0)".
func isListOfGroups(l datalog.Literal, r datalog.Rule) bool {
	rows, ok := l.(datalog.Atom)
	return ok && slices.ContainsFunc(r.Body, func(other datalog.Literal) bool {
		call, ok := other.(datalog.External)
		if !ok || !call.Negated || call.Name != "count" || call.Outputs[0] != datalog.Int(0) {
			return false
		}
		counted := call.Inputs[0].(datalog.Selection)
		return len(counted.Template) == 0 && counted.Atom.Predicate == rows.Predicate && slices.Equal(counted.Atom.Args, rows.Args)
	})
}

// inSteps is the definition of a cycle through a selection. Each step computes
// the model anew, with the selections reading the true facts of the one before.
func (lower partial) inSteps(all, start []datalog.Rule, settings datalog.Settings) (partial, error) {
	model, err := lower.with(start, settings)
	for step := 0; step < MostSteps && err == nil; step++ {
		copies := facts{}
		for _, r := range all {
			if rows := model.certain[r.Head.Predicate]; rows != nil {
				copies[before+r.Head.Predicate] = rows
			}
		}
		var next partial
		next, err = partial{lower.certain.union(copies), lower.possible.union(copies)}.with(all, settings)
		next = partial{next.certain.minus(copies), next.possible.minus(copies)}
		if err == nil && step > 0 && next.certain.equals(model.certain) {
			return next, nil
		}
		model = next
	}
	if err == nil {
		err = ErrUnsettled
	}
	return partial{}, err
}
