package translate

import (
	"cmp"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/sparql/algebra"
	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/source"
	"github.com/sparql2dl/sparql2dl/translate/internal/resolver"
)

// Under ordered semantics the Datalog rules that draw a SPARQL++ rule's
// conclusions carry its turn. The rules for parts of its pattern carry none.
// A template of several triples is accepted as a whole:
//
//	[2] applies(C) :- customer(C), not account(C, _).
//	[2] account(C, Node) :- applies(C), &sk[b1, C](Node).
//	[2] opened(Node, today) :- applies(C), &sk[b1, C](Node).

// A turn is a SPARQL++ rule, in the order of translation.
type turn struct {
	graph *resolver.Graph
	// first is where the first rule of that graph is written.
	first source.Position
}

// nextTurn returns a provisional order for a rule, or 0 unless the semantics is ordered.
func (t *translator) nextTurn(r resolver.Rule, target *resolver.Graph) int {
	if !t.Settings.Ordered {
		return 0
	}
	next := turn{target, r.Query.Span.Position()}
	if last := len(t.turns) - 1; last >= 0 && t.turns[last].graph == target {
		next = t.turns[last]
	}
	t.turns = append(t.turns, next)
	return len(t.turns)
}

// renumberTurns puts the graphs in written order, whichever the query reads first.
func (t *translator) renumberTurns(rules []datalog.Rule) {
	sorted := make([]int, len(t.turns))
	for i := range sorted {
		sorted[i] = i
	}
	slices.SortStableFunc(sorted, func(i, j int) int {
		a, b := t.turns[i].first, t.turns[j].first
		return cmp.Or(cmp.Compare(a.File, b.File), cmp.Compare(a.Line, b.Line), cmp.Compare(a.Column, b.Column))
	})
	final := make([]int, len(sorted)+1)
	for place, i := range sorted {
		final[i+1] = place + 1
	}
	for i := range rules {
		rules[i].Order = final[rules[i].Order]
	}
}

// applies gives the solutions of a rule a predicate, whose facts take its turn.
func (sc scope) applies(s solutions, order int) solutions {
	head := sc.newAtom("applies", s.columns())
	r := sc.derive(head, s)
	r.Order = order
	sc.emit(sc.quote(s.clauses...), r)
	return s.heldBy(head)
}

// takingTurns joins the variants of a rule that may shut itself out, since its
// first triple must not keep the others from being derived.
func takingTurns(query *ast.Query, variants []*variant) []*variant {
	if len(variants) > 1 && testsAbsence(query) {
		return []*variant{{algebra.OfQuery(query), query.Template}}
	}
	return variants
}

// testsAbsence reports whether a rule can tell that something is missing.
func testsAbsence(query *ast.Query) bool {
	found := false
	ast.InspectQuery(query, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.Exists, *ast.Minus:
			found = true
		case *ast.Call:
			found = found || n.Function == "bound" || n.Function == "coalesce"
		}
		return !found
	})
	return found
}
