// Package builtins is the external atoms that SPARQL's expressions, aggregates
// and solution modifiers compile to. Make a [Library] with [New], and hand it
// to [solver.Solve]:
//
//	&test[X > 3]                    a FILTER
//	&eval[X + 1](Y)                 a BIND: the value, or null for an error
//	Y = X + 1                       the value, or no row for an error
//	X < Y                           the order of ORDER BY
//	&strlen[X](N)                   any function, by its name or IRI
//	&sum[{X : price(_, X)}](Total)  an aggregate
//	&slice[{X : p(X)}, 0, 10](N, X) ORDER BY, OFFSET and LIMIT
//
// [Options] adds your own functions and aggregates. docs/functions.md in the
// repository lists all that are bundled.
//
// This package names the atoms and checks their shape. The functions are in
// internal/expr, and the atoms over selections in internal/aggregate.
package builtins
