package clickhouse

import (
	"context"
	"maps"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/cluster/algebra"
)

// A call is a use of an external atom. It is evaluated once for each distinct
// value of its given variables, and the results are then joined like any relation.
type call struct {
	rule       *datalog.Rule
	atom       datalog.External
	values     []algebra.Arg // the terms of the inputs outside selections
	selections []selection
	given      []algebra.Arg // the variables that must be bound first
	outputs    []algebra.Arg
	tally      algebra.Arg // a spare variable
}

// A selection is a compiled [datalog.Selection].
type selection struct {
	facts          *algebra.Relation
	args, template []algebra.Arg
}

func (r *run) compileCall(source *datalog.Rule, s *scope, atom datalog.External) *call {
	c := &call{rule: source, atom: atom, outputs: s.args(atom.Outputs), tally: s.fresh()}
	var narrowing []algebra.Arg
	for _, in := range atom.Inputs {
		selected, ok := in.(datalog.Selection)
		if !ok {
			c.values = append(c.values, s.args(slices.Collect(datalog.InputTerms(in)))...)
			continue
		}
		global := source.GlobalVariables()
		for t := range datalog.InputTerms(in) {
			if global[t.Variable] {
				narrowing = append(narrowing, s.arg(t))
			}
		}
		outer := maps.Clone(s.named) // the other variables are the selection's own
		c.selections = append(c.selections, selection{r.extension(selected.Atom).certain, s.args(selected.Atom.Args), s.args(selected.Template)})
		s.named = outer
	}
	c.given = algebra.Variables(narrowing, c.values)
	return c
}

// counts reports whether the atom only counts rows, which the shards do without sending them.
func (c *call) counts() bool { return c.atom.Name == "count" || c.atom.Name == "count_distinct" }

// resultsOf returns a view of the given variables and the outputs of a call.
func (r *run) resultsOf(ctx context.Context, c *call, known bindings) (algebra.View, error) {
	var inputs algebra.View
	if len(c.given) > 0 {
		var err error
		if inputs, err = r.store.KeepSet(ctx, known.flow, c.given); err != nil {
			return inputs, err
		}
	}
	columns := slices.Concat(c.given, c.outputs)
	results := r.store.Scratch(len(columns), max(0, slices.Index(c.given, known.flow.Key())))
	if err := r.evaluate(ctx, c, inputs, results); err != nil {
		return inputs, err
	}
	return results.View(columns).Counted(ctx)
}

// inputRows returns what is to be read for a call, and its columns: the given
// variables, a tag, and a row of the selection whose number is the tag, from 1.
// Tag 0 marks an input as such, since its selections may be empty. All rows of
// one input are on one shard.
func (r *run) inputRows(ctx context.Context, c *call, inputs algebra.View) (algebra.View, []algebra.Arg, error) {
	if len(c.selections) == 0 && len(c.given) > 0 {
		return inputs, append(slices.Clip(c.given), algebra.Constant(0)), nil
	}
	widest := 1
	for _, s := range c.selections {
		widest = max(widest, len(s.template))
	}
	width := len(c.given) + 1 + widest
	key := slices.Index(c.given, inputs.Key())
	if key < 0 {
		key = len(c.given) + 1 // with no variable given there is one input, and its rows may be anywhere
	}
	all := r.store.Scratch(width, key)
	add := func(f algebra.Flow, tag int, template []algebra.Arg) error {
		padding := slices.Repeat([]algebra.Arg{algebra.Constant(null)}, widest-len(template))
		return all.Insert(ctx, f, slices.Concat(c.given, []algebra.Arg{algebra.Constant(uint64(tag))}, template, padding))
	}
	if len(c.given) > 0 {
		if err := add(inputs.Flow(), 0, nil); err != nil {
			return inputs, nil, err
		}
	}
	for i, s := range c.selections {
		f, template, err := r.selected(ctx, c, s, inputs)
		if err == nil {
			err = add(f, i+1, template)
		}
		if err != nil {
			return inputs, nil, err
		}
	}
	err := all.Count(ctx)
	return all.View(algebra.Columns(width)), algebra.Columns(width), err
}

// selected returns a selection's rows for all inputs, and the columns to send:
// its template or, for an atom that counts, a number of rows.
func (r *run) selected(ctx context.Context, c *call, s selection, inputs algebra.View) (f algebra.Flow, columns []algebra.Arg, err error) {
	view := s.facts.View(s.args).Bag()
	if view.Len() == 0 || c.counts() && len(s.template) > 0 && s.template[0] == algebra.Constant(null) {
		return f, nil, nil
	}
	if f = view.Flow(); len(c.given) > 0 {
		if f, err = r.store.Join(ctx, view, inputs); err != nil {
			return f, nil, err
		}
	}
	if !c.counts() {
		return f, s.template, nil
	}
	if len(s.template) > 0 && s.template[0].IsVariable() {
		f = f.Differ(s.template[0], algebra.Constant(null))
	}
	if c.atom.Name == "count_distinct" {
		distinct, err := r.store.KeepSet(ctx, f, algebra.Variables(s.template, c.given))
		if err != nil || distinct.Len() == 0 {
			return algebra.Flow{}, nil, err
		}
		f = distinct.Flow()
	}
	return f.Tally(c.given, c.tally), []algebra.Arg{c.tally}, nil
}
