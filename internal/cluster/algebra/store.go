// Package algebra is relational algebra over sharded tables of 64-bit numbers.
// All SQL that joins, subtracts or removes duplicates is written here.
//
// A [Relation] is stored. A [View] is a relation with variables and constants
// for its columns, and a [Flow] is the SELECT that each shard would run to
// combine two views. Inserting a flow makes a relation again.
//
// Every relation is sharded and sorted by one column, its key. Two views with
// the same variable as their key meet without any row leaving its shard. The
// numbers are hashes, so a range of keys is also an even share of the rows: a
// step that would not fit in a shard's memory runs range by range.
package algebra

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/cluster"
)

// Tuning holds the thresholds that tests lower to reach every path with few rows.
type Tuning struct {
	BroadcastRows int64 // the most that are sent to every shard to spare a shuffle
	PassRows      int64 // the most that a shard holds in one hash table
}

// DefaultTuning suits shards with a few gigabytes of memory.
func DefaultTuning() Tuning { return Tuning{BroadcastRows: 100_000, PassRows: 8_000_000} }

// A Store holds the relations of one run. Making a table costs more than most
// steps do, so all relations of one width are partitions of one table.
type Store struct {
	Tuning
	cluster *cluster.Cluster
	tables  map[int]cluster.Table // by width
	serial  uint32

	scratch []*Relation
	dead    []*Relation
}

// NewStore returns an empty Store.
func NewStore(c *cluster.Cluster, tuning Tuning) *Store {
	return &Store{Tuning: tuning, cluster: c, tables: map[int]cluster.Table{}}
}

// New returns an empty relation that is sharded by the given column.
func (s *Store) New(width, key int) *Relation {
	s.serial++
	none := make(sizes, s.cluster.Shards())
	return &Relation{store: s, id: s.serial, width: width, key: key, rows: none, newest: none}
}

// Scratch is [Store.New] for a relation that the next [Store.Sweep] frees.
func (s *Store) Scratch(width, key int) *Relation {
	r := s.New(width, key)
	s.scratch = append(s.scratch, r)
	return r
}

// Free gives up a relation. Its rows go with a later [Store.Sweep].
func (s *Store) Free(r *Relation) {
	r.forgetDerived()
	if r.written {
		r.written, s.dead = false, append(s.dead, r)
	}
}

// Sweep frees the scratch relations, and drops what is free once that is worth a statement.
func (s *Store) Sweep(ctx context.Context) error {
	const fewRelations = 128
	for _, r := range s.scratch {
		s.Free(r)
	}
	s.scratch = nil
	if len(s.dead) < fewRelations && !slices.ContainsFunc(s.dead, func(r *Relation) bool { return r.Len() > s.BroadcastRows }) {
		return nil
	}
	drops := map[string][]string{}
	for _, r := range s.dead {
		drops[r.table().Local] = append(drops[r.table().Local], fmt.Sprint("DROP PARTITION ", r.id))
	}
	s.dead = nil
	return s.cluster.Each(ctx, func(ctx context.Context, shard int) error {
		for _, table := range slices.Sorted(maps.Keys(drops)) {
			if err := s.cluster.Exec(ctx, shard, "ALTER TABLE "+table+" "+strings.Join(drops[table], ", ")); err != nil {
				return err
			}
		}
		return nil
	})
}

// ensureTable creates the table for a width.
func (s *Store) ensureTable(ctx context.Context, width int) error {
	if _, exists := s.tables[width]; exists {
		return nil
	}
	columns := "relation UInt32, step UInt32"
	for i := range width {
		columns += fmt.Sprintf(", c%d UInt64", i)
	}
	table, err := s.cluster.Create(ctx, cluster.Schema{
		Name: fmt.Sprint("facts", width), Columns: columns, Key: "c0", Engine: cluster.MergeTree("PARTITION BY relation ORDER BY c0"),
	})
	if err == nil {
		s.tables[width] = table
	}
	return err
}

// sizes has a number of rows for each shard. It is replaced, never changed.
type sizes []int64

func (s sizes) total() (sum int64) {
	for _, n := range s {
		sum += n
	}
	return sum
}

func (s sizes) plus(sign int64, other sizes) sizes {
	sum := slices.Clone(s)
	for shard, n := range other {
		sum[shard] += sign * n
	}
	return sum
}

// measure runs a SELECT of one number on the shards where it can be more than 0.
func (s *Store) measure(ctx context.Context, query string, where sizes) (sizes, error) {
	found := make(sizes, len(where))
	err := s.cluster.Each(ctx, func(ctx context.Context, shard int) (err error) {
		if where[shard] > 0 {
			found[shard], err = s.cluster.Count(ctx, shard, query)
		}
		return err
	})
	return found, err
}

// everywhere stands for an unknown number of rows on each shard.
func (s *Store) everywhere() sizes { return slices.Repeat(sizes{1}, s.cluster.Shards()) }
