package direct

import (
	"cmp"
	"iter"
	"maps"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/entailment"
	"github.com/sparql2dl/sparql2dl/internal/entailment/owl"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// The predicates of rules/owl-direct.hex that patterns read, each with the columns of triple/4.
const (
	related  = "related"
	declared = "declared"
	holds    = "holds"
	whole    = "whole"
	// written is triple/4 with only what files and users' rules add.
	written = "written"
)

// sources are the predicates that a pattern may be routed to.
var sources = []string{entailment.Entailed, related, declared, holds, whole}

// viewsOf returns the predicates that only gather the triples of some graphs
// for other rules, as those behind GRAPH ?g do. Each has the source that it reads.
func viewsOf(rules []datalog.Rule) map[string]string {
	views, isOther, isRead := map[string]string{}, map[string]bool{}, predicatesRead(rules)
	for _, r := range rules {
		head, source := r.Head.Predicate, copiedSource(r)
		if source != "" && cmp.Or(views[head], source) == source {
			views[head] = source
		} else {
			isOther[head] = true
		}
	}
	maps.DeleteFunc(views, func(head, _ string) bool {
		return isOther[head] || !isRead[head] || head == datalog.Triple || slices.Contains(sources, head)
	})
	return views
}

// copiedSource returns the source whose triples r copies, or "".
func copiedSource(r datalog.Rule) string {
	if len(r.Body) == 0 {
		return ""
	}
	first, _ := r.Body[0].(datalog.Atom)
	if !slices.Contains(sources, first.Predicate) || len(first.Args) <= datalog.GraphColumn {
		return ""
	}
	if _, copies := entailment.MergedFrom(reading(r, first.Predicate, entailment.Entailed)); !copies {
		return ""
	}
	return first.Predicate
}

// Apply is [entailment.Regime.Apply] for owl-direct, and for the translation whose
// class expressions x has collected. Each pattern comes to read the predicate
// for its sort of axiom.
func (x *Expressions) Apply(regime *entailment.Regime, p *datalog.Program) (*datalog.Program, error) {
	matchable, err := entailment.ReadRules("owl-direct")
	if err != nil {
		return nil, err
	}
	applied := regime.Apply(p)
	own := applied.Rules[:len(applied.Rules)-len(regime.Rules)]
	views := viewsOf(own)
	for _, r := range own {
		if r.Origin.File != nil { // a pattern of the user's may have the shape of a view
			delete(views, r.Head.Predicate)
		}
	}
	var routed, quads []datalog.Rule
	for _, r := range own {
		if views[r.Head.Predicate] != "" {
			quads = append(quads, r)
		} else {
			routed = append(routed, route(r, views))
		}
	}
	isRead := predicatesRead(routed)
	for _, source := range sources {
		for _, r := range quads {
			if r.Head.Predicate += "_" + source; isRead[r.Head.Predicate] {
				routed, isRead[source] = append(routed, reading(r, entailment.Entailed, source)), true
			}
		}
	}
	if isRead[whole] {
		routed = append(routed, writing(routed)...)
	}
	applied.Rules = slices.Concat(x.facts, routed, neededOf(matchable, isRead), regime.Rules)
	return applied, nil
}

// isMerge reports whether r adds one graph to another, as FROM does.
func isMerge(r datalog.Rule) bool {
	_, copies := entailment.MergedFrom(r)
	return copies && r.Head.Predicate == datalog.Triple
}

// route makes the patterns of a rule read the predicates for their sorts of axioms.
func route(r datalog.Rule, views map[string]string) datalog.Rule {
	if isMerge(r) && r.Origin.File == nil {
		return r
	}
	instances, prints := instanceVariables(r), printsTriples(r)
	return r.MapReads(func(a datalog.Atom) datalog.Atom {
		isQuad := views[a.Predicate] != ""
		if !isQuad && a.Predicate != entailment.Entailed {
			return a
		}
		source := sourceOf(a, instances)
		if prints {
			source = whole
		}
		if isQuad {
			source = a.Predicate + "_" + source
		}
		return datalog.Atom{Predicate: source, Args: a.Args}
	})
}

// printsTriples reports whether r is no pattern, and reads a graph for materialize or DESCRIBE.
func printsTriples(r datalog.Rule) bool {
	return r.Origin.File == nil && r.Head.Predicate == "result" || predicatesRead([]datalog.Rule{r})["described"]
}

func sourceOf(a datalog.Atom, instances map[datalog.Term]rdf.Term) string {
	isFresh := func(t datalog.Term) bool { return datalog.IsSymbol(t.Value) || instances[t].IsBound() }
	class := a.Args[datalog.ObjectColumn].Value
	switch word := owl.Word(a.Args[datalog.PredicateColumn].Value); {
	case slices.ContainsFunc(a.Args[:datalog.GraphColumn], isFresh):
		return entailment.Entailed
	case word == "":
		return related
	case word == "type" && owl.Word(class) != "" && class != owl.Thing() && class != owl.Nothing():
		return declared
	}
	return holds
}

// instanceVariables returns the variables of a rule that range over the instances
// of an expression with variables, each with that expression.
func instanceVariables(r datalog.Rule) map[datalog.Term]rdf.Term {
	instances := map[datalog.Term]rdf.Term{}
	for a := range atomsRead(r) {
		if len(a.Args) > datalog.GraphColumn && a.Args[datalog.PredicateColumn] == datalog.Symbol(instanceOf) {
			instances[a.Args[datalog.SubjectColumn]] = a.Args[datalog.ObjectColumn].Value
		}
	}
	return instances
}

func atomsRead(rules ...datalog.Rule) iter.Seq[datalog.Atom] {
	return func(yield func(datalog.Atom) bool) {
		for _, r := range rules {
			for _, l := range r.Body {
				for a := range datalog.Reads(l) {
					if !yield(a) {
						return
					}
				}
			}
		}
	}
}

func predicatesRead(rules []datalog.Rule) map[string]bool {
	isRead := map[string]bool{}
	for a := range atomsRead(rules...) {
		isRead[a.Predicate] = true
	}
	return isRead
}

// reading returns r with one predicate in its body in place of another.
func reading(r datalog.Rule, old, predicate string) datalog.Rule {
	return r.MapReads(func(a datalog.Atom) datalog.Atom {
		if a.Predicate == old {
			a.Predicate = predicate
		}
		return a
	})
}

// writing returns the rules for [written], given those of a routed program.
func writing(own []datalog.Rule) []datalog.Rule {
	var rules []datalog.Rule
	for _, r := range own {
		if r.Head.Predicate != datalog.Triple {
			continue
		}
		if isMerge(r) {
			r = reading(r, entailment.Entailed, written)
		}
		if r.Head.Predicate, r.Comment = written, ""; len(rules) == 0 {
			r.Comment = "what the files and the rules add"
		}
		rules = append(rules, r)
	}
	return rules
}

// neededOf returns the rules that the predicates depend on. Each reads only earlier ones.
func neededOf(rules []datalog.Rule, isRead map[string]bool) []datalog.Rule {
	var needed []datalog.Rule
	for _, r := range slices.Backward(rules) {
		if !isRead[r.Head.Predicate] {
			continue
		}
		needed = append(needed, r)
		for a := range atomsRead(r) {
			isRead[a.Predicate] = true
		}
	}
	slices.Reverse(needed)
	return needed
}
