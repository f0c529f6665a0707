package graphs

import (
	"github.com/sparql2dl/sparql2dl/internal/parser"
	"github.com/sparql2dl/sparql2dl/internal/parser/ast"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/read"
	"github.com/sparql2dl/sparql2dl/internal/source"
)

// ParseRule parses a rule or a view with its own base and prefixes.
func ParseRule(rule read.Rule, syntax parser.Options) (*ast.Query, error) {
	return (&Resolver{syntax: syntax, parsed: map[*source.File]*ast.Query{}}).parse(rule)
}
