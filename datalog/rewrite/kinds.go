package rewrite

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// A termKind is a kind of term that a column may be sure to hold. Each includes those before it.
type termKind uint8

const (
	// resource is an IRI or a blank node. SPARQL's = on such a value is plain
	// identity, which the solver can join by.
	resource termKind = iota
	// nonLiteral may also be a triple term.
	nonLiteral
	// anyTerm is anything but null.
	anyTerm
	termKinds
)

// kindColumns knows the columns that hold only terms of one kind.
type kindColumns struct {
	kind  termKind
	mixed map[column]bool // may hold another kind, or null
}

func (s *survey) columnsOf(kind termKind) *kindColumns {
	if s.kinds[kind] == nil {
		s.kinds[kind] = findKindColumns(s, kind)
	}
	return s.kinds[kind]
}

// findKindColumns assumes the best of every column, until a rule shows otherwise.
func findKindColumns(s *survey, kind termKind) *kindColumns {
	k := &kindColumns{kind: kind, mixed: map[column]bool{}}
	pending, queued := make([]int, len(s.Rules)), make([]bool, len(s.Rules))
	for i := range pending {
		pending[i], queued[i] = i, true
	}
	for next := 0; next < len(pending); next++ {
		r := s.Rules[pending[next]]
		queued[pending[next]] = false
		for i, t := range r.Head.Args {
			c := column{r.Head.Predicate, i}
			ensuresKind := func(l datalog.Literal) bool {
				tested, found, ok := asKindTest(l)
				return ok && tested == t && found <= kind
			}
			if k.mixed[c] || k.includes(t, r.Body) || slices.ContainsFunc(r.Body, ensuresKind) {
				continue
			}
			k.mixed[c] = true
			for _, reader := range s.usage(c.predicate).readers {
				if !queued[reader] {
					pending, queued[reader] = append(pending, reader), true
				}
			}
		}
	}
	return k
}

// includes reports whether t is sure to be of the kind, by what binds it in body.
func (k *kindColumns) includes(t datalog.Term, body []datalog.Literal) bool {
	if isConstant(t) {
		return k.kind == anyTerm && t != datalog.Null() || isIRI(t) || t.Value.Kind() == rdf.KindBlank
	}
	for _, l := range body {
		if e, _ := l.(datalog.External); e.Name == "triple_parts" && !e.Negated && len(e.Outputs) == 3 && slices.Contains(e.Outputs[:2], t) {
			return true
		}
		args, _ := asTable(l)
		atom, isAtom := l.(datalog.Atom)
		for i, arg := range args {
			if arg == t && (isAtom && !k.mixed[column{atom.Predicate, i}] || !isAtom && (i != datalog.ObjectColumn || k.kind == anyTerm)) {
				return true
			}
		}
	}
	return false
}

// asKindTest recognises &test[isiri(t) || isblank(t)] and &test[!isliteral(t)].
func asKindTest(l datalog.Literal) (tested datalog.Term, kind termKind, ok bool) {
	if !isTest(l) {
		return tested, kind, false
	}
	switch call, _ := l.(datalog.External).Inputs[0].(datalog.Call); {
	case call.Function == "||" && len(call.Args) == 2:
		first, isIRI := argumentOf(call.Args[0], "isiri")
		second, isBlank := argumentOf(call.Args[1], "isblank")
		return first, resource, isIRI && isBlank && first == second
	case call.Function == "!" && len(call.Args) == 1:
		tested, ok = argumentOf(call.Args[0], "isliteral")
	}
	return tested, nonLiteral, ok
}

// argumentOf returns the one term that an expression applies the function to.
func argumentOf(expression datalog.Input, function string) (datalog.Term, bool) {
	call, _ := expression.(datalog.Call)
	if call.Function != function || len(call.Args) != 1 {
		return datalog.Term{}, false
	}
	t, ok := call.Args[0].(datalog.Term)
	return t, ok
}
