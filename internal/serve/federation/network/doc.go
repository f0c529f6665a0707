// Package network evaluates graphs on several servers whose views read each
// other, in cycles and through negation. The result is the well-founded model
// that one process with all the graphs would give.
//
// Whoever needs such a graph is the coordinator. It opens a session for that
// graph, and for each that the views of an open one import. A server evaluates
// its own views and no others; the coordinator only passes triples on, each with
// [Marks] that say what is known of it. A triple crosses a link once, and after
// that only changes to its marks do (ledger.go).
//
// The coordinator holds a lower bound, the True triples, and an upper bound, the
// Possible ones, and tightens them in turn (coordinator.go):
//
//   - Each server solves its views with the imports between those bounds, and
//     what is true there is True.
//   - What can be Reached from the True triples, if "not a" holds unless a is
//     true, is the next upper bound. This step drops the triples that only
//     support each other across servers.
//
// Both bounds are always sound, and once they stop moving they are a fixpoint of
// the alternating operator, so they are its least. An aggregate needs finished
// input, so it reads the result of the previous such computation, until two agree.
// program.go turns a server's program into one that does its part of all this.
//
// A message travels the way the imports were found, from server to server, so
// each machine talks only to the endpoints that its own user named.
package network
