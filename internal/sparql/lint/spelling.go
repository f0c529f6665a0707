package lint

import (
	"fmt"
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/base/iri"
	"github.com/sparql2dl/sparql2dl/internal/base/lexical"
	"github.com/sparql2dl/sparql2dl/internal/base/message"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// nearestIRI returns the candidate that an IRI most likely misspells. It prefers
// a slip in the namespace alone, then one in the local name, then the same
// local name in another namespace.
func nearestIRI(typed string, candidates []string) (string, bool) {
	namespace, local := iri.Split(typed)
	loose, looseNamespace := loosely(typed), loosely(namespace)
	var neighbours []string
	byLocal, namesake := map[string]string{}, ""
	for _, candidate := range candidates {
		if loosely(candidate) == loose {
			return candidate, true
		}
		switch theirs, name := iri.Split(candidate); {
		case loosely(theirs) == looseNamespace:
			neighbours, byLocal[name] = append(neighbours, name), candidate
		case name == local && local != "", namesake == "" && strings.EqualFold(name, local):
			namesake = candidate
		}
	}
	if name, ok := message.Nearest(local, neighbours); ok {
		return byLocal[name], true
	}
	return namesake, namesake != ""
}

// loosely drops from an IRI what people get wrong: case, the s of https, www,
// and what separates the local name.
func loosely(name string) string {
	name = strings.ToLower(name)
	for _, start := range [...]string{"https://", "http://", "www."} {
		name = strings.TrimPrefix(name, start)
	}
	return strings.Map(func(r rune) rune {
		if r == '#' || r == '/' {
			return -1
		}
		return r
	}, name)
}

// suggestion offers one IRI for another, and points at a difference that is easy to miss.
func suggestion(typed, meant string, short *lexical.Abbreviator) string {
	hint := fmt.Sprintf("did you mean %s?", short.Term(rdf.IRI(meant)))
	ours, _ := iri.Split(typed)
	if theirs, _ := iri.Split(meant); ours != theirs {
		hint += fmt.Sprintf(" Its namespace is <%s>, not <%s>", theirs, ours)
	}
	return hint
}
