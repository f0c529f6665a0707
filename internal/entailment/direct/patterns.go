package direct

import (
	"fmt"
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/entailment/owl"
	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
)

// The symbols by which a program speaks of the class expressions in its patterns.
const (
	// asked(Class, S, P, O) is a triple of the expression that a fresh class stands for.
	asked = "asked"
	// An expression with variables has a class for each way to fill them in. That
	// class has the expression as its value of instanceOf, and the value of the
	// first variable as its value of argument1.
	instanceOf   = "instance_of"
	argumentStem = "argument"
)

// Expressions collects the class expressions in the patterns of one translation.
type Expressions struct {
	classes map[occurrence]rdf.Term
	facts   []datalog.Rule
}

// An occurrence is a blank node of one pattern, which may be translated many times.
type occurrence struct {
	pattern source.Span
	node    rdf.Term
}

// isSyntax reports whether a triple about a blank node is part of a class expression.
func isSyntax(t ast.Triple) bool {
	predicate, isPlain := t.Predicate.(ast.Term)
	if !isPlain || t.Subject.Value.Kind() != rdf.KindBlank {
		return false
	}
	switch word := owl.Word(predicate.Value); word {
	case "type":
		return slices.Contains([]string{"Class", "Restriction", "Datatype", "DataRange", "List"}, owl.Word(t.Object.Value))
	case "first", "rest", "inverseOf", "someValuesFrom", "allValuesFrom", "hasValue", "hasSelf", "onClass", "onDataRange", "withRestrictions", "langRange":
		return true
	default:
		return owl.IsConstructor(predicate.Value) || strings.HasSuffix(word, "ardinality") || strings.HasPrefix(predicate.Value.Value(), vocab.XSD)
	}
}

func predicateOf(t ast.Triple) rdf.Term {
	predicate, _ := t.Predicate.(ast.Term)
	return predicate.Value
}

// syntax is the triples of a pattern that may spell class expressions, by subject.
type syntax map[rdf.Term][]ast.Triple

func (s syntax) isExpression(node rdf.Term) bool {
	return slices.ContainsFunc(s[node], func(t ast.Triple) bool { return owl.IsConstructor(predicateOf(t)) })
}

// parts returns a node and those below it.
func (s syntax) parts(root rdf.Term) []rdf.Term {
	nodes, seen := []rdf.Term{root}, map[rdf.Term]bool{root: true}
	for i := 0; i < len(nodes); i++ {
		for _, t := range s[nodes[i]] {
			if next := t.Object.Value; len(s[next]) > 0 && !seen[next] {
				seen[next], nodes = true, append(nodes, next)
			}
		}
	}
	return nodes
}

// Replace returns a basic graph pattern with a fresh class for each class expression.
func (x *Expressions) Replace(triples []ast.Triple) ([]ast.Triple, error) {
	s, inExpression := syntax{}, map[rdf.Term]bool{}
	for _, t := range triples {
		if isSyntax(t) {
			s[t.Subject.Value] = append(s[t.Subject.Value], t)
		}
	}
	var roots []rdf.Term
	for _, t := range triples {
		if node := t.Subject.Value; !inExpression[node] && s.isExpression(node) {
			for _, part := range s.parts(node) {
				inExpression[part] = true
			}
			roots = append(roots, node)
		}
	}
	if len(roots) == 0 {
		return triples, nil
	}
	r := &replacement{Expressions: x, syntax: s, pattern: triples[0].Span, terms: map[rdf.Term]ast.Term{}}
	used := map[rdf.Term]bool{}
	for _, t := range triples {
		if isSyntax(t) && inExpression[t.Subject.Value] {
			used[t.Object.Value] = true
			continue
		}
		if err := r.add(t); err != nil {
			return nil, err
		}
	}
	for _, root := range roots {
		if _, isReplaced := r.terms[root]; !isReplaced && !used[root] {
			return nil, s[root][0].Span.Errorf("the pattern says nothing about this class expression").
				WithHint("under owl-direct it stands for a set, so ask for its members, as in ?x a [ ... ], or for its subclasses")
		}
	}
	return r.triples, nil
}

// A replacement is a pattern in the making.
type replacement struct {
	*Expressions
	syntax
	pattern source.Span
	terms   map[rdf.Term]ast.Term // what stands for each expression
	triples []ast.Triple
}

