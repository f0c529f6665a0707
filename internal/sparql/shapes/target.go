package shapes

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// instanceRelation pairs each node with its types and their superclasses. All
// rules share it, where a path of their own would walk the classes once for each.
//
//	instance(Node, Class) :- triple(Node, rdf:type, Class).
//	instance(Node, Class) :- instance(Node, Subclass), triple(Subclass, rdfs:subClassOf, Class).
func (c *compiler) instanceRelation(firstUse *statement) *ast.Relation {
	if c.instances != nil {
		return c.instances
	}
	c.instances = &ast.Relation{Name: "instance"}
	node, class, subclass := ast.Term{Variable: "node"}, ast.Term{Variable: "class"}, ast.Term{Variable: "subclass"}
	step := func(property rdf.Term) ast.Term {
		return ast.Term{At: firstUse.saying(firstUse.spell(property)), Value: property}
	}
	direct := follow(firstUse, node, step(rdfType), class)
	above := follow(firstUse, subclass, step(subClassOf), class)
	c.instances.Branches = []ast.Branch{
		{Row: []ast.Term{node, class}, Where: direct},
		{Row: []ast.Term{node, class}, Where: group(above.At, include(above.At, c.instances, node, subclass), above)},
	}
	return c.instances
}

// targetsOf returns a pattern that binds $this, and no other variable, to each
// target of a shape. It is nil if the shape declares none.
func (b *builder) targetsOf(shape rdf.Term) ast.Pattern {
	if known, ok := b.targets[shape]; ok {
		return known
	}
	var targets ast.Pattern
	patterns := b.targetPatterns(shape)
	switch {
	case len(patterns) == 0:
	case len(patterns) == 1 && isInclude(patterns[0]):
		targets = patterns[0]
	default:
		relation := &ast.Relation{Name: "target"}
		for _, p := range patterns {
			relation.Branches = append(relation.Branches, ast.Branch{Row: []ast.Term{this}, Where: group(ast.At{Span: p.Source()}, p)})
		}
		targets = include(b.link.saying("$this is a target of "+shapeName(b.link)), relation, this)
	}
	if b.err == nil {
		b.targets[shape] = targets
	}
	return targets
}

func isInclude(p ast.Pattern) bool {
	_, ok := p.(*ast.Include)
	return ok
}

func (b *builder) targetPatterns(shape rdf.Term) []ast.Pattern {
	var patterns []ast.Pattern
	if b.isClass(shape) {
		declaration := b.all(shape, rdfType)[0]
		patterns = append(patterns, b.isInstanceOf(declaration, this, shape))
	}
	var nodes []rdf.Term
	other := ast.Term{Variable: "other"}
	for _, s := range b.bySubject[shape] {
		switch name, _ := shaclName(s.predicate); name {
		case "targetClass":
			patterns = append(patterns, b.isInstanceOf(s, this, b.iri(s).Value))
		case "targetSubjectsOf":
			patterns = append(patterns, triple(s.at(), this, b.predicate(s), other))
		case "targetObjectsOf":
			patterns = append(patterns, triple(s.at(), other, b.predicate(s), this))
		case "targetNode":
			if s.object.Kind() == rdf.KindBlank {
				b.wrongValue(s, "an IRI or a literal")
			}
			nodes = append(nodes, s.object)
		case "target":
			patterns = append(patterns, b.customTarget(s))
		case "targetWhere":
			b.fail(s, "sh:targetWhere is not supported").advise("use a sh:SPARQLTarget, or a wider target and sh:condition")
		}
	}
	if len(nodes) > 0 {
		patterns = append(patterns, table(b.all(shape, sh("targetNode"))[0].at(), this, nodes...))
	}
	return patterns
}

// classTypes make a shape target its own instances. The specification names only
// rdfs:Class. The others are its subclasses, which published shapes rely on unstated.
var classTypes = []rdf.Term{
	rdf.IRI(vocab.RDFS + "Class"), rdf.IRI(vocab.OWL + "Class"), sh("ShapeClass"), rdf.IRI("http://datashapes.org/dash#ShapeClass"),
}

func (b *builder) isClass(shape rdf.Term) bool {
	return shape.Kind() == rdf.KindIRI && slices.ContainsFunc(classTypes, func(class rdf.Term) bool { return b.isInstance(shape, class) })
}

func (b *builder) isInstanceOf(s *statement, node ast.Term, class rdf.Term) *ast.Include {
	at := s.saying(s.spellTerm(node) + " a/rdfs:subClassOf* " + s.spell(class))
	return include(at, b.instanceRelation(s), node, constant(class))
}

// customTarget is a sh:SPARQLTarget, or an instance of a sh:SPARQLTargetType.
func (b *builder) customTarget(s *statement) ast.Pattern {
	if text := b.optional(s.object, "select"); text != nil {
		return b.selectTargets(text, nil)
	}
	types := b.all(s.object, rdfType)
	for _, declared := range types {
		text := b.optional(declared.object, "select")
		if text == nil {
			continue
		}
		values, complete := b.arguments(s.object, b.parametersOf(declared.object))
		if !complete {
			b.warn(s, "", "this target lacks a parameter of %s, so it selects nothing", s.spell(declared.object))
			return table(s.at(), this)
		}
		return b.selectTargets(text, values)
	}
	if b.needsJavaScript(s.object) || slices.ContainsFunc(types, func(t *statement) bool { return b.needsJavaScript(t.object) }) {
		b.refuseJavaScript(b.startOf(s))
	}
	b.fail(b.startOf(s), "its sh:target has no sh:select, and no type that has one").advise("add the file that defines the type with --shapes")
	return table(s.at(), this)
}

func (b *builder) needsJavaScript(node rdf.Term) bool { return b.has(node, sh("jsFunctionName")) }

func (b *builder) selectTargets(text *statement, values map[string]ast.Term) ast.Pattern {
	parsed := b.parse(text, ast.Select)
	if parsed == nil {
		return table(text.at(), this)
	}
	if !slices.ContainsFunc(parsed.Projected(), func(v ast.Term) bool { return v.Variable == this.Variable }) {
		b.report(parsed.Span.Errorf("the query of a target must select ?this"))
	}
	query, given := b.prebind(parsed, prebinding{text: text, values: values, keepsNames: true})
	return given.around(subquery(query))
}
