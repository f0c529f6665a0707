package sparql2dl

import (
	"context"

	"github.com/sparql2dl/sparql2dl/internal/engine"
)

// CompileUpdate returns the program whose result is the dataset after a SPARQL
// Update request. No file is changed. Rules and the regime inform each WHERE
// clause, but only stated triples are deleted and printed.
//
// An operation needs the result of those before it, so CompileUpdate applies
// all but the last. [Program.Export] then prints their result as facts.
func CompileUpdate(ctx context.Context, request Source, opts Options) (*Program, error) {
	return newProgram(opts, func(j *engine.Job) (*engine.Plan, error) {
		in, err := request.text()
		if err != nil {
			return nil, err
		}
		parsed, err := j.ParseUpdate(ctx, in)
		if err != nil {
			return nil, err
		}
		return j.CompileUpdate(ctx, parsed)
	})
}
