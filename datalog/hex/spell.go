package hex

import (
	"strconv"
	"strings"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/layout"
)

const gap = layout.Gap

func spellAll[T, S any](items []T, spell func(T) S) []S {
	spelled := make([]S, len(items))
	for i, item := range items {
		spelled[i] = spell(item)
	}
	return spelled
}

func list[T any](items []T, spell func(T) string) string {
	return strings.Join(spellAll(items, spell), ","+gap)
}

func (s *speller) atom(a datalog.Atom) string { return spellName(a.Predicate) + s.arguments(a.Args) }

func (s *speller) arguments(args []datalog.Term) string {
	if len(args) == 0 {
		return ""
	}
	return "(" + list(args, s.term) + ")"
}

func (s *speller) literal(l datalog.Literal) string {
	switch l := l.(type) {
	case datalog.Atom:
		return s.atom(l)
	case datalog.Negation:
		return "not " + when(l.OfTruth, "true ") + s.atom(l.Atom)
	case datalog.Guard:
		return "possible " + s.atom(l.Atom)
	case datalog.Comparison:
		return s.term(l.Left) + " " + when(l.Differ, "!") + "= " + s.term(l.Right)
	case datalog.External:
		return when(l.Negated, "not ") + s.external(l)
	}
	return ""
}

func when(condition bool, text string) string {
	if condition {
		return text
	}
	return ""
}

// external spells e infix where that reads back as the same atom.
func (s *speller) external(e datalog.External) string {
	var terms, calls int
	for _, in := range e.Inputs {
		switch in.(type) {
		case datalog.Term:
			terms++
		case datalog.Call:
			calls++
		}
	}
	switch e.Name {
	case datalog.Assign:
		if len(e.Inputs) == 1 && calls == 1 && len(e.Outputs) == 1 && e.Outputs[0].IsVariable() {
			return s.input(datalog.Call{Function: e.Name, Args: []datalog.Input{e.Outputs[0], e.Inputs[0]}})
		}
	case datalog.NotEqual, datalog.Less, datalog.LessOrEqual, datalog.Greater, datalog.GreaterOrEqual:
		if len(e.Inputs) == 2 && terms+calls == 2 && len(e.Outputs) == 0 && (calls > 0 || e.Name != datalog.NotEqual) {
			return s.input(datalog.Call{Function: e.Name, Args: e.Inputs})
		}
	}
	return "&" + s.identifier(e.Name) + "[" + list(e.Inputs, s.input) + "]" + s.arguments(e.Outputs)
}

func (s *speller) input(in datalog.Input) string {
	var out strings.Builder
	s.writeInput(&out, in, disjunction)
	return out.String()
}

// writeInput puts in in brackets if it binds less tightly than weakest.
func (s *speller) writeInput(out *strings.Builder, in datalog.Input, weakest level) {
	switch in := in.(type) {
	case datalog.Term:
		out.WriteString(s.term(in))
	case datalog.Selection:
		out.WriteString("{" + list(in.Template, s.term) + when(len(in.Template) > 0, " :"+gap) + s.atom(in.Atom) + "}")
	case datalog.Call:
		bracketed := levelOf(in) < weakest
		out.WriteString(when(bracketed, "("))
		s.writeCall(out, in)
		out.WriteString(when(bracketed, ")"))
	}
}

// levelOf returns the level of c, which is primary unless it is an operator
// with the arguments that its written form has.
func levelOf(c datalog.Call) level {
	switch infix, count := infixLevel(c.Function), len(c.Args); {
	case count == 1 && (c.Function == "!" || infix == addition):
		return unary
	case infix == notAnOperator:
		return primary
	case count == 2, count > 2 && infix <= conjunction, count > 0 && c.Function == "in":
		return infix
	default:
		return primary
	}
}

func (s *speller) writeCall(out *strings.Builder, c datalog.Call) {
	switch own := levelOf(c); {
	case own == primary:
		out.WriteString(s.identifier(c.Function))
		s.writeList(out, c.Args)
	case own == unary:
		out.WriteString(c.Function)
		if term, ok := c.Args[0].(datalog.Term); ok && !term.IsVariable() && c.Function != "!" {
			s.writeList(out, c.Args) // -1 would be one number
		} else {
			s.writeInput(out, c.Args[0], primary)
		}
	case c.Function == "in":
		s.writeInput(out, c.Args[0], own+1)
		out.WriteString(" in ")
		s.writeList(out, c.Args[1:])
	default:
		left, space := own+1, gap
		if own >= addition {
			left = own // arithmetic groups to the left
		} else if own == comparison {
			space = " "
		}
		s.writeInput(out, c.Args[0], left)
		for _, arg := range c.Args[1:] {
			out.WriteString(" " + c.Function + space)
			s.writeInput(out, arg, own+1)
		}
	}
}

func (s *speller) writeList(out *strings.Builder, args []datalog.Input) {
	out.WriteString("(")
	for i, arg := range args {
		out.WriteString(when(i > 0, ","+gap))
		s.writeInput(out, arg, disjunction)
	}
	out.WriteString(")")
}

// output spells the directive for p's output, which is empty for the default.
func (s *speller) output(p *datalog.Program) string {
	out := p.Output
	undefined := when(out.Undefined, " undefined")
	switch out.Form {
	case datalog.Select:
		return "#select" + undefined + s.selectClauses(out) + "."
	case datalog.Ask:
		return "#ask" + undefined + " " + s.atom(out.Atom) + "."
	case datalog.Construct:
		return "#construct" + undefined + " " + s.atom(out.Atom) + "."
	}
	if len(out.Shown) == 0 {
		return when(out.Undefined, "#show undefined.")
	}
	known := arities(p.Rules)
	return "#show" + undefined + " " + list(out.Shown, func(predicate string) string {
		arity, found := known[predicate]
		if predicate == "undefined" {
			return "'undefined'"
		}
		return spellName(predicate) + when(found, "/"+strconv.Itoa(arity))
	}) + "."
}

func (s *speller) selectClauses(out datalog.Output) string {
	clauses := append([]string{when(out.Distinct, " distinct")}, spellAll(out.Columns, spellColumn)...)
	clauses = append(clauses, "from "+s.atom(out.Atom))
	if len(out.OrderBy) > 0 {
		clauses = append(clauses, "order by "+list(out.OrderBy, func(key datalog.OrderKey) string {
			return when(key.Descending, "desc(") + spellVariable(key.Variable) + when(key.Descending, ")")
		}))
	}
	if out.Offset != 0 {
		clauses = append(clauses, "offset "+strconv.FormatInt(out.Offset, 10))
	}
	if out.Limited {
		clauses = append(clauses, "limit "+strconv.FormatInt(out.Limit, 10))
	}
	return strings.Join(clauses, gap)
}
