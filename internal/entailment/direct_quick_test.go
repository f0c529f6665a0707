//go:build !conformance

package entailment_test

const isThorough, randomDirectOntologies = false, 4
