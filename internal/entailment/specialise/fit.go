package specialise

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/analysis"
	"github.com/sparql2dl/sparql2dl/source"
)

// Applies reports whether a program without a regime has anything to gain from
// [New]: it has generic rules, and they read every predicate or could put a
// negation or an aggregate on a cycle.
func Applies(program *datalog.Program) bool {
	if _, questions := withQuestions(program.Rules); len(questions) == 0 {
		return false
	}
	return slices.ContainsFunc(FeedingRules(program.Rules), func(r datalog.Rule) bool {
		return IsNonMonotone(r) || slices.ContainsFunc(atomsOf(r)[1:], genericColumns{}.readsAnyPredicate)
	})
}

// mostOwnInstances bounds the instances of one user's rule, even where they would break a cycle.
const mostOwnInstances = 50_000

// ofOwn returns a program's own rules with instances in place of the generic ones.
// An instance keeps all its conditions, so it is harmless if it never fires.
func (in *instantiator) ofOwn(own []datalog.Rule) []datalog.Rule {
	var rules []datalog.Rule
	budget := in.budget // as much again as the regime has
	for _, written := range own {
		r, variables := in.withoutQuestions(written)
		limit := max(budget, 0)
		if in.depth == exhaustive {
			limit = mostOwnInstances
		}
		if len(variables) == 0 || in.probesGenerically {
			rules = append(rules, r.Rule)
			continue
		}
		matches, fits := in.distinctMatches(r, variables, limit)
		if !fits {
			rules = append(rules, r.Rule)
			continue
		}
		for _, match := range matches {
			rules = append(rules, match.Rule(r.Rule))
		}
		budget -= len(matches)
	}
	return rules
}

// withoutQuestions makes the questions of a rule its schema, and returns the variables to instantiate.
func (in *instantiator) withoutQuestions(written datalog.Rule) (r rule, variables []datalog.Term) {
	r.Rule = written
	for len(r.Body) > 0 {
		last, _ := r.Body[len(r.Body)-1].(datalog.Atom)
		q, isQuestion := in.questions[last.Predicate]
		if !isQuestion {
			break
		}
		r.Body = slices.Clip(r.Body[:len(r.Body)-1])
		wanted := q.properties
		if in.depth == exhaustive {
			wanted = last.Args
		}
		if len(wanted) > 0 {
			r.schema, variables = append(r.schema, last), append(variables, wanted...)
		}
	}
	return r, variables
}

// allTriples returns the predicates of a split program that hold triples of any predicate.
func allTriples(split *datalog.Program) map[string]bool {
	predicates := map[string]bool{}
	for _, part := range split.Parts {
		if isTriple(part.Of) && part.Of.Args[datalog.PredicateColumn].IsVariable() {
			predicates[part.Atom.Predicate] = true
		}
	}
	return predicates
}

// nonMonotoneCycles counts the written rules that negate or aggregate what depends on them.
func nonMonotoneCycles(split *datalog.Program) int {
	graph := analysis.Dependencies(split.Rules)
	origins := map[source.Span]bool{}
	for _, r := range split.Rules {
		head, isDefined := graph.ComponentOf(r.Head.Predicate)
		for _, l := range r.Body {
			if !isDefined || !isNonMonotone(l) {
				continue
			}
			for read := range datalog.Reads(l) {
				if component, _ := graph.ComponentOf(read.Predicate); component == head {
					origins[r.Origin] = true
				}
			}
		}
	}
	return len(origins)
}
