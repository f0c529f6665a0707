package manifest

import (
	"context"
	"errors"

	"github.com/sparql2dl/sparql2dl"
)

// updateTest applies a request, and compares the whole dataset afterwards. An
// empty graph counts as none.
func (e entry) updateTest() []Test {
	request, errRequest := pathOf(e.one(e.action(), ut+"request"), "ut:request")
	before, errBefore := e.dataset(e.action(), ut, "ut:")
	after, errAfter := e.dataset(e.one(e.node, mf+"result"), ut, "ut:")
	if err := errors.Join(errRequest, errBefore, errAfter); err != nil {
		return e.failed(err)
	}
	return []Test{{Name: e.name(), Run: func(ctx context.Context, defaults sparql2dl.Options) error {
		want, err := after.read(ctx)
		if err != nil {
			return err
		}
		program, err := sparql2dl.CompileUpdate(ctx, sparql2dl.File(request), before.addTo(defaults))
		if err != nil {
			return err
		}
		got, err := run(ctx, program)
		if err != nil {
			return err
		}
		return compare(ctx, request, want, got)
	}}}
}
