package shapes

import (
	"maps"
	"slices"

	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// sparqlConstraint holds if the SELECT of a sh:sparql finds no violation.
func (c check) sparqlConstraint(s *statement) ast.Expr {
	if c.isSet(s.object, "deactivated") {
		return always
	}
	return not(c.hasSolution(c.required(s, "select"), ast.Select, nil))
}

// hasSolution tells whether a constraint's query has a solution at the focus node.
func (c check) hasSolution(text *statement, form ast.Form, arguments map[string]ast.Term) ast.Expr {
	parsed := c.parse(text, form)
	if parsed == nil {
		return never
	}
	values := map[string]ast.Term{this.Variable: c.focus, "currentShape": constant(c.shape)}
	maps.Copy(values, arguments)
	// EXISTS alone would replace the variables, after which they relate no two sides of a MINUS.
	at := ast.At{Span: parsed.Span}
	pattern := group(at)
	for _, name := range slices.Sorted(maps.Keys(values)) {
		if value := values[name]; value.IsVariable() {
			values[name] = c.fresh(name)
			pattern.Elements = append(pattern.Elements, &ast.Bind{At: at, Expr: value, Variable: values[name]})
		}
	}
	query, given := c.prebind(parsed, prebinding{text: text, values: values, path: c.path})
	pattern.Elements = append(pattern.Elements, lateral(at, given.around(solutionsOf(query, given.variables))))
	return exists(at, pattern, always)
}

// solutionsOf returns a SELECT or an ASK as a pattern.
func solutionsOf(query *ast.Query, prebound []ast.Term) *ast.Group {
	switch {
	case query.Form == ast.Select:
		return subquery(query)
	case hasModifiers(query):
		return subquery(asSelect(query, prebound))
	}
	return query.Where
}

// A component is a constraint component that the shapes graph declares.
type component struct {
	node       rdf.Term
	properties []rdf.Term // of its parameters
}

func (c *compiler) customComponents() []component {
	if c.components != nil {
		return c.components
	}
	c.components = []component{}
	places := map[rdf.Term]int{}
	for _, s := range c.withPredicate(sh("parameter")) {
		if _, isCore := shaclName(s.subject); isCore || !c.isInstance(s.subject, sh("ConstraintComponent")) {
			continue
		}
		if _, listed := places[s.subject]; !listed {
			places[s.subject] = len(c.components)
			c.components = append(c.components, component{node: s.subject})
		}
		for _, path := range c.all(s.object, sh("path")) {
			declared := &c.components[places[s.subject]]
			declared.properties = append(declared.properties, path.object)
		}
	}
	return c.components
}

// customConstraints returns a constraint for each declared component whose parameters the shape has.
func (c check) customConstraints() []ast.Expr {
	var constraints []ast.Expr
	for _, declared := range c.customComponents() {
		var uses []*statement
		for _, property := range declared.properties {
			uses = append(uses, c.all(c.shape, property)...)
		}
		if len(uses) == 0 {
			continue
		}
		parameters := c.parametersOf(declared.node)
		if len(parameters) == 1 { // each of its values is a constraint of its own
			for _, use := range uses {
				constraints = append(constraints, c.validate(declared.node, use, map[string]ast.Term{parameters[0].name: constant(use.object)}))
			}
		} else if arguments, complete := c.arguments(c.shape, parameters); complete {
			constraints = append(constraints, c.validate(declared.node, uses[0], arguments))
		}
	}
	return constraints
}

// validate applies a component's validator: a SELECT that finds violations, or an
// ASK that each value node must pass.
func (c check) validate(component rdf.Term, use *statement, arguments map[string]ast.Term) ast.Expr {
	special := sh("nodeValidator")
	if c.path != nil {
		special = sh("propertyValidator")
	}
	validators := append(c.all(component, special), c.all(component, sh("validator"))...)
	for _, validator := range validators {
		if text := c.optional(validator.object, "select"); text != nil {
			return not(c.hasSolution(text, ast.Select, arguments))
		}
		if text := c.optional(validator.object, "ask"); text != nil {
			return c.every(use, func(value ast.Term) ast.Expr {
				arguments["value"] = value
				return c.hasSolution(text, ast.Ask, arguments)
			})
		}
	}
	if len(validators) == 0 {
		c.warn(use, "", "%s has no validator for this kind of shape, so a condition ignores it", use.spell(component))
		return always
	}
	if c.needsJavaScript(validators[0].object) {
		c.refuseJavaScript(use)
	}
	c.fail(use, "the validator of %s has no sh:select or sh:ask", use.spell(component))
	return always
}
