package direct

import (
	"context"
	"errors"
	"maps"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/entailment/konclude"
	"github.com/sparql2dl/sparql2dl/internal/entailment/owl"
	"github.com/sparql2dl/sparql2dl/internal/entailment/owl/normal"
	"github.com/sparql2dl/sparql2dl/internal/entailment/values"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
)

// mostValueProbes bounds the classes that ask Konclude for property assertions
// and equalities: there is one for each property and value.
const mostValueProbes = 10_000

// reason adds what Konclude proves. If that fails, the rules go on without it.
func (g *graph) reason(ctx context.Context) error {
	err := g.realise(ctx)
	if err == nil && len(g.probes.Subjects) > 0 {
		err = g.classify(ctx)
	}
	switch {
	case errors.Is(err, konclude.ErrInconsistent):
		return g.inconsistency(ctx)
	case err != nil && ctx.Err() == nil:
		g.Reasoner, g.failure = nil, err
		g.report.gaps(g.Ontology, g.form.Gaps)
	case g.Reasoner.Unchecked.Load():
		g.report.unchecked = true
	}
	return context.Cause(ctx)
}

func (g *graph) realise(ctx context.Context) error {
	probes := slices.Concat(g.probes.OfMembers, g.valueProbes())
	g.probe(&probes, rdf.IRI(vocab.Type), namesFor(rdf.Term{}, owl.Class, g.Classes), nil)
	task := g.task(probes)
	g.report.dataRanges(task, g.probes)
	members, err := g.Reasoner.Members(ctx, task)
	if err != nil {
		return err
	}
	for _, pair := range members {
		member, probe := task.Individuals[pair.Below], probes[pair.Above]
		if probe.Term != owl.Thing() && (member != probe.Term || owl.Word(probe.Predicate) != "sameAs") {
			g.add(proved, member, probe.Predicate, probe.Term)
		}
	}
	return nil
}

// valueProbes returns the probes for the property assertions and equalities that
// are asked about, if there may be some that the rules cannot find.
func (g *graph) valueProbes() []normal.Probe {
	if len(g.relations) == 0 || !g.form.HidesRelations || len(normal.New(g.Ontology, normal.Probes{}, g.stem).Gaps) == 0 {
		return nil
	}
	askable := g.askableLiterals()
	var probes []normal.Probe
	for _, q := range g.relations {
		if owl.Word(q.P) == "sameAs" {
			g.probe(&probes, q.P, namesFor(q.O, owl.Individual, g.Individuals), func(o *owl.Expr) *owl.Expr { return owl.New(owl.OneOf, o) })
			continue
		}
		individuals, literals := namesFor(q.O, owl.Individual, g.Individuals), namesFor(q.O, owl.Individual, askable)
		for _, p := range g.propertiesFor(q.P) {
			objects := individuals
			if p.Data {
				objects = literals
			}
			if len(probes) <= mostValueProbes {
				g.probe(&probes, p.Term, objects, func(o *owl.Expr) *owl.Expr { return owl.New(owl.HasValue, p, o) })
			}
		}
	}
	if len(probes) > mostValueProbes {
		g.report.tooManyValues = true
		return nil
	}
	return probes
}

// askableLiterals returns the literals of the graph and of the patterns. A data
// range can force a value that the graph never names.
func (g *graph) askableLiterals() map[rdf.Term]bool {
	literals := maps.Clone(g.Literals)
	for _, r := range g.Own {
		for _, l := range r.Body {
			if call, isCall := l.(datalog.External); isCall && call.Name != values.Value {
				continue
			}
			for t := range datalog.Terms(l) {
				if t.Value.Kind() == rdf.KindLiteral {
					literals[t.Value] = true
				}
			}
		}
	}
	return literals
}

func (g *graph) classify(ctx context.Context) error {
	pairs, err := g.Reasoner.Subsumptions(ctx, g.task(g.probes.Objects), classesOf(g.probes.Subjects))
	for _, pair := range pairs {
		if subject, object := g.probes.Subjects[pair.Below], g.probes.Objects[pair.Above]; subject.Predicate == object.Predicate {
			g.add(proved, subject.Term, subject.Predicate, object.Term)
		}
	}
	return err
}

func classesOf(probes []normal.Probe) []*owl.Expr {
	classes := make([]*owl.Expr, len(probes))
	for i, probe := range probes {
		classes[i] = probe.Class
	}
	return classes
}

func (g *graph) inconsistency(ctx context.Context) error {
	where := ""
	if !datalog.IsSymbol(g.name) {
		where = " in the graph " + g.Short.Term(g.name)
	}
	conflict := g.Reasoner.Conflict(ctx, g.task(nil).Axioms)
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	const shown = 12
	return source.Span{}.Errorf("the data%s is inconsistent under owl-direct, as Konclude finds", where).
		WithHint("%s\nthese axioms cannot all hold; correct the data or the ontology", listed(g.report.spell(conflict), shown))
}