func (r *replacement) add(t ast.Triple) error {
	isSubject, isObject := r.isExpression(t.Subject.Value), r.isExpression(t.Object.Value)
	if !isSubject && !isObject {
		r.triples = append(r.triples, t)
		return nil
	}
	// The other end would else match the nodes of expressions too.
	var sort rdf.Term
	switch word := owl.Word(predicateOf(t)); {
	case word == "subClassOf" || word == "equivalentClass" || word == "disjointWith":
		sort = owl.Name("Class")
	case word == "type" && !isSubject:
		if r.enumerates(t.Object.Value) {
			sort = owl.Thing()
		}
	case (word == "domain" || word == "range") && !isSubject:
		sort = rdf.IRI(vocab.RDF + "Property")
	default:
		return t.Span.Errorf("a class expression cannot stand here under owl-direct").
			WithHint("it can follow a, rdfs:domain and rdfs:range, and stand on either side of rdfs:subClassOf, owl:equivalentClass and owl:disjointWith")
	}
	for _, end := range []*ast.Term{&t.Subject, &t.Object} {
		switch {
		case r.isExpression(end.Value):
			*end = r.classFor(*end, t.Span)
		case sort.IsBound() && end.Value.Kind() != rdf.KindIRI:
			r.link(t.Span, *end, rdf.IRI(vocab.Type), ast.Term{At: end.At, Value: sort})
		}
	}
	r.triples = append(r.triples, t)
	return nil
}

// enumerates reports whether an expression may list names that the graph lacks.
func (r *replacement) enumerates(root rdf.Term) bool {
	return slices.ContainsFunc(r.parts(root), func(node rdf.Term) bool {
		return slices.ContainsFunc(r.syntax[node], func(t ast.Triple) bool { return owl.Word(predicateOf(t)) == "oneOf" })
	})
}

func (r *replacement) link(at source.Span, subject ast.Term, predicate rdf.Term, object ast.Term) {
	r.triples = append(r.triples, ast.Triple{Span: at, Subject: subject, Predicate: ast.Term{At: subject.At, Value: predicate}, Object: object})
}

// classFor returns the fresh class of an expression or, if that has variables, its
// blank node, tied to them.
func (r *replacement) classFor(root ast.Term, at source.Span) ast.Term {
	if term, known := r.terms[root.Value]; known {
		return term
	}
	class, isKnown := r.classes[occurrence{r.pattern, root.Value}]
	if !isKnown {
		if r.classes == nil {
			r.classes = map[occurrence]rdf.Term{}
		}
		class = symbol("class", len(r.classes)+1)
		r.classes[occurrence{r.pattern, root.Value}] = class
	}
	facts, arguments := r.spell(class, root.Value)
	if !isKnown {
		facts[0].Comment = fmt.Sprintf("%s: the class expression on line %d", class.Value(), r.syntax[root.Value][0].Span.Position().Line)
		r.facts = append(r.facts, facts...)
	}
	fresh := ast.Term{At: root.At, Value: class}
	if r.terms[root.Value] = fresh; len(arguments) > 0 {
		r.terms[root.Value] = root
		r.link(at, root, rdf.IRI(instanceOf), fresh)
	}
	for i, argument := range arguments {
		r.link(at, root, symbol(argumentStem, i+1), argument)
	}
	return r.terms[root.Value]
}

// spell returns the facts of an expression, and its variables.
func (r *replacement) spell(class, root rdf.Term) (facts []datalog.Rule, arguments []ast.Term) {
	nodes := r.parts(root)
	names := map[rdf.Term]rdf.Term{root: class}
	for i, node := range nodes[1:] {
		names[node] = symbol("part", i+1)
	}
	name := func(t ast.Term) rdf.Term {
		switch {
		case names[t.Value].IsBound():
			return names[t.Value]
		case !t.IsVariable() && t.Value.Kind() != rdf.KindBlank:
			return t.Value
		}
		at := slices.IndexFunc(arguments, func(known ast.Term) bool { return known.Variable == t.Variable && known.Value == t.Value })
		if at < 0 {
			at, arguments = len(arguments), append(arguments, t)
		}
		return symbol(argumentStem, at+1)
	}
	for _, node := range nodes {
		for _, t := range r.syntax[node] {
			fact := factOf(asked, class, names[node], predicateOf(t), name(t.Object))
			fact.Origin = t.Span
			facts = append(facts, fact)
		}
	}
	return facts, arguments
}

func symbol(stem string, number int) rdf.Term { return rdf.IRI(fmt.Sprint(stem, number)) }

func factOf(predicate string, row ...rdf.Term) datalog.Rule {
	args := make([]datalog.Term, len(row))
	for i, value := range row {
		args[i] = datalog.Const(value)
	}
	return datalog.Rule{Head: datalog.Atom{Predicate: predicate, Args: args}}
}
