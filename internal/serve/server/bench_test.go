package server

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"testing"
	"time"

	"github.com/sparql2dl/sparql2dl"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// BenchmarkPointLookup asks about one subject among 2,000,000 triples, over HTTP.
func BenchmarkPointLookup(b *testing.B) {
	const subjects, predicates = 200_000, 10
	for _, c := range []struct {
		name, query string
		inGraphs    bool
	}{
		{"predicate", "SELECT ?o { :s%d :p3 ?o }", false},
		{"subject", "SELECT ?p ?o { :s%d ?p ?o }", false},
		{"graph", "SELECT ?s ?o { GRAPH :s%d { ?s :p3 ?o } }", true},
		{"from", "SELECT ?s ?o FROM :s%d { ?s :p3 ?o }", true},
		{"any-graph", "SELECT ?g ?o { GRAPH ?g { :s%d :p3 ?o } }", true},
	} {
		b.Run(c.name, func(b *testing.B) {
			generate := func(_ context.Context, add func(rdf.Quad)) error {
				for i := range subjects * predicates {
					q := rdf.Quad{Subject: rdf.IRI(ns + "s" + strconv.Itoa(i/predicates)), Predicate: rdf.IRI(ns + "p" + strconv.Itoa(i%predicates)), Object: rdf.String(strconv.Itoa(i))}
					if c.inGraphs {
						q.Graph = q.Subject
					}
					add(q)
				}
				return nil
			}
			f := serve(b, sparql2dl.Options{Data: []sparql2dl.Source{sparql2dl.File("urn:all")}, Sources: map[string]sparql2dl.DataSource{"urn:all": generate}})
			var times []time.Duration
			lookUp := func() {
				subject, start := len(times)*7919%subjects, time.Now()
				f.ask(fmt.Sprintf(c.query, subject)).expect(b, 200, strconv.Quote(strconv.Itoa(subject*predicates+3)))
				times = append(times, time.Since(start))
			}
			lookUp() // builds the index
			b.ReportAllocs()
			for b.Loop() {
				lookUp()
			}
			slices.Sort(times)
			b.ReportMetric(times[len(times)/2].Seconds()*1000, "median-ms")
		})
	}
}
