package translate

import (
	"maps"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/sparql/algebra"
	"github.com/sparql2dl/sparql2dl/parser/ast"
)

func (sc scope) subquery(n *algebra.Project) solutions {
	s := sc.modified(n)
	if len(s.clauses) > 0 {
		s = sc.named(s)
	}
	return sc.padded(s, algebra.Named(n.Variables...))
}

// modified applies the solution modifiers. An order matters here only to a
// slice, since the result is a bag.
func (sc scope) modified(n *algebra.Project) solutions {
	visible := algebra.Named(n.Variables...)
	inner := sc
	inner.outer = maps.Clone(sc.outer)
	maps.DeleteFunc(inner.outer, func(name string, _ *parameter) bool { return !visible[name] })
	inner.bag = !n.Distinct && (sc.bag || n.IsSliced())
	inner.tallied = sc.tallied || n.IsSliced()
	s := inner.pattern(n.Input)
	if n.IsSliced() {
		return inner.slice(s, n)
	}

	for _, b := range s.bindings {
		if !visible[b.name] {
			s = s.renamed(b, sc.names.fresh(b.variable))
		}
	}
	if n.Distinct || !sc.keepsDuplicates() {
		s.tags = nil
	}
	s.identity = nil
	return s
}

// sortKeys returns the columns to sort by, and their directions.
func (sc scope) sortKeys(s *solutions, orderBy []ast.OrderKey) []datalog.OrderKey {
	var keys []datalog.OrderKey
	for _, key := range orderBy {
		if column := sc.asColumn(s, sc.expression(s, key.Expr)); column.IsVariable() { // a constant orders nothing
			keys = append(keys, datalog.OrderKey{Variable: column.Variable, Descending: key.Descending})
		}
	}
	return keys
}

func direction(key datalog.OrderKey) datalog.Term {
	if key.Descending {
		return datalog.Symbol("desc")
	}
	return datalog.Symbol("asc")
}

// slice translates LIMIT and OFFSET. The rank of a row is its only tag:
//
//	&slice[{Key, Column : rows(Column, Key)}, offset, limit, desc](Rank, X)
func (sc scope) slice(rows solutions, n *algebra.Project) solutions {
	limit := datalog.Null()
	if n.Limit != ast.NoLimit {
		limit = datalog.Int(n.Limit)
	}
	in := []datalog.Input{nil, datalog.Int(n.Offset), limit}
	var template []datalog.Term
	for _, key := range sc.sortKeys(&rows, n.OrderBy) {
		template = append(template, datalog.Var(key.Variable))
		in = append(in, direction(key))
	}
	rows = sc.named(rows)

	kept := solutions{parameters: rows.parameters, tags: []string{sc.names.fresh("Rank")}}
	outputs := variables(kept.tags)
	if rank := n.Rank.Variable; rank != "" {
		kept.tags, outputs[0] = nil, sc.names.term(rank)
		kept = kept.with(binding{rank, sc.names.of(rank), traits{kinds: mayBeLiteral}})
	}
	for _, v := range n.Variables {
		if b, ok := rows.binding(v.Variable); ok && !slices.Contains(outputs, datalog.Var(b.variable)) {
			kept = kept.with(b)
			template, outputs = append(template, datalog.Var(b.variable)), append(outputs, datalog.Var(b.variable))
		}
	}
	in[0] = sc.selection(template, sc.atomOf(rows), variablesOf(rows.parameters), false)
	name := datalog.Slice
	if n.Distinct {
		name = datalog.SliceDistinct
	}
	return sc.named(sc.notedSlice(kept.and(external(name, in, outputs...)), sc.atomOf(rows), n.Span).quoting(n.Span))
}
