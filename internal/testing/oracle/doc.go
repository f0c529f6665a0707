// Package oracle holds the property tests of the whole pipeline. It has no code
// but its tests.
//
// They make random queries, rules and data, and compare what the public API
// answers with what a slow, literal reading of section 18 of the SPARQL
// standard gives. That reading has a syntax tree and terms of its own, and
// shares nothing with the compiler.
//
// Every case comes from a seed, and a failure shows the shortest cases. For a
// long run, or to repeat one case:
//
//	go test ./internal/testing/oracle -cases 100000
//	go test ./internal/testing/oracle -run TestQueries/paths -seed 1234 -cases 1
package oracle
