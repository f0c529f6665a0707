package rewrite

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
)

// turn writes the exits, and the steps that move the bound column. It walks
// those steps backwards from the seed, remembering where it started, and takes
// the exits from every node on the way:
//
//	path(X, Z) :- path(X, Y), edge(Y, Z).      with Z bound, becomes
//
//	via(Z, Y)    :- asked(Z), edge(Y, Z).
//	via(End, Y)  :- via(End, Z), edge(Y, Z).
//	path(X, End) :- asked(End), exit(X, End).
//	path(X, End) :- via(End, Y), exit(X, Y).
//
// Plain magic sets would instead derive the paths to each of those nodes.
func (c restriction) turn(b binding) {
	w := walk{restriction: c, column: b.columns[0]}
	w.parameters, _ = c.closure.separable(w.column)
	w.viaName = c.newPredicate(c.name+"_via", c.strata[c.name], c.estimates[c.name])
	if len(b.body) == 0 {
		w.constant = &b.Args[w.column]
	}
	otherEnd, walked := c.closure.walkedExits(w.column)
	for _, s := range c.closure.steps {
		if !s.keeps(w.column) {
			w.writeWalk(s)
			if walked != nil {
				w.writeArrival(s, otherEnd)
			}
		}
	}
	for _, exit := range c.closure.exits {
		if len(exit.Body) == 0 || !walked[ruleKey(exit.Rule)] {
			w.writeExit(exit)
		}
	}
}

// A walk is a closure being turned.
type walk struct {
	restriction
	column     int
	parameters []int
	viaName    string
	constant   *datalog.Term // the seed's value, if it has only one
}

// via says that the walk from start has come to the bound column of a.
func (w walk) via(start datalog.Term, a datalog.Atom) datalog.Atom {
	return datalog.Atom{Predicate: w.viaName, Args: append([]datalog.Term{start, a.Args[w.column]}, pick(a.Args, w.parameters)...)}
}

// start returns a term for where the walk began, for use in r.
func (w walk) start(r datalog.Rule) datalog.Term {
	if w.constant != nil {
		return *w.constant
	}
	return datalog.Var(variableScope(r).fresh("End"))
}

func (w walk) writeWalk(s step) {
	r, start := s.placedRule, w.start(s.Rule)
	r.Head, r.Body = w.via(s.Head.Args[w.column], s.self), s.rest
	w.write(r, w.viaName, w.asked(s.Head))
	r.Head = w.via(start, s.self)
	w.write(r, w.viaName, w.via(start, s.Head))
}

// writeArrival stands for the exits that are also steps: the walk has taken them already.
func (w walk) writeArrival(s step, otherEnd int) {
	r, start := s.placedRule, w.start(s.Rule)
	r.Head.Args, r.Body = slices.Clone(s.Head.Args), nil
	r.Head.Args[w.column], r.Head.Args[otherEnd] = start, s.self.Args[w.column]
	w.write(r, w.name, w.via(start, s.self))
}

func (w walk) writeExit(exit placedRule) {
	w.write(exit, w.name, w.asked(exit.Head))
	head, start := exit.Head, w.start(exit.Rule)
	exit.Head.Args = slices.Clone(head.Args)
	exit.Head.Args[w.column] = start
	w.write(exit, w.name, w.via(start, head))
}
