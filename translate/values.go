package translate

import (
	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/sparql/algebra"
)

// values translates VALUES into facts, with null for UNDEF. If a row is
// repeated, a tag numbers the rows.
func (sc scope) values(n *algebra.Values) solutions {
	var s solutions
	for i, v := range n.Variables {
		b := binding{name: v.Variable, variable: sc.names.of(v.Variable)}
		for _, row := range n.Rows {
			b.kinds |= kindOf(row[i])
		}
		s = s.with(b)
	}
	args := make([]datalog.Term, len(n.Variables))
	for i, v := range n.Variables {
		args[i] = sc.names.term(v.Variable)
	}
	numbered := sc.keepsDuplicates() && repeatsRow(n)
	if numbered {
		s = s.tagged(sc.names.fresh("Row"))
		args = append(args, datalog.Var(s.tags[0]))
	}

	predicate := sc.newPredicate("values")
	facts := make([]datalog.Rule, len(n.Rows))
	for i, row := range n.Rows {
		fact := atom(predicate)
		for _, value := range row {
			fact.Args = append(fact.Args, datalog.Const(value))
		}
		if numbered {
			fact.Args = append(fact.Args, datalog.Int(int64(i+1)))
		}
		facts[i] = rule(fact)
	}
	sc.emit(sc.quote(n.Span), facts...)
	return sc.noted(s.heldBy(atom(predicate, args...)), NotesTable, n.Span, args...)
}

func repeatsRow(n *algebra.Values) bool {
	seen := map[string]bool{}
	for _, row := range n.Rows {
		var key []byte
		for _, value := range row {
			key = append(value.Append(key), '\n')
		}
		if seen[string(key)] {
			return true
		}
		seen[string(key)] = true
	}
	return false
}
