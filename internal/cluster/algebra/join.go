package algebra

import (
	"context"
	"fmt"
	"math"
	"slices"
)

// Join returns the combinations of rows that agree on the shared variables. The
// smaller view becomes a hash table, and the larger streams past it.
func (s *Store) Join(ctx context.Context, large, small View) (Flow, error) {
	if large.Len() < small.Len() {
		large, small = small, large
	}
	if small.Len() == 0 {
		return Flow{variables: Variables(large.Variables(), small.Variables())}, nil
	}
	m, err := s.bringTogether(ctx, large, small)
	if err != nil {
		return Flow{}, err
	}
	return s.joined(m), nil
}

// Subtract returns the rows of left that no row of right agrees with. Left must
// have all variables of right.
func (s *Store) Subtract(ctx context.Context, left, right View) (Flow, error) {
	if left.Len() == 0 || right.Len() == 0 {
		return left.Flow(), nil
	}
	m, err := s.bringTogether(ctx, left, right)
	if err != nil {
		return Flow{}, err
	}
	return s.subtracted(m), nil
}

// A meeting is two views such that each shard sees all rows of held that match its rows of streamed.
type meeting struct {
	streamed, held View
	shared         []Arg
	broadcast      bool // every shard reads all of held; otherwise both have one key
}

func meetingOf(streamed, held View) meeting {
	others := held.Variables()
	shared := slices.DeleteFunc(streamed.Variables(), func(a Arg) bool { return !slices.Contains(others, a) })
	return meeting{streamed, held, shared, !streamed.Key().IsVariable() || streamed.Key() != held.Key()}
}

// bringTogether moves as few rows as it can: none, a small view to all shards, or one or both to a shared key.
func (s *Store) bringTogether(ctx context.Context, streamed, held View) (m meeting, err error) {
	if m = meetingOf(streamed, held); !m.broadcast || held.Len() <= s.BroadcastRows || len(m.shared) == 0 {
		return m, nil
	}
	larger, smaller := streamed, held
	if larger.Len() < smaller.Len() {
		larger, smaller = smaller, larger
	}
	key := larger.Key()
	if !slices.Contains(m.shared, key) {
		key = smaller.Key()
	}
	if !slices.Contains(m.shared, key) {
		if key, err = larger.mostSpread(ctx, m.shared); err != nil {
			return m, err
		}
	}
	if streamed, err = s.shuffle(ctx, streamed, key); err != nil {
		return m, err
	}
	held, err = s.shuffle(ctx, held, key)
	return meetingOf(streamed, held), err
}

// mostSpread returns the variable that shares out the rows most evenly.
func (v View) mostSpread(ctx context.Context, variables []Arg) (best Arg, err error) {
	if len(variables) == 1 {
		return variables[0], nil
	}
	var most int64
	for _, a := range variables {
		values, err := v.Spread(ctx, a)
		if err != nil {
			return best, err
		}
		if values > most {
			best, most = a, values
		}
	}
	return best, nil
}

// shuffle returns v sharded by another variable. The copy of a whole relation
// is kept for as long as the relation stays as it is, like an index.
func (s *Store) shuffle(ctx context.Context, v View, key Arg) (View, error) {
	if v.Key() == key {
		return v, nil
	}
	if len(v.filters) > 0 {
		variables := v.Variables()
		moved := s.Scratch(len(variables), slices.Index(variables, key))
		if err := moved.fill(ctx, v, variables); err != nil {
			return v, err
		}
		view := moved.View(variables)
		view.keeps = v.keeps
		return view, nil
	}
	r, column := v.relation, slices.Index(v.args, key)
	if r.copies[column] == nil {
		moved := s.New(r.width, column)
		if err := moved.fill(ctx, r.View(Columns(r.width)), Columns(r.width)); err != nil {
			return v, err
		}
		if r.copies == nil {
			r.copies = map[int]*Relation{}
		}
		r.copies[column] = moved
	}
	v.relation, v.rows = r.copies[column], r.copies[column].rows
	return v, nil
}

