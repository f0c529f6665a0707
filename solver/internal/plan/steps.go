package plan

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/internal/data/store"
)

// steps returns the first of the steps that evaluate s. The last ones are like last.
func (s stage) steps(in, out frame, last Step) *Step {
	switch {
	case s.witness != nil:
		last.Operation, last.Output = &Witness{s.witness}, operands(out, in, nil)
		return &last
	case len(s.goals) > 1:
		return intersection(s, in, out, last)
	default:
		return stepFor(s.goals[0], in, out, s.expands(out), last)
	}
}

// stepFor completes step to evaluate g. Unless it expands, it only asks whether there is a match.
func stepFor(g *Goal, in, out frame, expands bool, step Step) *Step {
	step.Output = operands(out, in, g.Args)
	switch {
	case g.Call != nil:
		step.Operation = invocation(g, in, expands)
	case g.Table == nil:
		step.Operation = &Differ{operand(g.Args[0], in, nil), operand(g.Args[1], in, nil)}
	case expands:
		step.Operation = &Expand{probeFor(g, in)}
	default:
		step.Operation = &Check{probeFor(g, in), g.Negated}
	}
	return &step
}

func invocation(g *Goal, in frame, expands bool) *Invoke {
	op := &Invoke{
		Function: g.Call.Function, Inputs: operands(g.Call.Inputs, in, nil), Selections: views(g.Call.Selections, in),
		Width: len(g.Args), Filters: filters(g.Args, in), Checks: !expands, Absent: g.Negated, Verdicts: g.Call.Verdicts,
		Generator: g.Call.Generator,
	}
	for _, input := range op.Inputs {
		if input.From == FromRow {
			op.Subject = int(input.At)
		}
	}
	return op
}

// intersection lays out a branch for each goal of s, which ends like last.
func intersection(s stage, in, out frame, last Step) *Step {
	choose, wide := &Choose{}, in.with(s.fresh)
	for i, first := range s.goals {
		others := slices.Delete(slices.Clone(s.goals), i, i+1)
		rest := stepFor(others[len(others)-1], wide, out, false, last)
		for _, other := range slices.Backward(others[:len(others)-1]) {
			rest = stepFor(other, wide, wide, false, Step{Next: rest})
		}
		choose.Branches = append(choose.Branches, stepFor(first, in, wide, true, Step{Next: rest}))
	}
	return &Step{Operation: choose}
}

// probeFor looks up what is known beforehand in an index.
func probeFor(g *Goal, in frame) Probe {
	p := Probe{Table: g.Table, Window: g.Window}
	var columns []int
	for _, f := range filters(g.Args, in) {
		if f.Equals.From == FromMatch || g.isScanned() {
			p.Filters = append(p.Filters, f)
		} else {
			columns, p.Key = append(columns, f.Column), append(p.Key, f.Equals)
		}
	}
	if columns != nil {
		p.Index = g.Table.Index(columns)
	}
	return p
}

// filters returns what a match must satisfy: constants, bound variables, and
// new variables that stand in args more than once.
func filters(args []Term, in frame) []Filter {
	var all []Filter
	for column, t := range args {
		if t.IsWildcard() {
			continue
		}
		if value := operand(t, in, args); value != (Operand{FromMatch, uint32(column)}) {
			all = append(all, Filter{column, value})
		}
	}
	return all
}

func views(selections []Selection, in frame) []View {
	var all []View
	for _, s := range selections {
		view := View{
			Probe:   probeFor(&Goal{Table: s.Table, Args: s.Args}, in),
			Columns: make([]int, len(s.Template)), Fixed: make([]Operand, len(s.Template)),
		}
		for i, value := range operands(s.Template, in, s.Args) {
			view.Columns[i] = int(value.At)
			if value.From != FromMatch {
				view.Columns[i], view.Fixed[i] = store.Fixed, value
			}
		}
		all = append(all, view)
	}
	return all
}

// operand finds t in the given row or else in the match.
func operand(t Term, in frame, match []Term) Operand {
	if t.kind == constant {
		return Operand{FromConstant, t.value}
	}
	if column := slices.Index(in, t); column >= 0 {
		return Operand{FromRow, uint32(column)}
	}
	return Operand{FromMatch, uint32(slices.Index(match, t))}
}

func operands(terms []Term, in frame, match []Term) []Operand {
	all := make([]Operand, len(terms))
	from := 0 // frames keep their order, so the search can go on where it left off
	for i, t := range terms {
		if ahead := slices.Index(in[from:], t); ahead >= 0 {
			all[i], from = Operand{FromRow, uint32(from + ahead)}, from+ahead
		} else {
			all[i] = operand(t, in, match)
		}
	}
	return all
}
