package export

import (
	"fmt"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/analysis"
	"github.com/sparql2dl/sparql2dl/internal/base/layout"
)

// maxGrowingRounds is how often the tables of one recursion may grow before it
// is taken to compute new values without end.
const maxGrowingRounds = 16

// lower fills e.lowered, each predicate after those that it reads.
func (e *exporter) lower() error {
	e.lowered = make([]lowered, len(e.rules))
	for _, component := range e.graph.Components() {
		if err := e.lowerComponent(component); err != nil {
			return err
		}
	}
	for i, r := range e.rules {
		if r.IsConstraint() {
			if _, err := e.lowerRule(i); err != nil {
				return err
			}
		}
	}
	return nil
}

// lowerComponent lowers a recursion again and again, until its columns gain no
// values and its tables are therefore complete.
func (e *exporter) lowerComponent(component analysis.Component) error {
	helpers, tabulated := e.helpers, e.tabulated
	for growingRounds := 0; ; {
		before, grew := e.tabulated, false
		e.helpers, e.tabulated = helpers, tabulated
		for _, r := range component.Rules {
			ruleGrew, err := e.lowerRule(r)
			if err != nil {
				return err
			}
			grew = grew || ruleGrew
		}
		if !grew || !component.Recursive {
			return nil
		}
		if e.tabulated > before {
			growingRounds++
		}
		if growingRounds > maxGrowingRounds {
			at := slices.IndexFunc(component.Rules, func(r int) bool { return len(e.lowered[r].tables) > 0 })
			return e.refuse(e.rules[component.Rules[at]].Origin, "recursion through a computed value")
		}
	}
}

// lowerRule reports whether the rule's head gained values.
func (e *exporter) lowerRule(index int) (grew bool, err error) {
	rule := e.rules[index]
	e.lowered[index] = lowered{}
	b := &body{exporter: e, out: &e.lowered[index], origin: rule.Origin, isAnswer: rule.Head.Predicate == answerPredicate}
	if len(rule.Body) > 0 {
		b.global = rule.GlobalVariables()
		order, _ := analysis.Schedule(rule.Body, b.global, nil)
		isAtom := func(i int) bool { _, ok := rule.Body[i].(datalog.Atom); return ok }
		for _, atoms := range []bool{true, false} { // atoms first: they narrow the tables
			for _, i := range order {
				if isAtom(i) == atoms && err == nil {
					err = b.literal(rule.Body[i])
				}
			}
		}
	}
	if err != nil {
		return false, err
	}
	for i, arg := range rule.Head.Args {
		if column := e.column(rule.Head.Predicate, i); arg.IsVariable() {
			grew = column.include(b.valuesOf(arg)) || grew
		} else {
			grew = column.add(arg.Value) || grew
		}
	}
	b.conclude(rule)
	return grew, nil
}

func (b *body) conclude(rule datalog.Rule) {
	switch {
	case !rule.IsConstraint():
		b.derive(b.predicate(rule.Head.Predicate), b.spellAll(rule.Head.Args), b.goals...)
	case b.violation != "":
		b.derive(b.violation, nil, b.goals...)
	case len(b.goals) == 0:
		b.out.clauses = append(b.out.clauses, layout.Rule{Body: []string{"0 = 0"}})
	default:
		b.out.clauses = append(b.out.clauses, layout.Rule{Body: b.goals})
	}
	b.out.clauses[0].Comment = rule.Comment
}

func (b *body) literal(l datalog.Literal) error {
	switch l := l.(type) {
	case datalog.Atom:
		b.add(b.match(l))
	case datalog.Negation:
		b.negation(l)
	case datalog.Comparison:
		if l.Differ {
			b.add(b.different(l.Left, l.Right))
		} else {
			b.unify(l.Left, l.Right)
		}
	case datalog.External:
		return b.external(l)
	}
	return nil
}

