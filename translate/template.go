package translate

import (
	"fmt"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
)

// A skolemKey is a blank node of one template.
type skolemKey struct {
	template source.Span
	label    rdf.Term
}

// An instance is a template triple filled in from some solutions.
type instance struct {
	terms    [3]datalog.Term
	from     solutions
	invented bool // it holds a new value
}

// instantiate fills in a template triple. A blank node stands for its label
// together with the identity terms. Solutions that would give something other
// than an RDF triple give nothing; it reports false if all would.
func (sc scope) instantiate(s solutions, t ast.TemplateTriple, identity []datalog.Term) (instance, bool) {
	var filled instance
	allowed := [3]kinds{anyResource, mayBeIRI, anyTerm}
	for i, e := range [3]ast.Expr{t.Subject, t.Predicate, t.Object} {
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
			s = s.and(test(call("!", call("isliteral", term))))
		}
		filled.terms[i], filled.invented = term, filled.invented || v.invented
	}
	filled.from = s
	return filled, true
}

func (sc scope) templateValue(s *solutions, e ast.Expr, identity []datalog.Term) value {
	t, ok := e.(ast.Term)
	if !ok || t.Value.Kind() != rdf.KindBlank {
		return sc.expression(s, e)
	}
	key := skolemKey{sc.origin, t.Value}
	if _, ok := sc.skolems[key]; !ok {
		sc.skolems[key] = datalog.Symbol(fmt.Sprint("b", len(sc.skolems)+1))
	}
	node := datalog.Var(sc.names.fresh("Node"))
	*s = s.and(external(datalog.Skolem, inputs(append([]datalog.Term{sc.skolems[key]}, identity...)...), node)).tagged(node.Variable)
	*s = sc.noted(*s, NotesNode, t.Span, node)
	return value{node, traits{mayBeBlank, true}}
}

func hasBlankNode(t ast.TemplateTriple) bool {
	isBlank := func(e ast.Expr) bool {
		term, ok := e.(ast.Term)
		return ok && term.Value.Kind() == rdf.KindBlank
	}
	return isBlank(t.Subject) || isBlank(t.Object)
}

// forTemplate readies solutions for filling in several triples.
func (sc scope) forTemplate(s solutions, triples []ast.TemplateTriple) solutions {
	if len(triples) > 1 {
		s = sc.named(s)
	}
	if sc.volatile {
		sc.identify(&s)
	}
	return s
}
