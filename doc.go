// Package sparql2dl compiles SPARQL++ to Datalog and evaluates it.
//
// SPARQL++ is SPARQL 1.1 Query as a rule language: CONSTRUCT queries may be
// part of the data, call functions and aggregates in their templates, nest,
// and recur through negation.
//
// [Compile] turns a query into a [Program], which prints as Datalog and runs to
// a [Result]. To ask many questions of the same data, [Load] it once.
package sparql2dl
