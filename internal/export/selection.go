package export

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// A selection is a datalog.Selection whose own variables, _ included, have
// names that the rule uses nowhere else.
type selection struct {
	datalog.Selection
	shared, own []datalog.Term
}

// selection returns the first input of call, if that is a selection.
func (b *body) selection(call datalog.External) (s selection, ok bool) {
	if len(call.Inputs) == 0 || !datalog.IsSelection(call.Inputs[0]) {
		return s, false
	}
	renamed := datalog.Substitution{}
	for _, v := range datalog.InputVariables(call.Inputs[0]) {
		if b.global[v.Variable] {
			s.shared = append(s.shared, v)
		} else {
			renamed[v.Variable] = b.temporary(strings.TrimSuffix(v.Variable, "'"))
			s.own = append(s.own, renamed[v.Variable])
		}
	}
	s.Selection = renamed.Input(call.Inputs[0]).(datalog.Selection)
	for i, arg := range s.Atom.Args {
		if arg.IsWildcard() {
			s.Atom.Args[i] = b.temporary("Any")
			s.own = append(s.own, s.Atom.Args[i])
		}
	}
	return s, true
}

// countRows is &count and &count_distinct.
func (b *body) countRows(call datalog.External) error {
	s, ok := b.selection(call)
	if !ok || len(call.Inputs) != 1 || len(call.Outputs) != 1 {
		return b.unsupported(call)
	}
	goal, counted := b.truly(s.Atom.Predicate, b.atom(s.Atom)), s.own
	if len(s.Template) > 0 {
		goal += ", " + b.different(s.Template[0], datalog.Null())
	}
	if call.Name == "count_distinct" {
		counted = slices.DeleteFunc(slices.Clone(s.Template), func(t datalog.Term) bool { return !slices.Contains(s.own, t) })
	}
	count := b.temporary("Count")
	b.add(fmt.Sprintf(b.count, b.spell(count), compound("row", b.spellAll(counted)...), goal))
	b.bind(count, &values{counts: true})
	b.unify(call.Outputs[0], count)
	return nil
}

// over returns the body of a helper that sorts the true facts of s.
func (b *body) over(s selection) *body {
	rows := &body{exporter: b.exporter, out: b.out, origin: b.origin, fresh: b.fresh}
	b.sorts = true
	rows.add(rows.truly(s.Atom.Predicate, rows.match(s.Atom)))
	return rows
}

// Sorted tuples are t(0, keys, payload), so that this one comes after them all.
const afterAllTuples = "t(1, 0, null)"

func sortedTuple(keys, payload string) string { return "t(0, " + keys + ", " + payload + ")" }

// extreme is &min, &max and &sample: the value with the least key, or null.
func (b *body) extreme(call datalog.External) error {
	s, ok := b.selection(call)
	if !ok || len(call.Inputs) != 1 || len(call.Outputs) != 1 || len(s.Template) == 0 {
		return b.unsupported(call)
	}
	rows, value := b.over(s), s.Template[0]
	if rows.valuesOf(value) == nil || slices.ContainsFunc(s.shared, func(v datalog.Term) bool { return rows.valuesOf(v) == nil }) {
		return b.unsupported(call) // the template has a variable that its atom lacks
	}
	if call.Name == "sample" {
		rows.add(rows.different(value, datalog.Null()))
	}
	key, err := rows.sortKey(value, ordering{descending: call.Name == "max"})
	if err != nil {
		return err
	}
	keyed := b.helper("keyed")
	rows.derive(keyed, append(rows.spellAll(s.shared), sortedTuple(key, rows.spell(value))), rows.goals...)

	tuple, least, result := b.spell(b.temporary("Tuple")), b.spell(b.temporary("Least")), b.temporary("Value")
	goal := b.goal(keyed, append(b.spellAll(s.shared), tuple)...)
	b.add(fmt.Sprintf(b.least, least, tuple, goal, afterAllTuples), least+" = t(_, _, "+b.spell(result)+")")
	b.bind(result, union(rows.valuesOf(value), valuesOf(rdf.Term{})))
	b.unify(call.Outputs[0], result)
	return nil
}

// A window is the constant inputs of a slice.
type window struct {
	offset, end int64 // it keeps the ranks above offset, up to end
	orderings   []ordering
	// firstTieBreaker is the column of the template from which all settle ties.
	// In a slice that is the first key; in the output, the first after the keys.
	firstTieBreaker int
}

