package shapes

import (
	"math"
	"slices"

	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// constraint tells whether the focus node meets the constraint that one SHACL
// property of its shape declares. The numbers are sections of the specification.
func (c check) constraint(name string, s *statement) ast.Expr {
	if passes := c.valueTest(name, s); passes != nil {
		return c.every(s, passes)
	}
	switch name {
	case "minCount": // 4.2
		return c.atLeast(s, c.count(s), anything)
	case "maxCount":
		return c.atMost(s, anything)
	case "uniqueLang": // 4.4.5
		return c.uniqueLanguages(s)
	case "equals": // 4.5.1
		other := check{builder: c.builder, focus: c.focus, path: c.predicate(s)}
		return and(s.at(), c.every(s, other.isValue(s)), other.every(s, c.isValue(s)))
	case "qualifiedMinCount": // 4.7.3
		if passes := c.qualifies(); passes != nil {
			return c.atLeast(s, c.count(s), passes)
		}
	case "qualifiedMaxCount":
		if passes := c.qualifies(); passes != nil {
			return c.atMost(s, passes)
		}
	case "hasValue": // 4.8.2
		if s.object.Kind() == rdf.KindBlank { // a node of the shapes graph is in no other
			return never
		}
		return c.isValue(s)(constant(s.object))
	case "sparql": // 5
		return c.sparqlConstraint(s)
	case "js":
		c.refuseJavaScript(s)
	default:
		c.checkHarmless(name, s)
	}
	return always
}

var comparisons = map[string]string{
	"minExclusive": ">", "minInclusive": ">=", "maxExclusive": "<", "maxInclusive": "<=",
	"minLength": ">=", "maxLength": "<=", "lessThan": "<", "lessThanOrEquals": "<=",
}

// valueTest returns the test that each value node must pass, for the constraints
// that have one.
func (c check) valueTest(name string, s *statement) test {
	at := s.at()
	switch name {
	case "class": // 4.1
		return func(v ast.Term) ast.Expr { return exists(at, c.isInstanceOf(s, v, c.iri(s).Value), always) }
	case "datatype":
		return func(v ast.Term) ast.Expr { return hasDatatype(at, v, c.iri(s)) }
	case "nodeKind":
		return func(v ast.Term) ast.Expr { return c.hasKind(s, v) }
	case "minExclusive", "minInclusive", "maxExclusive", "maxInclusive": // 4.3
		if s.object.Kind() != rdf.KindLiteral {
			c.wrongValue(s, "a literal")
		}
		return func(v ast.Term) ast.Expr { return orFalse(call(at, comparisons[name], v, constant(s.object))) }
	case "minLength", "maxLength": // 4.4
		return func(v ast.Term) ast.Expr {
			return ofText(at, v, call(at, comparisons[name], call(at, "strlen", call(at, "str", v)), integer(c.count(s))))
		}
	case "pattern":
		return func(v ast.Term) ast.Expr { return c.matches(s, v) }
	case "languageIn":
		return func(v ast.Term) ast.Expr { return c.hasLanguage(s, v) }
	case "disjoint": // 4.5
		return func(v ast.Term) ast.Expr { return not(exists(at, follow(s, c.focus, c.predicate(s), v), always)) }
	case "lessThan", "lessThanOrEquals":
		others := check{builder: c.builder, focus: c.focus, path: c.predicate(s)}
		return func(v ast.Term) ast.Expr {
			return others.every(s, func(other ast.Term) ast.Expr { return orFalse(call(at, comparisons[name], v, other)) })
		}
	case "not": // 4.6
		return func(v ast.Term) ast.Expr { return not(c.conforms(s, v)) }
	case "and":
		return func(v ast.Term) ast.Expr { return and(at, c.conformsToEach(s, v)...) }
	case "or":
		return func(v ast.Term) ast.Expr { return or(at, c.conformsToEach(s, v)...) }
	case "xone":
		return func(v ast.Term) ast.Expr { return c.exactlyOne(s, c.list(s), v) }
	case "node", "property": // 4.7
		if name == "property" && len(c.bySubject[s.object]) > 0 {
			c.required(s, "path")
		}
		return func(v ast.Term) ast.Expr { return c.conforms(s, v) }
	case "closed": // 4.8
		return func(v ast.Term) ast.Expr { return c.isClosed(s, v) }
	case "in":
		return func(v ast.Term) ast.Expr { return c.isAmong(s, v) }
	case "expression": // section 7 of Advanced Features
		return func(v ast.Term) ast.Expr { return c.givesTrue(s, v) }
	}
	return nil
}

var (
	// notConstraints say nothing of conformance, or are read along with another property.
	notConstraints = []string{
		"path", "flags", "ignoredProperties", "qualifiedValueShape", "qualifiedValueShapesDisjoint",
		"target", "targetClass", "targetNode", "targetObjectsOf", "targetSubjectsOf", "targetWhere", "rule", "values",
		"deactivated", "severity", "message", "name", "description", "order", "group", "defaultValue", "optional",
		"declare", "prefixes", "labelTemplate",
	}
	// laterConstraints are those of SHACL 1.2.
	laterConstraints = []string{
		"memberShape", "minListLength", "maxListLength", "uniqueMembers", "singleLine", "someValue", "subsetOf",
		"reifierShape", "reificationRequired", "rootClass", "uniqueValuesFor", "nodeByExpression",
	}
)

func (c check) checkHarmless(name string, s *statement) {
	switch {
	case slices.Contains(laterConstraints, name):
		c.fail(s, "sh:%s is not supported", name).advise("write that constraint with sh:sparql")
	case !slices.Contains(notConstraints, name):
		c.warn(s, "check its spelling", "sh:%s is not a constraint of SHACL, so a condition ignores it", name)
	}
}

func (c check) atMost(s *statement, passes test) ast.Expr {
	return not(c.atLeast(s, min(c.count(s), math.MaxInt-1)+1, passes))
}

// isValue tests whether a term is one of the value nodes.
func (c check) isValue(s *statement) test {
	return func(v ast.Term) ast.Expr {
		if c.path == nil {
			return call(s.at(), "sameterm", c.focus, v)
		}
		return exists(s.at(), follow(s, c.focus, c.path, v), always)
	}
}

// uniqueLanguages applies only to the term true, not to its other spelling "1".
func (c check) uniqueLanguages(s *statement) ast.Expr {
	if !c.boolean(s) || s.object != always.Value || c.path == nil {
		return always
	}
	at := s.at()
	return not(c.somePair(s, func(a, b ast.Term) ast.Expr {
		language := call(at, "lang", a)
		return orFalse(and(at, call(at, "!=", language, constant(rdf.String(""))), call(at, "=", language, call(at, "lang", b))))
	}))
}

func (c check) conformsToEach(list *statement, v ast.Term) []ast.Expr {
	return c.conformsToAll(c.list(list), v)
}

func (c check) conformsToAll(shapes []*statement, v ast.Term) []ast.Expr {
	var each []ast.Expr
	for _, shape := range shapes {
		each = append(each, c.conforms(shape, v))
	}
	return each
}

// exactlyOne holds if one half of the shapes has exactly one that fits, and the other none.
func (c check) exactlyOne(s *statement, shapes []*statement, v ast.Term) ast.Expr {
	at := s.at()
	if len(shapes) <= 1 {
		return or(at, c.conformsToAll(shapes, v)...)
	}
	left, right := shapes[:len(shapes)/2], shapes[len(shapes)/2:]
	return or(at,
		and(at, c.exactlyOne(s, left, v), not(or(at, c.conformsToAll(right, v)...))),
		and(at, c.exactlyOne(s, right, v), not(or(at, c.conformsToAll(left, v)...))))
}

// qualifies returns the test of the shape's sh:qualifiedValueShape, or nil if it has none.
func (c check) qualifies() test {
	qualifier := c.optional(c.shape, "qualifiedValueShape")
	if qualifier == nil {
		return nil
	}
	var siblings []*statement
	if c.isSet(c.shape, "qualifiedValueShapesDisjoint") {
		siblings = c.siblingsOf(qualifier)
	}
	at := qualifier.at()
	return func(v ast.Term) ast.Expr {
		return and(at, c.conforms(qualifier, v), not(or(at, c.conformsToAll(siblings, v)...)))
	}
}

// siblingsOf returns the other qualified value shapes of the shapes that have this one as a property.
func (c check) siblingsOf(qualifier *statement) []*statement {
	var siblings []*statement
	for _, parent := range c.withPredicate(sh("property")) {
		if parent.object != c.shape {
			continue
		}
		for _, property := range c.all(parent.subject, parent.predicate) {
			siblings = append(siblings, c.all(property.object, qualifier.predicate)...)
		}
	}
	return slices.DeleteFunc(siblings, func(s *statement) bool { return s.object == qualifier.object })
}

// isClosed holds if v has only the properties that the shape lists. It is a negated
// path, so the rule does not depend on the listed ones.
func (c check) isClosed(s *statement, v ast.Term) ast.Expr {
	if !c.boolean(s) {
		return always
	}
	others := &ast.NegatedSet{At: s.saying("(any property that the shape does not list)")}
	for _, property := range c.all(c.shape, sh("property")) {
		if path := c.optional(property.object, "path"); path != nil && path.object.Kind() == rdf.KindIRI {
			others.Forward = append(others.Forward, path.object)
		}
	}
	if ignored := c.optional(c.shape, "ignoredProperties"); ignored != nil {
		for _, member := range c.list(ignored) {
			others.Forward = append(others.Forward, c.iri(member).Value)
		}
	}
	return not(exists(s.at(), follow(s, v, others, c.fresh("other")), always))
}

// givesTrue holds if a node expression gives true and nothing else.
func (c check) givesTrue(s *statement, v ast.Term) ast.Expr {
	at := s.at()
	result := c.fresh("result")
	isTrue := call(at, "sameterm", result, always)
	return and(at, exists(at, c.nodes(s, v, result), isTrue), not(exists(at, c.nodes(s, v, result), not(isTrue))))
}
