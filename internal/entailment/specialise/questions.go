package specialise

import (
	"fmt"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/analysis"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/entailment"
)

// A regime's rules have their schema in atoms of a known vocabulary. For a
// user's rule, the schema is whatever binds its variable predicates and classes:
//
//	triple(O, Q, S, default) :- triple(P, :opposite, Q, default), triple(S, P, O, default).
//	question1(P, Q) :- triple(P, :opposite, Q, default).
//
// A question has only some of the rule's conditions, so its answers include all
// the values for which the rule can fire.
type question struct {
	datalog.Rule
	// properties are the variables of the head that decide a predicate. The others are classes.
	properties []datalog.Term
}

// withQuestions adds the heads of its questions to the body of each generic rule
// that feeds a graph, and returns the questions by their predicates.
func withQuestions(own []datalog.Rule) ([]datalog.Rule, map[string]question) {
	feeding := FeedingRules(own)
	if slices.ContainsFunc(feeding, asksService) { // a probe would repeat its requests
		return own, nil
	}
	feeds := headsOf(feeding)
	g := findGenericColumns(feeding)
	// Instances for classes only serve to keep a negation or an aggregate off a cycle,
	// and they cannot if some rule may still write any class.
	needsClasses := slices.ContainsFunc(feeding, IsNonMonotone) && !slices.ContainsFunc(feeding, g.writesAnyClass)
	stem := unusedStem("question", own)
	questions := map[string]question{}
	own = slices.Clone(own)
	for i, r := range own {
		if !feeds[r.Head.Predicate] {
			continue
		}
		var classes []datalog.Term
		if needsClasses {
			classes = classVariables(r)
		}
		for _, q := range g.questionsOf(r, g.propertyVariables(r), classes) {
			q.Head.Predicate = fmt.Sprint(stem, len(questions)+1)
			questions[q.Head.Predicate] = q
			own[i].Body = append(slices.Clip(own[i].Body), q.Head)
		}
	}
	return own, questions
}

func asksService(r datalog.Rule) bool {
	return calls(r, datalog.Service) || calls(r, datalog.SilentService)
}

// genericColumns follows variable predicates through the helper predicates of a translation.
type genericColumns struct {
	isGeneric  map[string]bool // the helpers that read triples of a variable predicate
	isProperty map[column]bool // their columns that decide a predicate
}

type column struct {
	predicate string
	index     int
}

func findGenericColumns(rules []datalog.Rule) genericColumns {
	g := genericColumns{map[string]bool{}, map[column]bool{}}
	for known := -1; known < len(g.isGeneric)+len(g.isProperty); {
		known = len(g.isGeneric) + len(g.isProperty)
		for _, r := range rules {
			atoms := atomsOf(r)
			if !isGraphAtom(r.Head) && slices.ContainsFunc(atoms[1:], g.readsAnyPredicate) {
				g.isGeneric[r.Head.Predicate] = true
			}
			properties := g.propertyVariables(r)
			for _, a := range atoms {
				for i, t := range a.Args {
					if g.isGeneric[a.Predicate] && slices.Contains(properties, t) {
						g.isProperty[column{a.Predicate, i}] = true
					}
				}
			}
		}
	}
	return g
}

// isGraphAtom reports whether a is a triple as a user's rule reads or writes it.
func isGraphAtom(a datalog.Atom) bool {
	return (isTriple(a) || a.Predicate == entailment.Entailed) && len(a.Args) == datalog.GraphColumn+1
}

func (g genericColumns) readsAnyPredicate(a datalog.Atom) bool {
	return g.isGeneric[a.Predicate] || isGraphAtom(a) && a.Args[datalog.PredicateColumn].IsVariable()
}

func hasVariableClass(a datalog.Atom) bool {
	return isGraphAtom(a) && is(a.Args[datalog.PredicateColumn], vocab.Type) && a.Args[datalog.ObjectColumn].IsNamed()
}

func (g genericColumns) propertyVariables(r datalog.Rule) (variables []datalog.Term) {
	for _, a := range atomsOf(r) {
		for i, t := range a.Args {
			if t.IsNamed() && (isGraphAtom(a) && i == datalog.PredicateColumn || g.isProperty[column{a.Predicate, i}]) {
				variables = append(variables, t)
			}
		}
	}
	return variables
}

