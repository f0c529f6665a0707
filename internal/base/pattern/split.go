package pattern

import (
	"context"

	"github.com/sparql2dl/sparql2dl/internal/base/guard"
)

// Split returns the pieces of text between the matches, as Java's String.split
// does: empty pieces at the end are dropped, and a text with no match is one piece.
func (p *Pattern) Split(ctx context.Context, text string) ([]string, error) {
	if p.isQuick(text) {
		return p.split(ctx, text)
	}
	return guard.Await(ctx, func() ([]string, error) { return p.split(ctx, text) })
}

func (p *Pattern) split(ctx context.Context, text string) ([]string, error) {
	var pieces []string
	start := 0
	err := p.eachMatch(ctx, text, func(spans []int) bool {
		if spans[1] > 0 { // an empty match at the start splits nothing off
			pieces = append(pieces, text[start:spans[0]])
			start = spans[1]
		}
		return true
	})
	if len(pieces) == 0 {
		return []string{text}, err
	}
	pieces = append(pieces, text[start:])
	for len(pieces) > 0 && pieces[len(pieces)-1] == "" {
		pieces = pieces[:len(pieces)-1]
	}
	return pieces, err
}
