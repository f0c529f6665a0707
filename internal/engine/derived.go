package engine

import (
	"context"
	"slices"

	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/translate"
)

// A Derivation is what rules and entailment do to a dataset. Blank nodes have
// the labels by which [Engine.Why] knows them.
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
func (e *Engine) Derive(ctx context.Context, most int) (*Derivation, error) {
	if e.shared == nil { // each run must see the same values of RAND and NOW
		e.shared = e.newRunState()
	}
	inferred, isTotal, err := e.extent(ctx, translate.InferredTriples)
	if err != nil {
		return nil, err
	}
	undefined := &Result{}
	if !isTotal && !e.config.Settings.Stable {
		if undefined, _, err = e.extent(ctx, translate.UndefinedTriples); err != nil {
			return nil, err
		}
	}
	d := &Derivation{Inferred: inferred.sample(most), Undefined: undefined.sample(most), Prefixes: inferred.Prefixes}
	if !slices.ContainsFunc(slices.Concat(d.Inferred.Quads, d.Undefined.Quads), hasBlankNode) {
		return d, nil
	}

	// A proof numbers blank nodes as they appear in the whole dataset.
	all, _, err := e.extent(ctx, translate.AllTriples)
	if err != nil {
		return nil, err
	}
	labels := blankLabels{}
	for _, at := range all.order {
		labels.ofQuad(all.quad(int(at)))
	}
	for _, quads := range [][]rdf.Quad{d.Inferred.Quads, d.Undefined.Quads} {
		for i, q := range quads {
			quads[i] = labels.ofQuad(q)
		}
	}
	return d, nil
}

// extent materialises some of the dataset, and reports whether nothing is undefined.
func (e *Engine) extent(ctx context.Context, extent translate.Extent) (_ *Result, isTotal bool, err error) {
	program, err := e.CompileDataset(ctx, extent)
	if err != nil {
		return nil, false, err
	}
	solved, model, err := program.solve(ctx)
	if err != nil {
		return nil, false, err
	}
	result, err := newResult(ctx, e, solved, model)
	if err != nil {
		return nil, false, err
	}
	result.Prefixes = program.prefixes()
	return result, model.Total, nil
}

// sample leaves blank nodes their inner labels.
func (r *Result) sample(most int) Sample {
	s := Sample{Count: r.Len()}
	for _, at := range r.order[:min(most, s.Count)] {
		s.Quads = append(s.Quads, r.quad(int(at)))
	}
	return s
}

func hasBlankNode(q rdf.Quad) bool {
	return q.Subject.Kind() == rdf.KindBlank || q.Object.Kind() == rdf.KindBlank || q.Graph.Kind() == rdf.KindBlank
}

func (labels blankLabels) ofQuad(q rdf.Quad) rdf.Quad {
	q.Subject, q.Object, q.Graph = labels.of(q.Subject), labels.of(q.Object), labels.of(q.Graph)
	return q
}
