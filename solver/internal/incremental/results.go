package incremental

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/solver/internal/plan"
)

// results says where the results of the selections on a cycle go: which columns
// and variables hold them, or values computed from them. All others are plain.
type results struct {
	*Program
	columns [][]bool // by predicate
	plain   [][]bool // by rule and variable
}

func findResults(p *Program) *results {
	r := &results{Program: p, plain: make([][]bool, len(p.Rules))}
	for _, arity := range p.Arities {
		r.columns = append(r.columns, make([]bool, arity))
	}
	for changed := true; changed; {
		changed = false
		for i, rule := range p.Rules {
			r.findPlain(i)
			for column, t := range rule.Head.Args {
				if holds := &r.columns[rule.Head.Predicate][column]; !*holds && r.isResult(i, t) {
					*holds, changed = true, true
				}
			}
		}
	}
	return r
}

// findPlain marks the variables of a rule that some literal binds without any result.
func (r *results) findPlain(rule int) {
	plain := make([]bool, r.Rules[rule].Variables)
	r.plain[rule] = plain
	for changed := true; changed; {
		changed = false
		for _, l := range r.Rules[rule].Body {
			if l.Negated || l.Kind == Differ || l.selectsCycle() || r.anyResult(rule, l.Needs()) {
				continue
			}
			for column, t := range l.Args {
				if v, ok := t.Variable(); ok && !plain[v] && !r.bindsResult(l, column) {
					plain[v], changed = true, true
				}
			}
		}
	}
}

// bindsResult reports whether l is an atom whose column holds results.
func (r *results) bindsResult(l Literal, column int) bool {
	return (l.readsCycle() || l.Kind == Groups) && r.columns[l.Predicate][column]
}

func (r *results) isResult(rule int, t plan.Term) bool {
	v, ok := t.Variable()
	return ok && !r.plain[rule][v]
}

func (r *results) anyResult(rule int, terms []plan.Term) bool {
	return slices.ContainsFunc(terms, func(t plan.Term) bool { return r.isResult(rule, t) })
}
