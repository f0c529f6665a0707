package plan

import (
	"context"

	"github.com/sparql2dl/sparql2dl/internal/data/store"
)

// A Plan is a chain of steps. The first is given one row with no columns, and
// the last gives rows of the query's head. Workers share a plan and do not change it.
type Plan struct {
	First *Step
	// Driver is the first step that can give more than one row, if it reads a
	// table. Workers divide a run by dividing its matches.
	Driver *Step
	// Work estimates the rows that a run handles for each match of Driver.
	Work float64
	// Distinct says that a run gives no row twice.
	Distinct bool
	// HasRangeJoin says that the plan searches an ordered index. If that is a
	// Snapshot of tables that grow, the plan is good for one run.
	HasRangeJoin, Snapshot bool
	// NeedsLargeWindow says that a window which should lead does not, so a run costs as much however small that gets.
	NeedsLargeWindow bool
	Forecast
}

// A Step pairs each row it is given with some matches, and makes a row of
// Output from each pair.
type Step struct {
	Operation Operation
	Output    []Operand
	// Thin asks to drop repeated output rows. The results are the same without,
	// but the steps that follow would do their work over and over.
	Thin bool
	// Hasty asks for small batches, because the first rows may be all that is needed.
	Hasty bool
	Next  *Step // nil after the last
}

// An Operation is a Pass, Expand, Check, Differ, Invoke, Choose, Witness or Found.
type Operation interface{ isOperation() }

// Pass is the whole plan of a query without goals.
type Pass struct{}

// Expand pairs a row with everything that the probe finds.
type Expand struct{ Probe }

// Check lets a row through if the probe finds something or, if Absent, nothing.
type Check struct {
	Probe
	Absent bool
}

// Differ lets a row through if two values differ.
type Differ struct{ Left, Right Operand }

// Invoke pairs a row with the results of a function, or of a generator, that pass Filters.
type Invoke struct {
	Function   Function
	Generator  Generator
	Inputs     []Operand
	Selections []View
	Width      int // of a result
	Filters    []Filter
	// Checks lets a row through just once, as Check does.
	Checks, Absent bool
	// Verdicts, if set, are known by the row's column Subject.
	Verdicts *Verdicts
	Subject  int
}

// Choose intersects several tables on the same new variables. It sends each row
// to the branch whose Expand finds least for it, and the rest of that branch
// checks the other tables. So a row costs as much as its smallest set of
// candidates, which keeps a cyclic query from drowning in the neighbours of a hub.
// All branches lead to the same step.
type Choose struct{ Branches []*Step }

// Witness lets a row through if the steps from First on take it to a [Found].
// It tries one row at a time, and stops at the first success.
type Witness struct{ First *Step }

// Found ends the steps of a [Witness].
type Found struct{}

func (*Witness) isOperation() {}
func (*Found) isOperation()   {}
func (*Pass) isOperation()    {}
func (*Expand) isOperation()  {}
func (*Check) isOperation()   {}
func (*Differ) isOperation()  {}
func (*Invoke) isOperation()  {}
func (*Choose) isOperation()  {}

// A Probe finds the rows of Table that lie in Window, have Key in Index, and pass Filters.
type Probe struct {
	Table   *store.Table
	Window  *Window      // nil for all rows
	Index   *store.Index // nil to scan
	Key     []Operand
	Filters []Filter
}

// A View is a planned [Selection].
type View struct {
	Probe
	Columns []int     // for store.Rows.Project
	Fixed   []Operand // the values of the columns that are store.Fixed
}

// A Filter demands that a column of the match equal a value.
type Filter struct {
	Column int
	Equals Operand
}

// An Operand says where a step finds a value.
type Operand struct {
	From Place
	At   uint32 // a column or, for FromConstant, an ID
}

// A Place is where an Operand points.
type Place uint8

// The places.
const (
	FromConstant Place = iota
	FromRow            // the row that the step was given
	FromMatch          // what the step paired it with
)

// Make plans q for its tables as they are now. Every variable of q must be bound by some goal.
func Make(ctx context.Context, q *Query) (*Plan, error) {
	q, err := withProjections(ctx, q)
	if err != nil {
		return nil, err
	}
	best, err := chooseOrder(ctx, q)
	if err != nil {
		return nil, err
	}
	following, other, err := withWindowFollowing(ctx, q, best.Cost)
	if err != nil {
		return nil, err
	}
	if following != nil {
		q, best = following, other
	}
	p := layOut(q, best)
	p.Forecast, p.NeedsLargeWindow = best.Forecast, following != nil
	return p, nil
}
