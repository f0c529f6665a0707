package manifest

import (
	"context"
	"fmt"

	"github.com/sparql2dl/sparql2dl/internal/base/iri"
	"github.com/sparql2dl/sparql2dl/internal/base/termkey"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/format"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/input"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/jsonld"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/ntriples"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/rdfxml"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/read"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/turtle"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// A graph is a manifest or an expected result. It is read without the engine,
// which is what is being tested.
type graph struct {
	quads   []rdf.Quad
	objects map[[2]rdf.Term][]rdf.Term // by subject and predicate, in written order
}

func readGraph(ctx context.Context, path string) (*graph, error) {
	stream, err := input.Open(path, input.Options{})
	if err != nil {
		return nil, err
	}
	defer stream.Close()
	g, seen := &graph{objects: map[[2]rdf.Term][]rdf.Term{}}, map[rdf.Quad]bool{}
	options := read.Options{Name: path, Base: iri.FromPath(path)}
	sink := read.Sink{Quad: func(q rdf.Quad) error {
		if !seen[q] {
			q = termkey.CloneQuad(q)
			key := [2]rdf.Term{q.Subject, q.Predicate}
			seen[q], g.quads, g.objects[key] = true, append(g.quads, q), append(g.objects[key], q.Object)
		}
		return nil
	}}
	switch stream.Format {
	case format.NTriples, format.NQuads:
		return g, ntriples.Read(ctx, stream, options, sink, ntriples.NQuads)
	case format.RDFXML:
		return g, rdfxml.Read(ctx, stream, options, sink)
	case format.JSONLD:
		return g, jsonld.Read(ctx, stream, options, sink, jsonld.Contexts{})
	default:
		return g, turtle.Read(ctx, stream, options, sink, turtle.TriG)
	}
}

func (g *graph) all(subject rdf.Term, predicate string) []rdf.Term {
	return g.objects[[2]rdf.Term{subject, rdf.IRI(predicate)}]
}

// one returns the first value, or the zero Term.
func (g *graph) one(subject rdf.Term, predicate string) rdf.Term {
	if values := g.all(subject, predicate); len(values) > 0 {
		return values[0]
	}
	return rdf.Term{}
}

// listed returns the values, with the members of each list in its place.
func (g *graph) listed(subject rdf.Term, predicate string) (members []rdf.Term, err error) {
	end := rdf.IRI(vocab.Nil)
	for _, value := range g.all(subject, predicate) {
		if value != end && !g.one(value, vocab.First).IsBound() {
			members = append(members, value)
			continue
		}
		for steps := 0; value != end; steps, value = steps+1, g.one(value, vocab.Rest) {
			first := g.one(value, vocab.First)
			if !first.IsBound() || steps > len(g.quads) {
				return nil, fmt.Errorf("the list of <%s> does not end in rdf:nil", predicate)
			}
			members = append(members, first)
		}
	}
	return members, nil
}

// subjects returns the resources that pass a test, each once.
func (g *graph) subjects(passes func(rdf.Quad) bool) (found []rdf.Term) {
	seen := map[rdf.Term]bool{}
	for _, q := range g.quads {
		if !seen[q.Subject] && passes(q) {
			seen[q.Subject], found = true, append(found, q.Subject)
		}
	}
	return found
}

// pathOf returns the file that the value of a property names.
func pathOf(value rdf.Term, property string) (string, error) {
	if !value.IsBound() {
		return "", fmt.Errorf("the test has no %s", property)
	}
	path, isFile := iri.ToPath(value.Value())
	if !isFile || value.Kind() != rdf.KindIRI {
		return "", fmt.Errorf("%s must name a local file, as <name> does, and not %v", property, value)
	}
	return path, nil
}
