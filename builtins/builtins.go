package builtins

import (
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/sparql2dl/sparql2dl/builtins/internal/aggregate"
	"github.com/sparql2dl/sparql2dl/builtins/internal/expr"
	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/base/xsd"
	"github.com/sparql2dl/sparql2dl/internal/data/native"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/solver"
)

// A Function is a plugin that expressions call by its IRI. It is given no
// unbound argument, and its error is SPARQL's error value. It may be called
// concurrently, and must give the same result for the same arguments.
type Function func(args []rdf.Term) (rdf.Term, error)

// An Aggregate is a plugin that is given the values of a group in sorted order,
// the unbound ones first. Otherwise it is like a [Function].
type Aggregate func(values []rdf.Term) (rdf.Term, error)

// Options are what differs from run to run.
type Options struct {
	Now        time.Time // what NOW gives; if zero, the time of [New]
	Seed       uint64    // of RAND, UUID and STRUUID
	Functions  map[string]Function
	Aggregates map[string]Aggregate
	// Strict turns off what neither SPARQL nor XPath has: Jena's functions,
	// further escapes in regular expressions, and sums of durations.
	Strict bool
}

// A Library is the external atoms of one run. It is safe for concurrent use.
type Library struct {
	env   expr.Environment
	atoms map[string]native.External // all but the functions
}

// New returns the library for a run.
func New(opts Options) *Library {
	if opts.Now.IsZero() {
		opts.Now = time.Now()
	}
	l := &Library{env: expr.Environment{Now: xsd.NewDateTime(opts.Now), Seed: opts.Seed, Strict: opts.Strict}}
	l.env.Functions = map[string]expr.Function{}
	for name, f := range opts.Functions {
		l.env.Functions[name] = expr.Function(f)
	}
	l.atoms = map[string]native.External{
		datalog.Test:           prepareFunc(l.test),
		datalog.Eval:           l.value(nullOnError),
		datalog.Assign:         l.value(nothingOnError),
		datalog.NotEqual:       l.comparison(func(order int) bool { return order != 0 }),
		datalog.Less:           l.comparison(func(order int) bool { return order < 0 }),
		datalog.LessOrEqual:    l.comparison(func(order int) bool { return order <= 0 }),
		datalog.Greater:        l.comparison(func(order int) bool { return order > 0 }),
		datalog.GreaterOrEqual: l.comparison(func(order int) bool { return order >= 0 }),
		datalog.Slice:          aggregate.Slice{},
		datalog.SliceDistinct:  aggregate.Slice{Distinct: true},
		datalog.EqualityKeys:   prepareFunc(equalityKeys),
		"triple_parts":         prepareFunc(tripleParts),
		"split":                prepareFunc(l.split),
		"failure":              prepareFunc(l.failure),
		"concat":               l.function(vocab.Fn + "concat"),
	}
	for _, a := range aggregate.Standard() {
		l.atoms[a.Name] = a.In(&l.env)
	}
	for name, f := range opts.Aggregates {
		l.atoms[name] = aggregate.Plugin(name, expr.Function(f)).In(&l.env)
	}
	return l
}

// External returns the external atom with the given name. Every function is
// one too, as &name[arguments](Result).
func (l *Library) External(name string) (solver.External, bool) {
	atom, ok := l.find(name)
	if !ok {
		return nil, false
	}
	return external{atom, l}, true
}

func (l *Library) find(name string) (native.External, bool) {
	if atom, ok := l.atoms[name]; ok {
		return atom, true
	}
	if _, _, known := l.Arity(name); known || l.env.Functions[name] != nil {
		return l.function(name), true
	}
	return nil, false
}

// Names returns the sorted names of the atoms that are written &name, for suggesting one.
func (l *Library) Names() []string {
	names := slices.Concat(l.env.Names(), slices.Collect(maps.Keys(l.atoms)), slices.Collect(maps.Keys(l.env.Functions)))
	names = slices.DeleteFunc(names, func(name string) bool { return strings.Trim(name, "|&!=<>+-*/") == "" })
	slices.Sort(names)
	return slices.Compact(names)
}

// Arity returns how many arguments a bundled function takes, named as in a
// [datalog.Call]. A negative most means any number.
func (l *Library) Arity(function string) (least, most int, known bool) { return l.env.Arity(function) }

// CallFailed reports whether some value that this library was asked for is
// missing because a call or an aggregate failed on bound values. Tests do not
// count, and neither do errors that COALESCE or IF handled.
func (l *Library) CallFailed() bool { return l.env.Failed() }
