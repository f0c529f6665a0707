package present

import (
	"math"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/data/native"
)

// Needed returns the predicates to look at once the program is solved; nil means all.
func Needed(program *datalog.Program) []string {
	if program.Output.Form == datalog.ShowAll {
		return nil
	}
	keep := []string{program.Output.Atom.Predicate}
	if hasCautiousRows(program) {
		return append(keep, cautiousRows)
	}
	for _, part := range openParts(program) {
		keep = append(keep, part.Atom.Predicate)
	}
	return keep
}

// Enough returns how many facts settle the answer, if not all are needed.
func Enough(program *datalog.Program) *native.Goal {
	output := program.Output
	if program.Settings.Stable || output.Undefined || !matchesAll(output.Atom) {
		return nil
	}
	switch choice := choiceOf(output); {
	case output.Form == datalog.Ask:
		return &native.Goal{Predicate: output.Atom.Predicate, Facts: 1}
	case choice == anyRows:
		return &native.Goal{Predicate: output.Atom.Predicate, Facts: sliceEnd(output)}
	case choice == anyOfManyRows:
		return &native.Goal{Predicate: output.Atom.Predicate, Facts: max(sliceEnd(output), manyRows)}
	}
	return nil
}

// A choice says which rows a LIMIT takes.
type choice uint8

const (
	leastRows     choice = iota // the first in sorted order
	anyRows                     // the first that are found
	anyOfManyRows               // the first that are found if there are many, and else the least
)

// manyRows is the number of rows from which DISTINCT with LIMIT takes the first
// that are found. Of fewer it takes the least, whatever the plan.
const manyRows = 1 << 16

func choiceOf(output datalog.Output) choice {
	switch {
	case output.Form != datalog.Select || !output.Limited || len(output.OrderBy) > 0:
		return leastRows
	case !output.Distinct:
		return anyRows
	case printsWholeFacts(output):
		return anyOfManyRows
	}
	return leastRows
}

// printsWholeFacts reports whether each row is a fact, so that none can repeat.
func printsWholeFacts(output datalog.Output) bool {
	return len(output.Columns) == len(output.Atom.Args)
}

func sliceEnd(output datalog.Output) int64 {
	if !output.Limited || output.Limit > math.MaxInt64-output.Offset {
		return math.MaxInt64
	}
	return output.Offset + output.Limit
}
