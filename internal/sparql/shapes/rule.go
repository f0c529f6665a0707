package shapes

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/internal/sparql/algebra"
	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// rule builds the rule. It has no Query if it is deactivated or has no targets.
func (b *builder) rule() orderedRule {
	shape, node := b.link.subject, b.link.object
	if !b.isActive() {
		return orderedRule{}
	}
	b.focusNodes = b.targetsOf(shape)
	query := b.body()
	if b.err != nil {
		return orderedRule{}
	}
	focus := []ast.Pattern{b.focusNodes}
	for _, condition := range b.all(node, sh("condition")) {
		focus = append(focus, &ast.Filter{At: condition.at(), Condition: b.conforms(condition, this)})
	}
	if b.focusNodes == nil {
		b.warn(b.all(shape, b.link.predicate)[0], "give it one, such as sh:targetClass", "%s has no target, so its rules are not run", shapeName(b.link))
		return orderedRule{}
	}

	at := ast.At{Span: query.Span}
	where := group(at, group(at, focus...))
	if len(query.Where.Elements) > 0 {
		where.Elements = append(where.Elements, &ast.Lateral{At: query.Where.At, Group: query.Where})
	}
	query.Where = where
	name := shapeName(b.link)
	if node.Kind() == rdf.KindIRI {
		name += ", rule " + b.link.spell(node)
	}
	return orderedRule{Rule{Query: query, Name: name}, b.order(shape), b.order(node)}
}

func (b *builder) isActive() bool {
	return !b.isSet(b.link.subject, "deactivated") && !b.isSet(b.link.object, "deactivated")
}

// body returns the rule as a CONSTRUCT without modifiers, in which $this is still free.
func (b *builder) body() *ast.Query {
	node := b.link.object
	types := b.all(node, rdfType)
	switch {
	case b.isInstance(node, sh("SPARQLRule")):
		return b.sparqlRule()
	case b.isInstance(node, sh("TripleRule")):
		return b.tripleRule()
	case b.isInstance(node, sh("JSRule")):
		b.refuseJavaScript(types[0])
	case len(types) > 0:
		b.fail(types[0], "rules of type %s are not supported", types[0].spell(types[0].object)).
			advise("use sh:SPARQLRule or sh:TripleRule, or set sh:deactivated true on it")
	case len(b.bySubject[node]) == 0:
		b.fail(b.link, "the shapes say nothing about it").advise("add the file that defines it with --shapes")
	default:
		b.fail(b.startOf(b.link), "it has no type").advise("add `a sh:SPARQLRule` or `a sh:TripleRule`")
	}
	return nil
}

func (b *builder) refuseJavaScript(at *statement) {
	b.fail(at, "it needs JavaScript, which is not supported").advise("rewrite that part in SPARQL, or set sh:deactivated true on the rule")
}

// tripleRule derives a triple for each combination of the nodes of three expressions.
func (b *builder) tripleRule() *ast.Query {
	subject, predicate, object := b.required(b.link, "subject"), b.required(b.link, "predicate"), b.required(b.link, "object")
	if subject.object.Kind() == rdf.KindLiteral {
		b.wrongValue(subject, "an IRI or a node expression")
	}
	if predicate.object.Kind() == rdf.KindLiteral {
		b.wrongValue(predicate, "an IRI or a node expression")
	}
	if b.err != nil {
		return nil
	}
	s, ofSubject := b.operand(subject, this, "subject")
	p, ofPredicate := b.operand(predicate, this, "predicate")
	o, ofObject := b.operand(object, this, "object")
	start := b.startOf(b.link)
	template := start.template(s, p, o)
	return &ast.Query{
		Span: template.Span, Form: ast.Construct, Base: start.document.base, Prefixes: start.document.prefixes, Limit: ast.NoLimit,
		Template: []ast.TemplateTriple{template},
		Where:    group(ast.At{Span: template.Span}, slices.Concat(ofSubject, ofPredicate, ofObject)...),
	}
}

// sparqlRule moves any solution modifiers into a subquery, so that they apply to
// each focus node on its own.
func (b *builder) sparqlRule() *ast.Query {
	text := b.required(b.link, "construct")
	parsed := b.parse(text, ast.Construct)
	if parsed == nil {
		return nil
	}
	query, given := b.prebind(parsed, prebinding{
		text: text, keepsNames: true,
		values: map[string]ast.Term{this.Variable: this, "currentShape": constant(b.link.subject)},
	})
	where := query.Where
	if hasModifiers(query) {
		where = subquery(asSelect(query, given.variables))
	}
	return &ast.Query{
		Span: query.Span, Form: ast.Construct, Base: query.Base, Prefixes: query.Prefixes, Limit: ast.NoLimit,
		Template: query.Template, Where: given.around(where),
	}
}

func hasModifiers(q *ast.Query) bool {
	return len(q.GroupBy)+len(q.Having)+len(q.OrderBy) > 0 || q.Offset > 0 || q.Limit != ast.NoLimit || q.Values != nil
}

// asSelect returns the solutions of a CONSTRUCT or an ASK as a SELECT.
func asSelect(query *ast.Query, prebound []ast.Term) *ast.Query {
	selection := *query
	selection.Form, selection.Template = ast.Select, nil
	project(&selection, slices.Concat(algebra.OfQuery(query).Variables, prebound))
	return &selection
}
