package translate

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/sparql/algebra"
	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/source"
	"github.com/sparql2dl/sparql2dl/translate/internal/resolver"
	"github.com/sparql2dl/sparql2dl/translate/strongsafety"
)

// A unit is one query or rule under translation.
type unit struct {
	*translator
	query    *ast.Query
	names    *names
	origin   source.Span
	base     string
	referrer string
	section  *section
	isRule   bool
	// volatile says that the unit calls RAND or the like, which must see every
	// duplicate and every variable.
	volatile bool
	// hasInputs says that it calls a property function, which may need values.
	hasInputs bool
	reads     []strongsafety.Access
	variety   *variety // set for a rule whose triples have variants of its pattern
}

// A scope is where in a unit a pattern stands. It is passed down by value.
type scope struct {
	*unit
	dataset *resolver.Dataset
	graph   activeGraph
	// outer are the SPARQL variables that an enclosing pattern gives a value.
	outer map[string]*parameter
	// lateralVariables are those of them that come from LATERAL, not from EXISTS.
	lateralVariables algebra.Variables
	// occasions tell apart the times that an enclosing expression asks about
	// this pattern, if its answer may differ each time.
	occasions []*parameter
	// bag says that duplicates matter here.
	bag bool
	// tallied says that an aggregate or a slice will consume the solutions.
	tallied bool
}

func (t *translator) newScope(query *ast.Query, dataset *resolver.Dataset, referrer string, into *section) scope {
	u := &unit{translator: t, query: query, names: t.namesFor(query.Span), origin: query.Span, base: query.Base, referrer: referrer, section: into}
	ast.InspectQuery(query, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.Call:
			u.volatile = u.volatile || algebra.IsVolatile(n.Function)
		case ast.Term:
			u.hasInputs = u.hasInputs || !t.Syntax.Strict && algebra.FunctionOf(n) != algebra.NoFunction
		}
		return true
	})
	t.notePrefixes(query.Prefixes)
	return scope{unit: u}.reading(dataset)
}

// reading returns the scope in the default graph of a dataset.
func (sc scope) reading(dataset *resolver.Dataset) scope {
	sc.dataset, sc.graph = dataset, fixedGraph(dataset.Default)
	return sc
}

func (sc scope) keepsDuplicates() bool { return sc.bag || sc.volatile }

// operator translates an operator of the algebra. Callers use [scope.pattern].
func (sc scope) operator(node algebra.Node) solutions {
	switch n := node.(type) {
	case *algebra.BGP:
		return sc.substituted(sc.bgp(n))
	case *algebra.Values:
		return sc.substituted(sc.values(n))
	case *algebra.Include:
		return sc.substituted(sc.include(n))
	case *algebra.Service:
		return sc.service(n, &solutions{})
	case *algebra.Join:
		return sc.joinAll(n)
	case *algebra.LeftJoin:
		return sc.optional(n)
	case *algebra.Lateral:
		return sc.lateral(n)
	case *algebra.Minus:
		return sc.minus(n)
	case *algebra.Union:
		return sc.union(n)
	case *algebra.Filter:
		return sc.filter(sc.pattern(n.Input), n.Conditions)
	case *algebra.Extend:
		return sc.extend(n)
	case *algebra.Graph:
		return sc.inGraph(n)
	case *algebra.Group:
		return sc.group(n)
	default:
		return sc.subquery(n.(*algebra.Project))
	}
}

// not negates an atom. Only the pattern of a rule can see undefined triples;
// a query, and what an aggregate counts, see the true ones.
func (sc scope) not(a datalog.Atom) datalog.Negation {
	return datalog.Negation{Atom: a, OfTruth: !sc.isRule || sc.tallied}
}

// emit adds a group of rules to the program.
func (sc scope) emit(comment string, rules ...datalog.Rule) {
	sc.section.add(comment, sc.origin, rules...)
}

// newAtom returns an atom of a new predicate.
func (sc scope) newAtom(role string, columns []string) datalog.Atom {
	return atom(sc.newPredicate(role), variables(columns)...)
}

// derive returns the rule that makes head of the solutions.
func (sc scope) derive(head datalog.Atom, s solutions) datalog.Rule {
	return rule(head, sc.bodyOf(s)...)
}

// define stores some columns of the solutions in a new predicate.
func (sc scope) define(role string, s solutions, columns []string) datalog.Atom {
	head := sc.newAtom(role, columns)
	sc.emit(sc.quote(s.clauses...), sc.derive(head, s))
	return head
}

// named returns the same solutions with a single atom as their body, which has
// a fact for each solution.
func (sc scope) named(s solutions) solutions {
	columns := s.columns()
	a, ok := s.onlyAtom()
	if ok && len(s.clauses) == 0 && slices.Equal(keeping(a, columns).Args, a.Args) && !slices.Contains(a.Args, datalog.Wildcard()) {
		return s
	}
	return s.heldBy(sc.define("answer", s, columns))
}

// atomOf returns the atom of [scope.named].
func (sc scope) atomOf(s solutions) datalog.Atom { return sc.named(s).body[0].(datalog.Atom) }

// probe returns an atom over just the given columns that holds where s has a
// solution with those values.
func (sc scope) probe(role string, s solutions, columns []string) datalog.Atom {
	if a, ok := s.onlyAtom(); ok && !repeatsVariable(a, columns) {
		return keeping(a, columns)
	}
	return sc.define(role, s, columns)
}

// repeatsVariable reports whether a has a variable twice, the given ones aside.
func repeatsVariable(a datalog.Atom, aside []string) bool {
	for i, arg := range a.Args {
		if arg.IsNamed() && !slices.Contains(aside, arg.Variable) && slices.Contains(a.Args[:i], arg) {
			return true
		}
	}
	return false
}
