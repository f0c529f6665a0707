// Package datalog defines the programs that queries compile to and the solver
// runs: Datalog with negation and external atoms.
//
// A [Program] is a list of rules and an [Output]. A [Rule] has an [Atom] as its
// head and a body of [Literal] values. A [Term] is a variable or an RDF term.
// Everything that Datalog cannot say itself is an [External]: reading a file,
// arithmetic, or an aggregate over a [Selection].
//
// The packages below work on programs:
//
//   - hex parses and prints them;
//   - analysis checks that they are safe, and finds their cycles;
//   - rewrite makes them cheaper to solve.
//
// Package solver runs them, and package translate makes them from SPARQL.
//
// Programs are values. A pass returns a new Program and leaves the slices of
// the old one unchanged.
package datalog
