package datalogtest

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// A view says which facts each kind of literal is judged by.
type view struct {
	positive, negative, guards facts
	complete                   facts // for selections and "not true"
}

// A binding is a list of variables and their values. Nil is the empty one.
type binding struct {
	variable string
	value    rdf.Term
	rest     *binding
}

// consequences returns the heads of all instances of rules whose bodies hold.
func (v view) consequences(rules []datalog.Rule) facts {
	heads := facts{}
	for _, r := range rules {
		v.satisfy(r.Body, r.GlobalVariables(), nil, func(b *binding) { heads.add(r.Head.Predicate, b.row(r.Head.Args)) })
	}
	return heads
}

func (v view) satisfy(body []datalog.Literal, global map[string]bool, b *binding, found func(*binding)) {
	if len(body) == 0 {
		found(b)
		return
	}
	i := slices.IndexFunc(body, func(l datalog.Literal) bool { return b.ready(l, global) })
	if i < 0 {
		panic("datalogtest: the program is not safe")
	}
	rest := slices.Concat(body[:i], body[i+1:])
	for _, extended := range v.solutions(body[i], b) {
		v.satisfy(rest, global, extended, found)
	}
}

func (b *binding) ready(l datalog.Literal, global map[string]bool) bool {
	open := func(t datalog.Term) bool { return global[t.Variable] && !b.knows(t) }
	switch l := l.(type) {
	case datalog.Negation:
		return !slices.ContainsFunc(l.Atom.Args, open)
	case datalog.Comparison:
		return !open(l.Left) && !open(l.Right) || !l.Differ && open(l.Left) != open(l.Right)
	case datalog.External:
		return !slices.ContainsFunc(slices.Collect(datalog.InputTerms(l.Inputs...)), open) &&
			(!l.Negated || !slices.ContainsFunc(l.Outputs, open))
	}
	return true
}

// solutions returns the extensions of b under which l holds.
func (v view) solutions(l datalog.Literal, b *binding) []*binding {
	switch l := l.(type) {
	case datalog.Atom:
		return b.matches(l.Args, v.positive[l.Predicate])
	case datalog.Guard:
		return b.matches(l.Atom.Args, v.guards[l.Atom.Predicate])
	case datalog.Negation:
		known := v.negative
		if l.OfTruth {
			known = v.complete
		}
		return b.negatedIf(true, b.matches(l.Atom.Args, known[l.Atom.Predicate]))
	case datalog.Comparison:
		if !b.knows(l.Right) {
			l.Left, l.Right = l.Right, l.Left
		}
		return b.negatedIf(l.Differ, b.matches([]datalog.Term{l.Left}, []Row{b.row([]datalog.Term{l.Right})}))
	case datalog.External:
		external, ok := LookupExternal(l.Name)
		if !ok {
			panic("datalogtest: no external atom &" + l.Name)
		}
		return b.negatedIf(l.Negated, b.matches(l.Outputs, external(l, v.arguments(l, b))))
	}
	return nil
}

func (v view) arguments(call datalog.External, b *binding) Arguments {
	var in Arguments
	for _, input := range call.Inputs {
		selection, ok := input.(datalog.Selection)
		if !ok {
			in.Values = append(in.Values, b.row(slices.Collect(datalog.InputTerms(input)))...)
			continue
		}
		var rows []Row
		for _, match := range b.matches(selection.Atom.Args, v.complete[selection.Atom.Predicate]) {
			rows = append(rows, match.row(selection.Template))
		}
		in.Selections = append(in.Selections, rows)
	}
	return in
}

func (b *binding) negatedIf(negated bool, solutions []*binding) []*binding {
	switch {
	case !negated:
		return solutions
	case len(solutions) == 0:
		return []*binding{b}
	}
	return nil
}

// matches returns an extension of b for each row that fits pattern.
func (b *binding) matches(pattern []datalog.Term, rows []Row) []*binding {
	var extensions []*binding
	for _, row := range rows {
		if extended, ok := b.match(pattern, row); ok {
			extensions = append(extensions, extended)
		}
	}
	return extensions
}

func (b *binding) match(pattern []datalog.Term, row Row) (*binding, bool) {
	for i, t := range pattern {
		if value, known := b.lookup(t); known && value != row[i] {
			return nil, false
		} else if !known && t.IsNamed() {
			b = &binding{t.Variable, row[i], b}
		}
	}
	return b, true
}

func (b *binding) lookup(t datalog.Term) (value rdf.Term, known bool) {
	for ; b != nil && t.IsVariable(); b = b.rest {
		if b.variable == t.Variable {
			return b.value, true
		}
	}
	return t.Value, !t.IsVariable()
}

func (b *binding) knows(t datalog.Term) bool {
	_, known := b.lookup(t)
	return known
}

func (b *binding) row(terms []datalog.Term) Row {
	row := make(Row, len(terms))
	for i, t := range terms {
		row[i], _ = b.lookup(t)
	}
	return row
}
