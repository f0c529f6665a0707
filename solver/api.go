package solver

import (
	"context"
	"iter"
	"maps"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/data/native"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// Options say how to solve a program. Later releases add fields, so set them by name.
type Options struct {
	// Externals has the external atoms that the program may use. Comparisons
	// and arithmetic are among those of package builtins.
	Externals Library
	// Threads is the most cores to use; by default, all.
	Threads int
	// MaxFacts is the most facts that the run may derive.
	MaxFacts int64
}

// Solve returns the model of a program, under the semantics that its settings
// name: by default, the well-founded model.
func Solve(ctx context.Context, program *datalog.Program, opts Options) (*Model, error) {
	config := native.Config{
		Terms: store.NewDictionary(), Externals: nativeExternals(opts.Externals),
		Threads: opts.Threads, MaxFacts: opts.MaxFacts,
	}
	host, isHosted := opts.Externals.(native.Host)
	if isHosted {
		config = host.Config()
	}
	model, err := solve(ctx, program, config)
	if err != nil {
		return nil, err
	}
	if isHosted {
		host.Receive(model)
	}
	return &Model{terms: config.Terms, facts: model}, nil
}

// A Model holds the facts that follow from a program. It is safe for concurrent use.
type Model struct {
	terms *store.Dictionary
	facts *native.Model
}

// Predicates returns the names of the program's predicates, sorted.
func (m *Model) Predicates() []string { return slices.Sorted(maps.Keys(m.facts.Predicates)) }

// True yields the arguments of each true fact of a predicate, in no particular
// order. Under stable semantics, a fact is true if it holds in every answer set.
func (m *Model) True(predicate string) iter.Seq[[]rdf.Term] { return m.rows(m.facts.True(predicate)) }

// Undefined yields the facts that the well-founded model leaves neither true nor false.
func (m *Model) Undefined(predicate string) iter.Seq[[]rdf.Term] {
	return m.rows(m.facts.Undefined(predicate))
}

func (m *Model) rows(table *store.Table) iter.Seq[[]rdf.Term] {
	return func(yield func([]rdf.Term) bool) {
		for row := range table.Len() {
			if !yield(m.terms.Terms(table.Row(row))) {
				return
			}
		}
	}
}
