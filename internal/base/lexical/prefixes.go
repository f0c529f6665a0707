package lexical

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/rdf"
)

// FirstOfEachName drops the prefixes whose name an earlier one has.
func FirstOfEachName(prefixes []rdf.Prefix) []rdf.Prefix {
	seen := map[string]bool{}
	return slices.DeleteFunc(prefixes, func(p rdf.Prefix) bool {
		repeated := seen[p.Name]
		seen[p.Name] = true
		return repeated
	})
}
