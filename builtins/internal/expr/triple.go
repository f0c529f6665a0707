package expr

import (
	"fmt"

	"github.com/sparql2dl/sparql2dl/internal/base/termkey"
	"github.com/sparql2dl/sparql2dl/rdf"
)

var errNestingLimit = fmt.Errorf("a computed triple term passes the limit of %d nested triple terms", rdf.MaxNesting)

func makeTriple(c *call) *value {
	var parts [3]rdf.Term
	for i, v := range c.args {
		start := len(c.buf)
		c.buf = v.appendKey(c.buf)
		parts[i] = termkey.Borrow(c.buf[start:])
	}
	t := rdf.TripleTerm(parts[0], parts[1], parts[2])
	if !t.IsBound() { // the signature has ruled out every other cause
		return c.stop(errNestingLimit)
	}
	return c.term(triple, termkey.Of(t), "")
}

// parts returns the subject, predicate and object of a triple term.
func (v *value) parts() [3]rdf.Term {
	subject, predicate, object := termkey.Term(v.text).Triple()
	return [3]rdf.Term{subject, predicate, object}
}

// part is SUBJECT, PREDICATE or OBJECT.
func part(position int) strict {
	return func(c *call) *value { return c.result.setTerm(c.args[0].parts()[position]) }
}

// equalTriples compares two triple terms part by part. Only an object can be a
// literal, and so equal to another without being the same.
func (m *Machine) equalTriples(a, b *value) *value {
	x, y := a.parts(), b.parts()
	if x[0] != y[0] || x[1] != y[1] {
		return no
	}
	return m.equal(new(value).setTerm(x[2]), new(value).setTerm(y[2]))
}
