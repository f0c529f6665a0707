package algebra

import (
	"context"
	"fmt"
	"slices"
	"strings"
)

// An Arg is a variable, a constant or, as the zero Arg, anything.
type Arg struct {
	kind  kind
	value uint64
}

type kind uint8

const (
	anything kind = iota
	variable
	constant
)

// Variable returns the variable with the given number.
func Variable(number int) Arg { return Arg{variable, uint64(number)} }

// Constant returns the argument that matches only value.
func Constant(value uint64) Arg { return Arg{constant, value} }

// IsVariable reports whether a is a variable.
func (a Arg) IsVariable() bool { return a.kind == variable }

// Value returns the value of a constant.
func (a Arg) Value() uint64 { return a.value }

// String returns a in SQL.
func (a Arg) String() string {
	if a.IsVariable() {
		return fmt.Sprint("v", a.value)
	}
	return fmt.Sprintf("toUInt64(%d)", a.value)
}

func list(args []Arg) string {
	texts := make([]string, len(args))
	for i, arg := range args {
		texts[i] = arg.String()
	}
	return strings.Join(texts, ", ")
}

// A View is the rows of a relation that match some arguments.
type View struct {
	relation *Relation
	args     []Arg
	hidden   []Arg    // variables that must match but are not given
	filters  []string // conditions on the table's columns
	rows     sizes    // at most
	keeps    bool     // repeats are rows of their own
}

// View returns all rows that match args.
func (r *Relation) View(args []Arg) View {
	v := View{relation: r, args: args, rows: r.rows}
	for i, arg := range args {
		if first := slices.Index(args, arg); arg.kind == constant {
			v = v.where("%s = %s", r.column(i), arg)
		} else if arg.IsVariable() && first < i {
			v = v.where("%s = %s", r.column(i), r.column(first))
		}
	}
	return v
}

func (v View) where(format string, args ...any) View {
	v.filters = append(slices.Clip(v.filters), fmt.Sprintf(format, args...))
	return v
}

// Newest narrows v to what the last [Relation.Absorb] added.
func (v View) Newest() View { return v.ofSteps("=", v.relation.newest) }

// Older narrows v to the rest.
func (v View) Older() View {
	if !v.relation.Grew() {
		return v
	}
	return v.ofSteps("<", v.relation.rows.plus(-1, v.relation.newest))
}

func (v View) ofSteps(comparison string, rows sizes) View {
	r := v.relation
	if r.counts == nil {
		r.counts = map[string]sizes{}
	}
	condition := fmt.Sprintf("step %s %d", comparison, int64(r.steps)-1)
	r.counts[r.View(nil).where("%s", condition).counting()] = rows
	v.rows = rows
	return v.where("%s", condition)
}

// Bag makes a join give a row for each row of v, even for those that differ only where v has no variable.
func (v View) Bag() View {
	v.keeps = true
	return v
}

// Only hides all variables but those that are needed.
func (v View) Only(needed func(Arg) bool) View {
	v.hidden = slices.DeleteFunc(Variables(v.args), needed)
	return v
}

// Differ keeps the rows in which two of v's variables, or one and a constant, differ.
func (v View) Differ(a, b Arg) View { return v.where("%s != %s", v.cell(a), v.cell(b)) }

// cell returns the column of a variable, or a constant.
func (v View) cell(a Arg) string {
	if a.IsVariable() {
		return v.relation.column(slices.Index(v.args, a))
	}
	return a.String()
}

// Variables returns the variables that v gives values for.
func (v View) Variables() []Arg {
	return slices.DeleteFunc(Variables(v.args), func(a Arg) bool { return slices.Contains(v.hidden, a) })
}

// Key returns the variable that v is sharded by, if there is one.
func (v View) Key() Arg {
	if len(v.args) == 0 || !slices.Contains(v.Variables(), v.args[v.relation.key]) {
		return Arg{}
	}
	return v.args[v.relation.key]
}

// Len returns a bound on the number of rows. After [View.Counted] it is exact.
func (v View) Len() int64 { return v.rows.total() }

