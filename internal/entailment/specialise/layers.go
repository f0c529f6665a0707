package specialise

import (
	"maps"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/entailment"
)

// A mode lists the shortcuts that the data has ruled out.
type mode struct {
	// closuresBelow: the schema says something of a predicate such as subClassOf
	// itself, so other rules must see its closure.
	closuresBelow bool
	// equalityRules: representatives leave some equalities to the W3C's rules.
	equalityRules bool
	// reflexivityBelow: the schema says something of sameAs.
	reflexivityBelow bool
}

// Layers are the regime's rules, sorted by how they enter a program.
//
// The lower layer is triple/4. It has all the triples but those of closure
// rules, such as the transitivity of subClassOf, which would only give the other
// rules a second way to the same conclusions. The upper layer adds those, in one
// predicate for each property, and is what patterns read.
type layers struct {
	lower       []rule // instantiated for each pattern that is read
	constraints []rule
	alike       []rule         // those that find equal names
	helpers     []datalog.Rule // they define the predicates that count as schema
	upper       []datalog.Rule
	closed      []datalog.Term // the properties of the upper layer
}

// A rule is a rule of the regime, with its body sorted by where the facts come from.
type rule struct {
	datalog.Rule // with the body that the schema does not answer
	schema       []datalog.Atom
	shared       []datalog.Literal // if set, the whole body, with a shared step in it (shared.go)
}

// whole returns the rule as it was written.
func (r rule) whole() datalog.Rule {
	whole := r.Rule
	whole.Body = nil
	for _, a := range r.schema {
		whole.Body = append(whole.Body, a)
	}
	whole.Body = append(whole.Body, r.Body...)
	return whole
}

func (r rule) substituted(s datalog.Substitution) rule {
	r.Rule, r.schema, r.shared = s.Rule(r.Rule), slices.Clone(r.schema), s.Body(r.shared)
	for i, a := range r.schema {
		r.schema[i] = s.Atom(a)
	}
	return r
}

// The predicates that the layers add, or that the rule files have for them.
const (
	closedTriple = "closed" // triple/4 with the upper layer
	anyClass     = "typed"  // all of rdf:type, where it is not split by class
	alike        = "alike"
	member       = "member"
	axiom        = "axiom"
	inAll        = "in_all"
	chain        = "chain"
	agree        = "agree"
	keyed        = "keyed"
)

// closures names the predicate that holds each property of the upper layer.
var closures = map[string]string{
	subClassOf: "closed_subClassOf", subPropertyOf: "closed_subPropertyOf", sameAs: "closed_sameAs",
	vocab.RDFS + "domain": "closed_domain", vocab.RDFS + "range": "closed_range",
	vocab.OWL + "equivalentClass": "closed_equivalentClass", vocab.OWL + "equivalentProperty": "closed_equivalentProperty",
}

// isClosed reports whether a reads the upper layer.
func isClosed(a datalog.Atom) bool {
	return a.Predicate == closedTriple || slices.Contains(slices.Collect(maps.Values(closures)), a.Predicate)
}

// keyColumns lists the predicates besides triple/4 that hold facts about
// individuals, with the columns to split them by. The graph comes last.
func keyColumns() map[string][]int {
	return map[string][]int{inAll: {0, 2}, chain: {0, 3}, agree: {0, 1, 4}, keyed: {0, 1, 4}, anyClass: {2}, entailment.Given: {1, 3}}
}

func (m mode) isUpper(r datalog.Rule) bool {
	if isReflexivity(r) {
		return !m.reflexivityBelow
	}
	// The members of a class become members of owl:Thing only by "C subClassOf
	// owl:Thing", so the lower layer needs that triple.
	return entailment.RoleOf(r) == entailment.Closure && !m.closuresBelow && !is(r.Head.Args[datalog.ObjectColumn], thing)
}

func (p *Plan) layers() *layers {
	l := &layers{}
	if p.regime == nil {
		return l
	}
	for _, r := range p.generic {
		if p.mode.isUpper(r) && !slices.Contains(l.closed, r.Head.Args[datalog.PredicateColumn]) {
			l.closed = append(l.closed, r.Head.Args[datalog.PredicateColumn])
		}
	}
	keys := keyColumns()
	for _, r := range p.generic {
		switch {
		case r.Head.Predicate == entailment.Entailed || entailment.RoleOf(r) == entailment.Implied:
		case r.IsConstraint():
			l.constraints = append(l.constraints, constraintForms(r)...)
		case p.mode.isUpper(r):
			l.upper = append(l.upper, l.lifted(r))
		case isEquality(r) && !p.mode.equalityRules:
		case entailment.RoleOf(r) != entailment.Closure && ordersRestrictions(r):
			// No individual need witness these, so they do depend on the closures.
			l.lower = append(l.lower, sorted(r.MapReads(l.liftedAtom), keys))
		case isTriple(r.Head) || keys[r.Head.Predicate] != nil:
			l.lower = append(l.lower, p.onRepresentatives(sorted(r, keys)))
		default:
			l.helpers = append(l.helpers, r.MapReads(l.withClosedProperties))
		}
	}
	for _, r := range p.shortcuts {
		shortcut := p.onRepresentatives(sorted(r, keys))
		if r.Head.Predicate == alike {
			l.alike = append(l.alike, shortcut)
		} else {
			l.lower = append(l.lower, shortcut)
		}
	}
	l.joinLayers()
	return l
}