// writesAnyClass reports whether r derives members of a class that no question can ask for.
func (g genericColumns) writesAnyClass(r datalog.Rule) bool {
	return hasVariableClass(r.Head) && !slices.Contains(variablesOf(g.conditions(r)...), r.Head.Args[datalog.ObjectColumn])
}

func classVariables(r datalog.Rule) (variables []datalog.Term) {
	for _, a := range atomsOf(r) {
		if hasVariableClass(a) {
			variables = append(variables, a.Args[datalog.ObjectColumn])
		}
	}
	return variables
}

// questionsOf returns the questions, yet unnamed, for those of the variables that r binds without a generic read.
func (g genericColumns) questionsOf(r datalog.Rule, properties, classes []datalog.Term) (questions []question) {
	if len(properties)+len(classes) == 0 {
		return nil
	}
	body := g.conditions(r)
	// With the inputs of a computed predicate, an instance finds its rows by an index.
	for _, l := range slices.Backward(body) {
		if call, ok := l.(datalog.External); ok && sharesTerm(call.Outputs, properties) {
			properties = append(properties, datalog.InputVariables(call.Inputs...)...)
		}
	}
	wanted := slices.Concat(properties, classes)
	for _, part := range connectedParts(withoutFilters(body, wanted)) {
		q := question{Rule: datalog.Rule{Body: part, Origin: r.Origin}}
		q.Head.Args = commonTerms(variablesOf(part...), wanted)
		q.properties = commonTerms(q.Head.Args, properties)
		if len(q.Head.Args) > 0 {
			questions = append(questions, q)
		}
	}
	return questions
}

// conditions returns the positive literals of r that can be evaluated without a generic read.
func (g genericColumns) conditions(r datalog.Rule) []datalog.Literal {
	var body []datalog.Literal
	for _, l := range r.Body {
		if guard, ok := l.(datalog.Guard); ok {
			l = guard.Atom
		}
		switch l := l.(type) {
		case datalog.Atom:
			if !g.readsAnyPredicate(l) && !hasVariableClass(l) {
				body = append(body, l)
			}
		case datalog.Comparison:
			body = append(body, l)
		case datalog.External:
			if !l.Negated && !hasSelection(l) && l.Name != datalog.ReadRDF {
				body = append(body, l)
			}
		}
	}
	return evaluable(body)
}

// evaluable returns the literals whose inputs the others bind, in an order in which they do.
func evaluable(body []datalog.Literal) (ready []datalog.Literal) {
	order, _ := analysis.Schedule(body, datalog.Rule{Body: body}.GlobalVariables(), nil)
	for _, i := range order {
		ready = append(ready, body[i])
	}
	return ready
}

// withoutFilters drops the literals that neither bind nor join the wanted
// variables. They may be costly, and the rule itself still tests them.
func withoutFilters(body []datalog.Literal, wanted []datalog.Term) []datalog.Literal {
	for i := len(body) - 1; i >= 0; i-- {
		rest := slices.Delete(slices.Clone(body), i, i+1)
		own := variablesOf(body[i])
		shared := commonTerms(own, variablesOf(rest...))
		a, isAtom := body[i].(datalog.Atom)
		_, isComparison := body[i].(datalog.Comparison)
		binds := len(commonTerms(own, wanted)) > len(commonTerms(shared, wanted))
		selects := (isComparison || isAtom && isGraphAtom(a)) && sharesTerm(own, wanted)
		if !binds && !selects && len(shared) <= 1 && len(evaluable(rest)) == len(rest) {
			return withoutFilters(rest, wanted)
		}
	}
	return body
}

// connectedParts groups literals by the variables that they share, so that no question is a cross product.
func connectedParts(body []datalog.Literal) (parts [][]datalog.Literal) {
	for _, l := range body {
		var joined []datalog.Literal
		parts = slices.DeleteFunc(parts, func(part []datalog.Literal) bool {
			shares := sharesTerm(variablesOf(part...), variablesOf(l))
			if shares {
				joined = append(joined, part...)
			}
			return shares
		})
		parts = append(parts, append(joined, l))
	}
	return parts
}
