package specialise

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
)

// A depth says how far rules are instantiated.
type depth uint8

const (
	// byClass gives each class that is read its own rules:
	//
	//	triple(X, rdf:type, :Tree, default) :- triple(X, rdf:type, :Oak, default).
	byClass depth = iota
	// byProperty derives all classes together, from each property that bears on one:
	//
	//	triple(X, rdf:type, C, default) :- triple(:height, rdfs:domain, C, default), triple(X, :height, _, default).
	byProperty
	// together is byProperty with no copy of a rule for each property: the rules read all the triples.
	together
	// exhaustive is byClass whatever that costs.
	exhaustive
)

const (
	// The budget of instances for one program grows with the data, between these.
	leastBudget, mostBudget = 100, 2000
	// mostIdleInstances bounds the instances of one rule that would all read the
	// same predicates as the rule itself.
	mostIdleInstances = 16
)

// An instantiator writes the instances of the regime's rules for one program.
type instantiator struct {
	*Plan
	depth   depth
	probing bool
	// typesApart leaves the derived rdf:type triples out of "all triples".
	typesApart bool
	live       map[string][]rule // by the predicate of the head
	keys       map[string][]int

	budget     int  // what is left of it
	overflowed bool // this depth would take too many rules
}

func (p *Plan) newInstantiator(l *layers, depth depth, probing bool) *instantiator {
	in := &instantiator{Plan: p, depth: depth, probing: probing, live: map[string][]rule{}, keys: keyColumns()}
	in.budget = min(max(p.affordableRules(), leastBudget), mostBudget)
	for _, r := range l.lower {
		if in.isEager(r) || p.hasMatch(r) {
			in.live[r.Head.Predicate] = append(in.live[r.Head.Predicate], r)
		}
	}
	return in
}

// isEager reports whether a probe runs r before it is known to fire. That is
// cheap for a rule that reads only the schema, and saves a probe.
func (in *instantiator) isEager(r rule) bool {
	return in.probing && in.depth != exhaustive && len(positiveAtoms(r.Body)) == 0
}

// ofPattern returns the rules that derive the facts of a pattern.
func (in *instantiator) ofPattern(pattern datalog.Atom) []datalog.Rule {
	x, _, class, g := spog()
	isClass := has(pattern, vocab.Type) && !pattern.Args[datalog.ObjectColumn].IsVariable()
	switch typed := atom(datalog.Triple, x, iri(vocab.Type), class, g); {
	case in.overflowed:
		return nil
	case pattern.Predicate == anyClass:
		return []datalog.Rule{derive(atom(anyClass, x, class, g), typed)}
	case isClass && (in.depth == byProperty || in.depth == together) && !in.isDerivedApart(pattern):
		return []datalog.Rule{derive(typed, atom(anyClass, x, class, g))}
	case isTriple(pattern) && pattern.Args[datalog.PredicateColumn].IsVariable():
		return in.ofEverything(pattern)
	}
	var rules []datalog.Rule
	for _, r := range in.live[pattern.Predicate] {
		r, ok := restricted(r, pattern)
		switch {
		case !ok:
		case in.isEager(r):
			rules = append(rules, r.whole())
		case in.depth != exhaustive && len(in.openKeys(pattern)) > 0, r.shared != nil && !isClass:
			rules = append(rules, in.partial(r, properties(r))...)
		default:
			rules = append(rules, in.full(r, isClass || pattern.Predicate == inAll)...)
		}
	}
	return rules
}

// isDerivedApart reports whether a pattern's class is one of the vocabulary with
// few sources. Its own rules keep the schema out of the recursion of all classes.
func (in *instantiator) isDerivedApart(pattern datalog.Atom) bool {
	if !isVocabulary(pattern.Args[datalog.ObjectColumn].Value) {
		return false
	}
	sources := 0
	for _, r := range in.live[datalog.Triple] {
		if r, ok := restricted(r, pattern); ok && in.narrows(r) {
			in.matches(r, func(datalog.Substitution) bool {
				sources++
				return sources <= mostIdleInstances
			})
		}
	}
	return sources <= min(mostIdleInstances, in.budget)
}

// ofEverything returns the rules for all the triples of a graph. Those of one
// property are derived apart and copied, since other rules read them too.
func (in *instantiator) ofEverything(pattern datalog.Atom) []datalog.Rule {
	var rules []datalog.Rule
	var copied []datalog.Term
	s, _, o, g := spog()
	for _, r := range in.live[datalog.Triple] {
		r, ok := restricted(r, pattern)
		switch property := r.Head.Args[datalog.PredicateColumn]; {
		case !ok || slices.Contains(copied, property) || in.typesApart && is(property, vocab.Type):
		case !property.IsVariable():
			copied = append(copied, property)
			rules = append(rules, derive(atom(datalog.Triple, s, property, o, g), atom(datalog.Triple, s, property, o, g)))
		case in.depth == exhaustive:
			rules = append(rules, in.full(r, false)...)
		default:
			rules = append(rules, r.whole())
		}
	}
	return rules
}

// restricted returns r with the constants of a pattern in its head.
func restricted(r rule, pattern datalog.Atom) (rule, bool) {
	s := datalog.Substitution{}
	for i, wanted := range pattern.Args {
		switch t := s.Term(r.Head.Args[i]); {
		case wanted.IsVariable():
		case t.IsVariable():
			s[t.Variable] = wanted
		case t != wanted:
			return r, false
		}
	}
	return r.substituted(s), true
}

