package solver

import (
	"context"
	"maps"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/analysis"
	"github.com/sparql2dl/sparql2dl/internal/data/native"
	"github.com/sparql2dl/sparql2dl/solver/internal/fold"
)

// This file finds the predicates whose facts need not be stored, because they are
// only grouped and aggregated. Such a predicate gets a column for each aggregate,
// and one fact for each group (folded.go), which its readers then look up:
//
//	sale(Shop, Item, Price) :- sells(Shop, Item), price(Item, Price).
//	report(Shop, N) :- sale(Shop, _, _), &sum[{Price : sale(Shop, _, Price)}](N).
//
//	report(Shop, N) :- sale(Shop, _, _, _), &#total[{T : sale(Shop, _, _, T)}, 0](N).

// A folding says how the facts of a predicate are grouped and aggregated.
type folding struct {
	arity      int // as written
	keys       []int
	aggregates []foldedAggregate
	idempotent bool
}

type foldedAggregate struct {
	fold.Aggregate
	call    datalog.External
	reader  *datalog.Rule
	ofEmpty datalog.Term // the result for no rows
}

// A foldRead is a read of a folded predicate by an aggregate.
type foldRead struct {
	rule, literal int
	aggregate     int // its index in the folding, or readsProjection
}

// readsProjection marks an aggregate that needs its distinct rows. They get a
// predicate of their own.
const readsProjection = -1

// withFolds returns the rules with each predicate folded that can be, or nil if none can.
func (s *solver) withFolds(program *datalog.Program, graph *analysis.Graph) []datalog.Rule {
	selected := selectedPredicates(program.Rules)
	if len(selected) == 0 {
		return nil
	}
	rules, readers := slices.Clone(program.Rules), readersOf(program.Rules)
	// Readers come first, so that a projection's rules are there to be rewritten.
	for _, c := range slices.Backward(graph.Components()) {
		name := c.Predicates[0]
		if !selected[name] || c.Recursive || !isSettled(c) || s.keeps(name) || !areJoins(rules, c.Rules) {
			continue
		}
		f := &folding{arity: len(rules[c.Rules[0]].Head.Args), idempotent: true}
		reads, ok := s.foldReads(f, name, rules, readers[name])
		if !ok || !f.idempotent && slices.ContainsFunc(c.Rules, func(i int) bool { return repeatsFacts(rules[i]) }) {
			continue
		}
		s.shortcuts[name] = func(ctx context.Context, c component) error { return s.solveFolded(ctx, c, f) }
		before := len(rules)
		rules = f.rewrite(name, rules, c.Rules, readers[name], reads)
		for i := before; i < len(rules); i++ {
			noteReader(readers, rules, i)
		}
	}
	if len(s.shortcuts) == 0 {
		return nil
	}
	s.Externals = withTotal(s.Externals)
	return rules
}

// areJoins reports whether the rules have no fact among them and do more than copy.
func areJoins(rules []datalog.Rule, indexes []int) bool {
	return slices.ContainsFunc(indexes, func(i int) bool { return len(rules[i].Body) > 1 }) &&
		!slices.ContainsFunc(indexes, func(i int) bool { return len(rules[i].Body) == 0 })
}

// repeatsFacts reports whether r joins on a variable that its head does not determine.
func repeatsFacts(r datalog.Rule) bool {
	known := map[string]bool{}
	for _, t := range r.Head.Args {
		known[t.Variable] = true
	}
	isOpen := func(t datalog.Term) bool { return t.IsVariable() && !known[t.Variable] }
	global := r.GlobalVariables()
	for before := -1; before < len(known); {
		before = len(known)
		for _, l := range r.Body {
			c, isComparison := l.(datalog.Comparison)
			e, _ := l.(datalog.External)
			isFunction := e.Name == datalog.Eval || e.Name == datalog.Assign || e.Name == datalog.Skolem
			if isComparison && (!isOpen(c.Left) || !isOpen(c.Right)) || isFunction && !slices.ContainsFunc(datalog.InputVariables(e.Inputs...), isOpen) {
				for _, name := range analysis.Binds(l) {
					known[name] = true
				}
			}
		}
	}
	uses := variableUses(r)
	maps.DeleteFunc(global, func(name string, _ bool) bool { return known[name] || uses[name] == 1 })
	return len(global) > 0
}

