package translate

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/rewrite"
	"github.com/sparql2dl/sparql2dl/source"
)

// readable readies a finished program for people to read. While translating, it
// is not known which columns will be looked at, and names need only be new.
func (t *translator) readable(p *datalog.Program) *datalog.Program {
	if t.Annotate { // the notes refer to the program as it is
		return p
	}
	p = rewrite.DropColumns(p, func(predicate string) bool { return isPatternRole(t.roles[predicate]) })
	for i, r := range p.Rules {
		if t.roles[r.Head.Predicate] != "" || slices.ContainsFunc(r.Body, t.readsHelper) {
			p.Rules[i] = withWildcards(r)
		}
	}
	t.nameVariables(p)
	t.namePredicates(p)
	return p
}

// isPatternRole reports whether a role is that of a helper for a pattern. The views
// of the dataset keep their columns, which an entailment regime relies on.
func isPatternRole(role string) bool {
	return role != "" && role != "quad" && role != "named" && role != "known"
}

func (t *translator) readsHelper(l datalog.Literal) bool {
	for atom := range datalog.Reads(l) {
		if t.roles[atom.Predicate] != "" {
			return true
		}
	}
	return false
}

// nameVariables takes the numbers off the translator's own variables, in each
// rule that can do without them. It changes p's rules in place.
func (t *translator) nameVariables(p *datalog.Program) {
	for _, r := range p.Rules {
		if names := t.variables[r.Origin]; names != nil {
			names.describeAggregates(r)
		}
	}
	var names, output *names
	for i, r := range slices.Backward(p.Rules) {
		// A rule with a clause as its origin, as for SERVICE, serves the rules after it.
		names = cmp.Or(t.variables[r.Origin], names)
		if names == nil || len(names.stems) == 0 || r.Origin.File == nil {
			continue
		}
		p.Rules[i] = names.plain(r)
		if r.Head.Predicate == p.Output.Atom.Predicate {
			output = names
		}
	}
	if output == nil {
		return
	}
	renaming := output.plainNames(p.Output.Atom.Args, map[string]bool{}, "")
	p.Output.Atom, p.Output.OrderBy = renaming.Atom(p.Output.Atom), slices.Clone(p.Output.OrderBy)
	for i, key := range p.Output.OrderBy {
		p.Output.OrderBy[i].Variable = renaming.Term(datalog.Var(key.Variable)).Variable
	}
}

// namesFor returns the names for a query or rule.
func (t *translator) namesFor(origin source.Span) *names {
	if t.variables == nil {
		t.variables = map[source.Span]*names{}
	}
	n := newNames()
	if earlier := t.variables[origin]; earlier != nil { // a rule in another graph
		n.stems, n.written = earlier.stems, earlier.written
	}
	t.variables[origin] = n
	return n
}

// describeAggregates gives the result of each aggregate of r a stem such as MaxPrice.
func (n *names) describeAggregates(r datalog.Rule) {
	for _, l := range r.Body {
		call, _ := l.(datalog.External)
		if len(call.Outputs) != 1 || len(call.Inputs) == 0 || n.stems[call.Outputs[0].Variable] != aggregateStem {
			continue
		}
		selection, ok := call.Inputs[0].(datalog.Selection)
		if !ok {
			continue
		}
		stem := camelCase(strings.TrimSuffix(localName(call.Name), "_distinct"))
		if len(selection.Template) > 0 && selection.Template[0].IsNamed() {
			stem += n.rootOf(selection.Template[0].Variable)
		}
		n.stems[call.Outputs[0].Variable] = capitalized(stem)
	}
}

// plain returns r with plain names. The variables of a selection are its own, so
// each selection may use the same.
func (n *names) plain(r datalog.Rule) datalog.Rule {
	global, taken := r.GlobalVariables(), map[string]bool{}
	outer := slices.Clone(r.Head.Args)
	for _, l := range r.Body {
		for t := range datalog.Terms(l) {
			if global[t.Variable] || n.isWritten(t.Variable) {
				outer = append(outer, t)
			}
		}
	}
	renaming := n.plainNames(outer, taken, "")
	r.Head, r.Body = renaming.Atom(r.Head), slices.Clone(r.Body)
	for i, l := range r.Body {
		call, _ := l.(datalog.External)
		if !slices.ContainsFunc(call.Inputs, datalog.IsSelection) {
			r.Body[i] = renaming.Literal(l)
			continue
		}
		own := slices.DeleteFunc(datalog.InputVariables(call.Inputs...), func(t datalog.Term) bool { return global[t.Variable] })
		both := n.plainNames(own, maps.Clone(taken), "Each")
		maps.Copy(both, renaming)
		r.Body[i] = both.Literal(l)
	}
	return r
}

// plainNames renames each of the translator's own variables among the terms to
// its stem, or if that is taken, to the stem with a prefix or the least number.
func (n *names) plainNames(terms []datalog.Term, taken map[string]bool, prefix string) datalog.Substitution {
	for _, t := range terms {
		if n.isWritten(t.Variable) {
			taken[t.Variable] = true
		}
	}
	renaming := datalog.Substitution{}
	for _, t := range terms {
		if _, done := renaming[t.Variable]; done || !t.IsNamed() || n.isWritten(t.Variable) {
			continue
		}
		stem := n.rootOf(t.Variable)
		if taken[stem] {
			stem = prefix + stem
		}
		name := stem
		for number := 2; taken[name]; number++ {
			name = beforeNumber(stem) + strconv.Itoa(number)
		}
		renaming[t.Variable], taken[name] = datalog.Var(name), true
	}
	return renaming
}
