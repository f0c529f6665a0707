//go:build conformance

package entailment_test

const randomDirectOntologies = 120

func directLUBMQueries() []int { return []int{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14} }
