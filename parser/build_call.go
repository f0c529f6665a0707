package parser

import (
	"fmt"
	"strings"

	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/source"
)

func (b *builder) builtinCall(c *builtinCall) ast.Expr {
	switch at := b.at(c.Tokens); {
	case c.Call != nil:
		return b.call(c.Call)
	case c.Ask != nil:
		b.extension(b.span(c.Tokens[:1]), "a nested ASK", "write EXISTS { ... }")
		return &ast.Exists{At: at, Dataset: b.dataset(c.Ask.Dataset), Group: b.group(&c.Ask.Where)}
	case c.Not:
		exists := &ast.Exists{At: b.at(c.Tokens[1:]), Group: b.group(c.Exists)}
		return &ast.Call{At: at, Function: "!", Args: []ast.Expr{exists}}
	default:
		return &ast.Exists{At: at, Group: b.group(c.Exists)}
	}
}

// call tells apart the three things that are written name(…).
func (b *builder) call(c *call) ast.Expr {
	name := b.token(c.Name)
	sig, isBuiltin := builtins[name.text]
	if len(c.Star) > 0 && (!name.is("COUNT") || c.Pattern != nil) {
		b.problems.add(b.span(c.Star), "* can stand only in COUNT(*)").advise("name a variable here")
	}
	b.checkOptions(c, name)
	b.checkEdition(b.span(c.Name), name)
	switch {
	case c.Pattern != nil:
		return b.patternAggregate(c)
	case !isBuiltin && b.opts.IsAggregate != nil && b.opts.IsAggregate(b.function(name)):
		if len(c.Args) != 1 {
			b.problems.add(b.span(c.Tokens), "an aggregate takes one argument, but this has %d", len(c.Args)).advise("give it the value to aggregate")
		}
		return b.aggregate(c)
	case !isBuiltin:
		return &ast.Call{At: b.at(c.Tokens), Function: b.function(name), Args: b.customArguments(c), Distinct: len(c.Distinct) > 0}
	}
	b.checkArguments(c, name.text, sig)
	if sig.role == scalar {
		return &ast.Call{At: b.at(c.Tokens), Function: b.function(name), Args: b.expressions(c.Args)}
	}
	return b.aggregate(c)
}

func (b *builder) checkEdition(at source.Span, name token) {
	switch {
	case name.is(functionsSince12...):
		b.since12(at, name.text)
	case name.is("ADJUST"):
		b.extension(at, name.text, "compare the values as they are: their time zones are taken into account")
	}
}

func (b *builder) checkOptions(c *call, name token) {
	given := map[string]bool{}
	for _, option := range c.Options {
		keyword, at := "ORDER BY", b.span(option.Tokens)
		if len(option.Separator) > 0 {
			keyword, at = "a SEPARATOR", b.span(option.Separator)
		}
		switch {
		case !name.is("GROUP_CONCAT"):
			b.problems.add(at, "only GROUP_CONCAT has %s", keyword).advise("remove it")
		case given[keyword]:
			b.problems.add(at, "GROUP_CONCAT has %s already", keyword).advise("remove one of them")
		case len(option.OrderBy) > 0:
			b.extension(at, "ORDER BY in GROUP_CONCAT", "sort the rows in a nested SELECT")
		}
		given[keyword] = true
	}
}

// function returns the ast's name for a function.
func (b *builder) function(name token) string {
	switch {
	case name.kind == kindIRI:
		return b.iri(name)
	case name.is("URI"):
		return "iri"
	case name.is("ISURI"):
		return "isiri"
	default:
		return strings.ToLower(name.text)
	}
}

func (b *builder) customArguments(c *call) []ast.Expr {
	if len(c.Distinct) > 0 && len(c.Args)+len(c.Star) == 0 {
		b.problems.add(b.span(c.Distinct), "nothing follows DISTINCT").advise("name the value to aggregate")
	}
	return b.expressions(c.Args)
}

