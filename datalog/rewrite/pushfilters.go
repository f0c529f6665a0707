package rewrite

import (
	"slices"
	"strconv"

	"github.com/sparql2dl/sparql2dl/datalog"
)

// maxFilteredRules is the most rules that one filter is copied into.
const maxFilteredRules = 32

// pushFilters moves a condition that every read of a predicate puts on its
// columns (a constant, a filter or a negation) into the predicate's rules. Readers come
// first, so a condition sinks as far as it can: through both branches of a
// union, and through both rules of an OPTIONAL into its left side.
func pushFilters(s *survey) *datalog.Program {
	p := pusher{s, edit{}, map[string]bool{}}
	for _, c := range slices.Backward(s.graph().Components()) {
		if predicate := c.Predicates[0]; !c.Recursive && !s.pinned(predicate) && !p.moved[predicate] {
			p.push(predicate)
		}
	}
	return p.changes.apply(s.Program)
}

type pusher struct {
	*survey
	changes edit
	moved   map[string]bool // the predicates whose readers are no longer the surveyed ones
}

// A condition is a literal about the columns of a predicate, with a variable for each.
type condition struct {
	datalog.Literal
	key string
}

// isMoved reports whether c leaves its reader. A constant is only copied.
func (c condition) isMoved() bool { return isFilter(c.Literal) || isNegation(c.Literal) }

func columnVariable(i int) datalog.Term { return datalog.Var("_" + strconv.Itoa(i)) }

func (p pusher) push(predicate string) {
	use := p.usage(predicate)
	readers := slices.Compact(slices.Clone(use.readers))
	shared := p.sharedConditions(predicate, readers)
	if len(use.rules) > maxFilteredRules || !slices.ContainsFunc(use.rules, p.hasBody) {
		shared = slices.DeleteFunc(shared, condition.isMoved)
	}
	if len(shared) == 0 {
		return
	}
	for _, c := range shared {
		for atom := range datalog.Reads(c.Literal) {
			p.moved[atom.Predicate] = true
		}
	}
	for _, i := range use.rules {
		p.impose(i, shared)
	}
	for _, i := range readers {
		p.relieve(i, predicate, shared)
	}
}

func (p pusher) hasBody(i int) bool { return len(p.Rules[i].Body) > 0 }

// sharedConditions returns the conditions that all reads of the predicate have.
func (p pusher) sharedConditions(predicate string, readers []int) []condition {
	var shared []condition
	first := true
	for _, i := range readers {
		r, _ := p.changes.current(p.Program, i)
		for at, atom := range ruleReads(r) {
			if atom.Predicate != predicate {
				continue
			}
			if own := p.conditionsOn(atom, r, at); first {
				shared, first = own, false
			} else {
				shared = intersect(shared, own)
			}
			if len(shared) == 0 {
				return nil
			}
		}
	}
	return shared
}

func intersect(a, b []condition) []condition {
	inB := map[string]bool{}
	for _, c := range b {
		inB[c.key] = true
	}
	return slices.DeleteFunc(a, func(c condition) bool { return !inB[c.key] })
}

// conditionsOn returns what r asks of the facts of atom, which its literal at reads.
func (p pusher) conditionsOn(atom datalog.Atom, r datalog.Rule, at int) []condition {
	var conditions []condition
	add := func(l datalog.Literal) { conditions = append(conditions, condition{l, literalKey(l)}) }
	for i, t := range atom.Args {
		if isConstant(t) {
			add(datalog.Comparison{Left: columnVariable(i), Right: t})
		}
	}
	if _, positive := r.Body[at].(datalog.Atom); !positive {
		return conditions
	}
	var columns datalog.Substitution
	for _, l := range r.Body {
		if isFilter(l) && mentionsOnly(l, atom.Args) || p.isMovableNegation(l, r, at) {
			if columns == nil {
				columns = toColumns(atom)
			}
			add(columns.Literal(l))
		}
	}
	return conditions
}

// isMovableNegation reports whether l is a negation that filters r's literal at.
// Beside a join it stays, where the join may narrow what it is asked about.
func (p pusher) isMovableNegation(l datalog.Literal, r datalog.Rule, at int) bool {
	negation, ok := l.(datalog.Negation)
	return ok && covers(r.Body[at].(datalog.Atom), negation.Atom) && !p.graph().MayVary(negation.Atom.Predicate) &&
		!slices.ContainsFunc(bodyWithout(r, at), isTable)
}

// toColumns names the variables of a for their columns.
func toColumns(a datalog.Atom) datalog.Substitution {
	s := datalog.Substitution{}
	for i, t := range a.Args {
		if t.IsNamed() {
			s[t.Variable] = columnVariable(i)
		}
	}
	return s
}

// about returns the conditions as they read for the arguments of a.
func about(conditions []condition, a datalog.Atom) []datalog.Literal {
	s := datalog.Substitution{}
	for i, t := range a.Args {
		s[columnVariable(i).Variable] = t
	}
	literals := make([]datalog.Literal, len(conditions))
	for i, c := range conditions {
		literals[i] = s.Literal(c.Literal)
	}
	return literals
}

// impose adds the conditions to rule i.
func (p pusher) impose(i int, conditions []condition) {
	r := p.Rules[i]
	added := slices.DeleteFunc(about(conditions, r.Head), func(l datalog.Literal) bool {
		c, ok := l.(datalog.Comparison)
		return ok && !c.Differ && c.Left == c.Right
	})
	if len(added) == 0 {
		return
	}
	r.Body = slices.Concat(r.Body, added)
	p.changes.replaceSolved(i, r)
}

// relieve drops from rule i the filters that the predicate now applies itself.
func (p pusher) relieve(i int, predicate string, conditions []condition) {
	r, ok := p.changes.current(p.Program, i)
	if !ok || !slices.ContainsFunc(conditions, condition.isMoved) {
		return
	}
	applied := map[string]bool{}
	for _, l := range r.Body {
		if atom, ok := l.(datalog.Atom); ok && atom.Predicate == predicate {
			for _, filter := range about(conditions, atom) {
				applied[literalKey(filter)] = true
			}
		}
	}
	p.changes.replace(i, without(r, func(l datalog.Literal) bool { return applied[literalKey(l)] }))
}
