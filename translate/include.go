package translate

import (
	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/sparql/algebra"
	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/translate/graphs"
	"github.com/sparql2dl/sparql2dl/translate/strongsafety"
)

// A relationKey is a relation, and the dataset in which it is matched.
type relationKey struct {
	relation *ast.Relation
	dataset  *graphs.Dataset
}

// A definedRelation is a relation that has its rules in the program.
type definedRelation struct {
	predicate string
	reads     []strongsafety.Access
}

// include translates an Include into one atom.
func (sc scope) include(n *algebra.Include) solutions {
	defined := sc.defineRelation(n.Relation)
	for _, read := range defined.reads {
		read.Marked = read.Marked || sc.tallied
		sc.reads = append(sc.reads, read)
	}
	var s solutions
	row := atom(defined.predicate)
	for _, t := range n.Terms {
		if t.IsVariable() {
			s = s.with(binding{t.Variable, sc.names.of(t.Variable), traits{kinds: anyTerm}})
			row.Args = append(row.Args, sc.names.term(t.Variable))
		} else {
			row.Args = append(row.Args, datalog.Const(t.Value))
		}
	}
	return s.and(row)
}

// defineRelation gives a relation a predicate, with a rule for each branch, the
// first time that it is included.
func (sc scope) defineRelation(relation *ast.Relation) *definedRelation {
	key := relationKey{relation, sc.dataset}
	if defined, ok := sc.relations[key]; ok {
		return defined
	}
	defined := &definedRelation{predicate: sc.newPredicate(relation.Name)}
	sc.relations[key] = defined // before the branches, which may include it
	isRead := map[strongsafety.Access]bool{}
	for _, branch := range relation.Branches {
		query := &ast.Query{Span: branch.Where.Span, Base: sc.base, Where: branch.Where}
		inner := sc.newScope(query, sc.dataset, sc.referrer, sc.section)
		inner.isRule = sc.isRule
		s := inner.innerPattern(branch.Where, algebra.Named(branch.Row...))
		head := atom(defined.predicate)
		for _, t := range branch.Row {
			v := inner.expression(&s, t)
			column := inner.asColumn(&s, v)
			if v.nullable() {
				s = s.and(differ(column, datalog.Null()))
			}
			head.Args = append(head.Args, column)
		}
		inner.emit(inner.quote(branch.Where.Span), inner.derive(head, s))
		for _, read := range inner.reads { // each once, or relations that share others would double the list
			if !isRead[read] {
				isRead[read] = true
				defined.reads = append(defined.reads, read)
			}
		}
	}
	return defined
}
