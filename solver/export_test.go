package solver

import (
	"context"
	"math"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/data/native"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
)

// Programs is the number of random programs of each kind.
func Programs() uint64 { return *programs }

// A Way is one manner of solving.
type Way struct {
	Name    string
	threads int
	tuning  tuning
}

// PlainWay joins rows only, and tests each pair.
func PlainWay() Way {
	plain := defaultTuning()
	plain.leastCost = math.Inf(1)
	return Way{"plain", 1, plain}
}

// OtherWays join ranges and sets wherever they can, or wherever that seems to pay.
func OtherWays() []Way {
	willing := defaultTuning()
	willing.strategy = strategy{leastCost: 50, leastGain: 0.7, leastSetSize: 2, leastSharers: 2}
	return []Way{{"eager", 3, eagerTuning()}, {"willing", 1, willing}, {"default", 2, defaultTuning()}}
}

// Solve is [Solve] in this way.
func (w Way) Solve(ctx context.Context, program *datalog.Program, externals Library) (*Model, error) {
	config := native.Config{Terms: store.NewDictionary(), Externals: nativeExternals(externals), Threads: w.threads}
	model, err := solveWith(ctx, program, config, w.tuning)
	return &Model{terms: config.Terms, facts: model}, err
}
