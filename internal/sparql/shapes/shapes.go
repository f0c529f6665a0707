// Package shapes turns the rules of SHACL Advanced Features into ordinary rules.
// It evaluates nothing. Each rule of a shape becomes the syntax tree of
//
//	CONSTRUCT { template } WHERE { { targets FILTER (conditions) } LATERAL { pattern } }
//
// where LATERAL pre-binds $this. The parts are built in these files:
//
//	graph.go, builder.go  the shapes graph, and reading it with errors that name the rule
//	rule.go               triple rules and SPARQL rules
//	table.go              thousands of like rules as one
//	target.go             targets
//	expression.go         node expressions; path.go has their paths
//	condition.go          conformance to a shape, as a FILTER expression
//	core.go, terms.go     the constraints of SHACL Core
//	component.go          constraints that are written in SPARQL
//	query.go, prebind.go  SPARQL in strings: its prefixes, and its pre-bound variables
//	function.go           calls of sh:SPARQLFunction, which are expanded in place
package shapes

import (
	"cmp"
	"errors"
	"slices"

	"github.com/sparql2dl/sparql2dl/internal/base/xsd"
	"github.com/sparql2dl/sparql2dl/parser"
	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
)

// A Rule is one rule of one shape.
type Rule struct {
	Query *ast.Query
	// Name is that of the shape, and of the rule too if it has an IRI.
	Name string
	// Order is the rule's rank. It is never 0, and is negative where sh:order puts
	// the rule before those that have no order.
	Order int
}

// mostErrors is how many faulty rules are reported at once.
const mostErrors = 20

// A compiler holds what the rules of one shapes graph share.
type compiler struct {
	*Graph
	syntax   parser.Options
	warnings []*source.Diagnostic
	warned   map[*statement]bool

	instances  *ast.Relation             // nil until a rule needs it
	targets    map[rdf.Term]ast.Pattern  // by shape; nil if it has none
	queries    map[*statement]*ast.Query // parsed, and never changed
	components []component
}

// An orderedRule is a rule with the sh:order of its shape, and its own.
type orderedRule struct {
	Rule
	shapeOrder, ruleOrder xsd.Value
}

func unordered(r Rule) orderedRule { return orderedRule{r, xsd.NewInteger(0), xsd.NewInteger(0)} }

func compareOrders(a, b orderedRule) int {
	return cmp.Or(xsd.Order(a.shapeOrder, b.shapeOrder), xsd.Order(a.ruleOrder, b.ruleOrder))
}

// Rules returns the active rules by the sh:order of their shapes, then by their
// own, then as written. The error has a *source.Diagnostic for each rule that
// cannot be run.
func (g *Graph) Rules(syntax parser.Options) (rules []Rule, warnings []*source.Diagnostic, err error) {
	c := &compiler{
		Graph: g, syntax: syntax, warned: map[*statement]bool{},
		targets: map[rdf.Term]ast.Pattern{}, queries: map[*statement]*ast.Query{},
	}
	var ordered []orderedRule
	links := g.withPredicate(sh("rule"))
	isTabled := map[*statement]bool{}
	for _, t := range c.tables(links) {
		for _, link := range t.links {
			isTabled[link] = true
		}
		for _, rule := range c.rulesOf(t) {
			ordered = append(ordered, unordered(rule))
		}
	}
	var faults []error
	for _, link := range links {
		if isTabled[link] {
			continue
		}
		b := c.newBuilder(link)
		rule := b.rule()
		if b.err != nil {
			faults = append(faults, b.err)
		} else if rule.Query != nil {
			ordered = append(ordered, rule)
		}
		if len(faults) == mostErrors {
			break
		}
	}
	if len(faults) > 0 {
		return nil, nil, errors.Join(faults...)
	}
	c.warnOfIdleRules()
	return ranked(ordered), c.warnings, nil
}

func ranked(ordered []orderedRule) []Rule {
	slices.SortStableFunc(ordered, compareOrders)
	rules := make([]Rule, len(ordered))
	for i, r := range ordered {
		r.Order = i + 1
		if compareOrders(r, unordered(Rule{})) < 0 {
			r.Order = i - len(ordered)
		}
		rules[i] = r.Rule
	}
	return rules
}

// warnOfIdleRules points out what looks like a rule and is not run.
func (c *compiler) warnOfIdleRules() {
	attached := map[rdf.Term]bool{}
	for _, link := range c.withPredicate(sh("rule")) {
		attached[link.object] = true
	}
	for _, body := range slices.Concat(c.withPredicate(sh("construct")), c.withPredicate(sh("subject"))) {
		if !attached[body.subject] {
			c.warn(body, "link it from a shape with sh:rule", "this rule belongs to no shape, so it is not run")
		}
	}
	for _, values := range c.withPredicate(sh("values")) {
		c.warn(values, "write it as a sh:TripleRule, with this value as its sh:object", "sh:values is not run")
	}
	if len(attached) == 0 && len(c.documents) > 0 {
		c.warnings = append(c.warnings, &source.Diagnostic{
			Position: source.Position{File: c.documents[0].name}, Warning: true,
			Message: "the shapes have no sh:rule, so they derive nothing", Hint: "only rules are run; shapes are not validated",
		})
	}
}

// warn reports a doubt about a statement, once.
func (c *compiler) warn(at *statement, hint, format string, args ...any) {
	if c.warned[at] {
		return
	}
	c.warned[at] = true
	warning := source.Span{}.Errorf(format, args...).AsWarning()
	warning.Position, warning.Hint = at.position(), hint
	c.warnings = append(c.warnings, warning)
}
