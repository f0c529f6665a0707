package playground

import (
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/base/lexical"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/engine"
	"github.com/sparql2dl/sparql2dl/internal/explain/rulegraph"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// mostWords is how many prefixes, predicates or classes the page is sent.
const mostWords = 5000

// words are what the editors offer to complete: prefixes as name and IRI, and IRIs.
type words struct {
	Prefixes   [][2]string `json:"prefixes"`
	Predicates []string    `json:"predicates"`
	Classes    []string    `json:"classes"`
}

// wordsOf returns the words of a job's documents, and of what its rules write.
func wordsOf(j *engine.Job, rules *rulegraph.Graph) *words {
	var prefixes []rdf.Prefix
	var predicates, classes []rdf.Term
	for _, location := range j.Given.All() {
		if document, ok := j.Loader.Loaded(location); ok {
			ownPredicates, ownClasses := document.Vocabulary()
			predicates, classes = append(predicates, ownPredicates...), append(classes, ownClasses...)
			prefixes = append(prefixes, document.Prefixes...)
		}
	}
	if rules != nil {
		for _, edge := range rules.Edges {
			switch written := rules.Nodes[edge.To]; written.Kind {
			case rulegraph.Predicate:
				predicates = append(predicates, written.Term)
			case rulegraph.Class:
				classes = append(classes, written.Term)
			}
		}
	}
	w := &words{Predicates: irisOf(predicates), Classes: irisOf(classes)}
	for _, prefix := range lexical.FirstOfEachName(append(prefixes, vocab.WellKnown()...)) {
		if len(w.Prefixes) < mostWords && isOffered(rdf.IRI(prefix.IRI)) {
			w.Prefixes = append(w.Prefixes, [2]string{prefix.Name, prefix.IRI})
		}
	}
	return w
}

func irisOf(terms []rdf.Term) []string {
	iris := []string{}
	for _, t := range terms {
		if isOffered(t) {
			iris = append(iris, t.Value())
		}
	}
	slices.Sort(iris)
	iris = slices.Compact(iris)
	return iris[:min(len(iris), mostWords)]
}

// isOffered leaves out file IRIs, which would show the server's folders.
func isOffered(t rdf.Term) bool {
	return t.Kind() == rdf.KindIRI && len(t.Value()) <= mostTextBytes && !strings.HasPrefix(t.Value(), "file:")
}
