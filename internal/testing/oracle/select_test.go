package oracle

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// A selection is a SELECT query or subquery.
type selection struct {
	distinct   bool
	plain      []term // the keys, if there are aggregates
	aggregates []aggregate
	computed   []bind
	from       string
	where      group
	having     expression
	// orderBy lists every selected variable, so that the order is total.
	orderBy       []orderKey
	offset, limit int // a limit of 0 is none
}

type orderKey struct {
	variable   term
	descending bool
}

func (k orderKey) String() string {
	if k.descending {
		return "DESC(" + k.variable + ")"
	}
	return k.variable
}

type aggregate struct {
	function string
	distinct bool
	arg      expression // nil for *
	variable term
}

func (a aggregate) String() string {
	arg := "*"
	if a.arg != nil {
		arg = a.arg.String()
	}
	return "(" + a.function + "(" + when(a.distinct, "DISTINCT ") + arg + ") AS " + a.variable + ")"
}

func when(condition bool, text string) string {
	if condition {
		return text
	}
	return ""
}

func (a aggregate) over(w world, rows []solution) term {
	var all []term
	for _, row := range rows {
		if a.arg == nil {
			all = append(all, fmt.Sprint(row))
		} else {
			all = append(all, a.arg.eval(w, row))
		}
	}
	if a.distinct {
		all = setOf(all)
	}
	return fold(a.function, all)
}

func (s selection) selected() []term {
	selected := slices.Clone(s.plain)
	for _, a := range s.aggregates {
		selected = append(selected, a.variable)
	}
	for _, b := range s.computed {
		selected = append(selected, b.variable)
	}
	return selected
}

func (s selection) String() string { return "{ " + s.query() + " }" }

func (s selection) query() string {
	text := "SELECT " + when(s.distinct, "DISTINCT ") + strings.Join(s.plain, " ") + " " + spelled(s.aggregates, " ")
	for _, b := range s.computed {
		text += " " + b.assignment()
	}
	text += s.from + " " + s.where.String()
	text += when(len(s.aggregates) > 0 && len(s.plain) > 0, " GROUP BY "+strings.Join(s.plain, " "))
	if s.having != nil {
		text += " HAVING (" + s.having.String() + ")"
	}
	return text + when(len(s.orderBy) > 0, " ORDER BY "+spelled(s.orderBy, " ")) +
		when(s.offset > 0, " OFFSET "+strconv.Itoa(s.offset)) + when(s.limit > 0, " LIMIT "+strconv.Itoa(s.limit))
}

func (s solution) projected(variables []term) solution {
	projected := solution{}
	for _, v := range variables {
		if s[v] != "" {
			projected[v] = s[v]
		}
	}
	return projected
}

func (s selection) apply(w world, left table) table { return w.joined(left, s.eval(w)) }

func (s selection) eval(w world) table {
	selected := s.selected()
	w.outer = w.outer.projected(selected) // the other variables are the subquery's own
	if len(s.aggregates) > 0 || s.limit > 0 || s.offset > 0 {
		w = w.tallying()
	}
	t := s.where.eval(w)
	if len(s.aggregates) > 0 {
		t = s.grouped(w, t)
	}
	for _, b := range s.computed {
		t = b.apply(w, t)
	}
	slices.SortStableFunc(t.rows, s.compare)
	var rows []solution
	seen := map[string]bool{}
	for _, row := range t.rows {
		if key := strings.Join(row.values(selected), " "); !s.distinct || !seen[key] {
			seen[key], rows = true, append(rows, row.projected(selected))
		}
	}
	if rows = rows[min(s.offset, len(rows)):]; s.limit > 0 {
		rows = rows[:min(s.limit, len(rows))]
	}
	return table{slices.DeleteFunc(selected, func(v term) bool { return w.outer[v] != "" }), rows}
}

func (s selection) compare(a, b solution) int {
	for _, key := range s.orderBy {
		if c := order(a[key.variable], b[key.variable]); c != 0 && key.descending {
			return -c
		} else if c != 0 {
			return c
		}
	}
	return 0
}

func (s selection) grouped(w world, t table) table {
	keyOf := func(row solution) string { return strings.Join(row.values(s.plain), " ") }
	groups := map[string][]solution{}
	var result table
	if len(s.plain) == 0 {
		result, groups[""] = unitTable(), nil
	}
	for _, row := range t.rows {
		if _, known := groups[keyOf(row)]; !known {
			result.rows = append(result.rows, row.projected(s.plain))
		}
		groups[keyOf(row)] = append(groups[keyOf(row)], row)
	}
	if s.having != nil {
		result.rows = slices.DeleteFunc(result.rows, func(row solution) bool { return !holds(w, row, s.having, true) })
	}
	for _, a := range s.aggregates {
		result = w.extended(result, a.variable, func(row solution) term { return a.over(w, groups[keyOf(row)]) })
	}
	return result
}
