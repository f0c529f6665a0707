package oracle

import (
	"maps"
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl"
)

// A term is written as in SPARQL: ?x, :a, _:b, 1 or true. The empty one is
// both unbound and an error.
type term = string

func isVariable(t term) bool { return strings.HasPrefix(t, "?") }
func isBlank(t term) bool    { return strings.HasPrefix(t, "_:") }
func isIRI(t term) bool      { return strings.HasPrefix(t, ":") }

type (
	triple [3]term
	graph  []triple
	// A dataset has its default graph under the empty name.
	dataset map[term]graph
	// A solution has no entry for an unbound variable.
	solution map[term]term
)

func (s solution) with(variable, value term) solution {
	extended := solution{}
	maps.Copy(extended, s)
	if value != "" {
		extended[variable] = value
	}
	return extended
}

func (s solution) merged(other solution) solution {
	merged := s.with("", "")
	maps.Copy(merged, other)
	return merged
}

func (s solution) values(variables []term) []term {
	values := make([]term, len(variables))
	for i, v := range variables {
		values[i] = s[v]
	}
	return values
}

// A table is a bag of solutions and the variables in scope.
type table struct {
	variables []term
	rows      []solution
}

func unitTable() table { return table{rows: []solution{{}}} }

func setOf(lists ...[]term) []term {
	return slices.Compact(slices.Sorted(slices.Values(slices.Concat(lists...))))
}

// A world is what a pattern is evaluated in.
type world struct {
	// Patterns match in data, under a negation in negated, and under two in
	// restored; aggregates see settled. These differ only on the way to a model
	// of some rules.
	data, negated, restored, settled dataset
	// idle are the variables of the OPTIONALs that a rule does not depend on.
	idle   []term
	active term
	// outer holds the constants that EXISTS has put in place of variables.
	outer solution
	join  sparql2dl.Join
	steps *int
}

func newWorld(data dataset, join sparql2dl.Join) world {
	return world{data: data, negated: data, restored: data, settled: data, join: join, steps: new(int)}
}

func (w world) opposite() world {
	w.data, w.negated, w.restored = w.negated, w.restored, w.negated
	return w
}

func (w world) tallying() world {
	w.data, w.negated, w.restored = w.settled, w.settled, w.settled
	return w
}

func (w world) substitute(t term) term {
	if value, ok := w.outer[t]; ok {
		return value
	}
	return t
}

// tooLarge is the panic that abandons a case whose tables explode.
type tooLarge struct{}

func (w world) spend(steps int) {
	if *w.steps += steps; *w.steps > 30_000 {
		panic(tooLarge{})
	}
}

// fitting returns the rows of right that are compatible with a row of left.
func (w world) fitting(row solution, left, right table) []solution {
	w.spend(len(right.rows))
	var fitting []solution
	for _, other := range right.rows {
		clashes := func(v term) bool { return slices.Contains(right.variables, v) && !w.agree(row[v], other[v]) }
		if !slices.ContainsFunc(left.variables, clashes) {
			fitting = append(fitting, other)
		}
	}
	return fitting
}

func (w world) agree(a, b term) bool {
	switch w.join {
	case sparql2dl.CautiousJoin:
		return a == b
	case sparql2dl.StrictJoin:
		return a == b && a != ""
	}
	return a == b || a == "" || b == ""
}

func (w world) joined(left, right table) table {
	joined := table{variables: setOf(left.variables, right.variables)}
	for _, row := range left.rows {
		for _, other := range w.fitting(row, left, right) {
			joined.rows = append(joined.rows, row.merged(other))
		}
	}
	return joined
}

// extended binds a variable in each row. If EXISTS has replaced the variable,
// the rows that contradict its value are dropped instead.
func (w world) extended(t table, variable term, valueIn func(solution) term) table {
	constant, replaced := w.outer[variable]
	extended := table{variables: t.variables}
	if !replaced {
		extended.variables = setOf(t.variables, []term{variable})
	}
	for _, row := range t.rows {
		switch value := valueIn(row); {
		case !replaced:
			extended.rows = append(extended.rows, row.with(variable, value))
		case value == "" || value == constant:
			extended.rows = append(extended.rows, row)
		}
	}
	return extended
}

// An element of a group turns the solutions of what precedes it into new ones.
type element interface {
	String() string
	apply(w world, left table) table
}

type group []element

func (g group) String() string { return "{ " + spelled(g, " ") + " }" }

func spelled[T interface{ String() string }](items []T, separator string) string {
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = item.String()
	}
	return strings.Join(texts, separator)
}

