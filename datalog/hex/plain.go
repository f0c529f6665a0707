package hex

import (
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// plainRule builds a fact, or a rule or constraint of atoms, negated atoms,
// external atoms and X != term, whose arguments are terms, many times faster
// than the grammar would. It reports false for anything else, mistakes included.
func plainRule(tokens []token) (rule datalog.Rule, ok bool) {
	if tokens[0].raw != ":-" {
		if rule.Head, tokens, ok = plainAtom(tokens); !ok {
			return rule, false
		}
	}
	for separator := ":-"; tokens[0].raw == separator; separator = "," {
		var literal datalog.Literal
		if literal, tokens, ok = plainLiteral(tokens[1:]); !ok {
			return rule, false
		}
		rule.Body = append(rule.Body, literal)
	}
	return rule, tokens[0].raw == "."
}

func plainLiteral(tokens []token) (literal datalog.Literal, rest []token, ok bool) {
	switch first := tokens[0]; {
	case first.raw == "not":
		atom, rest, ok := plainAtom(tokens[1:])
		return datalog.Negation{Atom: atom}, rest, ok
	case first.raw == "&" && tokens[1].kind == name:
		return plainExternal(tokens[1:])
	case first.kind == variable && len(tokens) > 3 && tokens[1].raw == "!=":
		other, ok := tokens[2].term()
		return datalog.Comparison{Left: datalog.Var(first.text), Right: other, Differ: true}, tokens[3:], ok
	}
	return plainAtom(tokens)
}

// plainAtom takes an atom off the front of a statement's tokens. It never
// takes the last, which ends the statement.
func plainAtom(tokens []token) (atom datalog.Atom, rest []token, ok bool) {
	if first := tokens[0]; first.kind != name || first.text == "" || isReserved(first.raw) {
		return atom, nil, false
	}
	atom.Predicate = tokens[0].text
	atom.Args, rest, ok = plainList(tokens[1:], "(", ")")
	return atom, rest, ok
}

// plainExternal takes what follows an &.
func plainExternal(tokens []token) (call datalog.External, rest []token, ok bool) {
	inputs, rest, ok := plainList(tokens[1:], "[", "]")
	if !ok {
		return call, nil, false
	}
	call.Name = tokens[0].identifier()
	for _, input := range inputs {
		call.Inputs = append(call.Inputs, input)
	}
	call.Outputs, rest, ok = plainList(rest, "(", ")")
	return call, rest, ok
}

// plainList takes terms in brackets, if the opening one comes next.
func plainList(tokens []token, opening, closing string) (terms []datalog.Term, rest []token, ok bool) {
	if tokens[0].raw != opening {
		return nil, tokens, true
	}
	items := make([]datalog.Term, 0, 8)
	for separator := opening; tokens[0].raw == separator; separator = "," {
		item, ok := tokens[1].term()
		if !ok {
			return nil, nil, false
		}
		items, tokens = append(items, item), tokens[2:]
	}
	return slices.Clone(items), tokens[1:], tokens[0].raw == closing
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
