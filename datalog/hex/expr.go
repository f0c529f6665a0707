package hex

import (
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
)

// A level says how tightly an operator binds. The order is SPARQL's.
type level uint8

const (
	notAnOperator level = iota
	disjunction
	conjunction
	comparison
	addition
	multiplication
	unary
	primary
)

// infixLevel returns the level of a function that is written between its arguments.
func infixLevel(function string) level {
	switch function {
	case "||":
		return disjunction
	case "&&":
		return conjunction
	case "=", "!=", "<", "<=", ">", ">=", "in":
		return comparison
	case "+", "-":
		return addition
	case "*", "/":
		return multiplication
	default:
		return notAnOperator
	}
}

// function returns the name that a datalog.Call has for the operator.
func (n *infixNode) function() string {
	switch n.Operator.raw {
	case "<>":
		return "!="
	case "==":
		return "="
	default:
		return n.Operator.raw
	}
}

// single returns the one unsigned operand that e consists of, inside any
// brackets, or nil.
func (e *exprNode) single() *operandNode {
	switch o := &e.First; {
	case len(e.Rest) > 0 || len(o.Signs) > 0:
		return nil
	case o.Word == nil && len(o.List.Items) == 1:
		return o.List.Items[0].single()
	default:
		return o
	}
}

func (p *parser) exprSpan(e *exprNode) source.Span {
	last := &e.First
	if len(e.Rest) > 0 {
		last = &e.Rest[len(e.Rest)-1].Operand
	}
	return p.operandSpan(&e.First).To(p.operandSpan(last))
}

func (p *parser) operandSpan(o *operandNode) source.Span {
	first, last := o.Word, o.Word
	if o.List != nil {
		last = o.List.Close
	}
	if len(o.Signs) > 0 {
		first = o.Signs[0]
	} else if first == nil {
		first = o.List.Open
	}
	return p.place(first).To(p.place(last))
}

func (p *parser) expr(e *exprNode) (datalog.Input, error) {
	rest := e.Rest
	return p.climb(&e.First, &rest, disjunction)
}

// climb builds the expression that starts at first, and takes off rest every
// operator that binds at least as tightly as weakest.
func (p *parser) climb(first *operandNode, rest *[]*infixNode, weakest level) (datalog.Input, error) {
	left, err := p.operand(first)
	previous := primary
	for err == nil && len(*rest) > 0 && infixLevel((*rest)[0].function()) >= weakest {
		next := (*rest)[0]
		*rest = (*rest)[1:]
		current := infixLevel(next.function())
		if previous == comparison && current >= comparison {
			return nil, p.place(next.Operator).Errorf("a comparison cannot be continued with %s", next.Operator.raw).
				WithHint("write each comparison on its own, as in 1 < X, X < 9, or add brackets")
		}
		call := datalog.Call{Function: next.function(), Args: []datalog.Input{left}}
		if current == previous && current <= conjunction {
			call = left.(datalog.Call) // && and || take any number of arguments
		}
		var right []datalog.Input
		right, err = p.rightSide(next, rest)
		call.Args = append(call.Args, right...)
		left, previous = call, current
	}
	return left, err
}

func (p *parser) rightSide(n *infixNode, rest *[]*infixNode) ([]datalog.Input, error) {
	if n.function() != "in" {
		right, err := p.climb(&n.Operand, rest, infixLevel(n.function())+1)
		return []datalog.Input{right}, err
	}
	if n.Operand.Word != nil || len(n.Operand.Signs) > 0 {
		return nil, p.operandSpan(&n.Operand).Errorf(`expected a list after "in"`).WithHint("write it as in X in (1, 2, 3)")
	}
	return each(n.Operand.List.Items, p.expr)
}

func (p *parser) operand(o *operandNode) (datalog.Input, error) {
	value, err := p.unsigned(o)
	for _, sign := range slices.Backward(o.Signs) {
		value = datalog.Call{Function: sign.raw, Args: []datalog.Input{value}}
	}
	return value, err
}

func (p *parser) unsigned(o *operandNode) (datalog.Input, error) {
	switch {
	case o.List == nil:
		return p.term(o.Word)
	case o.Word != nil:
		args, err := each(o.List.Items, p.expr)
		return datalog.Call{Function: o.Word.identifier(), Args: args}, err
	case len(o.List.Items) == 1:
		return p.expr(o.List.Items[0])
	default:
		return nil, p.operandSpan(o).Errorf("tuples are not supported").
			WithHint("drop the brackets, and give each value an argument of its own")
	}
}

func (p *parser) term(word *token) (datalog.Term, error) {
	term, ok := word.term()
	if !ok {
		return term, p.place(word).Errorf("a symbol cannot contain a colon").
			WithHint(`write a string in "double quotes", or an IRI in <angle brackets>`)
	}
	return term, nil
}

// identifier returns the function or external atom that a name or IRI stands for.
func (t token) identifier() string {
	if t.kind == iriRef {
		return t.value.Value()
	}
	return t.text
}

// each converts nodes until one fails.
func each[N, T any](nodes []N, convert func(N) (T, error)) ([]T, error) {
	converted := slices.Grow([]T(nil), len(nodes))
	for _, node := range nodes {
		item, err := convert(node)
		if err != nil {
			return nil, err
		}
		converted = append(converted, item)
	}
	return converted, nil
}

// term returns the term that t spells, if it spells one.
func (t token) term() (datalog.Term, bool) {
	switch {
	case t.kind == variable:
		return datalog.Var(t.text), true
	case t.kind == iriRef, t.kind == constant:
		return datalog.Const(t.value), true
	case t.kind != name, strings.Contains(t.text, ":"):
		return datalog.Term{}, false
	case t.raw == "null":
		return datalog.Null(), true
	case t.raw == "true", t.raw == "false":
		return datalog.Const(rdf.Literal(t.raw, vocab.Boolean)), true
	default:
		return datalog.Symbol(t.text), true
	}
}