func (g group) apply(w world, left table) table { return w.joined(left, g.eval(w)) }

func (g group) eval(w world) table {
	t := g.unfiltered(w)
	t.rows = slices.DeleteFunc(t.rows, func(row solution) bool { return !g.admits(w, row) })
	return t
}

func (g group) unfiltered(w world) table {
	t := unitTable()
	for _, e := range g {
		t = e.apply(w, t)
	}
	return t
}

func (g group) admits(w world, row solution) bool {
	return !slices.ContainsFunc(g, func(e element) bool {
		f, ok := e.(filter)
		return ok && !holds(w, row, f.condition, true)
	})
}

type filter struct{ condition expression }

func (f filter) String() string                { return "FILTER (" + f.condition.String() + ")" }
func (filter) apply(_ world, left table) table { return left }

type optional struct{ group group }

func (o optional) String() string { return "OPTIONAL " + o.group.String() }

func (o optional) apply(w world, left table) table {
	right := o.group.unfiltered(w)
	if slices.ContainsFunc(w.idle, func(v term) bool { return slices.Contains(right.variables, v) }) {
		return left
	}
	negated := o.group.unfiltered(w.opposite())
	extensions := func(w world, row solution, right table) (rows []solution) {
		for _, other := range w.fitting(row, left, right) {
			if merged := row.merged(other); o.group.admits(w, merged) {
				rows = append(rows, merged)
			}
		}
		return rows
	}
	result := table{variables: setOf(left.variables, right.variables)}
	for _, row := range left.rows {
		result.rows = append(result.rows, extensions(w, row, right)...)
		if len(extensions(w.opposite(), row, negated)) == 0 {
			result.rows = append(result.rows, row)
		}
	}
	return result
}

type minus struct{ group group }

func (m minus) String() string { return "MINUS " + m.group.String() }

func (m minus) apply(w world, left table) table {
	right, result := m.group.eval(w.opposite()), table{variables: left.variables}
	for _, row := range left.rows {
		overlaps := func(other solution) bool {
			return slices.ContainsFunc(left.variables, func(v term) bool { return row[v] != "" && other[v] != "" })
		}
		if !slices.ContainsFunc(w.fitting(row, left, right), overlaps) {
			result.rows = append(result.rows, row)
		}
	}
	return result
}

type union []group

func (u union) String() string { return spelled(u, " UNION ") }

func (u union) apply(w world, left table) table {
	var all table
	for _, branch := range u {
		t := branch.eval(w)
		all = table{setOf(all.variables, t.variables), append(all.rows, t.rows...)}
	}
	return w.joined(left, all)
}

type bind struct {
	value    expression
	variable term
}

func (b bind) String() string     { return "BIND " + b.assignment() }
func (b bind) assignment() string { return "(" + b.value.String() + " AS " + b.variable + ")" }

func (b bind) apply(w world, left table) table {
	return w.extended(left, b.variable, func(row solution) term { return b.value.eval(w, row) })
}

type values struct {
	variables []term
	rows      []solution
}

func (v values) String() string {
	text := "VALUES (" + strings.Join(v.variables, " ") + ") {"
	for _, row := range v.rows {
		cells := row.values(v.variables)
		for i, cell := range cells {
			if cell == "" {
				cells[i] = "UNDEF"
			}
		}
		text += " (" + strings.Join(cells, " ") + ")"
	}
	return text + " }"
}

func (v values) apply(w world, left table) table {
	var all table
	for _, row := range slices.Concat(v.rows, []solution{nil}) { // the last one gives just the variables
		t := unitTable()
		for _, variable := range v.variables {
			t = w.extended(t, variable, func(solution) term { return row[variable] })
		}
		if all.variables = t.variables; row != nil {
			all.rows = append(all.rows, t.rows...)
		}
	}
	return w.joined(left, all)
}

type inGraph struct {
	name  term
	group group
}

func (g inGraph) String() string { return "GRAPH " + g.name + " " + g.group.String() }

func (g inGraph) apply(w world, left table) table {
	wanted := w.substitute(g.name)
	var all table
	for _, name := range slices.Sorted(maps.Keys(w.data)) {
		inner := w
		inner.active = name
		t := g.group.eval(inner)
		if isVariable(wanted) {
			t = w.joined(t, table{[]term{wanted}, []solution{{wanted: name}}})
		}
		if all.variables = t.variables; name != "" && (isVariable(wanted) || wanted == name) {
			all.rows = append(all.rows, t.rows...)
		}
	}
	return w.joined(left, all)
}
