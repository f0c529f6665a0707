package expr

import (
	"github.com/sparql2dl/sparql2dl/internal/base/xsd"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
)

const noTruth = "the value is neither true nor false"

// truth returns the effective boolean value of v: yes, no or failure.
func (m *Machine) truth(v *value) *value {
	switch {
	case v == yes || v == no:
		return v
	case v.kind.in(boolean | number):
		return truthOf(v.parsed.Truth())
	case v.kind.in(text | token):
		return truthOf(v.text != "")
	case v.parsed.Kind() == xsd.Invalid:
		if k := xsd.Lookup(v.tag).Kind; k == xsd.Boolean || k.IsNumeric() {
			return no
		}
	}
	return m.reject(noTruth, v)
}

func negation(truth *value) *value {
	if truth == failure {
		return failure
	}
	return truthOf(truth == no)
}

func not(m *Machine, args []node) evaluator {
	operand := args[0].eval
	return func() *value { return negation(m.truth(operand())) }
}

func effectiveBoolean(c *call) *value { return c.truth(c.args[0]) }

// effectiveBoolean12 is SPARQL 1.2's, which has no truth value for a string
// with a language or for an ill-typed literal.
func effectiveBoolean12(c *call) *value {
	v := c.args[0]
	if v.kind.in(tagged | unknown) {
		return c.reject(noTruth, v)
	}
	return c.truth(v)
}

// connective is || if yes is decisive and && if no is. A decisive operand outweighs an error.
func connective(decisive *value) form {
	return func(m *Machine, args []node) evaluator {
		neutral := negation(decisive)
		return func() *value {
			result := neutral
			for i := range args {
				switch m.truth(args[i].eval()) {
				case decisive:
					return decisive
				case failure:
					result = failure
				}
			}
			return result
		}
	}
}

func bound(m *Machine, args []node) evaluator {
	operand := args[0]
	if operand.isTerm {
		return func() *value { return truthOf(m.row[operand.slot] != store.Null) }
	}
	return func() *value { return truthOf(operand.eval().kind != failed) }
}

func ifThenElse(m *Machine, args []node) evaluator {
	return func() *value {
		switch m.truth(args[0].eval()) {
		case yes:
			return args[1].eval()
		case no:
			return args[2].eval()
		default:
			return failure
		}
	}
}

func coalesce(_ *Machine, args []node) evaluator {
	return func() *value {
		for i := range args {
			if v := args[i].eval(); v.kind != failed {
				return v
			}
		}
		return failure
	}
}

func always(v *value) strict { return func(*call) *value { return v } }
