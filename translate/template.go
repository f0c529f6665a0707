package translate

import (
	"fmt"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/sparql/algebra"
	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
	"github.com/sparql2dl/sparql2dl/translate/internal/resolver"
)

// A skolemKey is a blank node of one template.
type skolemKey struct {
	template source.Span
	label    rdf.Term
}

// An instance is a template triple filled in from some solutions.
type instance struct {
	terms    [3]datalog.Term
	graph    *datalog.Term // what GRAPH names, if the triple has it
	from     solutions
	invented bool // it holds a new value
}

// quad returns the triple as an atom, in its own graph or else in the given one.
func (i instance) quad(predicate string, graph datalog.Term) datalog.Atom {
	if i.graph != nil {
		graph = *i.graph
	}
	return atom(predicate, append(i.terms[:], graph)...)
}

// fillTemplate adds a rule for each triple of a template, with the head that the
// caller makes of it. Each solution of the bag gets blank nodes of its own.
func (sc scope) fillTemplate(where *algebra.Project, template []ast.TemplateTriple, head func(index int, filled instance) datalog.Atom) {
	sc.bag = slices.ContainsFunc(template, hasBlankNode)
	s := sc.forTemplate(sc.modified(where), template)
	for i, triple := range template {
		if filled, ok := sc.instantiate(s, triple, variables(s.columns())); ok {
			sc.emit(sc.quote(filled.from.quoting(triple.Span).clauses...), sc.derive(head(i, filled), filled.from))
		}
	}
}

// targetOf returns the graph that a rule's template triple adds to: the one that
// GRAPH names, or else the rule's own.
func (sc scope) targetOf(t ast.TemplateTriple, own *resolver.Graph) *resolver.Graph {
	if !t.HasGraph() {
		return own
	}
	target, err := sc.graphs.Target(sc.query, t.Graph)
	if err != nil {
		sc.fail(err)
		return own
	}
	return target
}

// instantiate fills in a template triple. A blank node stands for its label
// together with the identity terms. Solutions that would give something other
// than an RDF triple give nothing; it reports false if all would.
func (sc scope) instantiate(s solutions, t ast.TemplateTriple, identity []datalog.Term) (instance, bool) {
	var filled instance
	allowed := [...]kinds{anyResource, mayBeIRI, anyTerm, anyResource}
	for i, e := range t.Parts() {
		v := sc.templateValue(&s, e, identity)
		if v.kinds&allowed[i] == 0 {
			return filled, false
		}
		term, isTerm := v.input.(datalog.Term)
		if !isTerm { // unlike &eval, = fails on an error
			term = datalog.Var(sc.names.fresh("Value"))
			s = s.and(external(datalog.Assign, []datalog.Input{v.input}, term)).tagged(term.Variable)
			s = sc.notedExpression(s, NotesValue, e.Source(), e, term)
			v.kinds &^= mayBeNull
		}
		switch {
		case v.isOnly(allowed[i]):
		case v.isOnly(allowed[i] | mayBeNull):
			s = s.and(differ(term, datalog.Null()))
		case allowed[i] == mayBeIRI:
			s = s.and(test(call("isiri", term)))
		default:
			s = s.and(test(call("||", call("isiri", term), call("isblank", term))))
		}
		if i < len(filled.terms) {
			filled.terms[i] = term
		} else {
			filled.graph = &term
		}
		filled.invented = filled.invented || v.invented
	}
	filled.from = s
	return filled, true
}

func (sc scope) templateValue(s *solutions, e ast.Expr, identity []datalog.Term) value {
	t, ok := e.(ast.Term)
	if ok && t.Triple != nil {
		built := datalog.Call{Function: "triple", Origin: t.Span}
		for _, part := range []ast.Term{t.Triple.Subject, t.Triple.Predicate, t.Triple.Object} {
			built.Args = append(built.Args, sc.templateValue(s, part, identity).input)
		}
		return value{built, traits{mayBeTriple | mayBeNull, true}}
	}
	if !ok || t.Value.Kind() != rdf.KindBlank {
		return sc.expression(s, e)
	}
	key := skolemKey{sc.origin, t.Value}
	if sc.origin.File == nil { // trees built by hand have no span to tell them apart
		key.label = rdf.Blank(fmt.Sprintf("%s %p", t.Value, sc.query))
	}
	if _, ok := sc.skolems[key]; !ok {
		sc.skolems[key] = datalog.Symbol(fmt.Sprint("b", len(sc.skolems)+1))
	}
	node := datalog.Var(sc.names.fresh("Node"))
	*s = s.and(external(datalog.Skolem, inputs(append([]datalog.Term{sc.skolems[key]}, identity...)...), node)).tagged(node.Variable)
	*s = sc.noted(*s, NotesNode, t.Span, node)
	return value{node, traits{mayBeBlank, true}}
}

func hasBlankNode(t ast.TemplateTriple) bool { return len(blankNodesOf(t.Subject, t.Object)) > 0 }

// blankNodesOf returns the blank nodes among the parts of a template, and in their triple terms.
func blankNodesOf(parts ...ast.Expr) []rdf.Term {
	var nodes []rdf.Term
	for _, part := range parts {
		switch t, _ := part.(ast.Term); {
		case t.Triple != nil:
			nodes = append(nodes, blankNodesOf(t.Triple.Subject, t.Triple.Object)...)
		case t.Value.Kind() == rdf.KindBlank:
			nodes = append(nodes, t.Value)
		}
	}
	return nodes
}

// forTemplate readies solutions for filling in several triples.
func (sc scope) forTemplate(s solutions, triples []ast.TemplateTriple) solutions {
	if len(triples) > 1 && len(s.body) > 0 {
		s = sc.named(s)
	}
	if sc.volatile {
		sc.identify(&s)
	}
	return s
}
