package hex

import "slices"

// A grammar reads the tokens of one statement into a tree, by recursive descent.
// It never backtracks. After the first token that it has no place for, it stays
// there and accepts nothing, so the productions need not pass errors along.
type grammar struct {
	tokens []token // the last one ends the statement
	at     int
	failed bool
	exprs  []exprNode // one allocation for all statements
}

// parseStatement applies the grammar to the scanned tokens.
func (p *parser) parseStatement() (statementNode, error) {
	g := &p.grammar
	*g = grammar{tokens: p.tokens, exprs: g.exprs[:0]}
	statement := g.statement()
	if g.failed {
		return statement, p.unexpected(g.at)
	}
	return statement, nil
}

// peek returns a token from the next one on, or the last of the statement.
func (g *grammar) peek(ahead int) *token { return &g.tokens[min(g.at+ahead, len(g.tokens)-1)] }

func (g *grammar) sees(raw string) bool { return !g.failed && g.peek(0).raw == raw }

func (g *grammar) seesKind(kinds ...kind) bool {
	return !g.failed && slices.Contains(kinds, g.peek(0).kind)
}

// take returns the next token, and moves past it if it fits.
func (g *grammar) take(fits bool) *token {
	t := g.peek(0)
	if fits {
		g.at++
	} else {
		g.failed = true
	}
	return t
}

func (g *grammar) expect(raw string)               { g.take(g.sees(raw)) }
func (g *grammar) expectKind(kinds ...kind) *token { return g.take(g.seesKind(kinds...)) }

func (g *grammar) accept(raw string) bool {
	found := g.sees(raw)
	if found {
		g.at++
	}
	return found
}

// item { "," item }
func commaList[T any](g *grammar, item func(*grammar) T) []T {
	items := append(make([]T, 0, 4), item(g))
	for g.accept(",") {
		items = append(items, item(g))
	}
	return items
}

// [ opening [ item { "," item } ] closing ]
func bracketed[T any](g *grammar, opening, closing string, item func(*grammar) T) []T {
	if !g.accept(opening) || g.accept(closing) {
		return nil
	}
	items := commaList(g, item)
	g.expect(closing)
	return items
}

// statement = ( directive | rule ) "."
func (g *grammar) statement() (n statementNode) {
	switch {
	case g.accept("#prefix"):
		n.Prefix = &prefixNode{Label: g.expectKind(prefixLabel), IRI: g.expectKind(iriRef)}
	case g.accept("#set"):
		n.Set = &setNode{Name: g.expectKind(name)}
		g.expect("=")
		n.Set.Value = g.expr()
	case g.accept("#part"):
		n.Part = &partNode{Atom: g.atom()}
		g.expect("of")
		n.Part.Of = g.atom()
	case g.accept("#show"):
		n.Show = g.show()
	case g.accept("#select"):
		n.Select = g.selectDirective()
	case g.accept("#ask"):
		n.Ask = g.output()
	case g.accept("#construct"):
		n.Construct = g.output()
	default:
		n.Rule = g.rule()
	}
	g.expect(".")
	return n
}

// rule = [ "[" order "]" ] atom [ ":-" body ] | ":-" body
func (g *grammar) rule() *ruleNode {
	n := &ruleNode{}
	if g.sees("[") && g.peek(1).kind == constant && g.peek(2).raw == "]" {
		n.Order = g.peek(1)
		g.at += 3
	}
	if n.Order != nil || !g.sees(":-") {
		n.Head = g.atom()
	}
	if g.accept(":-") {
		n.Body = commaList(g, (*grammar).literal)
	}
	return n
}

// atom = name [ "(" expressions ")" ]
func (g *grammar) atom() *atomNode {
	return &atomNode{Name: g.expectKind(name), Args: bracketed(g, "(", ")", (*grammar).expr)}
}

