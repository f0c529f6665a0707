package rewrite

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// lowerTests replaces &test[expression] with plain literals where they say
// exactly the same, so that the other passes and the solver can see into it.
// Any comparison with null is an error in SPARQL, so a test of it fails.
func lowerTests(s *survey) *datalog.Program {
	changes := edit{}
	l := lowering{survey: s, sets: map[string]string{}}
	for i, r := range s.Rules {
		if !slices.ContainsFunc(r.Body, isTest) {
			continue
		}
		var body []datalog.Literal
		l.rule, l.facts = r, nil
		for _, literal := range r.Body {
			if isTest(literal) {
				l.test = literal.(datalog.External)
				body = append(body, l.lower(l.test.Inputs[0])...)
			} else {
				body = append(body, literal)
			}
		}
		if !slices.EqualFunc(body, r.Body, sameLiteral) {
			r.Body = body
			changes.replace(i, append(l.facts, r)...)
		}
	}
	return changes.apply(s.Program)
}

func isTest(l datalog.Literal) bool {
	e, ok := l.(datalog.External)
	return ok && e.Name == datalog.Test && !e.Negated && len(e.Inputs) == 1 && len(e.Outputs) == 0
}

type lowering struct {
	*survey
	names scope
	sets  map[string]string // the predicate made for each list of IRIs

	rule  datalog.Rule     // the one being lowered
	test  datalog.External // and its literal
	facts []datalog.Rule   // of the predicates made for it
}

// mostConjuncts is the longest && that is taken apart. The passes and the planner
// take more than linear time in the length of a body.
const mostConjuncts = 32

// lower returns literals that hold just when the expression is true.
func (l *lowering) lower(expression datalog.Input) []datalog.Literal {
	call, _ := expression.(datalog.Call)
	if call.Function == "&&" && len(call.Args) <= mostConjuncts {
		var literals []datalog.Literal
		for _, operand := range call.Args {
			literals = append(literals, l.lower(operand)...)
		}
		return literals
	}
	if tested, kind, ok := asKindTest(test(expression)); ok && l.columnsOf(kind).includes(tested, l.rule.Body) {
		return nil
	}
	holds := true
	for call.Function == "!" && len(call.Args) == 1 {
		call, _ = call.Args[0].(datalog.Call)
		holds = !holds
	}
	if literals, ok := l.lowerCall(call, holds); ok {
		return literals
	}
	kept := l.test
	kept.Inputs = []datalog.Input{expression}
	return []datalog.Literal{kept}
}

func test(expression datalog.Input) datalog.Literal {
	return datalog.External{Name: datalog.Test, Inputs: []datalog.Input{expression}}
}

// lowerCall returns literals that hold just when the call has the given value.
func (l *lowering) lowerCall(call datalog.Call, value bool) ([]datalog.Literal, bool) {
	if call.Function == "!=" {
		call.Function, value = "=", !value
	}
	if sought, iris, ok := asMembership(call); ok {
		return l.lowerMembership(sought, iris, value), true
	}
	args, plain := plainTerms(call.Args)
	switch {
	case isComparison(call) && slices.ContainsFunc(call.Args, isNull):
		return []datalog.Literal{notNull(datalog.Null())}, true
	case !plain:
	case call.Function == "bound" && len(args) == 1:
		return []datalog.Literal{datalog.Comparison{Left: args[0], Right: datalog.Null(), Differ: value}}, true
	case len(args) == 2 && (call.Function == "sameterm" || call.Function == "=" && slices.ContainsFunc(args, l.isResource)):
		return l.whereBound(datalog.Comparison{Left: args[0], Right: args[1], Differ: !value}, args...), true
	}
	return nil, false
}

func (l *lowering) isResource(t datalog.Term) bool {
	return l.columnsOf(resource).includes(t, l.rule.Body)
}

func (l *lowering) lowerMembership(sought datalog.Term, iris []datalog.Term, member bool) []datalog.Literal {
	var yes, no datalog.Literal
	if len(iris) == 1 {
		yes, no = datalog.Comparison{Left: sought, Right: iris[0]}, datalog.Comparison{Left: sought, Right: iris[0], Differ: true}
	} else {
		atom := datalog.Atom{Predicate: l.set(iris), Args: []datalog.Term{sought}}
		yes, no = atom, datalog.Negation{Atom: atom}
	}
	if member {
		return []datalog.Literal{yes}
	}
	return l.whereBound(no, sought)
}

// whereBound returns a literal and the tests that none of the terms is null.
func (l *lowering) whereBound(literal datalog.Literal, terms ...datalog.Term) []datalog.Literal {
	literals := []datalog.Literal{literal}
	for _, t := range terms {
		if !l.isResource(t) {
			literals = append(literals, notNull(t))
		}
	}
	return literals
}

// set returns a predicate whose facts are the given constants.
func (l *lowering) set(members []datalog.Term) string {
	key := literalKey(datalog.Atom{Args: members})
	if l.sets[key] == "" {
		if l.names == nil {
			l.names = predicateScope(l.Program)
		}
		l.sets[key] = l.names.fresh("one_of")
		for _, member := range members {
			fact := l.rule
			fact.Head, fact.Body = datalog.Atom{Predicate: l.sets[key], Args: []datalog.Term{member}}, nil
			l.facts = append(l.facts, fact)
		}
	}
	return l.sets[key]
}

// asMembership recognises X = iri, X in (iri, …), and alternatives of those for
// one X. A term is equal to an IRI only if it is that IRI.
func asMembership(call datalog.Call) (sought datalog.Term, iris []datalog.Term, ok bool) {
	if call.Function == "||" {
		for i, operand := range call.Args {
			alternative, _ := operand.(datalog.Call)
			t, more, ok := asMembership(alternative)
			if !ok || i > 0 && t != sought {
				return sought, nil, false
			}
			sought, iris = t, append(iris, more...)
		}
		return sought, iris, len(iris) > 0
	}
	args, plain := plainTerms(call.Args)
	equality := call.Function == "=" && len(args) == 2
	if !plain || !equality && (call.Function != "in" || len(args) < 2) {
		return sought, nil, false
	}
	if equality && !isIRI(args[1]) {
		slices.Reverse(args)
	}
	return args[0], args[1:], !slices.ContainsFunc(args[1:], func(t datalog.Term) bool { return !isIRI(t) })
}

func plainTerms(inputs []datalog.Input) ([]datalog.Term, bool) {
	terms := make([]datalog.Term, len(inputs))
	for i, in := range inputs {
		var ok bool
		if terms[i], ok = in.(datalog.Term); !ok {
			return nil, false
		}
	}
	return terms, true
}

func isComparison(call datalog.Call) bool {
	return len(call.Args) == 2 && slices.Contains([]string{"=", "<", "<=", ">", ">="}, call.Function)
}

func isIRI(t datalog.Term) bool { return t.Value.Kind() == rdf.KindIRI }

func isNull(in datalog.Input) bool {
	t, ok := in.(datalog.Term)
	return ok && t == datalog.Null()
}

func notNull(t datalog.Term) datalog.Literal {
	return datalog.Comparison{Left: t, Right: datalog.Null(), Differ: true}
}
