package translate

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/iri"
	"github.com/sparql2dl/sparql2dl/internal/sparql/algebra"
	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// group translates GROUP BY into a predicate of the keys, and an external atom
// for each aggregate that is handed the rows with that key:
//
//	group(K) :- rows(K, _).
//	group(K), &sum[{V : rows(K, V)}](Total)
func (sc scope) group(n *algebra.Group) solutions {
	inner := sc
	inner.tallied = sc.tallied || len(n.Aggregates) > 0
	inner.bag = slices.ContainsFunc(n.Aggregates, countsDuplicates)
	domainReads := sc.domainReads
	rows := inner.pattern(n.Input)
	templates := make([][]datalog.Term, len(n.Aggregates))
	directions := make([][]datalog.Term, len(n.Aggregates))
	for i, a := range n.Aggregates {
		templates[i] = inner.aggregated(&rows, a.Aggregate)
		for _, key := range inner.sortKeys(&rows, a.OrderBy) {
			templates[i] = append(templates[i], datalog.Var(key.Variable))
			directions[i] = append(directions[i], direction(key))
		}
	}
	rows = sc.named(rows)

	groups := solutions{parameters: rows.parameters}
	for _, key := range n.Keys {
		if b, ok := rows.binding(key.Variable); ok {
			groups = groups.with(b)
		}
	}
	keys := groups.columns()
	if len(n.Keys) > 0 {
		head := sc.newAtom("group", keys)
		members := rows
		if sc.isRule && inner.tallied != sc.tallied {
			members = rows.and(someAreTrue(keeping(sc.atomOf(rows), keys)))
		}
		sc.emit(sc.quote(n.Keys[0].Span.To(n.Keys[len(n.Keys)-1].Span))+", the groups", rule(head, members.body...))
		groups = groups.and(head)
	} else {
		groups = groups.and(sc.onceAsked(rows.parameters, domainReads)...)
	}
	for i, a := range n.Aggregates {
		selection := sc.selection(templates[i], sc.atomOf(rows), keys, a.Distinct && iri.IsAbsolute(a.Function))
		in := []datalog.Input{selection}
		if a.Function == "group_concat" {
			in = append(in, datalog.Const(rdf.String(a.Separator)))
			in = append(in, inputs(directions[i]...)...)
		}
		groups = sc.bindAggregate(groups.quoting(a.Span), a, in)
	}
	return groups
}

// someAreTrue keeps rows that are all undefined from making a group with
// nothing in it. A selection sees only the true ones.
func someAreTrue(rows datalog.Atom) datalog.External {
	none := external("count", []datalog.Input{datalog.Selection{Atom: rows}}, datalog.Int(0))
	none.Negated = true
	return none
}

func (sc scope) bindAggregate(groups solutions, a algebra.Aggregate, in []datalog.Input) solutions {
	name, function := a.Variable.Variable, aggregateName(a.Function, a.Distinct)
	into := func(result datalog.Term) datalog.External {
		return datalog.External{Name: function, Inputs: in, Outputs: []datalog.Term{result}, Origin: a.Span}
	}
	if sc.outer[name] == nil {
		groups = groups.with(binding{name, sc.names.of(name), aggregateTraits(a.Function)})
		return sc.noted(groups.and(into(sc.names.term(name))), NotesAggregate, a.Span, sc.names.term(name))
	}
	own := datalog.Var(sc.names.fresh("Aggregate"))
	return sc.bind(sc.noted(groups.and(into(own)), NotesAggregate, a.Span, own), name, value{own, aggregateTraits(a.Function)})
}

func ignoresDuplicates(function string) bool {
	return function == "min" || function == "max" || function == "sample"
}

func countsDuplicates(a algebra.Aggregate) bool { return !a.Distinct && !ignoresDuplicates(a.Function) }

func aggregateName(function string, distinct bool) string {
	if !distinct || ignoresDuplicates(function) || iri.IsAbsolute(function) {
		return function
	}
	return function + "_distinct"
}

