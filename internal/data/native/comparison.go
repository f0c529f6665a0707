package native

import (
	"context"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
)

// A Comparer is an External that can say which inequalities its tests imply, so
// that the solver may look up the rows that can pass in an ordered index.
type Comparer interface {
	External
	// Inequalities returns some that are true wherever call holds.
	Inequalities(call datalog.External) []Inequality
	// Locator compiles one side of an inequality, for one worker.
	Locator(call datalog.External, side datalog.Input, terms *store.Dictionary) (Locator, error)
}

// An Inequality says that Low is at most High, or if Strict, less.
type Inequality struct {
	Low, High datalog.Input
	Strict    bool
	// Sufficient says that the test is nothing but this inequality.
	Sufficient bool
	// A rough side is known only within limits. It can be sought, but not indexed.
	RoughLow, RoughHigh bool
}

// A Locator gives the point of an expression, for the values of its terms in
// the order of [datalog.InputTerms]. It fails where evaluating the test could,
// or where a rough side gives no limits.
type Locator func(ctx context.Context, values []store.ID) (Point, error)

// A Point is where a value lies for an [Inequality]. If a is at most b, they are
// on the same line, and a is before b or may be equal to it.
type Point struct {
	// Text orders the points of [TextLine], and Key those of the others.
	Text string
	Key  uint64
	// Near has the keys of the values that may be equal to this one. Where either of
	// two values Rounds the other, as a float does an integer, Rounded has.
	Near, Rounded Keys
	Rounds        bool
	Line          Line
	// Between two points of the same Grade other than 0, the order of the points
	// is exactly that of the values.
	Grade uint8
}

// Keys are those from Least to Greatest.
type Keys struct{ Least, Greatest uint64 }

// A Line is a set of values that may be comparable, such as the numbers.
type Line uint8

// The lines that the solver knows. A [Comparer] may number more after them.
const (
	// NoLine has the values, such as errors, for which every inequality fails.
	NoLine Line = iota
	TextLine
)
