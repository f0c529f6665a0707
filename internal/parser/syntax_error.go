package parser

import "github.com/sparql2dl/sparql2dl/internal/source"

// explain words the error for the token at which the grammar stopped.
func explain(text *scanned, stop int) *source.Diagnostic {
	found := text.tokens[stop]
	switch found.kind {
	case kindInvalid:
		return text.invalid
	case kindEnd:
		return text.span(found).Errorf("the query ends too early")
	}
	return text.span(found).Errorf("unexpected %s", shorten(found.text))
}
