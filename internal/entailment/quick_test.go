//go:build !conformance

package entailment_test

import "github.com/sparql2dl/sparql2dl"

const defaultSeeds = 3

// modes returns the ways to run a rule's test. Only the generic rules fire each
// rule as it is written.
func modes(opts sparql2dl.Options) []sparql2dl.Options { return []sparql2dl.Options{generic(opts)} }
