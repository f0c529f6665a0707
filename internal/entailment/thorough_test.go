//go:build conformance

package entailment_test

import "github.com/sparql2dl/sparql2dl"

const defaultSeeds = 40

func modes(opts sparql2dl.Options) []sparql2dl.Options {
	return []sparql2dl.Options{opts, generic(opts)}
}
