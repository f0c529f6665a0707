package solver

import (
	"context"
	"math"
	"slices"
	"strconv"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/analysis"
	"github.com/sparql2dl/sparql2dl/internal/data/order"
)

// This file finds the predicates of which only the first facts are wanted, and
// how far down a restriction of their columns reaches. limited.go then derives
// the facts for the first values of the first column, then for the next, and so on.

// A limit says that the first facts of a predicate will do for all of them.
type limit struct {
	head  datalog.Atom
	count int
	// keys and then columns give the order. Under a key, equal values tie.
	keys     []order.SortKey
	columns  []int
	distinct bool // facts that agree on the columns count as one
	// isOutput says that the program's output takes the facts, and not a slice.
	isOutput bool
	// isGoal says that any facts will do, and that the run ends once it has them.
	isGoal bool

	levels []level
	// program has the rules that are solved anew for each restriction: the
	// predicate's, and those of the predicates that only serve it.
	program *datalog.Program
}

// A level is a column of the order, and how to restrict it to some values.
type level struct {
	order.SortKey
	valuesTie bool
	// carriers has the predicates that are restricted along with it, with their
	// column that holds the value. Each read of one is for the reader's own value.
	carriers map[string]int
	// values derive all that the column may hold, within the levels before.
	values []datalog.Rule
}

// The predicates of a level. No program can spell them.
func allowedAt(depth int, t datalog.Term) datalog.Atom {
	return datalog.Atom{Predicate: "#allowed" + strconv.Itoa(depth), Args: []datalog.Term{t}}
}

const valuesPredicate = "#values"

// withLimits returns the rules without those that a limit solves, or nil if there is none.
func (s *solver) withLimits(program *datalog.Program, graph *analysis.Graph) []datalog.Rule {
	limits := s.wantedLimits(program, graph)
	if len(limits) == 0 {
		return nil
	}
	t := tracer{solver: s, program: program, graph: graph, readers: readersOf(program.Rules), taken: map[string]bool{}}
	var rules []datalog.Rule
	for _, l := range limits {
		if t.trace(l) {
			rules = append(rules, s.adopt(l))
		}
	}
	if rules == nil {
		return nil
	}
	others := slices.DeleteFunc(slices.Clone(program.Rules), func(r datalog.Rule) bool { return t.taken[r.Head.Predicate] })
	return append(others, rules...)
}

// adopt gives l its shortcut. It returns the rule that holds the place of l's
// rules in the program: it reads what they read.
func (s *solver) adopt(l *limit) datalog.Rule {
	s.shortcuts[l.head.Predicate] = func(ctx context.Context, _ component) error { return s.solveLimited(ctx, l) }
	placeholder := datalog.Rule{Head: datalog.Atom{Predicate: l.head.Predicate, Args: make([]datalog.Term, len(l.head.Args))}}
	placeholder.Body = []datalog.Literal{datalog.Comparison{}}
	seen := map[string]bool{}
	for _, r := range l.program.Rules {
		seen[r.Head.Predicate] = true
	}
	for _, r := range l.program.Rules {
		for _, literal := range r.Body {
			for atom := range datalog.Reads(literal) {
				if !seen[atom.Predicate] {
					seen[atom.Predicate] = true
					atom.Args = slices.Repeat([]datalog.Term{datalog.Wildcard()}, len(atom.Args))
					placeholder.Body = append(placeholder.Body, datalog.Guard{Atom: atom})
				}
			}
		}
	}
	return placeholder
}

// wantedLimits returns the limits of the slices, the output and the goal, not yet traced.
func (s *solver) wantedLimits(program *datalog.Program, graph *analysis.Graph) []*limit {
	var limits []*limit
	for _, r := range program.Rules {
		for _, literal := range r.Body {
			call, _ := literal.(datalog.External)
			if call.Name != datalog.Slice && call.Name != datalog.SliceDistinct {
				continue
			}
			if l, ok := limitOfSlice(call, r.GlobalVariables()); ok && !s.keeps(l.head.Predicate) {
				limits = append(limits, l)
			}
		}
	}
	if l, ok := limitOfOutput(program.Output); ok && s.Enough == nil && !program.Settings.Stable {
		limits = append(limits, l)
	}
	if s.Enough == nil || s.Enough.Facts > math.MaxInt32 || slices.ContainsFunc(program.Rules, datalog.Rule.IsConstraint) {
		return limits
	}
	if c, known := graph.ComponentOf(s.Enough.Predicate); known && len(graph.Components()[c].Rules) > 0 {
		l := &limit{head: program.Rules[graph.Components()[c].Rules[0]].Head, count: int(s.Enough.Facts), isOutput: true, isGoal: true}
		for column := range l.head.Args {
			l.columns = append(l.columns, column)
		}
		if !graph.Components()[c].Recursive {
			limits = append(limits, l)
		}
	}
	return limits
}

// limitOfOutput reads an output that prints the first rows of all the facts of a predicate.
func limitOfOutput(out datalog.Output) (*limit, bool) {
	const most = 1 << 29
	args := out.Atom.Args
	if out.Form != datalog.Select || !out.Limited || out.Undefined || out.Offset > most || out.Limit > most || !matchesEveryFact(args, nil) {
		return nil, false
	}
	l := &limit{head: out.Atom, count: int(out.Offset + out.Limit), distinct: out.Distinct, isOutput: true}
	for _, key := range out.OrderBy {
		if column := slices.Index(args, datalog.Var(key.Variable)); column >= 0 {
			l.keys = append(l.keys, order.SortKey{Column: column, Descending: key.Descending})
		}
	}
	for column := range out.Columns {
		l.columns = append(l.columns, column)
	}
	return l, true
}

// matchesEveryFact reports whether the arguments are variables that are neither repeated nor bound.
func matchesEveryFact(args []datalog.Term, bound map[string]bool) bool {
	for i, t := range args {
		if !t.IsVariable() || bound[t.Variable] || t.IsNamed() && slices.Contains(args[:i], t) {
			return false
		}
	}
	return true
}

// limitOfSlice reads a slice of all the facts of a predicate, with constant bounds.
func limitOfSlice(call datalog.External, global map[string]bool) (*limit, bool) {
	const firstDirection = 3
	if len(call.Inputs) < firstDirection {
		return nil, false
	}
	selection, isSelection := call.Inputs[0].(datalog.Selection)
	offset, hasOffset := smallInteger(call.Inputs[1])
	count, hasCount := smallInteger(call.Inputs[2])
	args := selection.Atom.Args
	l := &limit{head: selection.Atom, count: offset + count, distinct: call.Name == datalog.SliceDistinct}
	directions := call.Inputs[firstDirection:]
	for i, t := range selection.Template {
		switch column := slices.Index(args, t); {
		case column < 0: // it is the same in every row
		case i < len(directions):
			direction, _ := directions[i].(datalog.Term)
			l.keys = append(l.keys, order.SortKey{Column: column, Descending: direction == datalog.Symbol("desc")})
		default:
			l.columns = append(l.columns, column)
		}
	}
	return l, isSelection && hasOffset && hasCount && matchesEveryFact(args, global)
}

func smallInteger(in datalog.Input) (int, bool) {
	t, _ := in.(datalog.Term)
	n, err := strconv.ParseInt(t.Value.Value(), 10, 30)
	return int(n), err == nil && n >= 0 && t == datalog.Int(n)
}
