package specialise

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/internal/entailment/values"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// The predicates that tell a program the groups.
const (
	alias     = "alias"      // alias(R, X, G): X is in the group of R, which R is too
	standsFor = "stands_for" // the same where X is not R
	replaced  = "replaced"   // replaced(X, G): another name stands for X
	grouped   = "grouped"    // grouped(X, G): X has other names
)

// Groups are the sets of names that are the same, in each graph.
type groups struct {
	terms    *store.Dictionary
	of       map[name]*group // has only names with company
	hasNames bool            // some group is more than one value
	// clashes are the pairs of literals that must be the same and cannot be.
	clashes map[[2]name]bool
	// incomplete says that a term of the vocabulary has another name. The rules
	// have such terms as constants, so they join no group.
	incomplete bool
}

type name struct{ term, graph store.ID }

type group struct {
	members        []store.ID
	representative store.ID
	// isOneValue says that the members are only spellings of one value. They do
	// not stand for each other until another name joins them.
	isOneValue bool
}

func newGroups(terms *store.Dictionary) *groups {
	return &groups{terms: terms, of: map[name]*group{}, clashes: map[[2]name]bool{}}
}

func (g *groups) isEmpty() bool { return !g.hasNames }

func (g *groups) groupOf(n name) *group {
	if known := g.of[n]; known != nil {
		return known
	}
	return &group{[]store.ID{n.term}, n.term, true}
}

// The columns of the predicate alike.
const (
	witnessColumn = iota + 3
	memberColumn
	alikeGraphColumn
	alikeArity
)

// merge joins the names that facts of the predicate alike make the same, and
// reports whether any groups changed. Witnesses that become the same join their
// names in turn, so a cascade of any length takes one call.
func (g *groups) merge(ctx context.Context, facts *store.Table) (changed bool, err error) {
	rows := newRelation(facts)
	first := make(map[[alikeArity]store.ID]store.ID, facts.Len())
	pending := make([]int32, facts.Len())
	for i := range pending {
		pending[i] = int32(i)
	}
	for next := 0; next < len(pending) && ctx.Err() == nil; next++ {
		key := [alikeArity]store.ID(facts.Row(int(pending[next])))
		member, graph := key[memberColumn], key[alikeGraphColumn]
		if witnesses := g.of[name{key[witnessColumn], graph}]; witnesses != nil && !witnesses.isOneValue {
			key[witnessColumn] = witnesses.members[0] // which changes only when the group moves
		}
		key[memberColumn] = store.Null
		if other, seen := first[key]; !seen {
			first[key] = member
		} else if moved := g.join(other, member, graph); len(moved) > 0 {
			changed = true
			for _, witness := range moved {
				pending = append(pending, rows.where(witnessColumn, witness)...)
			}
		}
	}
	return changed, ctx.Err()
}

// join moves the smaller of two groups into the larger, and returns the names whose group is new to them.
func (g *groups) join(a, b, graph store.ID) []store.ID {
	large, small := g.groupOf(name{a, graph}), g.groupOf(name{b, graph})
	if len(large.members) < len(small.members) {
		large, small = small, large
	}
	if large.representative == small.representative {
		return nil
	}
	best, other := large.representative, small.representative
	if g.prefer(other, best) < 0 {
		best, other = other, best
	}
	x, y := g.terms.Term(best), g.terms.Term(other)
	if isVocabulary(x) || isVocabulary(y) {
		g.incomplete = true
		return nil
	}
	if key, hasValue := values.Key(y); hasValue {
		if bestKey, _ := values.Key(x); bestKey != key {
			g.clashes[[2]name{{best, graph}, {other, graph}}] = true
			return nil
		}
	}
	g.of[name{large.members[0], graph}] = large
	for _, member := range small.members {
		g.of[name{member, graph}] = large
	}
	large.members, large.representative = append(large.members, small.members...), best
	if !large.isOneValue {
		return small.members
	}
	large.isOneValue = small.isOneValue && values.HaveOneValue(x, y)
	g.hasNames = g.hasNames || !large.isOneValue
	return large.members
}

// prefer orders the candidates to represent a group. The rules ask for the value
// of a term and whether it is blank, so the term that says most comes first.
func (g *groups) prefer(a, b store.ID) int {
	rank := func(t rdf.Term) int {
		if _, hasValue := values.Key(t); hasValue {
			return -1
		}
		return slices.Index([]rdf.Kind{rdf.KindLiteral, rdf.KindIRI, rdf.KindBlank}, t.Kind())
	}
	x, y := g.terms.Term(a), g.terms.Term(b)
	return cmp.Or(cmp.Compare(rank(x), rank(y)), cmp.Compare(x.Value(), y.Value()), cmp.Compare(x.Datatype(), y.Datatype()), cmp.Compare(x.Language(), y.Language()))
}

func isVocabulary(t rdf.Term) bool {
	inNamespace := func(namespace string) bool { return strings.HasPrefix(t.Value(), namespace) }
	return t.Kind() == rdf.KindIRI && slices.ContainsFunc([]string{vocab.RDF, vocab.RDFS, vocab.OWL, vocab.XSD}, inNamespace)
}

// table returns the facts of the predicate alias, or only those of stands_for.
func (g *groups) table(withRepresentatives bool) *store.Table {
	var cells []store.ID
	for _, n := range slices.SortedFunc(maps.Keys(g.of), compareNames) {
		if group := g.of[n]; !group.isOneValue && (withRepresentatives || group.representative != n.term) {
			cells = append(cells, group.representative, n.term, n.graph)
		}
	}
	return store.NewTable(3, cells)
}

func compareNames(a, b name) int {
	return cmp.Or(cmp.Compare(a.graph, b.graph), cmp.Compare(a.term, b.term))
}

// rules defines the predicates of the groups. [groups.withFacts] adds their table.
func (g *groups) rules() []datalog.Rule {
	var rules []datalog.Rule
	for _, pair := range slices.SortedFunc(maps.Keys(g.clashes), func(a, b [2]name) int { return slices.CompareFunc(a[:], b[:], compareNames) }) {
		rules = append(rules, derive(atom(datalog.Triple, g.constant(pair[0].term), iri(sameAs), g.constant(pair[1].term), g.constant(pair[0].graph))))
	}
	if g.isEmpty() {
		return rules
	}
	r, x, graph := datalog.Var("R"), datalog.Var("X"), datalog.Var("G")
	return append(rules,
		derive(atom(alias, r, x, graph), datalog.External{Name: holder(alias), Outputs: []datalog.Term{r, x, graph}}),
		derive(atom(standsFor, r, x, graph), atom(alias, r, x, graph), datalog.Comparison{Left: r, Right: x, Differ: true}),
		derive(atom(replaced, x, graph), atom(standsFor, datalog.Wildcard(), x, graph)),
		derive(atom(grouped, x, graph), atom(alias, datalog.Wildcard(), x, graph)),
	)
}

// withFacts returns a rewritten program with the facts of the groups in it.
func (g *groups) withFacts(p *datalog.Program) *datalog.Program {
	facts, rows := tables{}, g.table(true)
	for i := range rows.Len() {
		row := rows.Row(i)
		facts.add(alias, g.constant(row[0]), g.constant(row[1]), g.constant(row[2]))
	}
	return facts.into(p)
}

func (g *groups) constant(id store.ID) datalog.Term { return datalog.Const(g.terms.Term(id)) }
