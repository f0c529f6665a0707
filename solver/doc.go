// Package solver computes the model of a Datalog program with negation and
// external atoms. It knows nothing of SPARQL.
//
// [Solve] takes a program from package datalog and a [Library] of external
// atoms, and returns a [Model]. Package builtins has the atoms for arithmetic,
// comparisons and aggregates. An [ExternalFunc] is one of your own.
//
// The model is the well-founded one, unless the program's settings ask for
// stable or ordered semantics. A cycle of rules that may never end runs under a
// guard, which stops it with an error: see docs/recursion.md.
//
// # How it works
//
// Predicates are solved one component of the dependency graph at a time (solve.go):
//
//   - compile.go turns each rule into a query over tables, which package plan
//     orders and package join runs, on several workers where that pays (execute.go).
//   - fixpoint.go repeats the queries, semi-naively, until nothing is new.
//     guard.go counts the rounds and facts of those that make new values.
//   - wellfounded.go takes over where negation is recursive or facts are undefined.
//   - stable.go searches what is still undefined for answer sets.
//   - steps.go takes over where an aggregate is recursive.
package solver
