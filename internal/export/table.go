package export

import (
	"context"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/hex"
	"github.com/sparql2dl/sparql2dl/internal/data/native"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/internal/engine/bundled"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// maxCombinations bounds a table over several variables.
const maxCombinations = 250_000

// A function gives the value of a call for the values of its variables, in
// the order of [variablesOf].
type function func(args ...rdf.Term) (rdf.Term, error)

// compile hands a call to the built-ins.
func (b *body) compile(call datalog.Call) (function, error) {
	atom := datalog.External{Name: datalog.Eval, Inputs: []datalog.Input{call}, Outputs: []datalog.Term{datalog.Wildcard()}}
	infix, isInfix := strings.CutPrefix(call.Function, infixMark)
	if isInfix {
		atom = datalog.External{Name: infix, Inputs: call.Args}
	}
	external, found := bundled.Externals(b.library)(atom.Name)
	if !found {
		return nil, b.unsupported(atom)
	}
	terms, variables := store.NewDictionary(), datalog.InputVariables(call)
	evaluate, err := external.Prepare(atom, terms)
	if err != nil {
		return nil, b.origin.Errorf("%v", err)
	}
	return func(args ...rdf.Term) (rdf.Term, error) {
		var in native.Arguments
		for t := range datalog.InputTerms(atom.Inputs...) {
			if at := slices.Index(variables, t); at >= 0 {
				t.Value = args[at]
			}
			in.Values = append(in.Values, terms.Intern(t.Value))
		}
		result := boolean(false).Value // of an infix atom that does not hold
		err := evaluate(context.Background(), &in, func(outputs []store.ID) {
			if result = boolean(true).Value; !isInfix {
				result = terms.Term(outputs[0])
			}
		})
		if err != nil {
			return result, b.origin.Errorf("%v", err)
		}
		return result, nil
	}, nil
}

// A table is a helper made only of facts.
type table struct {
	*body
	name, comment string
}

func (b *body) newTable(purpose, comment string) *table {
	name := b.helper(purpose)
	return &table{b, name, name + ": " + comment}
}

func (t *table) addRow(cells ...string) {
	row := t.clause(t.name, cells)
	row.Comment, t.comment = t.comment, ""
	t.out.tables = append(t.out.tables, row)
	t.tabulated++
}

func (t *table) lookUp(args ...datalog.Term) string { return t.goal(t.name, t.spellAll(args)...) }

// tabulate returns a term for the value of call, which a table gives for every
// combination of its variables.
func (b *body) tabulate(call datalog.Call) (datalog.Term, error) {
	compute, err := b.compile(call)
	if err != nil {
		return datalog.Term{}, err
	}
	variables := datalog.InputVariables(call)
	if len(variables) == 0 {
		value, err := compute()
		return datalog.Const(value), err
	}
	lists, err := b.listValues(call, variables)
	if err != nil {
		return datalog.Term{}, err
	}
	t, result, results := b.newTable("value", b.describe(call)), b.temporary("Value"), valuesOf()
	for args := range combinations(lists) {
		value, err := compute(args...)
		if err != nil {
			return datalog.Term{}, err
		}
		var cells []string
		for _, cell := range args {
			cells = append(cells, encode(cell))
		}
		t.addRow(append(cells, encode(value))...)
		results.add(value)
	}
	unlisted, err := b.unlistedOutcomes(call, variables[0], compute)
	branches := []branch{{t.lookUp(append(variables, result)...)}}
	for _, o := range unlisted {
		branches = append(branches, append(o.when, b.equal(result, o.value)))
		results.include(b.valuesOf(o.value))
	}
	b.choose(branches, result)
	b.bind(result, results)
	return result, err
}

// describe spells a call as HEX does, with the variables of the clause.
func (b *body) describe(call datalog.Call) string {
	exported := datalog.Substitution{}
	for _, v := range datalog.InputVariables(call) {
		exported[v.Variable] = datalog.Var(b.spell(v))
	}
	call.Function = strings.TrimPrefix(call.Function, infixMark)
	return hex.Expression(exported.Input(call), b.prefixes)
}

// listValues returns the listed terms of each variable, if a table can hold them.
func (b *body) listValues(call datalog.Call, variables []datalog.Term) ([][]rdf.Term, error) {
	var lists [][]rdf.Term
	size := 1
	for _, v := range variables {
		known := b.valuesOf(v)
		lists, size = append(lists, known.terms), size*len(known.terms)
		switch {
		case len(variables) == 1:
		case !known.isListed():
			return nil, b.refuseUnlisted(call, known.counts)
		case size > maxCombinations:
			return nil, b.refuse(b.origin, fmt.Sprintf("%s on more than %d combinations of terms", functionName(call.Function), maxCombinations))
		}
	}
	return lists, nil
}

func (b *body) refuseUnlisted(call datalog.Call, ofCount bool) error {
	if ofCount {
		return b.refuse(b.origin, functionName(call.Function)+" on the result of COUNT")
	}
	return b.refuse(b.origin, functionName(call.Function)+" on a blank node that a rule makes")
}

// combinations yields each way to take one term from every list. It reuses the slice.
func combinations(lists [][]rdf.Term) iter.Seq[[]rdf.Term] {
	return func(yield func([]rdf.Term) bool) {
		total := 1
		for _, list := range lists {
			total *= len(list)
		}
		chosen := make([]rdf.Term, len(lists))
		for number := range total {
			for i, list := range slices.Backward(lists) {
				chosen[i], number = list[number%len(list)], number/len(list)
			}
			if !yield(chosen) {
				return
			}
		}
	}
}

func (b *body) isSkolem(v datalog.Term) string { return b.spell(v) + " = sk(_)" }

// unlistedOutcomes gives the value of a call of one variable for the Skolem
// terms and counts that it may hold, by trying it on stand-ins.
func (b *body) unlistedOutcomes(call datalog.Call, v datalog.Term, compute function) ([]outcome, error) {
	var outcomes []outcome
	if b.valuesOf(v).skolems {
		// No function looks at a label, so two blank nodes that the call cannot hold speak for all.
		one, other := rdf.Blank("#1"), rdf.Blank("#2")
		first, err1 := compute(one)
		second, err2 := compute(other)
		value := datalog.Const(first)
		if first == one {
			value = v
		}
		if err1 != nil || err2 != nil || first != second && first != one {
			return nil, b.refuseUnlisted(call, false)
		}
		outcomes = append(outcomes, outcome{branch{b.isSkolem(v)}, value})
	}
	if !b.valuesOf(v).counts {
		return outcomes, nil
	}
	if !slices.Contains([]string{"!", "bound", "isiri", "isblank", "isliteral", "isnumeric", "lang", "datatype"}, call.Function) {
		return nil, b.refuseUnlisted(call, true)
	}
	// Those tell counts apart by no more than whether they are 0.
	zero := datalog.Int(0)
	ofZero, err := compute(zero.Value)
	if err != nil {
		return nil, err
	}
	ofOthers, err := compute(datalog.Int(1).Value)
	return append(outcomes,
		outcome{branch{b.equal(v, zero)}, datalog.Const(ofZero)},
		outcome{branch{fmt.Sprintf(b.isCount, b.spell(v)), b.different(v, zero)}, datalog.Const(ofOthers)}), err
}