// withClosedProperties makes a helper see the whole hierarchy of properties.
func (l *layers) withClosedProperties(a datalog.Atom) datalog.Atom {
	if has(a, subPropertyOf) {
		return l.liftedAtom(a)
	}
	return a
}

// joinLayers defines [closedTriple], and starts each closure from the lower layer.
func (l *layers) joinLayers() {
	s, p, o, g := spog()
	l.upper = append(l.upper, derive(atom(closedTriple, s, p, o, g), atom(datalog.Triple, s, p, o, g)))
	for _, property := range l.closed {
		below := atom(datalog.Triple, s, property, o, g)
		above := l.liftedAtom(below)
		l.upper = append(l.upper, derive(above, below), derive(atom(closedTriple, below.Args...), above))
	}
}

func (l *layers) lifted(r datalog.Rule) datalog.Rule {
	r.Head = l.liftedAtom(r.Head)
	return r.MapReads(l.liftedAtom)
}

// liftedAtom returns the atom that matches a in both layers.
func (l *layers) liftedAtom(a datalog.Atom) datalog.Atom {
	if !isTriple(a) {
		return a
	}
	switch property := a.Args[datalog.PredicateColumn]; {
	case property.IsVariable():
		return atom(closedTriple, a.Args...)
	case slices.Contains(l.closed, property):
		return atom(closures[property.Value.Value()], a.Args[datalog.SubjectColumn], a.Args[datalog.ObjectColumn], a.Args[datalog.GraphColumn])
	}
	return a
}

// sorted tells a rule's atoms about the schema from the rest of its body.
func sorted(r datalog.Rule, keys map[string][]int) rule {
	s := rule{Rule: r}
	s.Body = nil
	for _, l := range r.Body {
		if a, ok := l.(datalog.Atom); ok && isSchema(a, r, keys) {
			s.schema = append(s.schema, a)
		} else {
			s.Body = append(s.Body, l)
		}
	}
	return s
}

func isSchema(a datalog.Atom, in datalog.Rule, keys map[string][]int) bool {
	if !isTriple(a) {
		return keys[a.Predicate] == nil && !isClosed(a) && a.Predicate != entailment.EqualValue
	}
	switch property, class := a.Args[datalog.PredicateColumn], a.Args[datalog.ObjectColumn]; {
	case property.IsVariable() || is(property, differentFrom):
		return false
	case is(property, sameAs): // the names may be those of properties or classes
		return replacesNames(in)
	case is(property, vocab.Type):
		return !class.IsVariable() && !is(class, nothing)
	}
	return true
}

// constraintForms returns a constraint for each graph. One that asks whether two
// names are the same gets a second form, for when they are one name.
func constraintForms(r datalog.Rule) []rule {
	constraint := sorted(r, keyColumns())
	constraint.schema = append(constraint.schema, atom(entailment.Graph, datalog.Var("G")))
	forms := []rule{constraint}
	if forbidsEqualNames(constraint.Body, constraint.schema) {
		at := indexOfSameAs(constraint.Body)
		pair := constraint.Body[at].(datalog.Atom).Args
		constraint.Body = slices.Delete(slices.Clone(constraint.Body), at, at+1)
		forms = append(forms, constraint.substituted(datalog.Substitution{pair[datalog.ObjectColumn].Variable: pair[datalog.SubjectColumn]}))
	}
	return forms
}

// onRepresentatives keeps a rule that joins triples from pairing up the names
// that a representative stands for.
func (p *Plan) onRepresentatives(r rule) rule {
	joined := positiveAtoms(r.Body)
	for _, a := range r.schema {
		if has(a, sameAs) {
			joined = append(joined, a)
		}
	}
	if len(joined) < 2 || p.groups.isEmpty() {
		return r
	}
	var individuals []datalog.Atom
	for _, a := range joined {
		switch {
		case has(a, vocab.Type):
			individuals = append(individuals, atom("", a.Args[datalog.SubjectColumn]))
		case isTriple(a):
			individuals = append(individuals, atom("", a.Args[datalog.SubjectColumn], a.Args[datalog.ObjectColumn]))
		}
	}
	for _, name := range variablesOf(individuals...) {
		r.Body = append(r.Body, datalog.Negation{Atom: atom(replaced, name, graphOf(joined[0]))})
	}
	return r
}
