package engine

import (
	"math"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/data/native"
)

// enough returns how many facts settle the answer, if not all are needed.
func enough(program *datalog.Program) *native.Goal {
	output := program.Output
	if program.Settings.Stable || output.Undefined || !matchesAll(output.Atom) {
		return nil
	}
	switch {
	case output.Form == datalog.Ask:
		return &native.Goal{Predicate: output.Atom.Predicate, Facts: 1}
	case takesAnyRows(output):
		return &native.Goal{Predicate: output.Atom.Predicate, Facts: sliceEnd(output)}
	case takesAnyOfManyRows(output):
		return &native.Goal{Predicate: output.Atom.Predicate, Facts: max(sliceEnd(output), manyRows)}
	}
	return nil
}

// takesAnyRows reports whether a LIMIT leaves open which rows to print.
func takesAnyRows(output datalog.Output) bool {
	return output.Form == datalog.Select && output.Limited && len(output.OrderBy) == 0 && !output.Distinct
}

// manyRows is the number of rows from which DISTINCT with LIMIT takes the first
// that are found. Of fewer it takes the least, whatever the plan.
const manyRows = 1 << 16

func takesAnyOfManyRows(output datalog.Output) bool {
	return output.Form == datalog.Select && output.Limited && len(output.OrderBy) == 0 && printsWholeFacts(output)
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