func (r *Relation) fill(ctx context.Context, from View, row []Arg) error {
	hasRepeats := len(row) < len(from.args) && !from.keeps
	if err := r.insert(ctx, from.Flow(), row, hasRepeats); err != nil {
		return err
	}
	return r.Count(ctx)
}

// indexPays is how many times more rows a view must have than the keys looked up in it.
const indexPays = 1024

func (s *Store) joined(m meeting) Flow {
	f := Flow{variables: Variables(m.streamed.Variables(), m.held.Variables()), key: m.streamed.Key(), shards: m.streamed.rows}
	heldRows := m.held.Len()
	if !m.broadcast {
		heldRows = slices.Max(m.held.rows)
	}
	for _, keys := range Ranges(heldRows, s.PassRows) {
		streamed, held := m.streamed, m.held.within(keys)
		if !m.broadcast {
			streamed = streamed.within(keys)
		}
		if slices.Contains(m.shared, f.key) && held.Len()*indexPays < streamed.Len() {
			streamed = streamed.where("c0 IN (%s)", held.selecting([]Arg{f.key}, m.broadcast))
		}
		left, right := streamed.selecting(streamed.Variables(), false), held.hashed(m.broadcast)
		join := fmt.Sprintf("ALL INNER JOIN (%s) AS r USING (%s)", right, list(m.shared))
		if len(m.shared) == 0 {
			join = fmt.Sprintf("CROSS JOIN (%s) AS r", right)
		}
		f.passes = append(f.passes, fmt.Sprintf("SELECT %s FROM (%s) AS l %s", list(f.variables), left, join))
	}
	return f
}

// hashed returns the SELECT of the rows for a hash table, where repeats would multiply.
func (v View) hashed(allShards bool) string {
	variables := v.Variables()
	rows := v.selecting(variables, allShards)
	if v.keeps || len(v.hidden) == 0 && !slices.Contains(v.args, Arg{}) {
		return rows
	}
	return Flow{passes: []string{rows}}.distinct(variables).passes[0]
}

func (s *Store) subtracted(m meeting) Flow {
	f := m.streamed.Flow()
	f.passes = nil
	// Of many rows to subtract, only those that the few others have need to be held.
	narrows := !m.broadcast && 4*m.streamed.Len() < m.held.Len()
	heldRows := slices.Max(m.held.rows)
	switch {
	case m.broadcast:
		heldRows = 0 // few, and a row must miss them all
	case narrows:
		heldRows = slices.Max(m.streamed.rows)
	}
	for _, keys := range Ranges(heldRows, s.PassRows) {
		streamed, held := m.streamed.within(keys), m.held.within(keys)
		if narrows {
			held = held.among("IN", m.shared, streamed.selecting(m.shared, false))
		}
		rest := streamed.among("NOT IN", m.shared, held.selecting(m.shared, m.broadcast))
		f.passes = append(f.passes, rest.selecting(f.variables, false))
	}
	return f
}

// among keeps the rows whose values for some variables are IN, or NOT IN, those of a query.
func (v View) among(operator string, variables []Arg, query string) View {
	cells := v.cell(variables[0])
	for _, a := range variables[1:] {
		cells += ", " + v.cell(a)
	}
	return v.where("(%s) %s (%s)", cells, operator, query)
}

// A Range is the keys from First to Last.
type Range struct{ First, Last uint64 }

// Ranges divides all keys so that of so many rows, each range has about the most given.
func Ranges(rows, most int64) []Range {
	ranges := make([]Range, max(1, (rows+most-1)/most))
	size := math.MaxUint64 / uint64(len(ranges))
	for i := range ranges {
		ranges[i] = Range{uint64(i) * size, uint64(i+1)*size - 1}
	}
	ranges[len(ranges)-1].Last = math.MaxUint64
	return ranges
}

func (v View) within(keys Range) View {
	if keys == (Range{0, math.MaxUint64}) {
		return v
	}
	return v.where("c0 >= %s AND c0 <= %s", Constant(keys.First), Constant(keys.Last))
}
