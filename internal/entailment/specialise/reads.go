package specialise

import (
	"fmt"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/entailment"
)

// A reader makes a program's own rules read the layers in place of the
// predicate entailed. Where names have groups, a rule joins representatives and
// only then asks for their names, which the rewrites drop if nothing uses them:
//
//	answer(X, Y) :- triple(R1, :cites, R2, default), names1(R1, X, default), names2(R2, Y, default).
type reader struct {
	*layers
	plan      *Plan
	hasGroups bool
	rules     []datalog.Rule
	names     map[place]string
}

// A place is one end of the triples with some predicate.
type place struct {
	property, class datalog.Term
	column          int
	isSubject       bool // of this triple or of another in the rule, and so no literal
}

// reading returns the rules, and a definition of entailed for what cannot read
// the layers directly.
func (p *Plan) reading(l *layers, own []datalog.Rule) []datalog.Rule {
	r := &reader{layers: l, plan: p, hasGroups: !p.groups.isEmpty(), names: map[place]string{}}
	for _, rule := range own {
		r.add(rule, false)
	}
	s, property, o, g := spog()
	triple := atom(entailment.Entailed, s, property, o, g)
	isIRI := datalog.External{Name: datalog.Test, Inputs: []datalog.Input{datalog.Call{Function: "isiri", Args: []datalog.Input{property}}}}
	if !r.hasGroups {
		r.add(derive(triple, triple, isIRI), true)
		return r.rules
	}
	typed := atom(entailment.Entailed, s, iri(vocab.Type), o, g)
	r.add(derive(typed, typed), true)
	r.add(derive(triple, triple, isIRI, datalog.Comparison{Left: property, Right: iri(vocab.Type), Differ: true}), true)
	return r.rules
}

// An end is a subject or an object in some graph.
type end struct{ term, graph datalog.Term }

// add rewrites the positive atoms of a rule: those with a constant predicate, or all.
func (r *reader) add(rule datalog.Rule, all bool) {
	isDirect := func(l datalog.Literal) bool {
		a, ok := l.(datalog.Atom)
		return ok && a.Predicate == entailment.Entailed && (all || !a.Args[datalog.PredicateColumn].IsVariable()) && !graphOf(a).IsWildcard()
	}
	if !slices.ContainsFunc(rule.Body, isDirect) {
		r.rules = append(r.rules, rule)
		return
	}
	fresh := freshVariables(rule)
	rule.Body = slices.Clone(rule.Body)
	var direct []int
	subjects := map[end]bool{}
	for i, l := range rule.Body {
		if isDirect(l) {
			a := atom(datalog.Triple, slices.Clone(l.(datalog.Atom).Args)...)
			if a.Args[datalog.SubjectColumn].IsWildcard() {
				a.Args[datalog.SubjectColumn] = fresh()
			}
			rule.Body[i], direct = a, append(direct, i)
			if r.plan.mayBeRestated(a) {
				rule.Body = append(rule.Body, datalog.Negation{Atom: atom(entailment.Restated, slices.Clone(a.Args)...)})
			}
			subjects[end{a.Args[datalog.SubjectColumn], graphOf(a)}] = true
		}
	}
	standIns := map[end]datalog.Term{}
	for _, i := range direct {
		a := rule.Body[i].(datalog.Atom)
		for _, column := range []int{datalog.SubjectColumn, datalog.ObjectColumn} {
			e := end{a.Args[column], graphOf(a)}
			if e.term.IsWildcard() || column == datalog.ObjectColumn && has(a, vocab.Type) { // a class keeps all its names
				continue
			}
			if _, known := standIns[e]; !known && r.hasGroups {
				standIns[e] = fresh()
				rule.Body = append(rule.Body, atom(r.namesAt(a, column, subjects[e]), standIns[e], e.term, e.graph))
			} else if !known {
				if standIns[e] = e.term; subjects[e] {
					rule.Body = append(rule.Body, r.subjectTests(e.term)...)
				}
			}
			a.Args[column] = standIns[e]
		}
		rule.Body[i] = r.liftedAtom(a)
	}
	r.rules = append(r.rules, rule)
}

// subjectTests returns the conditions under which RDF allows t as a subject.
func (r *reader) subjectTests(t datalog.Term) []datalog.Literal {
	if r.plan.hasTripleTerms {
		return []datalog.Literal{isNot("isliteral", t), isNot("istriple", t)}
	}
	return []datalog.Literal{isNot("isliteral", t)}
}

// freshVariables returns a source of variables that a rule does not have.
func freshVariables(rule datalog.Rule) func() datalog.Term {
	taken, count := variablesOf(append([]datalog.Literal{rule.Head}, rule.Body...)...), 0
	return func() datalog.Term {
		for {
			count++
			if v := datalog.Var(fmt.Sprint("R", count)); !slices.Contains(taken, v) {
				return v
			}
		}
	}
}

// namesAt returns a predicate that pairs each representative in a column of a
// with its names. A term with no group is its own only name.
func (r *reader) namesAt(a datalog.Atom, column int, isSubject bool) string {
	at := place{property: datalog.Wildcard(), class: datalog.Wildcard(), column: column, isSubject: isSubject}
	if !a.Args[datalog.PredicateColumn].IsVariable() {
		at.property = a.Args[datalog.PredicateColumn]
	}
	if has(a, vocab.Type) && !a.Args[datalog.ObjectColumn].IsVariable() {
		at.class = a.Args[datalog.ObjectColumn]
	}
	if predicate, known := r.names[at]; known {
		return predicate
	}
	predicate := fmt.Sprint("names_at_", len(r.names)+1)
	r.names[at] = predicate

	representative, x, g := datalog.Var("R"), datalog.Var("X"), datalog.Var("G")
	source := atom(datalog.Triple, datalog.Wildcard(), at.property, at.class, g)
	source.Args[column] = x
	for _, rule := range []datalog.Rule{
		derive(atom(predicate, representative, x, g), atom(alias, representative, x, g)),
		derive(atom(predicate, x, x, g), r.liftedAtom(source), datalog.Negation{Atom: atom(grouped, x, g)}),
	} {
		if isSubject {
			rule.Body = append(rule.Body, r.subjectTests(x)...)
		}
		r.rules = append(r.rules, rule)
	}
	return predicate
}
