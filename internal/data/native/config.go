package native

import (
	"github.com/sparql2dl/sparql2dl/internal/data/store"
)

// Config says how to solve a program.
type Config struct {
	// Terms holds the constants and receives the values that the run makes.
	Terms *store.Dictionary
	// Externals finds an external atom by name.
	Externals func(name string) (External, bool)
	// Threads is the most workers to use; 0 means one for each core.
	Threads int
	// MaxFacts bounds the derived facts and ground rules; 0 means [store.MaxRows].
	// Facts written in the program, and tables that a predicate only renames, are not counted.
	// If set, it also bounds the text of new terms.
	MaxFacts int64
	// InputTriples, if known, raises the bounds of a cycle that may never end.
	InputTriples int64
	// Keep names the predicates that the model must hold; nil means all. The
	// others are freed once no rule is left to read them.
	Keep []string
	// Enough lets the solver stop early, which leaves every predicate but the
	// goal's in doubt. It does not if a constraint or an answer set could still refute the goal.
	Enough *Goal
	// Stats asks for [Model.Stats].
	Stats bool
	// Progress is told now and then how many facts have been derived. Calls
	// may come from any goroutine, but never overlap.
	Progress func(facts int64)
}

// A Goal is reached once Predicate has this many true facts.
type Goal struct {
	Predicate string
	Facts     int64
}
