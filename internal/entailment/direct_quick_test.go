//go:build !conformance

package entailment_test

const randomDirectOntologies = 8

func directLUBMQueries() []int { return []int{12} }
