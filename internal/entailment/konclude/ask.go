package konclude

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/sparql2dl/sparql2dl/internal/entailment/owl"
	"github.com/sparql2dl/sparql2dl/rdf"
)

const (
	// mostNominals bounds the individuals that are classified as classes, which is slow.
	mostNominals = 1000
	// mostDisputes bounds the answers that are settled one by one.
	mostDisputes = 200
	secondChance = 30 * time.Second
)

// A Task is some axioms, and the class expressions to ask about.
type Task struct {
	Axioms      []*owl.Expr
	Individuals []rdf.Term
	Classes     []*owl.Expr
}

// A Pair says that the individual or class at Below is in the class at Above,
// both by their place in the question.
type Pair struct{ Below, Above int }

// Members returns which of a task's Individuals are in which of its Classes.
func (r *Reasoner) Members(ctx context.Context, task Task) ([]Pair, error) {
	nominals := make([]*owl.Expr, len(task.Individuals))
	for i, individual := range task.Individuals {
		nominals[i] = owl.New(owl.OneOf, owl.Leaf(owl.Individual, individual))
	}
	ways := []way{r.realisation(task, false), r.classification(task, nominals, true)}
	if len(nominals) > mostNominals {
		ways[1] = r.realisation(task, true)
	}
	return r.ask(ctx, task, ways, func(p Pair) *owl.Expr {
		return owl.New(owl.ClassAssertion, owl.New(owl.Not, task.Classes[p.Above]), nominals[p.Below].Args[0])
	})
}

// Subsumptions returns which of some classes are below which of a task's Classes.
func (r *Reasoner) Subsumptions(ctx context.Context, task Task, below []*owl.Expr) ([]Pair, error) {
	ways := []way{r.classification(task, below, false), r.classification(task, below, true)}
	return r.ask(ctx, task, ways, func(p Pair) *owl.Expr {
		outside := &owl.Expr{Op: owl.And, Args: []*owl.Expr{below[p.Below], {Op: owl.Not, Args: task.Classes[p.Above : p.Above+1]}}}
		return owl.New(owl.ClassAssertion, outside, owl.Leaf(owl.Individual, rdf.IRI("counterexample")))
	})
}

// A way is one run of Konclude that answers a question.
type way func(context.Context) (map[Pair]bool, error)

// ask puts a question in two ways. A pair that only one of them finds holds if
// the axioms are inconsistent with its denial, which is the test that Konclude is
// best at. If one way crashes or hangs, the other answers alone. The last way is
// the careful one, so it gets a second chance.
func (r *Reasoner) ask(ctx context.Context, task Task, ways []way, denial func(Pair) *owl.Expr) ([]Pair, error) {
	ctx, cancel := r.bound(ctx)
	defer cancel()
	answers, err := firstAnswers(ctx, ways, 3*time.Second+time.Duration(len(task.Axioms)+len(task.Classes))*time.Millisecond)
	if err != nil {
		return nil, err
	}
	first, last := answers[0], answers[1]
	if last == nil {
		limited, cancel := context.WithTimeout(ctx, secondChance)
		defer cancel()
		last, err = ways[1](limited)
		if errors.Is(err, ErrInconsistent) {
			return nil, err
		}
		if err != nil {
			r.Unchecked.Store(true)
			last = first
		}
	}
	if first == nil {
		first = last
	}
	either := maps.Clone(first)
	maps.Copy(either, last)
	var pairs []Pair
	disputes := 0
	for _, p := range slices.SortedFunc(maps.Keys(either), func(a, b Pair) int { return cmp.Or(a.Below-b.Below, a.Above-b.Above) }) {
		if first[p] != last[p] {
			if disputes++; disputes > mostDisputes {
				return nil, fmt.Errorf("the reasoner Konclude contradicts itself on more than %d answers", mostDisputes)
			}
			err := r.Check(ctx, append(slices.Clip(task.Axioms), denial(p)))
			if err == nil {
				continue
			} else if !errors.Is(err, ErrInconsistent) {
				return nil, err
			}
		}
		pairs = append(pairs, p)
	}
	return pairs, nil
}

// firstAnswers gives each way ever more time, until at least one has answered.
// A way that has not gets nil.
func firstAnswers(ctx context.Context, ways []way, patience time.Duration) ([]map[Pair]bool, error) {
	const attemptsAfterCrashes = 2 // they come and go with the timing of its threads
	for crashes := 0; ; patience *= 4 {
		answers, answered := make([]map[Pair]bool, len(ways)), false
		var failure error
		isSlow := false
		for i, try := range ways {
			limited, cancel := context.WithTimeout(ctx, patience)
			answer, err := try(limited)
			isSlow = isSlow || limited.Err() != nil
			cancel()
			switch {
			case ctx.Err() != nil:
				return nil, context.Cause(ctx)
			case errors.Is(err, ErrInconsistent):
				return nil, err
			case err != nil:
				failure = err
			default:
				answers[i], answered = answer, true
			}
		}
		if answered {
			return answers, nil
		}
		if !isSlow {
			if crashes++; crashes == attemptsAfterCrashes {
				return nil, failure
			}
		}
	}
}

func (r *Reasoner) realisation(task Task, asInclusions bool) way {
	return func(ctx context.Context) (map[Pair]bool, error) {
		doc, pairs := write(task, asInclusions), map[Pair]bool{}
		return pairs, r.run(ctx, "realization", doc, func(axiom string, names []string) {
			if axiom != "ClassAssertion" || len(names) != 2 {
				return
			}
			for _, class := range doc.asked[names[0]] {
				if individual, isAsked := doc.individuals[names[1]]; isAsked {
					pairs[Pair{individual, class}] = true
				}
			}
		})
	}
}

func (r *Reasoner) classification(task Task, below []*owl.Expr, asInclusions bool) way {
	return func(ctx context.Context) (map[Pair]bool, error) {
		all := task
		all.Classes = slices.Concat(task.Classes, below)
		doc, parents := write(all, asInclusions), map[string][]string{}
		err := r.run(ctx, "classification", doc, func(axiom string, names []string) {
			switch {
			case axiom == "SubClassOf" && len(names) == 2:
				parents[names[0]] = append(parents[names[0]], names[1])
			case axiom == "EquivalentClasses":
				for i, name := range names {
					parents[name] = append(parents[name], names[(i+1)%len(names)])
				}
			}
		})
		parents[owl.Nothing().Value()] = doc.classes
		pairs := map[Pair]bool{}
		for i := 0; i < len(below) && err == nil; i, err = i+1, context.Cause(ctx) {
			for name := range ancestors(parents, doc.classes[len(task.Classes)+i]) {
				for _, class := range doc.asked[name] {
					if class < len(task.Classes) {
						pairs[Pair{i, class}] = true
					}
				}
			}
		}
		return pairs, err
	}
}

// ancestors returns a class and all those above it.
func ancestors(parents map[string][]string, class string) map[string]bool {
	found := map[string]bool{}
	for pending := []string{class, owl.Thing().Value()}; len(pending) > 0; pending = pending[1:] {
		if !found[pending[0]] {
			found[pending[0]], pending = true, append(pending, parents[pending[0]]...)
		}
	}
	return found
}
