package native

import (
	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
)

// A Folder is an External that may be able to do without the rows of its
// selection, by taking them in as they are found.
type Folder interface {
	External
	// Fold returns the zero Fold if call needs all its rows at once, or is faulty.
	Fold(call datalog.External, terms *store.Dictionary) Fold
}

// A Fold describes an aggregate that has one selection as its input, looks at the
// first column of the template if there is one, and gives one result.
type Fold struct {
	Repeats Repeats
	// NewTotals is nil if the result cannot be put together from partial ones.
	NewTotals func() Totals
}

// Repeats says what an aggregate makes of equal rows of its selection.
type Repeats uint8

// The ways to treat equal rows.
const (
	RepeatsCount Repeats = iota
	// RepeatsDoNotMatter holds for the aggregate and its [Totals] alike, as for a minimum.
	RepeatsDoNotMatter
	// RepeatsAreDropped means that the [Totals] must not be given a row twice.
	RepeatsAreDropped
)

// Totals are the partial results of one aggregate, for groups numbered from 0.
// They are not safe for concurrent use.
type Totals interface {
	// Grow makes room for so many groups. The new ones are empty.
	Grow(groups int)
	// Add puts a value into a group, so many times.
	Add(group int, value store.ID, times int64)
	// Merge puts all the values of another group into a group, so many times.
	// The other may be of any Totals from the same [Fold], these included.
	Merge(group int, from Totals, other int, times int64)
	// Result returns the aggregate of a group that has so many rows.
	Result(group int, rows int64) (store.ID, error)
}
