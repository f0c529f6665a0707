package why

import (
	"fmt"
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/iri"
	"github.com/sparql2dl/sparql2dl/internal/base/message"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/internal/explain/why/search"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// mostNearTriples is how many triples are named that are nearly the one asked for.
const mostNearTriples = 3

// nearMisses returns remarks on what the user may have meant by a missing triple.
func (x *explainer) nearMisses(goal quad) []string {
	var remarks []string
	for column, id := range goal {
		if id == search.Free {
			continue
		}
		asked := x.Terms.Term(id)
		if asked.Kind() != rdf.KindIRI || datalog.IsSymbol(asked) || asked == rdf.IRI(vocab.Type) || slices.Contains(goal[:column], id) || x.isKnown(id) {
			continue
		}
		remark := fmt.Sprintf("Neither the data nor a template has %s.", x.short.Term(asked))
		if meant, ok := x.nearest(asked.Value()); ok {
			remark += fmt.Sprintf(" Did you mean %s?", x.short.Term(rdf.IRI(meant)))
		}
		remarks = append(remarks, remark)
	}
	near := x.nearTriples(goal)
	for _, q := range near[:min(len(near), mostNearTriples)] {
		remarks = append(remarks, "The dataset does have "+spellTriple(x.short, x.triple(q))+".")
	}
	return remarks
}

// nearTriples returns the same triple in other graphs, and those whose object
// has the same text but is another term.
func (x *explainer) nearTriples(goal quad) []quad {
	if goal[datalog.ObjectColumn] == search.Free {
		return nil
	}
	var near []quad
	text := x.Terms.Term(goal[datalog.ObjectColumn]).Value()
	for _, fact := range x.Triples([]store.ID{goal[datalog.SubjectColumn], goal[datalog.PredicateColumn], search.Free, search.Free}, search.Certain) {
		if q := quad(fact.Args); x.isPrinted(fact.Args) && strings.EqualFold(x.Terms.Term(q[datalog.ObjectColumn]).Value(), text) {
			near = append(near, q)
		}
	}
	return near
}

// isKnown reports whether a term is in some triple, or in the head of some rule.
func (x *explainer) isKnown(id store.ID) bool {
	term := datalog.Const(x.Terms.Term(id))
	if mentions(id, x.True, x.Undefined) || slices.ContainsFunc(x.Program.Rules, func(r datalog.Rule) bool { return slices.Contains(r.Head.Args, term) }) {
		return true
	}
	if x.Whole == nil || !slices.ContainsFunc(x.Program.Rules, computes) {
		return false
	}
	// A rule that the triple does not need may have computed it. If that is too much to find out, it may be known.
	certain, undefined, err := x.Whole(x.ctx)
	x.fail(err)
	return certain == nil || mentions(id, certain, undefined)
}

func mentions(id store.ID, tables ...*store.Table) bool {
	for _, table := range tables {
		for row := range table.Len() {
			if slices.Contains(table.Row(row), id) {
				return true
			}
		}
	}
	return false
}

// computes reports whether a rule may give a term that it has not read.
func computes(r datalog.Rule) bool {
	return slices.ContainsFunc(r.Body, func(l datalog.Literal) bool {
		call, ok := l.(datalog.External)
		return ok && len(call.Outputs) > 0 && call.Name != datalog.ReadRDF
	})
}

// knownIRIs returns the IRIs of which [explainer.isKnown] holds.
func (x *explainer) knownIRIs() []string {
	known := make([]bool, x.Terms.Len())
	for _, table := range []*store.Table{x.True, x.Undefined} {
		for row := range table.Len() {
			for _, id := range table.Row(row) {
				known[id] = true
			}
		}
	}
	var terms []rdf.Term
	for id, isKnown := range known {
		if isKnown {
			terms = append(terms, x.Terms.Term(store.ID(id)))
		}
	}
	for _, r := range x.Program.Rules {
		for _, arg := range r.Head.Args {
			if r.Head.Predicate == datalog.Triple {
				terms = append(terms, arg.Value)
			}
		}
	}
	var iris []string
	for _, t := range terms {
		if t.Kind() == rdf.KindIRI && !datalog.IsSymbol(t) {
			iris = append(iris, t.Value())
		}
	}
	return iris
}

// nearest returns a known IRI with a near local name in the same namespace, or
// else with the same local name in another.
func (x *explainer) nearest(typed string) (string, bool) {
	namespace, local := iri.Split(typed)
	var locals, namespaces []string
	for _, known := range x.knownIRIs() {
		switch otherNamespace, otherLocal := iri.Split(known); {
		case otherNamespace == namespace:
			locals = append(locals, otherLocal)
		case otherLocal == local && local != "":
			namespaces = append(namespaces, otherNamespace)
		}
	}
	slices.Sort(locals) // the order of IDs depends on the threads
	slices.Sort(namespaces)
	if other, ok := message.Nearest(namespace, namespaces); ok {
		return other + local, true
	}
	if other, ok := message.Nearest(local, locals); ok {
		return namespace + other, true
	}
	if len(namespaces) > 0 {
		return namespaces[0] + local, true
	}
	return "", false
}