func (b *body) negation(n datalog.Negation) {
	goal := b.atom(n.Atom)
	if n.OfTruth || !b.graph.MayBeUndefined(n.Atom.Predicate) {
		b.add(fmt.Sprintf(b.not, b.truly(n.Atom.Predicate, goal)))
		return
	}
	if slices.ContainsFunc(n.Atom.Args, datalog.Term.IsWildcard) { // tnot needs a ground goal
		some, args := b.helper("some"), b.spellAll(datalog.InputVariables(inputs(n.Atom.Args)...))
		b.derive(some, args, goal)
		goal = b.goal(some, args...)
	}
	b.add(fmt.Sprintf(b.notUndefined, goal))
}

func (b *body) external(call datalog.External) error {
	if isInfix(call.Name) && len(call.Inputs) == 2 && len(call.Outputs) == 0 {
		return b.infix(call)
	}
	if call.Name == datalog.Test && len(call.Inputs) == 1 && len(call.Outputs) == 0 {
		return b.test(call.Inputs[0], call.Negated)
	}
	if call.Negated && call.Name == "count" && len(call.Outputs) == 1 && !call.Outputs[0].IsWildcard() {
		return b.countDiffers(call)
	}
	if call.Negated || len(call.Outputs) == 0 {
		return b.unsupported(call)
	}
	switch call.Name {
	case datalog.Eval, datalog.Assign:
		return b.assign(call)
	case datalog.Skolem, tupleAtom:
		return b.construct(call)
	case "count", "count_distinct":
		return b.countRows(call)
	case "triple_parts":
		return b.tripleParts(call)
	case "min", "max", "sample":
		return b.extreme(call)
	case datalog.Slice, datalog.SliceDistinct:
		return b.slice(call)
	default:
		return b.unsupported(call)
	}
}

// countDiffers is "not &count[…](N)", by which a rule asks for a group with true rows.
func (b *body) countDiffers(call datalog.External) error {
	excluded, count := call.Outputs[0], b.temporary("Count")
	call.Negated, call.Outputs = false, []datalog.Term{count}
	if err := b.countRows(call); err != nil {
		return err
	}
	b.add(b.different(count, excluded))
	return nil
}

// infix is X < Y and the like, where null is a value but a failed call is none.
func (b *body) infix(call datalog.External) error {
	comparison := apply(infixMark + call.Name)
	for _, side := range call.Inputs {
		value, err := b.expression(side)
		if err != nil {
			return err
		}
		if _, isCall := side.(datalog.Call); isCall && call.Negated {
			return b.refuse(b.origin, "a negated comparison of computed values")
		} else if isCall {
			b.add(b.different(value, datalog.Null()))
		}
		comparison.Args = append(comparison.Args, value)
	}
	return b.test(comparison, call.Negated)
}

func (b *body) assign(call datalog.External) error {
	if len(call.Inputs) != 1 || len(call.Outputs) != 1 {
		return b.unsupported(call)
	}
	value, err := b.expression(call.Inputs[0])
	if err != nil {
		return err
	}
	if call.Name == datalog.Assign {
		b.add(b.different(value, datalog.Null()))
	}
	b.unify(call.Outputs[0], value)
	return nil
}

// construct binds the output to row(inputs), or for &sk to sk(row(inputs)).
func (b *body) construct(call datalog.External) error {
	terms, ok := plainTerms(call.Inputs)
	if !ok || len(call.Outputs) != 1 {
		return b.unsupported(call)
	}
	made := compound("row", b.spellAll(terms)...)
	if call.Name == datalog.Skolem {
		made = compound("sk", made)
	}
	b.add(b.spell(call.Outputs[0]) + " = " + made)
	b.bind(call.Outputs[0], &values{skolems: true})
	return nil
}

func plainTerms(list []datalog.Input) ([]datalog.Term, bool) {
	terms := make([]datalog.Term, len(list))
	for i, in := range list {
		var ok bool
		if terms[i], ok = in.(datalog.Term); !ok {
			return nil, false
		}
	}
	return terms, true
}