// openKeys returns the variables that a has where its predicate is split, the graph aside.
func (in *instantiator) openKeys(a datalog.Atom) []datalog.Term {
	var open []datalog.Term
	switch columns := in.keys[a.Predicate]; {
	case has(a, vocab.Type):
		open = append(open, a.Args[datalog.ObjectColumn])
	case isTriple(a):
		open = append(open, a.Args[datalog.PredicateColumn])
	case columns != nil:
		for _, column := range columns[:len(columns)-1] {
			open = append(open, a.Args[column])
		}
	}
	return slices.DeleteFunc(open, func(t datalog.Term) bool { return !t.IsVariable() })
}

// properties returns the variables by which the schema tells r what properties to read.
func properties(r rule) []datalog.Term {
	var found []datalog.Term
	given := variablesOf(r.schema...)
	for _, a := range positiveAtoms(r.Body) {
		if isTriple(a) && slices.Contains(given, a.Args[datalog.PredicateColumn]) {
			found = append(found, a.Args[datalog.PredicateColumn])
		}
	}
	return found
}

// narrows reports whether instances of r read less than r does.
func (in *instantiator) narrows(r rule) bool {
	given := variablesOf(r.schema...)
	return slices.ContainsFunc(positiveAtoms(r.Body), func(a datalog.Atom) bool {
		return slices.ContainsFunc(in.openKeys(a), func(t datalog.Term) bool { return slices.Contains(given, t) })
	})
}

// full returns an instance of r for each match in the schema. If there are too
// many, the rule stays generic or, if it is about classes, the whole attempt fails.
func (in *instantiator) full(r rule, aboutClasses bool) []datalog.Rule {
	limit, narrows := mostIdleInstances, in.narrows(r)
	switch {
	case in.depth == exhaustive:
		limit = math.MaxInt
	case narrows:
		limit = in.budget
	case len(positiveAtoms(r.Body)) == 0:
		limit = 0
	}
	var matches []datalog.Substitution
	in.matches(r, func(match datalog.Substitution) bool {
		matches = append(matches, match)
		return len(matches) <= limit
	})
	if len(matches) > max(limit, 0) {
		in.overflowed = in.overflowed || narrows && (aboutClasses && in.depth == byClass || in.depth == byProperty)
		return []datalog.Rule{r.whole()}
	}
	var rules []datalog.Rule
	for _, match := range inOrder(matches, variablesOf(r.schema...)) {
		instance := in.settled(r.substituted(match))
		if !slices.ContainsFunc(positiveAtoms(instance.Body), func(a datalog.Atom) bool { return isSameAtom(a, instance.Head) }) {
			rules = append(rules, instance)
		}
	}
	in.budget -= len(rules)
	return rules
}

// settled returns an instance without the conditions that are sure to hold.
func (in *instantiator) settled(r rule) datalog.Rule {
	r.schema = slices.DeleteFunc(r.schema, in.isCertain)
	r.Body = slices.DeleteFunc(r.Body, func(l datalog.Literal) bool {
		_, known := verdict(l, nil)
		return known
	})
	return r.whole()
}

// partial returns a copy of r for each combination of values that the schema has
// for some variables. The copies still read the schema for the others.
func (in *instantiator) partial(r rule, variables []datalog.Term) []datalog.Rule {
	if in.depth == together {
		variables = commonTerms(variables, []datalog.Term{datalog.Var("G")})
	}
	matches, fits := in.distinctMatches(r, variables, max(in.budget, 1))
	if !fits {
		in.overflowed = in.overflowed || in.depth == byProperty
		return []datalog.Rule{r.whole()}
	}
	var rules []datalog.Rule
	for _, match := range matches {
		rules = append(rules, match.Rule(r.copied()))
	}
	in.budget -= len(rules)
	return rules
}

// distinctMatches returns the combinations of values that the schema has for
// some variables of r. It reports false if there are more than limit.
func (in *instantiator) distinctMatches(r rule, variables []datalog.Term, limit int) (matches []datalog.Substitution, fits bool) {
	seen := map[string]bool{}
	in.matches(r, func(match datalog.Substitution) bool {
		var key strings.Builder
		kept := datalog.Substitution{}
		for _, v := range variables {
			kept[v.Variable] = match.Term(v)
			key.WriteString(match.Term(v).Value.String() + " ")
		}
		if !seen[key.String()] {
			seen[key.String()], matches = true, append(matches, kept)
		}
		return len(variables) > 0 && len(matches) <= limit
	})
	if len(matches) > limit {
		return nil, false
	}
	return inOrder(matches, variables), true
}

// inOrder sorts matches and drops repeats, so that a program does not depend on
// the order in which threads found the schema.
func inOrder(matches []datalog.Substitution, variables []datalog.Term) []datalog.Substitution {
	compare := func(a, b datalog.Substitution) int {
		for _, v := range variables {
			if x, y := a.Term(v).Value, b.Term(v).Value; x != y {
				return cmp.Compare(x.String(), y.String())
			}
		}
		return 0
	}
	slices.SortFunc(matches, compare)
	return slices.CompactFunc(matches, func(a, b datalog.Substitution) bool { return compare(a, b) == 0 })
}
