// Package engine takes a query from its text to its result:
//
//	parse → translate → split → optimise → load → solve → sort
//
// Loading comes late because the program says which predicates are worth
// keeping. A parsed HEX program joins at "split", so a printed program runs
// exactly as the query that it came from.
//
// That road runs through these files:
//
//	engine.go   a job's state; inputs.go finds its files
//	compile.go  parse and translate; catalog.go finds what FROM names
//	program.go  split and optimise; handwritten.go reads a HEX program
//	load.go     read the documents
//	run.go      solve; enough.go says when the solver may stop early
//	output.go   sort and slice; result.go prints
//
// The others are side roads:
//
//	dataset.go, request.go, sealed.go    data that is read once and asked many times
//	entail.go, direct.go, ontologies.go  entailment regimes
//	remote.go, networked.go, member.go   graphs on other servers
//	cluster*.go                          ClickHouse in place of the bundled solver
//	why*.go, stages.go                   what the packages why and check need
package engine
