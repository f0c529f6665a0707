package expr

import (
	"fmt"
	"unsafe"

	"github.com/sparql2dl/sparql2dl/internal/base/xsd"
)

// A signature says how many arguments a function takes, and of which kinds.
type signature struct {
	least, most int    // most is negative for any number
	kinds       []kind // the last stands for all further arguments
}

func just(kinds ...kind) signature { return signature{len(kinds), len(kinds), kinds} }

func upTo(least int, kinds ...kind) signature { return signature{least, len(kinds), kinds} }

func many(least int, kinds ...kind) signature { return signature{least, -1, kinds} }

func (s signature) allows(count int) bool { return count >= s.least && (s.most < 0 || count <= s.most) }

// kindOf returns the kinds that an argument may have.
func (s signature) kindOf(argument int) kind { return s.kinds[min(argument, len(s.kinds)-1)] }

func (s signature) String() string {
	switch {
	case s.most < 0:
		return fmt.Sprintf("%d or more arguments", s.least)
	case s.least < s.most:
		return fmt.Sprintf("%d or %d arguments", s.least, s.most)
	case s.least == 1:
		return "1 argument"
	default:
		return fmt.Sprintf("%d arguments", s.least)
	}
}

// An implementation is what a function does.
type implementation interface {
	compile(m *Machine, takes signature, args []node) evaluator
}

// A form decides for itself which arguments to evaluate, and what an error among them means.
type form func(m *Machine, args []node) evaluator

func (f form) compile(m *Machine, _ signature, args []node) evaluator { return f(m, args) }

// A strict function is applied only to arguments that fit its signature.
type strict func(c *call) *value

func (f strict) compile(m *Machine, takes signature, args []node) evaluator {
	c := &call{Machine: m, args: make([]*value, len(args))}
	type parameter struct {
		eval    evaluator
		accepts kind
	}
	parameters := make([]parameter, len(args))
	for i, arg := range args {
		parameters[i] = parameter{arg.eval, takes.kindOf(i)}
	}
	return func() *value {
		for i, p := range parameters {
			v := p.eval()
			if !v.kind.in(p.accepts) && !p.accepts.in(orFailed) {
				if p.accepts.in(valued) {
					return m.reject("", v)
				}
				return failure
			}
			c.args[i] = v
		}
		c.buf = c.buf[:0]
		return f(c)
	}
}

// A stateful function is strict, and has a state for each place that calls it.
type stateful func() strict

func (f stateful) compile(m *Machine, takes signature, args []node) evaluator {
	return f().compile(m, takes, args)
}

// A call is one place where a strict function is applied. It owns the result.
type call struct {
	*Machine
	args   []*value
	buf    []byte // empty on entry; it holds the text of the result
	result value
}

// view returns buf as a string, which is valid until buf is written again.
func view(buf []byte) string { return unsafe.String(unsafe.SliceData(buf), len(buf)) }

func (c *call) term(k kind, text, tag string) *value {
	if len(text) > MaxString {
		return c.stop(ErrStringLimit)
	}
	c.result = value{kind: k, text: text, tag: tag}
	return &c.result
}

func (c *call) plain(text string) *value { return c.term(plain, text, "") }

// likeFirst returns a string with the language of the first argument.
func (c *call) likeFirst(text string) *value { return c.term(c.args[0].kind, text, c.args[0].tag) }

// keep makes buf, which grew from c.buf, the call's buffer, and returns its text.
func (c *call) keep(buf []byte) string {
	c.buf = buf
	return view(buf)
}

func (c *call) computed(v xsd.Value) *value {
	switch k := v.Kind(); {
	case k.HasValue():
		c.result = value{kind: kindOf(k), tag: k.IRI(), parsed: v}
		return &c.result
	case k == xsd.TooLarge:
		return c.stop(v.Err())
	default:
		return failure
	}
}

func (c *call) integer(n int) *value { return c.computed(xsd.NewInteger(int64(n))) }

// pointless is computed, but spells a whole decimal without its ".0".
func (c *call) pointless(v xsd.Value) *value {
	result := c.computed(v)
	if v.Kind() == xsd.Decimal {
		result.text = c.keep(v.AppendPlain(c.buf))
	}
	return result
}

// textOf returns what STR gives for v.
func (c *call) textOf(v *value) string {
	if !v.isUnspelled() {
		return v.text
	}
	start := len(c.buf)
	return c.keep(v.appendText(c.buf))[start:]
}
