//go:build !conformance

package entailment_test

const randomDirectOntologies = 4

func directLUBMQueries() []int { return []int{12} }
