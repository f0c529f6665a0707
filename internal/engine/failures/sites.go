package failures

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/analysis"
	"github.com/sparql2dl/sparql2dl/internal/base/iri"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
)

// A site is an atom of a rule that computes a value and may fail.
type site struct {
	rule datalog.Rule
	at   int // in the body
	atom datalog.External
}

func isAssignment(e datalog.External) bool {
	return (e.Name == datalog.Eval || e.Name == datalog.Assign) && !e.Negated && len(e.Inputs) == 1 && len(e.Outputs) == 1
}

// isFallibleAggregate reports whether e is an aggregate that does not take every value.
func isFallibleAggregate(e datalog.External) bool {
	if e.Negated || len(e.Inputs) == 0 || len(e.Outputs) != 1 {
		return false
	}
	selection, _ := e.Inputs[0].(datalog.Selection)
	fallible := []string{"sum", "sum_distinct", "avg", "avg_distinct", "group_concat", "group_concat_distinct"}
	return len(selection.Template) > 0 && (slices.Contains(fallible, e.Name) || iri.IsAbsolute(e.Name))
}

func mayFail(e datalog.External) bool {
	if isAssignment(e) {
		_, isCall := e.Inputs[0].(datalog.Call)
		return isCall
	}
	return isFallibleAggregate(e)
}

// withPlaces returns a program in which the atoms to warn of, and no others,
// have an Origin. They keep it when a rewrite moves them to another rule.
func withPlaces(p *datalog.Program) *datalog.Program {
	handled := handledVariables(p.Rules)
	placed := *p
	placed.Rules = slices.Clone(p.Rules)
	for i, r := range p.Rules {
		r.Body = slices.Clone(r.Body)
		for at, l := range r.Body {
			e, isExternal := l.(datalog.External)
			switch {
			case !isExternal:
				continue
			case !mayFail(e), e.Name != datalog.Assign && handled[i][e.Outputs[0].Variable]:
				e.Origin = source.Span{}
			case e.Origin == source.Span{}:
				e.Origin = r.Origin
			}
			r.Body[at] = e
		}
		placed.Rules[i] = r
	}
	return &placed
}

func sitesOf(p *datalog.Program) []site {
	var sites []site
	for _, r := range p.Rules {
		for at, l := range r.Body {
			if e, _ := l.(datalog.External); isWatched(e) {
				sites = append(sites, site{r, at, e})
			}
		}
	}
	return sites
}

// isWatched reports whether e is a site. With null as its output, the rule asks
// for the rows where it fails.
func isWatched(e datalog.External) bool {
	return e.Origin != source.Span{} && mayFail(e) && e.Outputs[0] != datalog.Null()
}

// failureAtom is the external atom &failure[expression](Call, Reason).
const failureAtom = "failure"

// failing returns the conditions under which the site fails, and the rest of a row of the search.
func (s site) failing() (row []datalog.Term, conditions []datalog.Literal) {
	external := func(name string, input datalog.Input, outputs ...datalog.Term) datalog.Literal {
		return datalog.External{Name: name, Inputs: []datalog.Input{input}, Outputs: outputs}
	}
	input := s.atom.Inputs[0]
	if isAssignment(s.atom) {
		row = []datalog.Term{freshVariable(s.rule, "Call"), freshVariable(s.rule, "Reason")}
		return append(row, datalog.InputVariables(input)...), []datalog.Literal{external(failureAtom, input, row...)}
	}
	// The order of terms keeps each kind together. So if some values of a group
	// do not fit, then its least or its greatest bound value is one of them.
	failed := s.atom
	failed.Outputs = []datalog.Term{datalog.Null()}
	least, greatest, lowest := freshVariable(s.rule, "Least"), freshVariable(s.rule, "Greatest"), freshVariable(s.rule, "Lowest")
	return []datalog.Term{datalog.Null(), datalog.Null(), least, greatest, lowest}, []datalog.Literal{
		failed, external("sample", input, least), external("max", input, greatest), external("min", input, lowest),
	}
}

// freshVariable returns a variable that r does not have.
func freshVariable(r datalog.Rule, name string) datalog.Term {
	v := datalog.Var(name)
	for _, l := range r.Body {
		if slices.Contains(slices.Collect(datalog.Terms(l)), v) {
			return freshVariable(r, name+"_")
		}
	}
	return v
}

// context returns the conditions under which the site's value is wanted: the
// rest of its rule, less what needs that value. The failure of another site
// does not remove a row, or two failures in one row would hide each other.
// Known has the variables whose values no failure has changed.
func (s site) context() (context []datalog.Literal, known map[string]bool) {
	body := slices.Delete(slices.Clone(s.rule.Body), s.at, s.at+1)
	var others []datalog.Term
	for i, l := range body {
		e, _ := l.(datalog.External)
		if !isWatched(e) || !e.Outputs[0].IsNamed() || isGuarded(e) {
			continue
		}
		if e.Name == datalog.Assign {
			e.Name = datalog.Eval
		}
		body[i] = e
		others = append(others, e.Outputs[0])
	}
	context, known = evaluableLiterals(body, s.rule)
	for i, l := range context {
		context[i] = passingNull(l, others)
	}
	for _, v := range append(others, s.atom.Outputs[0]) {
		delete(known, v.Variable)
	}
	return context, known
}

// evaluableLiterals returns those of some literals of r whose inputs the others
// bind, and the variables that they bind.
func evaluableLiterals(body []datalog.Literal, r datalog.Rule) (evaluable []datalog.Literal, bound map[string]bool) {
	order, bound := analysis.Schedule(body, r.GlobalVariables(), nil)
	slices.Sort(order)
	for _, at := range order {
		evaluable = append(evaluable, body[at])
	}
	return evaluable, bound
}

// isGuarded reports whether an assignment may give no value on purpose.
func isGuarded(e datalog.External) bool {
	call, _ := e.Inputs[0].(datalog.Call)
	return call.Function == "if" || call.Function == "coalesce"
}

// passingNull weakens a filter so that it also holds where one of the given variables is null.
func passingNull(l datalog.Literal, variables []datalog.Term) datalog.Literal {
	call := func(function string, args ...datalog.Input) datalog.Input {
		return datalog.Call{Function: function, Args: args}
	}
	var alternatives []datalog.Input
	for t := range datalog.Terms(l) {
		if slices.Contains(variables, t) {
			alternatives = append(alternatives, call("!", call("bound", t)))
		}
	}
	if len(alternatives) == 0 {
		return l
	}
	comparison, isComparison := l.(datalog.Comparison)
	test, _ := l.(datalog.External)
	switch {
	case isComparison && comparison.Differ:
		same := call("coalesce", call("sameterm", comparison.Left, comparison.Right), datalog.Const(rdf.Literal("false", vocab.Boolean)))
		alternatives = append(alternatives, call("!", same))
	case test.Name == datalog.Test && !test.Negated && len(test.Inputs) == 1:
		alternatives = append(alternatives, test.Inputs[0])
	default:
		return l
	}
	return datalog.External{Name: datalog.Test, Inputs: []datalog.Input{call("||", alternatives...)}}
}
