package shapes

import (
	"fmt"

	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// Generated ontologies have thousands of rules that each give the instances of one
// class one constant value. Those of one property become a table and a single rule,
// which every later stage handles as fast as any other:
//
//	value(:Pump, :Machine).
//	triple(This, :tag, Value) :- instance(This, Class), value(Class, Value).
//
// Such a rule tests for no absence, so its order cannot matter.

// leastTabled is how many such rules it takes. Fewer read better as they are.
const leastTabled = 32

// A constantRule is a rule that could be a row of a table.
type constantRule struct {
	class, property, value rdf.Term
	start                  *statement
}

// asConstant returns nil unless a finished rule is of that kind.
func (b *builder) asConstant(query *ast.Query) *constantRule {
	target, _ := b.focusNodes.(*ast.Include)
	if target == nil || target.Relation != b.instances || len(query.Where.Elements) > 1 || len(query.Template) != 1 || b.has(b.link.object, sh("condition")) {
		return nil
	}
	triple := query.Template[0]
	subject, _ := triple.Subject.(ast.Term)
	object, _ := triple.Object.(ast.Term)
	isConstant := object.Value.Kind() == rdf.KindIRI || object.Value.Kind() == rdf.KindLiteral
	if subject.Variable != this.Variable || triple.Predicate.IsVariable() || !isConstant || triple.HasGraph() {
		return nil
	}
	return &constantRule{target.Terms[1].Value, triple.Predicate.Value, object.Value, b.startOf(b.link)}
}

// tabled puts each large group of constant rules in the place of its first.
func (c *compiler) tabled(rules []orderedRule) []orderedRule {
	byProperty := map[rdf.Term][]orderedRule{}
	for _, r := range rules {
		if r.constant != nil {
			byProperty[r.constant.property] = append(byProperty[r.constant.property], r)
		}
	}
	var kept []orderedRule
	for _, r := range rules {
		if r.constant == nil || len(byProperty[r.constant.property]) < leastTabled {
			kept = append(kept, r)
		} else if alike := byProperty[r.constant.property]; alike[0].constant == r.constant {
			kept = append(kept, c.tableRule(alike))
		}
	}
	return kept
}

func (c *compiler) tableRule(alike []orderedRule) orderedRule {
	values := &ast.Relation{Name: "value"}
	for _, r := range alike {
		at := r.constant.start.saying(r.Name + ": " + r.Query.Span.Text())
		values.Branches = append(values.Branches, ast.Branch{Row: []ast.Term{constant(r.constant.class), constant(r.constant.value)}, Where: group(at)})
	}
	merged := alike[0]
	start, property := merged.constant.start, constant(merged.constant.property)
	class, value := ast.Term{Variable: "class"}, ast.Term{Variable: "value"}
	template := start.template(this, property, value)
	at := ast.At{Span: template.Span}
	query := *merged.Query
	query.Span = at.Span
	query.Template = []ast.TemplateTriple{template}
	query.Where = group(at, include(at, c.instances, this, class), include(at, values, class, value))
	merged.Query, merged.Name = &query, fmt.Sprintf("%d rules that each give the instances of a class one %s", len(alike), start.spell(property.Value))
	return merged
}
