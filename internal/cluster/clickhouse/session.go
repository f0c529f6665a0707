// Package clickhouse computes the well-founded model of a Datalog program on a
// ClickHouse cluster. This process only directs the work and evaluates external
// atoms, in memory that does not grow with the data.
//
//   - terms.go numbers terms by their hash, and keeps the dictionary in the cluster.
//   - documents.go streams files into it.
//   - solve.go takes the components in order, each by semi-naive rounds
//     (fixpoint.go), which alternate where facts can be undefined.
//   - guard.go stops a cycle that does not end, and steps.go solves one through an aggregate.
//   - compile.go and join.go turn a rule into steps of package algebra, which writes the SQL.
//   - call.go and evaluate.go bring the inputs of external atoms here, and their outputs back.
package clickhouse

import (
	"context"
	"os"

	"github.com/zeebo/xxh3"

	"github.com/sparql2dl/sparql2dl/internal/cluster"
	"github.com/sparql2dl/sparql2dl/internal/cluster/algebra"
	"github.com/sparql2dl/sparql2dl/internal/data/native"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// Inputs are all that a program reads.
type Inputs struct {
	// Externals finds an external atom by name. &rdf and &graphs are only asked to check a use.
	Externals func(name string) (native.External, bool)
	// Quads yields at least those quads of a document that the programs read. Terms may be borrowed.
	Quads func(ctx context.Context, location string, yield func(rdf.Quad) error) error
	// Graphs returns the names of a document's graphs.
	Graphs func(location string) []rdf.Term
}

// A Session solves programs over the same documents, one at a time. It must be closed.
type Session struct {
	tuning
	inputs    Inputs
	cluster   *cluster.Cluster
	store     *algebra.Store
	terms     *dictionary
	documents *documents
}

// tuning holds what tests change to reach every path with small programs.
type tuning struct {
	algebra.Tuning
	hash       func(key string) uint64
	cacheBytes int   // of the terms that this process remembers
	batchCells int   // how many are turned into terms at a time
	mostRounds int64 // of a cycle that may never end; 0 for the default
}

func defaultTuning(address cluster.Address) tuning {
	return tuning{
		Tuning: algebra.DefaultTuning(), cacheBytes: 16 << 20, batchCells: 1 << 16, mostRounds: address.Rounds,
		hash: func(key string) uint64 { return xxh3.HashStringSeed(key, address.Seed) },
	}
}

// Open connects to a cluster, with the password that the environment holds.
func Open(ctx context.Context, address cluster.Address, inputs Inputs) (*Session, error) {
	return open(ctx, address, inputs, defaultTuning(address))
}

func open(ctx context.Context, address cluster.Address, inputs Inputs, tuning tuning) (*Session, error) {
	c, err := cluster.Connect(ctx, address, os.Getenv(cluster.PasswordVariable))
	if err != nil {
		return nil, err
	}
	s := &Session{tuning: tuning, inputs: inputs, cluster: c, store: algebra.NewStore(c, tuning.Tuning)}
	s.terms, s.documents = newDictionary(c, tuning), newDocuments(s)
	return s, nil
}

// Verify fails if two terms were taken for one, or a shard was lost or
// restarted. Nothing that the session gave may be shown before it has passed.
func (s *Session) Verify(ctx context.Context) error {
	if err := s.terms.verify(ctx); err != nil {
		return err
	}
	return s.cluster.CheckIntact(ctx)
}

// Close drops the session's tables. The error names those that may be left.
func (s *Session) Close() error { return s.cluster.Close() }

// Usage says what a session has asked of the cluster.
type Usage struct {
	Statements int64
	Shards     []Share
}

// A Share is one shard's part of the triples that were loaded.
type Share struct {
	Server  string
	Triples int64
}

// Usage returns the session's counters.
func (s *Session) Usage() Usage {
	usage := Usage{Statements: s.cluster.Statements()}
	for shard := range s.cluster.Shards() {
		usage.Shards = append(usage.Shards, Share{s.cluster.Server(shard), s.documents.triplesOn(shard)})
	}
	return usage
}
