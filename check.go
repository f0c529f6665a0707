package sparql2dl

import "context"

// Check reports the errors in queries, HEX programs, rule files and data files,
// and passes what is doubtful in them to [Options.Warn]. It reads no file that
// they name.
func Check(ctx context.Context, sources []Source, opts Options) error {
	e, err := opts.newEngine()
	if err != nil {
		return public(err)
	}
	return public(e.Check(ctx, inputs(sources)))
}
