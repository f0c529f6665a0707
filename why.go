package sparql2dl

import (
	"context"
	"io"

	"github.com/sparql2dl/sparql2dl/internal/explain/inquiry"
	"github.com/sparql2dl/sparql2dl/internal/explain/why"
)

// An Explanation says why a triple is true, missing or undefined.
type Explanation struct{ inner *why.Explanation }

// Why explains a triple of the dataset that [Materialize] gives, or one that it
// lacks. The triple is three terms in Turtle's syntax, or four with its graph,
// and may use the prefixes of the data and the rules.
func Why(ctx context.Context, triple string, opts Options) (*Explanation, error) {
	j, err := opts.newJob()
	if err != nil {
		return nil, public(err)
	}
	inner, err := inquiry.Why(ctx, j, triple, j.FolderIRI())
	if err := j.Conclude(err); err != nil {
		return nil, public(err)
	}
	return &Explanation{inner}, nil
}

// Write prints the explanation. The format is text, which is the default, json,
// or dot for Graphviz.
func (e *Explanation) Write(w io.Writer, format string) error { return e.inner.Write(w, format) }
