// Package parser reads SPARQL 1.1 and 1.2 into the syntax trees of package [ast]:
// queries with [Parse], updates with [ParseUpdate], rules with [ParseRule].
//
// Unless [Options.Strict] is set it also reads the extensions of SPARQL++: calls
// and GRAPH in templates, aggregates over patterns, nested ASK, FROM { CONSTRUCT },
// LATERAL, counts on paths and ORDER BY in GROUP_CONCAT.
//
// A query passes through four stages:
//
//	scan     text to tokens, by hand (scan*.go)
//	grammar  tokens to a tree that mirrors the text, by participle (grammar*.go)
//	build    that tree to the ast, which has no abbreviations (build*.go)
//	check    the scope rules (check*.go)
//
// The grammar never backtracks, so time is linear and the token at which it
// stops is the first that cannot belong to a query. syntax_error.go and
// mistakes*.go work out what to say about that token. The last two stages go on
// after an error, and all that they find is reported together.
package parser

import (
	"context"

	"github.com/sparql2dl/sparql2dl/internal/base/guard"
	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
)

// Limits that keep the stack and the memory of every later stage bounded.
const (
	maxTokens     = 1_000_000 // in one query; participle repeats nothing more often
	maxNesting    = 1_000     // brackets of any kind inside one another
	maxArithmetic = 50_000    // + - * / in a row, each of which deepens the tree
	maxExpansion  = 128 << 20 // bytes that prefixes and bases add to the query
	maxPathSteps  = 200       // that a path with counts stands for
	maxErrors     = 20        // reported for one query
)

// A Version is an edition of the SPARQL standard.
type Version uint8

// The versions.
const (
	SPARQL11 Version = iota
	SPARQL12
)

// String returns the version's number.
func (v Version) String() string {
	if v == SPARQL12 {
		return "1.2"
	}
	return "1.1"
}

// Options are the surroundings of a query.
type Options struct {
	Base     string       // absolute; without one, a relative IRI is an error
	Prefixes []rdf.Prefix // declared before the text; of two with one name, the later counts
	Strict   bool         // refuse all that is not standard in Version
	Version  Version      // matters only if Strict: otherwise both versions are read
	// IsAggregate and IsFunction tell what an IRI names, since both are called
	// alike. A call of neither may stand wherever either could. Both may be nil.
	IsAggregate, IsFunction func(iri string) bool
}

func (o Options) isOnly11() bool { return o.Strict && o.Version == SPARQL11 }

// Parse reads one query and checks its scope rules. The error wraps a
// [*source.Diagnostic], or joins several such errors in the order of the text.
func Parse(file *source.File, opts Options) (*ast.Query, error) {
	text := scan(file, false, opts)
	tree, stop := parseTokens(queryGrammar(), text.tokens)
	if tree == nil {
		return nil, explain(text, stop)
	}
	b := newBuilder(text, opts)
	query := b.unit(tree)
	checker{problems: b.problems, opts: opts}.unit(query)
	if err := b.problems.err(); err != nil {
		return nil, err
	}
	return query, nil
}

// ParseUpdate is [Parse] for an update request, which may have no operations.
func ParseUpdate(file *source.File, opts Options) (*ast.Update, error) {
	text := scan(file, true, opts)
	tree, stop := parseTokens(updateGrammar(), text.tokens)
	if tree == nil {
		return nil, explain(text, stop)
	}
	b := newBuilder(text, opts)
	update := b.request(tree)
	checkUpdate(update, checker{problems: b.problems, opts: opts})
	if err := b.problems.err(); err != nil {
		return nil, err
	}
	return update, nil
}

// ParseContext is Parse for a caller that cannot wait: a query near the limits
// takes seconds. participle cannot be interrupted, so after a cancellation the
// parse runs to its end in the background.
func ParseContext(ctx context.Context, file *source.File, opts Options) (*ast.Query, error) {
	return guard.Await(ctx, func() (*ast.Query, error) { return Parse(file, opts) })
}
