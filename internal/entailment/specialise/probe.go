package specialise

import (
	"context"
	"fmt"
	"maps"
	"reflect"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/digraph"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// mostRounds bounds the probes that find equal names, and those that find new
// instances of users' rules. Each repeats the work of the one before, so a
// longer cascade is left to the generic rules.
const mostRounds = 24

// findSchema first finds what is certain, with the rules that only ever add to
// their input. If others can derive schema, it then finds what is possible: an
// instance that rests on such a fact keeps it as a condition.
func (p *Plan) findSchema(ctx context.Context) error {
	defer func() { p.lastProbe, p.probesGenerically = nil, false }()
	p.schema = schema{}
	feeding := FeedingRules(p.own)
	if p.mergesGraphs {
		feeding = withMergedGraphs(feeding)
	}
	if p.regime != nil { // the instances of other rules keep their conditions anyway
		monotone := slices.DeleteFunc(slices.Clone(feeding), IsNonMonotone)
		if err := p.probeUntilStable(ctx, monotone); err != nil || len(monotone) == len(feeding) {
			return err
		}
	}
	p.certain = maps.Clone(p.schema)
	return p.probeUntilStable(ctx, feeding)
}

func (p *Plan) probeUntilStable(ctx context.Context, own []datalog.Rule) error {
	for round, merges := 1, 0; ; round++ {
		p.probesGenerically = round > mostRounds
		l := p.layers()
		if err := p.check(l); err != nil {
			return err
		}
		probe, shapes := p.newProbe(l, own)
		if probe == nil {
			return nil
		}
		var grew, merged bool
		if news := withoutAnswered(probe, p.lastProbe); len(news.Output.Shown) > 0 {
			var err error
			if grew, merged, err = p.learn(ctx, news, shapes); err != nil {
				return err
			}
		}
		p.lastProbe = probe
		if merged {
			p.lastProbe = nil
			merges++
		}
		before := p.mode
		p.ruleOutShortcuts(l, !grew && !merged, merges > mostRounds)
		if !grew && !merged && p.mode == before {
			return nil
		}
	}
}

// newProbe returns the program that shows the schema, and the shape that each of
// its predicates shows. It is nil if there is nothing to ask.
func (p *Plan) newProbe(l *layers, own []datalog.Rule) (*datalog.Program, map[string]shape) {
	shapes, asked := map[string]shape{}, map[shape]bool{{predicate: standsFor}: true}
	output := show()
	own = slices.Clip(own)
	for _, r := range slices.Concat(l.lower, l.constraints, l.alike) {
		for _, a := range r.schema {
			at, _ := shapeOf(a)
			if asked[at] {
				continue
			}
			asking := generalised(a, fmt.Sprint("schema_", len(shapes)+1))
			asked[at], shapes[asking.Head.Predicate] = true, at
			own, output.Shown = append(own, asking), append(output.Shown, asking.Head.Predicate)
		}
	}
	for _, predicate := range slices.Sorted(maps.Keys(p.questions)) {
		shapes[predicate] = shape{predicate: predicate}
		own, output.Shown = append(own, p.questions[predicate].Rule), append(output.Shown, predicate)
	}
	if len(output.Shown) == 0 {
		return nil, nil
	}
	var roots []rule
	if len(l.alike) > 0 && !p.mode.equalityRules {
		roots, output.Shown = l.alike, append(output.Shown, alike)
		if p.hasCyclicList() { // a key over it would grow for ever
			roots = slices.DeleteFunc(slices.Clone(roots), func(r rule) bool { return reads(r.Rule, keyed) })
			p.groups.incomplete = true
		}
	}
	return p.probeSplit(l, own, roots, output), shapes
}

// withoutAnswered returns the part of a probe that may show other facts than the
// probe before it did: the part that depends on a rule which has changed.
func withoutAnswered(probe, before *datalog.Program) *datalog.Program {
	if before == nil {
		return probe
	}
	isSame := func(a, b datalog.Rule) bool { return isSameAtom(a.Head, b.Head) && reflect.DeepEqual(a.Body, b.Body) }
	now, then := byHead(probe.Rules), byHead(before.Rules)
	readers := map[string][]string{}
	var changed []string
	for predicate, rules := range now {
		if !slices.EqualFunc(rules, then[predicate], isSame) {
			changed = append(changed, predicate)
		}
		for _, r := range rules {
			for _, read := range atomsOf(r)[1:] {
				readers[read.Predicate] = append(readers[read.Predicate], predicate)
			}
		}
	}
	isAffected := reachable(changed, func(predicate string) []string { return readers[predicate] })
	news := *probe
	news.Output.Shown = slices.DeleteFunc(slices.Clone(probe.Output.Shown), func(predicate string) bool {
		return !isAffected[predicate] && slices.Contains(before.Output.Shown, predicate)
	})
	news.Rules = rulesFor(probe.Rules, news.Output.Shown...)
	defined := headsOf(news.Rules)
	news.Parts = slices.DeleteFunc(slices.Clone(probe.Parts), func(part datalog.Part) bool { return !defined[part.Atom.Predicate] })
	return &news
}

// generalised returns the rule that gives a predicate all the facts with the shape of a.
func generalised(a datalog.Atom, predicate string) datalog.Rule {
	a.Args = slices.Clone(a.Args)
	for i := range a.Args {
		if isFixed := isTriple(a) && (i == datalog.PredicateColumn || i == datalog.ObjectColumn && has(a, vocab.Type)); !isFixed {
			a.Args[i] = datalog.Var(fmt.Sprint("V", i))
		}
	}
	_, open := shapeOf(a)
	return derive(atom(predicate, open...), a)
}

// learn runs a probe, and reports whether it found new schema and new equalities.
func (p *Plan) learn(ctx context.Context, probe *datalog.Program, shapes map[string]shape) (grew, merged bool, err error) {
	renamed := func(predicate string) string { return predicate }
	if p.certain != nil {
		probe, renamed = relaxed(probe)
	}
	facts, err := p.solve(ctx, probe)
	if err != nil {
		return false, false, err
	}
	for predicate, at := range shapes {
		if found := facts[renamed(predicate)]; found != nil {
			grew = p.schema.add(at, found) || grew
		}
	}
	equal := facts[renamed(alike)]
	switch {
	case equal == nil || equal.Len() == 0:
	case p.mergesGraphs:
		joins, err := p.groups.wouldChange(ctx, equal)
		if joins {
			err = errNamesAcrossGraphs
		}
		return grew, false, err
	case p.certain != nil: // names that only may be the same cannot share a representative
		joins, err := p.groups.wouldChange(ctx, equal)
		p.groups.incomplete = p.groups.incomplete || joins
		return grew, false, err
	default:
		if merged, err = p.groups.merge(ctx, equal); merged {
			p.schema[shape{predicate: standsFor}] = newRelation(p.groups.table(false))
		}
	}
	return grew, merged, err
}

// wouldChange reports whether [groups.merge] would learn anything from the facts.
func (g *groups) wouldChange(ctx context.Context, facts *store.Table) (bool, error) {
	trial := newGroups(g.terms)
	for n, known := range g.of {
		trial.join(known.representative, n.term, n.graph)
	}
	changed, err := trial.merge(ctx, facts)
	for clash := range trial.clashes {
		changed = changed || !g.clashes[clash]
	}
	return changed || trial.incomplete, err
}

// ruleOutShortcuts changes the mode where the schema calls for that. The rules
// for equality wait until the groups have settled, or they would pair up their names.
func (p *Plan) ruleOutShortcuts(l *layers, settled, tooManyMerges bool) {
	redefinesEquality := false
	for _, property := range l.closed {
		switch {
		case !p.isRead(l, property):
		case is(property, sameAs):
			redefinesEquality = true
		default:
			p.mode.closuresBelow = true
		}
	}
	if tooManyMerges || settled && (redefinesEquality || p.groups.incomplete) {
		p.mode = mode{closuresBelow: true, equalityRules: true, reflexivityBelow: p.mode.reflexivityBelow || redefinesEquality}
	}
}

// isRead reports whether the schema, axioms aside, has a rule of the lower layer
// or a constraint read the triples of a property.
func (p *Plan) isRead(l *layers, property datalog.Term) (read bool) {
	for _, r := range slices.Concat(l.lower, l.constraints, l.alike) {
		for _, variable := range properties(r) {
			instance := r.substituted(datalog.Substitution{variable.Variable: property})
			p.matches(instance, func(match datalog.Substitution) bool {
				read = read || !p.restsOnAxioms(instance.substituted(match))
				return !read
			})
		}
	}
	return read
}

// restsOnAxioms reports whether the regime's own axioms give all the schema of an instance.
func (p *Plan) restsOnAxioms(instance rule) bool {
	var axioms rule
	for _, a := range instance.schema {
		if !isTriple(a) {
			return false
		}
		axioms.schema = append(axioms.schema, atom(axiom, a.Args[:datalog.GraphColumn]...))
	}
	return p.hasMatch(axioms)
}

// hasCyclicList reports whether the schema has keys and a list that never ends.
func (p *Plan) hasCyclicList() bool {
	links := p.schema[shape{predicate: "link"}]
	if links == nil || p.schema[shape{predicate: datalog.Triple, property: rdf.IRI(vocab.OWL + "hasKey")}] == nil {
		return false
	}
	const cellColumn, nextColumn = 0, 2
	isLoop := false
	components := digraph.Components(links.Len(), func(row int) (next []int) {
		for _, following := range links.where(cellColumn, links.Row(row)[nextColumn]) {
			next, isLoop = append(next, int(following)), isLoop || int(following) == row
		}
		return next
	})
	return isLoop || len(components) < links.Len()
}
