package inquiry

import (
	"context"
	"slices"

	"github.com/sparql2dl/sparql2dl/internal/base/blanks"
	"github.com/sparql2dl/sparql2dl/internal/engine"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/translate"
)

// A Derivation is what rules and entailment do to a dataset. Blank nodes have
// the labels by which [Why] knows them.
type Derivation struct {
	Inferred, Undefined Sample
	Prefixes            []rdf.Prefix
}

// A Sample is the first few of Count triples.
type Sample struct {
	Quads []rdf.Quad
	Count int
}

// Derive returns the first so many of the inferred triples, and of the undefined ones.
func Derive(ctx context.Context, j *engine.Job, most int) (*Derivation, error) {
	j.Pin() // each run must see the same values of RAND and NOW
	inferred, err := materialise(ctx, j, translate.InferredTriples)
	if err != nil {
		return nil, err
	}
	d := &Derivation{Inferred: sampleOf(inferred, most), Prefixes: inferred.Prefixes}
	if !inferred.IsTotal && !j.Config().Settings.Stable {
		undefined, err := materialise(ctx, j, translate.UndefinedTriples)
		if err != nil {
			return nil, err
		}
		d.Undefined = sampleOf(undefined, most)
	}
	if !slices.ContainsFunc(slices.Concat(d.Inferred.Quads, d.Undefined.Quads), hasBlankNode) {
		return d, nil
	}
	// A proof numbers blank nodes as they appear in the whole dataset.
	all, err := materialise(ctx, j, translate.AllTriples)
	if err != nil {
		return nil, err
	}
	labels := blanks.Numbering{}
	for q := range all.InnerQuads() {
		labels.OfQuad(q)
	}
	for _, quads := range [][]rdf.Quad{d.Inferred.Quads, d.Undefined.Quads} {
		for i, q := range quads {
			quads[i] = labels.OfQuad(q)
		}
	}
	return d, nil
}

func materialise(ctx context.Context, j *engine.Job, extent translate.Extent) (*engine.Result, error) {
	plan, err := j.Compile(ctx, engine.Dataset(extent))
	if err != nil {
		return nil, err
	}
	return plan.Run(ctx)
}

// sampleOf leaves blank nodes their inner labels.
func sampleOf(result *engine.Result, most int) Sample {
	s := Sample{Count: result.Len()}
	for q := range result.InnerQuads() {
		if len(s.Quads) == most {
			break
		}
		s.Quads = append(s.Quads, q)
	}
	return s
}

func hasBlankNode(q rdf.Quad) bool {
	return q.Subject.Kind() == rdf.KindBlank || q.Object.Kind() == rdf.KindBlank || q.Graph.Kind() == rdf.KindBlank
}
