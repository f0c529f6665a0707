// Package failures warns of the calls and aggregates that fail on bound values.
//
// A run only notes that something has failed, which costs nothing otherwise. It
// cannot say more: the planner and the rewrites may try a call on a row before a
// filter or a join has removed that row, and a recursion may try it on values
// that it later takes back. So after such a run the program is solved once more,
// with a rule for each call that asks where it fails in the final model:
//
//	price(X, P)         :- tag(X, T), sold(X), P = xsd:decimal(T), &test[P > 0].
//	failure(1, N, R, T) :- tag(X, T), sold(X), &failure[xsd:decimal(T)](N, R).
//
// The least row for each place is the example, so the warnings are the same on
// every run and back end.
package failures

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/sparql2dl/sparql2dl/builtins"
	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/rewrite"
	"github.com/sparql2dl/sparql2dl/internal/base/lexical"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
)

// A Run is a program that has been solved, and a way to solve another like it.
type Run struct {
	// Program is split, and not yet optimised.
	Program *datalog.Program
	// StoppedEarly says that the solver was allowed to stop at a LIMIT, or at the
	// first answer to an ASK, and did.
	StoppedEarly bool
	Library      *builtins.Library
	Prefixes     []rdf.Prefix
	// Rows solves a program with the same data and external atoms, and yields the rows that it selects.
	Rows func(ctx context.Context, program *datalog.Program, yield func(row []rdf.Term)) error
}

// rowsAfterEarlyStop bounds the search in a program that may be too large to solve in full.
const rowsAfterEarlyStop = 1000

// Find returns a warning for each place where a call fails, in the order of the text.
func Find(ctx context.Context, run Run) ([]*source.Diagnostic, error) {
	// Shrinking drops the values that nothing uses, and never moves a call to a weaker body.
	program := rewrite.Shrink(withPlaces(run.Program))
	sites := sitesOf(program)
	if run.StoppedEarly && program.Output.Form == datalog.Ask {
		// Which of that rule's rows came before the answer is a matter of timing.
		sites = slices.DeleteFunc(sites, func(s site) bool { return s.rule.Head.Predicate == program.Output.Atom.Predicate })
	}
	if len(sites) == 0 {
		return nil, nil
	}
	search := searchFor(sites, program)
	if run.StoppedEarly {
		search.Output.Limit, search.Output.Limited = rowsAfterEarlyStop, true
	}

	r := &reporter{library: run.Library, short: lexical.NewAbbreviator(run.Prefixes), prefixes: run.Prefixes}
	examples := map[place]example{}
	err := run.Rows(ctx, rewrite.Optimize(search), func(row []rdf.Term) {
		e := exampleOf(sites, row)
		known, found := examples[e.place]
		if (!found || e.compare(known) < 0) && r.confirms(ctx, e) {
			examples[e.place] = e
		}
	})
	if err != nil {
		return nil, err
	}
	var warnings []*source.Diagnostic
	for _, at := range slices.SortedFunc(maps.Keys(examples), place.compare) {
		warnings = append(warnings, r.warning(ctx, examples[at]))
	}
	return warnings, nil
}

// A place is a call as the user wrote it. Rewrites may have made several sites of it.
type place struct {
	span source.Span
	// The calls of a hand-written rule share its span, so these tell them apart.
	function string
	number   int
}

func (p place) compare(q place) int {
	return cmp.Or(cmp.Compare(fileName(p.span), fileName(q.span)), cmp.Compare(p.span.Position().Line, q.span.Position().Line),
		cmp.Compare(p.span.Start, q.span.Start), cmp.Compare(q.span.End, p.span.End),
		cmp.Compare(p.function, q.function), cmp.Compare(p.number, q.number))
}

func fileName(span source.Span) string {
	if span.File == nil {
		return ""
	}
	return span.File.Name
}
