package datalogtest

import "github.com/sparql2dl/sparql2dl/datalog"

// addCondition adds a literal other than an atom, if the features allow any.
func (b *body) addCondition() {
	var kinds []func() datalog.Literal
	for _, kind := range []struct {
		needs Features
		build func() datalog.Literal
	}{
		{Negation, b.negation},
		{NegationInRecursion, b.negation},
		{NotTrue, b.absence},
		{Comparisons, b.comparison},
		{Externals, b.filter},
		{Externals, b.computation},
		{Selections, b.aggregate},
	} {
		if b.has(kind.needs) {
			kinds = append(kinds, kind.build)
		}
	}
	if len(kinds) > 0 {
		b.literals = append(b.literals, oneOf(b.generator, kinds...)())
	}
}

func (b *body) negation() datalog.Literal {
	return datalog.Negation{Atom: b.atom(b.pick(0, b.negatable()), b.knownOrAny)}
}

func (b *body) absence() datalog.Literal {
	return datalog.Negation{Atom: b.atom(b.pick(0, b.layer-1), b.knownOrAny), OfTruth: true}
}

func (b *body) comparison() datalog.Literal {
	c := datalog.Comparison{Left: b.known(node), Right: b.known(node), Differ: b.chance(50)}
	if c.Left == c.Right && b.chance(80) {
		c.Right = b.constant(node)
	}
	if !c.Differ && b.chance(50) {
		c.Left = b.bind(node)
	}
	if b.chance(50) {
		c.Left, c.Right = c.Right, c.Left
	}
	return c
}

func call(function string, args ...datalog.Input) datalog.Call {
	return datalog.Call{Function: function, Args: args}
}

func (b *body) filter() datalog.Literal {
	if b.chance(30) {
		operator := oneOf(b.generator, datalog.Less, datalog.LessOrEqual, datalog.Greater, datalog.GreaterOrEqual)
		return datalog.External{Name: operator, Inputs: []datalog.Input{b.known(node), b.known(node)}}
	}
	return datalog.External{Name: datalog.Test, Inputs: []datalog.Input{b.proposition()}, Negated: b.chance(25)}
}

func (b *body) proposition() datalog.Call {
	switch b.IntN(8) {
	case 0:
		return call(oneOf(b.generator, "&&", "||"), b.proposition(), b.proposition())
	case 1:
		return call("!", b.proposition())
	case 2, 3:
		return call(oneOf(b.generator, "bound", "isiri"), b.known(node))
	case 4:
		return call(oneOf(b.generator, "<", ">="), b.expression(), datalog.Int(2))
	}
	return call(oneOf(b.generator, "=", "!=", "!=", "sameterm"), b.known(node), b.known(node))
}

func (b *body) expression() datalog.Call {
	if b.chance(40) {
		return call("coalesce", b.known(node), b.constant(node))
	}
	return call(oneOf(b.generator, "+", "-"), b.known(node), datalog.Int(1))
}

func (b *body) computation() datalog.Literal {
	e := datalog.External{Name: oneOf(b.generator, datalog.Eval, datalog.Assign, Below, datalog.Skolem)}
	if e.Name == datalog.Skolem && b.reach == b.layer {
		e.Name = datalog.Eval // a new blank node would equal no bound value
	}
	switch e.Name {
	case Below:
		e.Inputs, e.Negated = []datalog.Input{b.known(node)}, b.chance(30)
	case datalog.Skolem:
		e.Inputs = []datalog.Input{datalog.Symbol("b1"), b.known(node)}
	default:
		e.Inputs = []datalog.Input{b.expression()}
	}
	if e.Negated {
		e.Outputs = []datalog.Term{b.knownOrAny(node)}
	} else {
		e.Outputs = []datalog.Term{b.result()}
	}
	return e
}

func (b *body) aggregate() datalog.Literal {
	var selection datalog.Selection
	var own []datalog.Term
	selection.Atom = b.atom(b.pick(0, b.layer-1), func(s sort) datalog.Term {
		switch {
		case b.chance(40):
			return b.knownOrAny(s)
		case len(own) > 0 && b.chance(10):
			return oneOf(b.generator, own...)
		}
		own = append(own, b.name())
		return own[len(own)-1]
	})
	for range b.IntN(3) {
		selection.Template = append(selection.Template, oneOf(b.generator, append(own, b.known(node))...))
	}
	name := oneOf(b.generator, "count", "count_distinct")
	return datalog.External{Name: name, Inputs: []datalog.Input{selection}, Outputs: []datalog.Term{b.result()}}
}