func windowOf(list []datalog.Input) (w window, ok bool) {
	terms, ok := plainTerms(list)
	if !ok || len(terms) < 2 {
		return w, false
	}
	amounts := []int64{0, maxCount}
	for i, t := range terms[:2] {
		if t == datalog.Null() {
			continue
		}
		n, err := strconv.ParseInt(t.Value.Value(), 10, 64)
		amounts[i], ok = min(n, maxCount), ok && err == nil && n >= 0 && t == datalog.Int(n)
	}
	for _, direction := range terms[2:] {
		descending := direction == datalog.Symbol("desc")
		ok = ok && (descending || direction == datalog.Symbol("asc"))
		w.orderings = append(w.orderings, ordering{valuesTie: true, descending: descending})
	}
	w.offset, w.end = amounts[0], amounts[0]+amounts[1]
	return w, ok
}

func (w window) cuts() bool { return w.offset > 0 || w.end < maxCount }

// slice is &slice and &slice_distinct. A row's rank is the number of rows whose
// keys are not greater.
func (b *body) slice(call datalog.External) error {
	s, ok := b.selection(call)
	if !ok || len(s.shared) > 0 {
		return b.refuse(b.origin, "a slice that depends on the rest of its rule")
	}
	w, ok := windowOf(call.Inputs[1:])
	if !ok || len(call.Outputs) != 1+len(s.Template)-len(w.orderings) {
		return b.refuse(b.origin, "a slice with these inputs and outputs")
	}
	if b.isAnswer {
		w.firstTieBreaker = len(w.orderings)
	}
	rows, columns := b.over(s), s.Template[len(w.orderings):]
	keyed, err := rows.deriveKeyed(s, w)
	if err != nil {
		return err
	}
	if call.Name == datalog.SliceDistinct {
		keyed = b.deriveFirsts(keyed, len(columns))
	}
	// Fresh variables let Prolog sort once, however the outputs are bound.
	results := []datalog.Term{b.temporary("Rank")}
	b.bind(results[0], &values{counts: true})
	for _, column := range columns {
		results = append(results, b.temporary("Column"))
		b.bind(results[len(results)-1], rows.valuesOf(column))
	}
	b.add(b.goal(b.deriveRanked(keyed, len(columns), w), b.spellAll(results)...))
	for i, output := range call.Outputs {
		b.unify(output, results[i])
	}
	return nil
}

// deriveKeyed defines and returns keyed(Tuple, Column, …), whose tuples sort
// by the keys of the window, then by the columns of the template.
func (b *body) deriveKeyed(s selection, w window) (string, error) {
	var keys []string
	orderings := slices.Concat(w.orderings, make([]ordering, len(s.Template)))
	for i, t := range slices.Concat(s.Template[:len(w.orderings)], s.Template[w.firstTieBreaker:]) {
		if i >= len(w.orderings) && b.valuesOf(t).skolems && !w.cuts() {
			continue // only the order among ties is at stake
		}
		key, err := b.sortKey(t, orderings[i])
		if err != nil {
			return "", err
		}
		keys = append(keys, key)
	}
	keyed, tuple := b.helper("keyed"), sortedTuple(compound("keys", keys...), compound("row", b.spellAll(s.own)...))
	b.derive(keyed, append([]string{tuple}, b.spellAll(s.Template[len(w.orderings):])...), b.goals...)
	return keyed, nil
}

// withColumns returns first, followed by so many variables.
func withColumns(first string, count int) []string {
	args := []string{first}
	for i := range count {
		args = append(args, "Column"+strconv.Itoa(i+1))
	}
	return args
}

// deriveFirsts keeps of keyed the first tuple for each row of columns.
func (b *body) deriveFirsts(keyed string, width int) string {
	distinct, first, columns := b.helper("distinct"), b.helper("first"), withColumns("", width)[1:]
	b.derive(distinct, columns, b.goal(keyed, withColumns("_", width)...))
	b.derive(first, withColumns("First", width), b.goal(distinct, columns...),
		fmt.Sprintf(b.least, "First", "Tuple", b.goal(keyed, withColumns("Tuple", width)...), afterAllTuples))
	return first
}

// deriveRanked defines and returns ranked(Rank, Column, …) for the rows in the window.
func (b *body) deriveRanked(keyed string, width int, w window) string {
	others := b.goal(keyed, append([]string{"Other"}, slices.Repeat([]string{"_"}, width)...)...)
	goals := []string{fmt.Sprintf(b.position, "Rank", "Tuple", "Other", others), b.goal(keyed, withColumns("Tuple", width)...)}
	if w.offset > 0 {
		goals = append(goals, fmt.Sprintf(b.less, strconv.FormatInt(w.offset, 10), "Rank"))
	}
	if w.end < maxCount {
		goals = append(goals, fmt.Sprintf(b.less, "Rank", strconv.FormatInt(w.end+1, 10)))
	}
	ranked := b.helper("ranked")
	b.derive(ranked, withColumns("Rank", width), goals...)
	return ranked
}
