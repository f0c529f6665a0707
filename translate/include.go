package translate

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/sparql/algebra"
	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/translate/internal/resolver"
	"github.com/sparql2dl/sparql2dl/translate/strongsafety"
)

// A relationKey is a relation, and the dataset in which it is matched.
type relationKey struct {
	relation *ast.Relation
	dataset  *resolver.Dataset
}

// A definedRelation is a relation that has its rules in the program.
type definedRelation struct {
	predicate string
	reads     []strongsafety.Access
	kinds     []kinds // by column; nil until all branches are translated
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
	for column, t := range n.Terms {
		if t.IsVariable() {
			known := traits{kinds: anyTerm}
			if defined.kinds != nil && defined.kinds[column] != 0 {
				known.kinds = defined.kinds[column]
			}
			s = s.with(binding{t.Variable, sc.names.of(t.Variable), known})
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
	var columnKinds []kinds
	isRead := map[strongsafety.Access]bool{}
	for _, branch := range relation.Branches {
		query := &ast.Query{Span: branch.Where.Span, Base: sc.base, Where: branch.Where}
		inner := sc.newScope(query, sc.dataset, sc.referrer, sc.section)
		inner.isRule = sc.isRule
		s := inner.innerPattern(branch.Where, algebra.Named(branch.Row...))
		head := atom(defined.predicate)
		if columnKinds == nil {
			columnKinds = make([]kinds, len(branch.Row))
		}
		for i, t := range branch.Row {
			v := inner.expression(&s, t)
			if !handsOn(relation, branch, i) {
				columnKinds[i] |= v.kinds &^ mayBeNull
			}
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
	defined.kinds = columnKinds
	return defined
}

// handsOn reports whether a branch takes a column of its row from the same column of the relation.
func handsOn(relation *ast.Relation, branch ast.Branch, column int) bool {
	return slices.ContainsFunc(branch.Where.Elements, func(element ast.Pattern) bool {
		own, ok := element.(*ast.Include)
		return ok && own.Relation == relation && own.Terms[column].IsVariable() && own.Terms[column].Variable == branch.Row[column].Variable
	})
}
