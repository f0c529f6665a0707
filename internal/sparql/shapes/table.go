package shapes

import (
	"fmt"
	"slices"

	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// Generated ontologies have thousands of triple rules that each give the instances
// of one class one constant value. Those of one property become rows, each with
// the values of one shape, and there is a single rule for each width of row:
//
//	values(:Pump, :Machine, :Wet).
//	triple(This, :tag, A) :- instance(This, Class), values(Class, A, _).
//	triple(This, :tag, B) :- instance(This, Class), values(Class, _, B).
//
// Such a rule tests for no absence, so its order cannot matter.

const (
	leastTabled = 32 // fewer rules read better as they are
	widestRow   = 8
)

// A row has the values that one shape gives to the instances of its class.
type row struct {
	link   *statement // to the first of its rules
	class  rdf.Term
	values []rdf.Term
}

// A valueTable has the rows for one property.
type valueTable struct {
	property rdf.Term
	rows     []*row
	links    []*statement
}

// constantRule returns what a rule says if it could be part of a row, and is without fault.
func (b *builder) constantRule() (class, property, value rdf.Term, ok bool) {
	node := b.link.object
	if !b.isActive() || b.has(node, sh("condition")) || b.isInstance(node, sh("SPARQLRule")) || !b.isInstance(node, sh("TripleRule")) {
		return class, property, value, false
	}
	target, _ := b.targetsOf(b.link.subject).(*ast.Include)
	if target == nil || target.Relation != b.instances {
		return class, property, value, false
	}
	b.order(b.link.subject)
	b.order(node)
	property, value = b.required(b.link, "predicate").object, b.required(b.link, "object").object
	isConstant := func(t rdf.Term) bool { return t.Kind() != rdf.KindBlank && t != sh("this") }
	ok = b.required(b.link, "subject").object == sh("this") && property.Kind() == rdf.KindIRI && isConstant(property) && isConstant(value)
	return target.Terms[1].Value, property, value, ok && b.err == nil
}

// tables returns the large tables that some rules make.
func (c *compiler) tables(links []*statement) []*valueTable {
	var tables []*valueTable
	byProperty := map[rdf.Term]*valueTable{}
	for _, link := range links {
		class, property, value, ok := c.newBuilder(link).constantRule()
		if !ok {
			continue
		}
		if byProperty[property] == nil {
			byProperty[property] = &valueTable{property: property}
			tables = append(tables, byProperty[property])
		}
		byProperty[property].add(link, class, value)
	}
	return slices.DeleteFunc(tables, func(t *valueTable) bool { return len(t.links) < leastTabled })
}

func (t *valueTable) add(link *statement, class, value rdf.Term) {
	t.links = append(t.links, link)
	if n := len(t.rows); n == 0 || t.rows[n-1].link.subject != link.subject || len(t.rows[n-1].values) == widestRow {
		t.rows = append(t.rows, &row{link: link, class: class})
	}
	last := t.rows[len(t.rows)-1]
	last.values = append(last.values, value)
}

// rulesOf returns a rule for each width that a row of the table has.
func (c *compiler) rulesOf(t *valueTable) []Rule {
	var byWidth [widestRow + 1][]*row
	for _, r := range t.rows {
		byWidth[len(r.values)] = append(byWidth[len(r.values)], r)
	}
	var rules []Rule
	for _, rows := range byWidth {
		if len(rows) > 0 {
			rules = append(rules, c.ruleOfRows(t.property, rows))
		}
	}
	return rules
}

func (c *compiler) ruleOfRows(property rdf.Term, rows []*row) Rule {
	values := &ast.Relation{Name: "values"}
	for _, r := range rows {
		terms := []ast.Term{constant(r.class)}
		for _, value := range r.values {
			terms = append(terms, constant(value))
		}
		values.Branches = append(values.Branches, ast.Branch{Row: terms, Where: group(c.startOf(r.link).saying(shapeName(r.link)))})
	}
	start, class := c.startOf(rows[0].link), ast.Term{Variable: "class"}
	at := start.saying("$this " + start.spell(property) + " each value in the row of its class")
	query := &ast.Query{Span: at.Span, Form: ast.Construct, Prefixes: start.document.prefixes, Limit: ast.NoLimit}
	columns := []ast.Term{class}
	for i := range rows[0].values {
		value := ast.Term{Variable: fmt.Sprint("value", i+1)}
		columns, query.Template = append(columns, value), append(query.Template, start.template(this, constant(property), value))
	}
	query.Where = group(at, include(at, c.instances, this, class), include(at, values, columns...))
	return Rule{Query: query, Name: fmt.Sprintf("the shapes with %d constant values of %s", len(query.Template), start.spell(property))}
}