func aggregateTraits(function string) traits {
	if function == "count" {
		return traits{mayBeLiteral, true}
	}
	return traits{anyTerm | mayBeNull, true}
}

// aggregated returns the terms of each row that an aggregate looks at.
func (sc scope) aggregated(rows *solutions, a *ast.Aggregate) []datalog.Term {
	switch {
	case a.Arg != nil:
		return []datalog.Term{sc.asColumn(rows, sc.expression(rows, a.Arg))}
	case !a.Distinct:
		return nil
	}
	// COUNT passes over rows that start with null, so whole solutions start with a constant.
	template := []datalog.Term{datalog.Int(1)}
	for _, b := range rows.bindings {
		if !algebra.IsInternal(b.name) {
			template = append(template, datalog.Var(b.variable))
		}
	}
	return template
}

// selection hands an external atom the template for each fact of rows that has
// the rule's values in the key columns. With distinct, it drops repeats first.
func (sc scope) selection(template []datalog.Term, rows datalog.Atom, keys []string, distinct bool) datalog.Selection {
	wanted := including(keys, namedVariables(atom("", template...))...)
	if distinct {
		rows = sc.define("distinct", solutions{}.and(rows), wanted)
	}
	local := datalog.Substitution{}
	for _, name := range wanted[len(keys):] {
		local[name] = datalog.Var(sc.names.fresh(name))
	}
	return datalog.Selection{Template: local.Terms(template), Atom: local.Atom(keeping(rows, wanted))}
}

// patternAggregate translates AGG(?v, … : pattern), which ranges over the
// distinct tuples that the pattern has for each solution:
//
//	&count_distinct[{V : tuples(X, V)}](N)
func (sc scope) patternAggregate(s *solutions, e *ast.PatternAggregate) value {
	if iri.IsAbsolute(e.Function) && (sc.Syntax.IsAggregate == nil || !sc.Syntax.IsAggregate(e.Function)) {
		return value{datalog.Null(), traits{kinds: mayBeNull}} // like an unknown function
	}
	c := sc.correlate(*s, algebra.MentionedIn(e))
	if algebra.CallsVolatile(e) {
		c.askAnew()
	}
	c.inner.tallied = true
	domainReads := sc.domainReads
	rows := c.inner.innerPattern(e.Group, algebra.Named(e.Variables...))
	template := make([]datalog.Term, len(e.Variables))
	for i, v := range e.Variables {
		listed := c.inner.valueOf(&rows, v.Variable)
		if template[i] = sc.asColumn(&rows, listed); i == 0 && listed.nullable() {
			rows = rows.and(differ(template[0], datalog.Null()))
		}
	}
	keys := variablesOf(rows.parameters)
	tuples := sc.probe("tuples", rows, including(keys, namedVariables(atom("", template...))...))
	selection := sc.selection(template, tuples, keys, iri.IsAbsolute(e.Function))
	asked := c.actual.Body(sc.onceAsked(rows.parameters, domainReads))
	c.inherit(rows)

	result := datalog.Var(sc.names.fresh("Aggregate"))
	computed := external(aggregateName(e.Function, true), []datalog.Input{selection}, result)
	computed.Origin = e.Span
	aggregate := c.actual.Literal(computed)
	*s = sc.noted(c.outer.and(asked...).and(aggregate), NotesAggregate, e.Span, result).tagged(result.Variable)
	if e.Function != "avg" {
		return value{result, aggregateTraits(e.Function)}
	}
	// The standard AVG of nothing is 0. This one is unbound.
	count := datalog.Var(sc.names.fresh("Count"))
	selection = sc.selection(template, tuples, keys, false)
	*s = s.and(c.actual.Literal(external("count", []datalog.Input{selection}, count))).tagged(count.Variable)
	return value{call("if", call(">", count, datalog.Int(0)), result, datalog.Null()), aggregateTraits(e.Function)}
}