// Counted returns v with its real size.
func (v View) Counted(ctx context.Context) (_ View, err error) {
	r := v.relation
	if len(v.filters) == 0 || v.Len() == 0 {
		return v, nil
	}
	query := v.counting()
	if known, ok := r.counts[query]; ok {
		v.rows = known
		return v, nil
	}
	if v.rows, err = r.store.measure(ctx, query, v.rows); err != nil {
		return v, err
	}
	if r.counts == nil {
		r.counts = map[string]sizes{}
	}
	r.counts[query] = v.rows
	return v, nil
}

func (v View) counting() string { return "SELECT count() " + v.from(v.relation.table().Local) }

// A sample says how many different values a column had when its relation had so many rows.
type sample struct{ values, rows int64 }

// Spread estimates how many different values a variable has.
func (v View) Spread(ctx context.Context, of Arg) (int64, error) {
	r, column := v.relation, slices.Index(v.args, of)
	if r.Len() > 2*r.spread[column].rows {
		query := fmt.Sprintf("SELECT uniq(%s) %s", r.column(column), r.View(nil).from(r.table().All))
		values, err := r.store.cluster.Count(ctx, 0, query)
		if err != nil {
			return 0, err
		}
		if r.spread == nil {
			r.spread = map[int]sample{}
		}
		r.spread[column] = sample{values, r.Len()}
	}
	return max(1, min(r.spread[column].values, v.Len())), nil
}

func (v View) from(table string) string {
	conditions := append([]string{fmt.Sprint("relation = ", v.relation.id)}, v.filters...)
	return fmt.Sprintf("FROM %s WHERE %s", table, strings.Join(conditions, " AND "))
}

// selecting returns the SELECT of some variables from a shard's part, or from all parts.
func (v View) selecting(variables []Arg, allShards bool) string {
	table, columns := v.relation.table().Local, make([]string, len(variables))
	if allShards {
		table = v.relation.table().All
	}
	for i, a := range variables {
		columns[i] = fmt.Sprintf("%s AS %s", v.cell(a), a)
	}
	if len(columns) == 0 {
		columns = []string{"c0 AS unused"}
	}
	return fmt.Sprintf("SELECT %s %s", strings.Join(columns, ", "), v.from(table))
}

// Each yields the values of the arguments in every row, shard by shard. Within
// a shard, rows are sorted by the first so many of them.
func (v View) Each(ctx context.Context, row []Arg, sorted int, yield func([]uint64) error) error {
	query := reading(v.selecting(Variables(row), false), row, sorted)
	for shard, rows := range v.rows {
		if rows == 0 {
			continue
		}
		if err := v.read(ctx, shard, query, len(row), yield); err != nil {
			return err
		}
	}
	return nil
}

// Page is [View.Each] for some of the rows of all shards. Pages do not overlap.
func (v View) Page(ctx context.Context, row []Arg, offset, limit int64, yield func([]uint64) error) error {
	if limit = min(limit, v.Len()-offset); limit <= 0 {
		return nil
	}
	query := fmt.Sprintf("%s LIMIT %d, %d", reading(v.selecting(Variables(row), true), row, len(row)), offset, limit)
	return v.read(ctx, 0, query, len(row), yield)
}

func (v View) read(ctx context.Context, shard int, query string, width int, yield func([]uint64) error) error {
	return v.relation.store.cluster.Numbers(ctx, shard, query, max(width, 1), func(row []uint64) error { return yield(row[:width]) })
}

func reading(rows string, row []Arg, sorted int) string {
	columns := []string{"toUInt64(0)"}
	if len(row) > 0 {
		columns = make([]string, len(row))
	}
	for i, a := range row {
		columns[i] = fmt.Sprintf("%s AS out%d", a, i)
	}
	query := fmt.Sprintf("SELECT %s FROM (%s)", strings.Join(columns, ", "), rows)
	if order := Variables(row[:sorted]); len(order) > 0 {
		query += " ORDER BY " + list(order)
	}
	return query
}
