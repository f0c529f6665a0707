package hex

import (
	"strconv"

	"github.com/sparql2dl/sparql2dl/datalog"
)

// A ruleBuilder turns the tree of one rule into a datalog.Rule. Arguments are
// terms there, so p(X + 1) becomes p(V1), V1 = X + 1.
type ruleBuilder struct {
	*parser
	assignments []datalog.Literal
	taken       map[string]bool // the rule's own variables
	lastFresh   int
}

func (p *parser) rule(n *ruleNode) (rule datalog.Rule, err error) {
	b := &ruleBuilder{parser: p}
	if n.Order != nil {
		rule.Order, err = strconv.Atoi(n.Order.raw)
		if err != nil || rule.Order < 1 {
			return rule, p.place(n.Order).Errorf("expected the order of this rule").WithHint("write a whole number from 1 up, as in [1] p :- not q.")
		}
	}
	if n.Head != nil {
		if rule.Head, err = p.atom(n.Head, b.argument); err != nil {
			return rule, err
		}
	}
	rule.Body, err = each(n.Body, b.literal)
	rule.Body = append(rule.Body, b.assignments...)
	return rule, err
}

func (p *parser) atom(n *atomNode, argument func(*exprNode) (datalog.Term, error)) (datalog.Atom, error) {
	predicate := n.Name.text
	if predicate == "" {
		return datalog.Atom{}, p.place(n.Name).Errorf("a predicate needs a name").WithHint("put one between the quotes")
	}
	args, err := each(n.Args, argument)
	return datalog.Atom{Predicate: predicate, Args: args}, err
}

// asAtom returns e as an atom if it has the shape of one, or nil.
func (p *parser) asAtom(e *exprNode) *atomNode {
	switch o := e.single(); {
	case o == nil || o.Word == nil || o.Word.kind != name:
		return nil
	case o.List == nil:
		return &atomNode{Name: o.Word}
	default:
		return &atomNode{Name: o.Word, Args: o.List.Items}
	}
}

// argument returns e as a term, naming it first if it is computed.
func (b *ruleBuilder) argument(e *exprNode) (datalog.Term, error) {
	if o := e.single(); o != nil && o.List == nil {
		return b.term(o.Word)
	}
	value, err := b.expr(e)
	if term, isTerm := value.(datalog.Term); isTerm || err != nil {
		return term, err
	}
	if b.asAtom(e) != nil {
		return datalog.Term{}, b.exprSpan(e).Errorf("function terms are not supported").
			WithHint("to call a function, add V = f(X) to the body; to make a new value, add &sk[f, X](V); then use V here")
	}
	fresh := b.freshVariable()
	b.assignments = append(b.assignments, assignment(fresh, value, false))
	return fresh, nil
}

// plainArgument returns e as a term, where there is no body to compute it in.
func (p *parser) plainArgument(e *exprNode) (datalog.Term, error) {
	value, err := p.expr(e)
	term, isTerm := value.(datalog.Term)
	if err == nil && !isTerm {
		err = p.exprSpan(e).Errorf("only a variable or a constant may stand here").
			WithHint("compute the value in a rule of its own")
	}
	return term, err
}

func (b *ruleBuilder) freshVariable() datalog.Term {
	if b.taken == nil {
		b.taken = map[string]bool{}
		for _, t := range b.tokens {
			b.taken[t.raw] = true
		}
	}
	for {
		b.lastFresh++
		if fresh := "V" + strconv.Itoa(b.lastFresh); !b.taken[fresh] {
			return datalog.Var(fresh)
		}
	}
}

func assignment(to datalog.Term, value datalog.Input, negated bool) datalog.External {
	return datalog.External{Name: datalog.Assign, Inputs: []datalog.Input{value}, Outputs: []datalog.Term{to}, Negated: negated}
}

func (b *ruleBuilder) literal(n *literalNode) (datalog.Literal, error) {
	if n.External != nil {
		return b.external(n.External, n.Not)
	}
	node := b.asAtom(n.Expr)
	if n.Modifier != nil && (node == nil || n.Not != (n.Modifier.raw == "true")) {
		return nil, b.place(n.Modifier).Errorf("%q cannot stand here", n.Modifier.raw).
			WithHint(`the forms are "not p(X)", "not true p(X)" and "possible p(X)"`)
	}
	if node == nil {
		return b.condition(n.Expr, n.Not)
	}
	atom, err := b.atom(node, b.argument)
	switch {
	case n.Not:
		return datalog.Negation{Atom: atom, OfTruth: n.Modifier != nil}, err
	case n.Modifier != nil:
		return datalog.Guard{Atom: atom}, err
	default:
		return atom, err
	}
}

// condition returns the literal for a comparison.
func (b *ruleBuilder) condition(e *exprNode, negated bool) (datalog.Literal, error) {
	value, err := b.expr(e)
	if err != nil {
		return nil, err
	}
	call, _ := value.(datalog.Call)
	if infixLevel(call.Function) != comparison {
		return nil, b.notACondition(e, call)
	}
	test := datalog.External{Name: datalog.Test, Inputs: []datalog.Input{call}, Negated: negated}
	if call.Function == "in" {
		return test, nil
	}
	left, leftIsTerm := call.Args[0].(datalog.Term)
	right, rightIsTerm := call.Args[1].(datalog.Term)
	switch isEqual := call.Function == "="; {
	case leftIsTerm && rightIsTerm && (isEqual || call.Function == "!="):
		return datalog.Comparison{Left: left, Right: right, Differ: isEqual == negated}, nil
	case !isEqual:
		return datalog.External{Name: call.Function, Inputs: call.Args, Negated: negated}, nil
	case left.IsVariable():
		return assignment(left, call.Args[1], negated), nil
	case right.IsVariable():
		return assignment(right, call.Args[0], negated), nil
	default:
		return test, nil // by value, so that X / 2 = 2 holds although the quotient is a decimal
	}
}

func (b *ruleBuilder) external(n *externalNode, negated bool) (datalog.Literal, error) {
	inputs, err := each(n.Inputs, b.input)
	if err != nil {
		return nil, err
	}
	outputs, err := each(n.Outputs, b.argument)
	return datalog.External{Name: n.Name.identifier(), Inputs: inputs, Outputs: outputs, Negated: negated}, err
}

func (p *parser) input(n *inputNode) (datalog.Input, error) {
	if n.Selection == nil {
		return p.expr(n.Expr)
	}
	items, node := n.Selection.Template, n.Selection.Atom
	if node == nil && len(items) == 1 {
		node = p.asAtom(items[0])
		if node != nil {
			items = nil
		}
	}
	if node == nil {
		return nil, p.exprSpan(items[len(items)-1]).Errorf("a selection needs exactly one atom").
			WithHint("write {X : p(X, Y)} or {p(X, Y)}; join several atoms in a rule of their own")
	}
	template, err := each(items, p.plainArgument)
	if err != nil {
		return nil, err
	}
	atom, err := p.atom(node, p.plainArgument)
	return datalog.Selection{Template: template, Atom: atom}, err
}
