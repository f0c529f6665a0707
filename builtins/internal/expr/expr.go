// Package expr evaluates SPARQL expressions.
//
// An expression is compiled once, to a tree of closures. Each closure returns a
// pointer to a [value] that it owns and overwrites for the next row, so
// intermediate results are neither allocated nor interned. SPARQL's type error
// is a value like any other, and the same as unbound. Passing a limit is not:
// it stops the [Machine], and with it the run.
package expr

import (
	"context"
	"fmt"
	"sync/atomic"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/pattern"
	"github.com/sparql2dl/sparql2dl/internal/base/termkey"
	"github.com/sparql2dl/sparql2dl/internal/base/xsd"
	"github.com/sparql2dl/sparql2dl/internal/data/memo"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// MaxString is the most bytes that a computed string may have.
const MaxString = 64 << 20

// ErrStringLimit stops a run that passes [MaxString].
var ErrStringLimit = fmt.Errorf("a computed string passes the limit of %d MiB", MaxString>>20)

// A Function is a plugin. An error from it is SPARQL's error value.
type Function func(args []rdf.Term) (rdf.Term, error)

// An Environment is what stays the same throughout a run.
type Environment struct {
	Now       xsd.Value
	Seed      uint64
	Functions map[string]Function
	Strict    bool // turns off what neither SPARQL nor XPath has

	failed atomic.Bool
}

// NoteFailure records that a call or an aggregate has failed on bound values.
func (env *Environment) NoteFailure() {
	if !env.Failed() { // a store would make the cores contend
		env.failed.Store(true)
	}
}

// Failed reports whether a failure was noted.
func (env *Environment) Failed() bool { return env.failed.Load() }

// Dialect returns that of regular expressions.
func (env *Environment) Dialect() pattern.Dialect {
	if env.Strict {
		return pattern.XPath
	}
	return pattern.Extended
}

// A Machine evaluates the inputs of one external atom, for one row after
// another. It is not safe for concurrent use.
type Machine struct {
	env       *Environment
	terms     *store.Dictionary
	variables map[string]*memo.Cache[value]
	slots     int // of the row, taken by the terms compiled so far
	calls     int // compiled so far

	ctx    context.Context
	row    []store.ID
	err    error
	reason reason // of the last call that failed
}

// NewMachine returns a Machine for rows of the given terms.
func NewMachine(env *Environment, terms *store.Dictionary) *Machine {
	return &Machine{env: env, terms: terms, variables: map[string]*memo.Cache[value]{}}
}

// Bind sets the row that expressions read: a value for each term of the inputs,
// in the order in which they were compiled. It stops m if ctx has ended, since
// a few rows of huge values can take long.
func (m *Machine) Bind(ctx context.Context, row []store.ID) error {
	m.ctx, m.row = ctx, row
	if ctx.Err() != nil {
		m.stop(context.Cause(ctx))
	}
	return m.err
}

// Err returns what has stopped m. Results are void once it is not nil.
func (m *Machine) Err() error { return m.err }

func (m *Machine) stop(err error) *value {
	if m.err == nil {
		m.err = err
	}
	return failure
}

// reject returns the error value for operands that cannot be used. If the
// reason is only their size it stops m, because the answer would be wrong.
func (m *Machine) reject(reason string, operands ...*value) *value {
	for _, v := range operands {
		if v.parsed.Kind() == xsd.TooLarge {
			return m.stop(v.parsed.Err())
		}
	}
	return m.fail(reason)
}

// An Expression is a compiled input.
type Expression struct {
	machine *Machine
	root    node
	key     []byte
}

// Compile compiles the next input of the atom.
func (m *Machine) Compile(in datalog.Input) (*Expression, error) {
	root, err := m.compile(in)
	return &Expression{machine: m, root: root}, err
}

// Holds reports whether the effective boolean value is true.
func (e *Expression) Holds() bool { return e.machine.truth(e.root.eval()) == yes }

// Term returns the value, or the zero Term for an error. It is valid only until the next row.
func (e *Expression) Term() rdf.Term { return e.spell(e.root.eval()) }

func (e *Expression) spell(v *value) rdf.Term {
	e.key = v.appendKey(e.key[:0])
	return termkey.Borrow(e.key)
}

// ID returns the value, or null for an error.
func (e *Expression) ID() store.ID {
	v := e.root.eval()
	if v.id != store.Null || v.kind == failed || e.machine.err != nil {
		return v.id
	}
	id := e.machine.terms.Intern(e.spell(v))
	if id == store.Null {
		e.machine.stop(e.machine.terms.Err())
	}
	return id
}
