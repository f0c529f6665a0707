package dataset

import (
	"context"
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/rdfio/input"
	"github.com/sparql2dl/sparql2dl/source"
)

// ReadTyped is [Loader.Read] for TriG that a stranger has typed, into a layer
// of their own. Relative IRIs resolve against base, so they do not show the
// working folder. The layer drops the options that describe its parent's
// files, and from now on warns the stranger.
func (l *Loader) ReadTyped(ctx context.Context, location, base, text string, warn func(*source.Diagnostic)) error {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.options.Format, l.options.Encoding, l.options.SkipInvalid, l.options.Warn = "", "", false, warn
	from := l.catalog.addStream(location)
	from.base = base
	_, err := l.load(ctx, from, Everything(), func() (*input.Stream, error) {
		return input.FromReader(location, strings.NewReader(text), input.Options{Format: "trig"})
	})
	return err
}
