package clickhouse

import (
	"context"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/analysis"
	"github.com/sparql2dl/sparql2dl/internal/cluster/algebra"
	"github.com/sparql2dl/sparql2dl/internal/data/native"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// A unit is the compiled rules of a component.
type unit struct {
	analysis.Component
	heads map[string]datalog.Atom // of each predicate, the one with the most variables
	facts map[string][][]rdf.Term
	rules []*rule

	watch     *watch // nil if it is sure to end
	isCounted bool   // all its possible facts have been derived once
}

// A rule has numbers for its variables and constants, and no = left.
type rule struct {
	source *datalog.Rule
	head   []algebra.Arg
	goals  []goal
	calls  []*call
	differ [][2]algebra.Arg
	isVoid bool // it asks for two constants to be equal
	stats  *native.RuleStats
}

// A goal is a literal that reads a relation.
type goal struct {
	atom  datalog.Atom
	fixed *algebra.Relation // the facts of &rdf or &graphs, in place of the atom's
	args  []algebra.Arg
	mode  mode
}

type mode uint8

const (
	positive mode = iota
	guard
	negated
	notTrue
)

func (m mode) binds() bool { return m == positive || m == guard }

func (r *run) compileUnit(ctx context.Context, program *datalog.Program, component analysis.Component) (*unit, error) {
	u := &unit{Component: component, heads: map[string]datalog.Atom{}, facts: map[string][][]rdf.Term{}}
	for _, i := range component.Rules {
		source := &program.Rules[i]
		name := source.Head.Predicate
		if head, ok := u.heads[name]; !ok || variablesIn(source.Head) > variablesIn(head) {
			u.heads[name] = source.Head
		}
		if len(source.Body) == 0 {
			fact := make([]rdf.Term, len(source.Head.Args))
			for column, t := range source.Head.Args {
				fact[column] = t.Value
			}
			u.facts[name] = append(u.facts[name], fact)
			continue
		}
		compiled, err := r.compile(ctx, source, source.Head.Args)
		if err != nil {
			return nil, err
		}
		u.rules = append(u.rules, compiled)
	}
	return u, nil
}

func variablesIn(atom datalog.Atom) (n int) {
	for _, t := range atom.Args {
		if t.IsVariable() {
			n++
		}
	}
	return n
}

func (r *run) compile(ctx context.Context, source *datalog.Rule, head []datalog.Term) (*rule, error) {
	if r.statsOf[source] == nil {
		r.statsOf[source] = &native.RuleStats{Origin: source.Origin, Predicate: source.Head.Predicate}
		if r.Stats {
			r.stats = append(r.stats, r.statsOf[source])
		}
	}
	compiled := &rule{source: source, stats: r.statsOf[source]}
	s := r.newScope(ctx)
	for _, l := range source.Body {
		if c, ok := l.(datalog.Comparison); ok && !c.Differ && !s.unify(c.Left, c.Right) {
			compiled.isVoid = true
		}
	}
	for _, l := range source.Body {
		if err := r.compileLiteral(ctx, compiled, s, l); err != nil {
			return nil, err
		}
	}
	compiled.head = s.args(head)
	return compiled, s.err
}

func (r *run) compileLiteral(ctx context.Context, into *rule, s *scope, l datalog.Literal) error {
	read := func(atom datalog.Atom, m mode) {
		into.goals = append(into.goals, goal{atom: atom, args: s.args(atom.Args), mode: m})
	}
	switch l := l.(type) {
	case datalog.Atom:
		read(l, positive)
	case datalog.Guard:
		read(l.Atom, guard)
	case datalog.Negation:
		if l.OfTruth {
			read(l.Atom, notTrue)
		} else {
			read(l.Atom, negated)
		}
	case datalog.Comparison:
		if l.Differ {
			into.differ = append(into.differ, [2]algebra.Arg{s.arg(l.Left), s.arg(l.Right)})
		}
	case datalog.External:
		if !readsFiles(l) {
			into.calls = append(into.calls, r.compileCall(into.source, s, l))
			return nil
		}
		facts, outputs, err := r.documents.facts(ctx, l)
		g := goal{fixed: facts, args: s.args(outputs)}
		if l.Negated {
			g.mode = notTrue
		}
		into.goals = append(into.goals, g)
		return err
	}
	return nil
}

// A scope numbers the variables and constants of a rule.
type scope struct {
	number    func(rdf.Term) (uint64, error)
	named     map[string]algebra.Arg
	variables int
	err       error
}

func (s *Session) newScope(ctx context.Context) *scope {
	return &scope{number: func(t rdf.Term) (uint64, error) { return s.terms.number(ctx, t) }, named: map[string]algebra.Arg{}}
}

func (s *scope) fresh() algebra.Arg {
	s.variables++
	return algebra.Variable(s.variables - 1)
}

func (s *scope) arg(t datalog.Term) algebra.Arg {
	if t.IsWildcard() {
		return algebra.Arg{}
	}
	if !t.IsVariable() {
		id, err := s.number(t.Value)
		if err != nil {
			s.err = err
		}
		return algebra.Constant(id)
	}
	if _, ok := s.named[t.Variable]; !ok {
		s.named[t.Variable] = s.fresh()
	}
	return s.named[t.Variable]
}

func (s *scope) args(terms []datalog.Term) []algebra.Arg {
	args := make([]algebra.Arg, len(terms))
	for i, t := range terms {
		args[i] = s.arg(t)
	}
	return args
}

// unify makes two terms one from now on. It fails on different constants.
func (s *scope) unify(left, right datalog.Term) bool {
	if slices.ContainsFunc([]datalog.Term{left, right}, datalog.Term.IsWildcard) {
		return true
	}
	a, b := s.arg(left), s.arg(right)
	if !a.IsVariable() {
		a, b = b, a
	}
	if !a.IsVariable() {
		return a == b
	}
	for name, arg := range s.named {
		if arg == a {
			s.named[name] = b
		}
	}
	return true
}