func (b *builder) checkArguments(c *call, name string, sig signature) {
	switch given := len(c.Args) + len(c.Star); {
	case given < sig.min || given > sig.max:
		wanted := quantity(sig.max, "argument")
		if sig.min < sig.max {
			wanted = fmt.Sprintf("%d or %d arguments", sig.min, sig.max)
		}
		b.problems.add(b.span(c.Tokens), "%s takes %s, but has %d", name, wanted, given).advise("write %s(%s)", name, sig.params)
	case sig.role == scalar && len(c.Distinct) > 0:
		b.problems.add(b.span(c.Distinct), "%s is not an aggregate, so it cannot have DISTINCT", name).
			advise("remove it; SELECT DISTINCT drops repeated rows")
	case name == "BOUND" && len(c.Args) == 1 && !c.Args[0].isVariable():
		b.problems.add(b.span(c.Args[0].Tokens), "BOUND takes a variable").advise("write it as in BOUND(?name)")
	}
}

func (e *expression) isVariable() bool { return len(e.Tokens) == 1 && e.Tokens[0].Type == kindVariable }

func (b *builder) aggregate(c *call) *ast.Aggregate {
	aggregate := &ast.Aggregate{At: b.at(c.Tokens), Function: b.function(b.token(c.Name)), Distinct: len(c.Distinct) > 0}
	if len(c.Args) > 0 {
		aggregate.Arg = b.expression(&c.Args[0])
	}
	if aggregate.Function == "group_concat" {
		aggregate.Separator = " "
	}
	for _, option := range c.Options {
		if len(option.OrderBy) > 0 {
			aggregate.OrderBy = b.orderKeys(option.OrderBy)
			continue
		}
		separator := b.token(option.Separator)
		if separator.datatype != nil || separator.language != "" {
			b.problems.add(b.span(option.Separator), "a SEPARATOR is a plain string").advise(`write it as in SEPARATOR = ", "`)
		}
		aggregate.Separator = separator.value
	}
	return aggregate
}

func (b *builder) patternAggregate(c *call) *ast.PatternAggregate {
	name := b.token(c.Name)
	aggregate := &ast.PatternAggregate{At: b.at(c.Tokens), Function: b.function(name)}
	b.extension(aggregate.Span, "an aggregate over a pattern", "use a nested SELECT with GROUP BY")
	switch {
	case name.kind != kindIRI && builtins[name.text].role != generalAggregate:
		b.problems.add(b.span(c.Name), "%s cannot range over a pattern", name.text).
			advise("use COUNT, SUM, AVG, MIN or MAX, or a nested SELECT with GROUP BY")
	case len(c.Distinct) > 0:
		b.problems.add(b.span(c.Distinct), "an aggregate over a pattern has no DISTINCT").
			advise("remove it: the listed variables' values are always taken once each")
	case len(c.Args)+len(c.Star) == 0 || len(c.Pattern.Tokens) == 0:
		b.problems.add(aggregate.Span, "an aggregate needs variables before its colon and a pattern after it").
			advise("write it as in COUNT(?part : ?whole :has ?part)")
	}
	for _, arg := range c.Args {
		if arg.isVariable() {
			aggregate.Variables = append(aggregate.Variables, b.term(arg.Tokens))
		} else {
			b.problems.add(b.span(arg.Tokens), "only variables can stand before the colon").
				advise("compute the value with BIND(... AS ?value) in the pattern, and list ?value")
		}
	}
	aggregate.Group = b.aggregatedPattern(c)
	return aggregate
}

// aggregatedPattern builds the same group whether or not it is written in braces.
func (b *builder) aggregatedPattern(c *call) *ast.Group {
	if len(c.Pattern.Tokens) == 0 {
		return &ast.Group{At: b.at(c.Tokens)}
	}
	elements := b.elements(c.Pattern)
	if braced, ok := elements[0].(*ast.Group); ok && len(elements) == 1 {
		return braced
	}
	return &ast.Group{At: b.at(c.Pattern.Tokens), Elements: elements}
}
