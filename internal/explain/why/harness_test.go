package why_test

import (
	"context"
	"testing"

	"github.com/sparql2dl/sparql2dl/internal/engine"
	"github.com/sparql2dl/sparql2dl/internal/engine/resolve"
	"github.com/sparql2dl/sparql2dl/internal/explain/inquiry"
	"github.com/sparql2dl/sparql2dl/internal/explain/why"
	"github.com/sparql2dl/sparql2dl/rdf"
)

const prologue = `PREFIX : <http://example.org/> PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#> PREFIX owl: <http://www.w3.org/2002/07/owl#>
`

func newJob(t testing.TB, regime, data string) *engine.Job {
	t.Helper()
	e, err := engine.New(engine.Config{Inputs: resolve.Inputs{Data: []resolve.Input{{Name: "data.ttl", Text: prologue + data, InText: true}}}, Entailment: regime})
	if err != nil {
		t.Fatal(err)
	}
	return e
}

func explain(t testing.TB, regime, data, triple string) *why.Explanation {
	t.Helper()
	e, err := inquiry.Why(context.Background(), newJob(t, regime, data), triple, "")
	if err != nil {
		t.Fatalf("why %s: %v\n%s", triple, err, data)
	}
	return e
}

func spell(q rdf.Quad) string {
	text := q.Subject.String() + " " + q.Predicate.String() + " " + q.Object.String()
	if q.Graph.IsBound() {
		text += " " + q.Graph.String()
	}
	return text
}
