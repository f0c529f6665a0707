package solver

// A strategy says when a join is worth more than the plain plan, which handles
// rows one by one. Tests set it so that small programs reach every path.
type strategy struct {
	// leastCost is the estimated cost, in lookups, below which the plain plan is kept.
	leastCost float64
	// leastGain is the factor by which another plan must be estimated to be cheaper.
	leastGain float64
	// leastSetSize is the estimated size from which sets are tried.
	leastSetSize float64
	// leastSharers is the number of rules for which a delta is indexed and not scanned.
	leastSharers int
}

func defaultStrategy() strategy {
	return strategy{leastCost: 10_000, leastGain: 1.5, leastSetSize: 6, leastSharers: 16}
}

// prefers reports whether a plan of the given cost should replace one of the plain cost.
func (s strategy) prefers(cost, plain float64) bool { return cost*s.leastGain <= plain }
