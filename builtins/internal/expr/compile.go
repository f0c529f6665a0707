package expr

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/message"
	"github.com/sparql2dl/sparql2dl/internal/data/memo"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/source"
)

// A node is a compiled expression.
type node struct {
	eval     evaluator
	isFixed  bool   // its value is the same for every row
	constant *value // of a constant, else nil
	isTerm   bool   // it is a constant or a variable,
	slot     int    // whose ID is here in the row

	// The rest is for calls, to find the one that has failed.
	name      string
	number    int // in the order of compilation
	takes     signature
	args      []node
	apply     evaluator // as eval, but never remembers a fixed value
	isWritten bool      // it has a place in a query
}

// An evaluator returns the value for the current row, which is valid until the next.
type evaluator func() *value

func (m *Machine) compile(in datalog.Input) (node, error) {
	switch in := in.(type) {
	case datalog.Term:
		return m.compileTerm(in), nil
	case datalog.Call:
		return m.compileCall(in)
	default:
		return node{}, errors.New("an expression cannot hold a selection {… : …}; give it to an aggregate such as &count")
	}
}

func (m *Machine) compileTerm(t datalog.Term) node {
	slot := m.slots
	m.slots++
	if !t.IsVariable() {
		v := new(value).setTerm(t.Value)
		v.id = m.terms.Intern(t.Value)
		return node{eval: func() *value { return v }, isFixed: true, constant: v, isTerm: true, slot: slot}
	}
	// One cache per variable: within a row it is asked for one ID, so no value in use is evicted.
	cache := m.variables[t.Variable]
	if cache == nil {
		cache = memo.New(func(id store.ID, v *value) { v.setTerm(m.terms.Term(id)).id = id })
		m.variables[t.Variable] = cache
	}
	return node{eval: func() *value { return cache.Get(m.row[slot]) }, isTerm: true, slot: slot}
}

func (m *Machine) compileCall(in datalog.Call) (node, error) {
	n := node{name: in.Function, number: m.calls, isFixed: true, isWritten: in.Origin != source.Span{}}
	m.calls++
	for _, input := range in.Args {
		arg, err := m.compile(input)
		if err != nil {
			return node{}, err
		}
		n.args = append(n.args, arg)
		n.isFixed = n.isFixed && arg.isFixed
	}
	f, err := m.resolve(in.Function, len(n.args))
	if err != nil {
		return node{}, err
	}
	n.takes = f.takes
	n.apply = f.does.compile(m, f.takes, n.args)
	n.eval = n.apply
	if n.isFixed {
		n.eval = once(n.apply)
	}
	return n, nil
}

func once(eval evaluator) evaluator {
	var v *value
	return func() *value {
		if v == nil {
			v = eval()
		}
		return v
	}
}

func (m *Machine) resolve(name string, count int) (*function, error) {
	if plugin := m.env.Functions[name]; plugin != nil {
		return &function{takes: many(0, anyTerm), does: pluginCall(name, plugin)}, nil
	}
	f := m.env.lookup(name)
	switch {
	case strings.Contains(name, ":") && (f == nil || !f.takes.allows(count)): // any call by IRI is valid SPARQL
		return &function{takes: many(0, anything), does: strict(undefined)}, nil
	case f == nil:
		return nil, unknownFunction(name)
	default:
		return f, m.env.CheckArity(name, count)
	}
}

func undefined(c *call) *value {
	c.reason = reason{"there is no such function for this number of arguments", inName}
	return failure
}

// CheckArity returns an error if the library has a function, but not for so many arguments.
func (env *Environment) CheckArity(name string, count int) error {
	if f := env.lookup(name); f != nil && !f.takes.allows(count) {
		return fmt.Errorf("%s takes %s, not %d", abbreviate(name), f.takes, count)
	}
	return nil
}

func unknownFunction(name string) error {
	var names []string
	for _, known := range slices.Sorted(maps.Keys(standardLibrary())) {
		names = append(names, abbreviate(known))
	}
	if meant, ok := message.Nearest(name, names); ok {
		return fmt.Errorf("there is no function %s; did you mean %s?", name, meant)
	}
	if at := slices.IndexFunc(names, func(known string) bool { return strings.HasSuffix(known, ":"+name) }); at >= 0 {
		return fmt.Errorf("there is no function %s; did you mean %s?", name, names[at])
	}
	return fmt.Errorf("there is no function %s; docs/functions.md lists those there are", name)
}
