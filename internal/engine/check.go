package engine

import (
	"context"
	"errors"
	"slices"

	"github.com/sparql2dl/sparql2dl/internal/dataset"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/format"
)

// Check reports the errors of queries, programs, rules and data, and warns of
// what is doubtful in them. It reads no file that they name.
func (e *Engine) Check(ctx context.Context, inputs []Input) error {
	var errs []error
	for _, in := range inputs {
		switch extension := format.Extension(in.Name); {
		case extension == ".hex":
			_, err := e.ParseProgram(in)
			errs = append(errs, err)
		case slices.Contains([]string{".rq", ".ru", ".sparql"}, extension):
			query, err := e.parseQuery(ctx, in)
			if errs = append(errs, err); err == nil {
				e.warnOfCalls(query)
			}
		default:
			locations, err := e.locations(in)
			errs = append(errs, err, e.load(ctx, locations, dataset.Filter{}))
		}
	}
	return errors.Join(errs...)
}
