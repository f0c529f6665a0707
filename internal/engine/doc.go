// Package engine takes a job from its text to its result, in five stages:
//
//	Resolve    find the documents and the rules in them    package resolve
//	Translate  make the direct program                     translate.go; hex.go reads a printed one
//	Plan       split it, fit it to the data, rewrite it    plan.go, fit.go
//	Solve      compute its model on a back end             solve.go; memory.go, cluster.go
//	Present    sort, slice and print the answer            package present
//
// [Job.Compile] runs the first three, and [Plan.Run] the others. A printed program
// joins at Plan, so it runs exactly as the query that it came from.
package engine
