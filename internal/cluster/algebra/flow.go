package algebra

import (
	"context"
	"fmt"
	"slices"
)

// A Flow is rows that have not been computed yet: all that the shards would
// give for some SELECT statements, whose columns are named after variables.
type Flow struct {
	passes    []string
	variables []Arg
	key       Arg   // the variable that says on which shard a row arises, if any does
	shards    sizes // positive where rows may arise
}

// Flow returns the rows of v.
func (v View) Flow() Flow {
	return Flow{[]string{v.selecting(v.Variables(), false)}, v.Variables(), v.Key(), v.rows}
}

// Select returns the flow of a SELECT from another table, which is sharded by key.
func (s *Store) Select(query string, variables []Arg, key Arg) Flow {
	return Flow{[]string{query}, variables, key, s.everywhere()}
}

// Variables returns the variables that f gives values for.
func (f Flow) Variables() []Arg { return f.variables }

// Key returns the variable that f is sharded by, if there is one.
func (f Flow) Key() Arg { return f.key }

func (f Flow) each(wrap func(pass string) string) []string {
	wrapped := make([]string, len(f.passes))
	for i, pass := range f.passes {
		wrapped[i] = wrap(pass)
	}
	return wrapped
}

// wrapped puts a SELECT of some columns around each pass.
func (f Flow) wrapped(columns, clauses string) Flow {
	f.passes = f.each(func(pass string) string { return fmt.Sprintf("SELECT %s FROM (%s)%s", columns, pass, clauses) })
	return f
}

// Differ keeps the rows in which two of f's variables, or one and a constant, differ.
func (f Flow) Differ(a, b Arg) Flow {
	return f.wrapped(list(f.variables), fmt.Sprintf(" WHERE %s != %s", a, b))
}

// distinct uses GROUP BY, which can spill to disk as DISTINCT cannot.
func (f Flow) distinct(variables []Arg) Flow {
	if f.variables = variables; len(variables) == 0 {
		return f.wrapped("1 AS found", " LIMIT 1")
	}
	return f.wrapped(list(variables), " GROUP BY "+list(variables))
}

// Tally counts the rows for each value of some variables. A group may come in
// several rows, whose counts add up.
func (f Flow) Tally(by []Arg, count Arg) Flow {
	if f.variables = append(slices.Clip(by), count); len(by) == 0 {
		return f.wrapped(fmt.Sprint("count() AS ", count), "")
	}
	return f.wrapped(fmt.Sprintf("%s, count() AS %s", list(by), count), " GROUP BY "+list(by))
}

// Keep stores some variables of a flow in a scratch relation. That is sharded by
// key if key is among them. Repeats that arise on one shard are left out.
func (s *Store) Keep(ctx context.Context, f Flow, variables []Arg, key Arg) (View, error) {
	r, err := s.keep(ctx, f, variables, key)
	return r.View(variables), err
}

// KeepSet is [Store.Keep] with no repeats at all.
func (s *Store) KeepSet(ctx context.Context, f Flow, variables []Arg) (View, error) {
	r, err := s.keep(ctx, f, variables, f.key)
	if err != nil || r.isSet || r.Len() <= 1 {
		return r.View(variables), err
	}
	set := s.Scratch(r.width, r.key)
	_, err = set.Absorb(ctx, r)
	return set.View(variables), err
}

func (s *Store) keep(ctx context.Context, f Flow, variables []Arg, key Arg) (*Relation, error) {
	if !slices.Contains(variables, key) {
		key = f.key
	}
	r := s.Scratch(len(variables), max(0, slices.Index(variables, key)))
	if err := r.InsertDistinct(ctx, f, variables); err != nil {
		return r, err
	}
	return r, r.Count(ctx)
}
