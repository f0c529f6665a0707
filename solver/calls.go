package solver

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/data/native"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/solver/internal/plan"
)

// external compiles an external atom. One that needs no variable becomes a
// table at once, and is from then on a goal like any other.
func (c *compiler) external(ctx context.Context, atom datalog.External) (plan.Goal, error) {
	goal := plan.Goal{Args: c.terms(atom.Outputs), Negated: atom.Negated}
	var external native.External
	known := false
	if c.Externals != nil {
		external, known = c.Externals(atom.Name)
	}
	if !known {
		return goal, native.UnknownExternal(c.rule.source, atom)
	}
	if source, ok := external.(native.Source); ok && !slices.ContainsFunc(atom.Inputs, isComputed) {
		facts, err := c.sourceTable(ctx, source, atom, c.rule.source)
		all := goal.Args
		goal.Table, goal.Args = facts.table, nil
		for _, output := range facts.outputs {
			goal.Args = append(goal.Args, all[output])
		}
		return goal, err
	}
	call, err := c.call(external, atom)
	switch {
	case err != nil:
	case slices.ContainsFunc(call.Inputs, isVariable):
		goal.Call = call
		if len(atom.Outputs) == 0 && hasOneVariable(call.Inputs) {
			call.Verdicts = plan.NewVerdicts(c.Terms.Len())
		}
	default:
		goal.Table, err = c.tabulate(ctx, call, len(atom.Outputs))
	}
	return goal, err
}

func hasOneVariable(terms []plan.Term) bool {
	variables := slices.DeleteFunc(slices.Clone(terms), func(t plan.Term) bool { return !isVariable(t) })
	return len(slices.Compact(variables)) == 1
}

func isComputed(in datalog.Input) bool {
	t, ok := in.(datalog.Term)
	return !ok || t.IsVariable()
}

// call compiles the inputs of an external atom. After those that the evaluator
// is given come the variables that narrow its selections.
func (c *compiler) call(external native.External, atom datalog.External) (*plan.Call, error) {
	call := &plan.Call{}
	var narrowing []plan.Term
	for _, in := range atom.Inputs {
		if selection, ok := in.(datalog.Selection); ok {
			compiled, given := c.selection(selection)
			call.Selections, narrowing = append(call.Selections, compiled), append(narrowing, given...)
			continue
		}
		for t := range datalog.InputTerms(in) {
			call.Inputs = append(call.Inputs, c.term(t))
		}
	}
	f := &function{run: c.run, rule: c.rule.source, account: c.rule.account, atom: atom, external: external, values: len(call.Inputs)}
	f.instances = make([]*instance, c.Threads)
	call.Inputs, call.Function = append(call.Inputs, narrowing...), f
	if _, err := f.instance(0); err != nil { // a faulty use is reported even if no row reaches it
		return nil, err
	}
	c.noteInequalities(call, f)
	return call, nil
}

func (c *compiler) selection(s datalog.Selection) (compiled plan.Selection, given []plan.Term) {
	if c.global == nil {
		c.global = c.rule.source.GlobalVariables()
	}
	own := map[string]plan.Term{}
	compile := func(terms []datalog.Term) (all []plan.Term) {
		for _, t := range terms {
			if c.global[t.Variable] {
				all, given = append(all, c.term(t)), append(given, c.term(t))
			} else {
				all = append(all, c.termAmong(own, t))
			}
		}
		return all
	}
	compiled = plan.Selection{Table: c.predicate(s.Atom).certain, Args: compile(s.Atom.Args), Template: compile(s.Template)}
	return compiled, given
}

// tabulate makes a call that needs no variable, and returns its outputs.
func (c *compiler) tabulate(ctx context.Context, call *plan.Call, width int) (*store.Table, error) {
	outputs := make([]plan.Term, width)
	for i := range outputs {
		outputs[i] = c.fresh()
	}
	q := plan.Query{Head: outputs, Goals: []plan.Goal{{Args: outputs, Call: call}}, Variables: len(c.equals)}
	return c.collect(ctx, &q, &intake{rule: c.rule, free: true})
}

type sourceFacts struct {
	table   *store.Table
	outputs []int
}

// sourceTable asks a source for its facts, once for all the uses that differ only in their variables.
func (r *run) sourceTable(ctx context.Context, source native.Source, atom datalog.External, user *datalog.Rule) (sourceFacts, error) {
	var key strings.Builder
	fmt.Fprintf(&key, "%q %d", atom.Name, len(atom.Inputs))
	for t := range datalog.Terms(atom) {
		fmt.Fprintf(&key, " %t %d", t.IsVariable(), r.Terms.Intern(t.Value))
	}
	facts, ok := r.sources[key.String()]
	if ok {
		return facts, nil
	}
	err := native.Shielded(func() (err error) {
		facts.table, facts.outputs, err = source.Table(ctx, atom, r.Terms)
		if err == nil && facts.table.Arity() != len(facts.outputs) {
			err = fmt.Errorf("it gave %d columns for %d outputs", facts.table.Arity(), len(facts.outputs))
		}
		return err
	})
	if err != nil {
		return sourceFacts{}, native.Blame(user, atom, err)
	}
	r.sources[key.String()] = facts
	return facts, nil
}