// literal = [ "not" ] [ "true" | "possible" ] ( "&" external | expression )
func (g *grammar) literal() *literalNode {
	n := &literalNode{Not: g.accept("not")}
	if (g.sees("true") || g.sees("possible")) && g.peek(1).kind == name {
		n.Modifier = g.take(true)
	}
	if g.accept("&") {
		n.External = g.external()
	} else {
		n.Expr = g.expr()
	}
	return n
}

// external = ( name | IRI ) [ "[" inputs "]" ] [ "(" expressions ")" ]
func (g *grammar) external() *externalNode {
	return &externalNode{
		Name:    g.expectKind(name, iriRef),
		Inputs:  bracketed(g, "[", "]", (*grammar).input),
		Outputs: bracketed(g, "(", ")", (*grammar).expr),
	}
}

// input = "{" expressions [ ":" atom ] "}" | expression
func (g *grammar) input() *inputNode {
	if !g.accept("{") {
		return &inputNode{Expr: g.expr()}
	}
	selection := &selectionNode{Template: commaList(g, (*grammar).expr)}
	if g.accept(":") {
		selection.Atom = g.atom()
	}
	g.expect("}")
	return &inputNode{Selection: selection}
}

// expression = operand { ( operator | "in" ) operand }
func (g *grammar) expr() *exprNode {
	first := g.operand()
	g.exprs = append(g.exprs, exprNode{First: first})
	n := &g.exprs[len(g.exprs)-1]
	for g.seesKind(operator) || g.sees("in") {
		n.Rest = append(n.Rest, &infixNode{Operator: g.take(true), Operand: g.operand()})
	}
	return n
}

// operand = { sign } ( variable | constant | ( name | IRI ) [ list ] | list )
func (g *grammar) operand() (n operandNode) {
	for g.sees("-") || g.sees("+") || g.sees("!") {
		n.Signs = append(n.Signs, g.take(true))
	}
	if !g.sees("(") {
		n.Word = g.expectKind(variable, constant, name, iriRef)
		if n.Word.kind == variable || n.Word.kind == constant || !g.sees("(") {
			return n
		}
	}
	n.List = &listNode{Open: g.peek(0)}
	n.List.Items = bracketed(g, "(", ")", (*grammar).expr)
	n.List.Close = &g.tokens[g.at-1]
	return n
}

// show = [ "undefined" ] [ name [ "/" arity ] { "," name [ "/" arity ] } ]
func (g *grammar) show() *showNode {
	n := &showNode{Undefined: g.peek(1).raw != "/" && g.accept("undefined")}
	if n.Undefined && !g.seesKind(name) {
		return n
	}
	n.Predicates = commaList(g, func(g *grammar) shownNode {
		shown := shownNode{Name: g.expectKind(name)}
		if g.accept("/") {
			shown.Arity = g.expectKind(constant)
		}
		return shown
	})
	return n
}

// output = [ "undefined" ] atom
func (g *grammar) output() *outputNode {
	return &outputNode{Undefined: g.peek(1).kind == name && g.accept("undefined"), Atom: g.atom()}
}

// select = [ "undefined" ] [ "distinct" ] { column } "from" atom [ "order" "by" keys ] { ( "offset" | "limit" ) count }
func (g *grammar) selectDirective() *selectNode {
	n := &selectNode{Undefined: g.accept("undefined"), Distinct: g.accept("distinct")}
	for g.seesKind(column) {
		n.Columns = append(n.Columns, g.take(true))
	}
	g.expect("from")
	n.Atom = g.atom()
	if g.accept("order") {
		g.expect("by")
		n.OrderBy = commaList(g, (*grammar).key)
	}
	for g.sees("offset") || g.sees("limit") {
		n.Slice = append(n.Slice, &countNode{Keyword: g.take(true), Count: g.expectKind(constant)})
	}
	return n
}

// key = ( "asc" | "desc" ) "(" variable ")" | variable
func (g *grammar) key() keyNode {
	n := keyNode{Descending: g.sees("desc")}
	if !g.accept("asc") && !g.accept("desc") {
		n.Variable = g.expectKind(variable)
		return n
	}
	g.expect("(")
	n.Variable = g.expectKind(variable)
	g.expect(")")
	return n
}
