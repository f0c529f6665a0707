// Package rdftest helps the tests of readers and writers to compare datasets.
package rdftest

import (
	"fmt"
	"hash/fnv"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/sparql2dl/sparql2dl/internal/base/blanks"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/ntriples"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/read"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/turtle"
	"github.com/sparql2dl/sparql2dl/internal/testing/readtest"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// Base is the namespace of the prefix ":" in [TriG].
const Base = "http://garden.example/"

// TriG parses text in which the prefixes :, rdf: and xsd: are already declared.
func TriG(t testing.TB, text string) []rdf.Quad {
	t.Helper()
	var d readtest.Record
	text = fmt.Sprintf("PREFIX : <%s> PREFIX rdf: <%s> PREFIX xsd: <%s>\n%s", Base, vocab.RDF, vocab.XSD, text)
	if err := turtle.Read(t.Context(), strings.NewReader(text), read.Options{Base: Base}, d.Sink(false), turtle.TriG); err != nil {
		t.Fatal(err)
	}
	return d.Quads
}

// NQuads parses text.
func NQuads(t testing.TB, text string) []rdf.Quad {
	t.Helper()
	var d readtest.Record
	if err := ntriples.Read(t.Context(), strings.NewReader(text), read.Options{}, d.Sink(false), ntriples.NQuads); err != nil {
		t.Fatal(err)
	}
	return d.Quads
}

// Same fails the test unless two sets of quads are equal but for the labels of
// their blank nodes.
func Same(t testing.TB, want, got []rdf.Quad) {
	t.Helper()
	if diff := cmp.Diff(lines(want), lines(got)); diff != "" {
		t.Fatalf("the quads differ (-want +got):\n%s", diff)
	}
}

// lines returns the distinct quads, with each blank node named by a hash of its
// surroundings. That tells apart all but highly regular graphs.
func lines(quads []rdf.Quad) []string {
	distinct := map[[4]rdf.Term]bool{}
	for _, q := range quads {
		distinct[[...]rdf.Term{q.Subject, q.Predicate, q.Object, q.Graph}] = true
	}
	colours := map[rdf.Term]uint64{}
	spell := func(quad [4]rdf.Term) string {
		for i, t := range quad {
			quad[i] = blanks.Replace(t, func(node rdf.Term) rdf.Term { return rdf.Blank(fmt.Sprintf("%x", colours[node])) })
		}
		return fmt.Sprint(quad)
	}
	const rounds = 6
	for range rounds {
		next := maps.Clone(colours)
		for quad := range distinct {
			for place, t := range quad {
				for node := range blanks.In(t) {
					hash := fnv.New64a()
					fmt.Fprint(hash, place, spell(quad))
					next[node] += hash.Sum64()
				}
			}
		}
		colours = next
	}
	var spelled []string
	for quad := range distinct {
		spelled = append(spelled, spell(quad))
	}
	slices.Sort(spelled)
	return spelled
}

// Fails fails the test unless err is an error whose text has all the parts.
func Fails(t testing.TB, err error, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) {
			t.Fatalf("want an error with %q, got: %v", part, err)
		}
	}
}
