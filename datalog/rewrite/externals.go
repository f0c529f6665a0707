package rewrite

import "github.com/sparql2dl/sparql2dl/datalog"

// isTotal reports whether e has exactly one output for any inputs.
func isTotal(e datalog.External) bool {
	switch e.Name {
	case datalog.Eval, datalog.Skolem, "count", "sum", "avg", "group_concat":
		return true
	}
	return isDistinctAggregate(e)
}

// countsDuplicates reports whether l can tell how many facts of a predicate
// give the same row.
func countsDuplicates(l datalog.Literal) bool {
	e, ok := l.(datalog.External)
	return ok && e.Name != datalog.SliceDistinct && !isDistinctAggregate(e)
}

func isDistinctAggregate(e datalog.External) bool {
	switch e.Name {
	case "min", "max", "sample", "count_distinct", "sum_distinct", "avg_distinct", "group_concat_distinct":
		return true
	}
	return false
}
