package network

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/base/termkey"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/ntriples"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/read"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// A Triple is a subject, a predicate and an object.
type Triple = [3]rdf.Term

// Marks say what is known of a triple.
type Marks uint8

// The marks. A True triple is Possible too.
const (
	True Marks = 1 << iota
	Possible
	Reached
	// WasTrue and WasPossible are the result of the previous computation.
	WasTrue
	WasPossible
)

// A Graph has the marks of each triple. One that is absent has none.
type Graph map[Triple]Marks

// MaxTriples is how many triples a coordinator, or all the sessions of a server, may hold.
const MaxTriples = 2_000_000

var errTooMany = fmt.Errorf("the networked graphs have more than the limit of %d triples", MaxTriples)

// A ledger is what has crossed a link in one direction. Both ends keep one.
type ledger struct {
	triples []Triple // numbered in the order in which they were sent
	marks   Graph
}

// A delta brings the ledger at the other end up to date.
type delta struct {
	Triples string   `json:"triples,omitempty"` // the new ones, in N-Triples
	Marks   [][2]int `json:"marks,omitempty"`   // a triple's number, and its new marks
}

func (d delta) isEmpty() bool { return len(d.Marks) == 0 }

// update makes the ledger agree with a graph, and returns what to send.
func (l *ledger) update(now Graph) delta {
	if l.marks == nil {
		l.marks = Graph{}
	}
	var text []byte
	for t, marks := range now {
		if _, sent := l.marks[t]; !sent && marks != 0 {
			l.triples, l.marks[t] = append(l.triples, t), 0
			for _, term := range t {
				text = append(term.Append(text), ' ')
			}
			text = append(text, ".\n"...)
		}
	}
	d := delta{Triples: string(text)}
	for number, t := range l.triples {
		if marks := now[t]; marks != l.marks[t] {
			l.marks[t], d.Marks = marks, append(d.Marks, [2]int{number, int(marks)})
		}
	}
	return d
}

// apply is the other end of [ledger.update].
func (l *ledger) apply(ctx context.Context, d delta) error {
	if l.marks == nil {
		l.marks = Graph{}
	}
	err := ntriples.Read(ctx, strings.NewReader(d.Triples), read.Options{Name: "<message>"}, read.Sink{Quad: func(q rdf.Quad) error {
		if len(l.triples) == MaxTriples {
			return errTooMany
		}
		l.triples = append(l.triples, Triple{termkey.Clone(q.Subject), termkey.Clone(q.Predicate), termkey.Clone(q.Object)})
		return nil
	}}, ntriples.NTriples)
	if err != nil {
		return err
	}
	for _, change := range d.Marks {
		if change[0] < 0 || change[0] >= len(l.triples) {
			return errors.New("a message marks a triple that was never sent")
		}
		l.marks[l.triples[change[0]]] = Marks(change[1])
	}
	return nil
}
