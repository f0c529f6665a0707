package token

import "github.com/sparql2dl/sparql2dl/internal/base/lexical"

// These have moved to package lexical.
var (
	LineEnd      = lexical.LineEnd
	QuotedLength = lexical.QuotedLength
	IsSpace      = lexical.IsSpace
)