func variableUses(r datalog.Rule) map[string]int {
	uses := map[string]int{}
	for _, l := range append([]datalog.Literal{r.Head}, r.Body...) {
		for t := range datalog.Terms(l) {
			uses[t.Variable]++
		}
	}
	return uses
}

// foldReads fills in f from the reads of a predicate. It reports false unless
// some are aggregates that fold, and the others can do with one fact for a group.
func (s *solver) foldReads(f *folding, name string, rules []datalog.Rule, readers []int) (reads []foldRead, ok bool) {
	looked := make([]bool, f.arity) // the columns that an atom looks at
	for _, i := range readers {
		r := &rules[i]
		uses, global := variableUses(*r), r.GlobalVariables()
		for at, l := range r.Body {
			for atom := range datalog.Reads(l) {
				call, isSelection := l.(datalog.External)
				switch {
				case atom.Predicate != name:
				case isSelection:
					aggregate, ok := s.foldAggregate(f, call, r, global)
					if !ok {
						return nil, false
					}
					reads = append(reads, foldRead{i, at, aggregate})
				default:
					for column, t := range atom.Args {
						isIgnored := t.IsWildcard() || t.IsVariable() && uses[t.Variable] == 1 && !r.IsConstraint()
						looked[column] = looked[column] || !isIgnored
					}
				}
			}
		}
	}
	for _, column := range f.keys {
		looked[column] = false
	}
	return reads, len(f.aggregates) > 0 && !slices.Contains(looked, true)
}

// foldAggregate adds a call to f and returns its index there, or readsProjection.
func (s *solver) foldAggregate(f *folding, call datalog.External, reader *datalog.Rule, global map[string]bool) (int, bool) {
	external, _ := s.Externals(call.Name)
	folder, isFolder := external.(native.Folder)
	selection, isFirst := call.Inputs[0].(datalog.Selection)
	if !isFolder || !isFirst {
		return 0, false
	}
	how := folder.Fold(call, s.Terms)
	keys, column, ok := groupingOf(selection, global, how.Repeats)
	if !ok || how.NewTotals == nil || len(f.aggregates) > 0 && !slices.Equal(keys, f.keys) {
		return readsProjection, how.Repeats != native.RepeatsCount
	}
	known := slices.IndexFunc(f.aggregates, func(a foldedAggregate) bool { return a.call.Name == call.Name && a.Column == column })
	if known >= 0 {
		return known, true
	}
	none := how.NewTotals()
	none.Grow(1)
	ofEmpty, err := none.Result(0, 0)
	f.keys, f.idempotent = keys, f.idempotent && how.Repeats == native.RepeatsDoNotMatter
	f.aggregates = append(f.aggregates, foldedAggregate{
		fold.Aggregate{Column: column, NewTotals: how.NewTotals}, call, reader, datalog.Const(s.Terms.Term(ofEmpty)),
	})
	return len(f.aggregates) - 1, err == nil
}

// groupingOf returns the columns that narrow a selection, and that of its values.
// It reports false if the aggregate does not take each fact of a group as one row.
func groupingOf(selection datalog.Selection, global map[string]bool, repeats native.Repeats) (keys []int, column int, ok bool) {
	args := selection.Atom.Args
	for i, t := range args {
		switch {
		case !t.IsVariable() || global[t.Variable]:
			keys = append(keys, i)
		case t.IsNamed() && slices.Contains(args[:i], t):
			return nil, 0, false
		case repeats == native.RepeatsAreDropped && (t.IsWildcard() || !slices.Contains(selection.Template, t)):
			return nil, 0, false
		}
	}
	if len(selection.Template) == 0 {
		return keys, fold.NoColumn, true
	}
	column = slices.Index(args, selection.Template[0])
	return keys, column, column >= 0
}
