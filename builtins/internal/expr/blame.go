package expr

import (
	"fmt"
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/base/xsd"
)

// A Failure is a call that gave an error although its arguments had values.
type Failure struct {
	// Call is its number among the calls of the expression. They count from 0,
	// each before those in its arguments.
	Call int
	// Reason says what is wrong, without repeating the arguments.
	Reason string
}

// A reason is what a function that fails leaves behind.
type reason struct {
	text  string
	fault fault
}

// A fault says where the mistake lies.
type fault uint8

const (
	inValues  fault = iota
	inName          // no such function, or not for so many arguments
	inPattern       // a regular expression or its flags
)

// fail returns the error value, and keeps the reason for [Expression.Failure].
func (m *Machine) fail(text string) *value {
	m.reason = reason{text: text}
	return failure
}

// NoteFailure tells the environment if the expression, which has just given
// an error, has a [Failure].
func (e *Expression) NoteFailure() {
	if env := e.machine.env; !env.Failed() && e.machine.culprit(&e.root) != nil {
		env.NoteFailure()
	}
}

// Failure returns the call that makes the expression an error for the current
// row. It reports false if the expression has a value, or lacks one only
// because a variable is unbound, or is meant to fail.
func (e *Expression) Failure() (Failure, bool) {
	m := e.machine
	if e.root.eval().kind != failed {
		return Failure{}, false
	}
	n := m.culprit(&e.root)
	if n == nil {
		return Failure{}, false
	}
	return Failure{Call: n.number - e.root.number, Reason: m.explain(n)}, true
}

// culprit follows the error of n down to the call where it starts. Evaluation
// keeps no trail, so that it costs nothing; this evaluates the arguments again.
func (m *Machine) culprit(n *node) *node {
	switch {
	case n.isTerm: // an unbound variable
		return nil
	case n.name == "coalesce" && len(n.args) < 2: // the way to say that an error is expected
		return nil
	case n.name == "coalesce":
		return m.culprit(&n.args[len(n.args)-1])
	case n.name == "if":
		return m.culpritOfIf(n)
	}
	inherited := false
	for i := range n.args {
		if n.args[i].eval().kind != failed {
			continue
		}
		inherited = true
		if culprit := m.culprit(&n.args[i]); culprit != nil {
			return culprit
		}
	}
	if inherited || m.wasLinted(n) {
		return nil
	}
	return n
}

func (m *Machine) culpritOfIf(n *node) *node {
	condition, taken := &n.args[0], &n.args[1]
	v := condition.eval()
	switch truth := m.truth(v); {
	case v.kind == failed:
		return m.culprit(condition)
	case truth == failure:
		return n
	case truth == no:
		taken = &n.args[2]
	}
	if taken.isFixed { // as in IF(?ok, ?x, 1 / 0), which asks for no value
		return nil
	}
	return m.culprit(taken)
}

// wasLinted reports whether a failed call stands in a query and fails whatever
// the data. The query's own warnings have then said so.
func (m *Machine) wasLinted(n *node) bool {
	if !n.isWritten {
		return false
	}
	switch m.reasonOf(n).fault {
	case inName:
		return true
	case inPattern:
		flags := n.args[n.takes.least:]
		return n.args[1].constant != nil && (len(flags) == 0 || flags[0].constant != nil)
	default:
		return false
	}
}

// reasonOf applies a failed call again, to hear its reason.
func (m *Machine) reasonOf(n *node) reason {
	m.reason = reason{}
	n.apply()
	return m.reason
}

// explain returns the reason why a call fails on arguments that have values.
func (m *Machine) explain(n *node) string {
	for i, arg := range n.args {
		v, accepted := arg.eval(), n.takes.kindOf(i)
		if v.parsed.Kind() == xsd.Invalid && (n.name != "if" || i == 0) {
			return fmt.Sprintf("%s is not a valid %s", argumentName(i, len(n.args)), abbreviate(v.tag))
		}
		if v.kind != failed && !v.kind.in(accepted) {
			return fmt.Sprintf("%s must be %s", argumentName(i, len(n.args)), accepted)
		}
	}
	if text := m.reasonOf(n).text; text != "" {
		return text
	}
	return "it has no result for such values"
}

func argumentName(index, count int) string {
	switch {
	case count == 1:
		return "the argument"
	case index < 4:
		return "the " + [...]string{"first", "second", "third", "fourth"}[index] + " argument"
	default:
		return fmt.Sprint("argument ", index+1)
	}
}

// String names the kinds of a set as a user would.
func (k kind) String() string {
	var names []string
	for _, group := range []struct {
		kinds kind
		name  string
	}{
		{iri, "an IRI"}, {blank, "a blank node"}, {triple, "a triple term"}, {literal, "a literal"},
		{text, "a string"}, {plain, "a string without a language"}, {number, "a number"},
		{moment, "a date or time"}, {duration, "a duration"},
	} {
		if k&group.kinds == group.kinds {
			names = append(names, group.name)
			k &^= group.kinds
		}
	}
	if len(names) > 2 {
		names = slices.Replace(names, 0, len(names)-1, strings.Join(names[:len(names)-1], ", "))
	}
	return strings.Join(names, " or ")
}
