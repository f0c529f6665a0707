package translate

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/sparql/algebra"
	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
	"github.com/sparql2dl/sparql2dl/translate/internal/resolver"
	"github.com/sparql2dl/sparql2dl/translate/strongsafety"
)

// An activeGraph is the graph in which triple patterns match.
type activeGraph struct {
	predicate  string
	name       datalog.Term
	candidates []*resolver.Graph // the graphs that it may be
	parameter  *parameter        // under GRAPH ?g
}

func fixedGraph(g *resolver.Graph) activeGraph {
	return activeGraph{predicate: datalog.Triple, name: g.Name, candidates: []*resolver.Graph{g}}
}

func (g activeGraph) parameters() []*parameter {
	if g.parameter == nil {
		return nil
	}
	return []*parameter{g.parameter}
}

// triple matches one triple in the active graph. All reading goes through
// here, so this is where a graph joins the program and a rule's reads are noted.
func (sc scope) triple(subject, predicate, object datalog.Term, clause source.Span) solutions {
	var read []*resolver.Graph
	mayBeUnlisted := sc.graph.parameter != nil && sc.dataset.Open
	for _, g := range sc.graph.candidates {
		sc.layout.use(g)
		read = append(append(read, g), g.Merges...)
		if sc.isUnion(g) {
			read, mayBeUnlisted = append(read, members(sc.graphs.Given())...), true
		}
	}
	if unlisted := sc.graphs.Unlisted(); unlisted != nil && (mayBeUnlisted || slices.ContainsFunc(read, (*resolver.Graph).IsGiven)) {
		read = append(read, unlisted)
	}
	for _, g := range read {
		sc.reads = append(sc.reads, strongsafety.Access{Topic: topic(g, predicate, object), Span: clause, Marked: sc.tallied})
	}
	return solutions{parameters: sc.graph.parameters()}.and(atom(sc.graph.predicate, subject, predicate, object, sc.graph.name))
}

func topic(g *resolver.Graph, predicate, object datalog.Term) strongsafety.Topic {
	t := strongsafety.Topic{Graph: g.Name.Value, Predicate: predicate.Value}
	if predicate.Value == rdf.IRI(vocab.Type) {
		t.Class = object.Value
	}
	return t
}

func (sc scope) inGraph(n *algebra.Graph) solutions {
	if n.Name.IsVariable() {
		return sc.inEachGraph(n)
	}
	graph, isMember := sc.findMember(n.Name.Value)
	sc.graph = fixedGraph(graph)
	s := sc.pattern(n.Input)
	// A match for a triple is proof enough that a graph of the command line exists.
	if isMember || sc.dataset.Open && graph.IsGiven() && needsTriple(n.Input) {
		return s
	}
	return s.and(atom(sc.namesOf(sc.dataset), datalog.Const(n.Name.Value)))
}

// findMember returns the graph that a name stands for in the dataset, and
// whether it is known to be a member.
func (sc scope) findMember(name rdf.Term) (*resolver.Graph, bool) {
	for i, m := range slices.Concat(sc.dataset.Named, sc.dataset.IfMentioned) {
		if m.Name == name {
			return m.Graph, i < len(sc.dataset.Named)
		}
	}
	if sc.dataset.Open {
		return sc.graphs.GivenGraph(name), false
	}
	return &resolver.Graph{Name: datalog.Symbol("nothing")}, false
}

func needsTriple(n algebra.Node) bool {
	bgp, ok := n.(*algebra.BGP)
	return ok && slices.ContainsFunc(bgp.Triples, func(t ast.Triple) bool {
		_, isPlain := t.Predicate.(ast.Term)
		return isPlain && algebra.FunctionOf(t.Predicate) == algebra.NoFunction
	})
}

// inEachGraph translates GRAPH ?g. The graph is a parameter of the pattern,
// and only afterwards the value of ?g: inside, ?g is a variable like any other.
func (sc scope) inEachGraph(n *algebra.Graph) solutions {
	name := binding{n.Name.Variable, sc.names.of(n.Name.Variable), traits{kinds: anyResource}}
	graph := &parameter{name.variable, name.traits, &domain{func(p []*parameter) datalog.Literal {
		return atom(sc.namesOf(sc.dataset), datalog.Var(p[0].variable))
	}}}
	usedElsewhere := sc.outer[name.name] != nil || algebra.Mentioned(n.Input)[name.name] ||
		sc.graph.name == datalog.Var(name.variable)
	if usedElsewhere {
		graph.variable = sc.names.fresh("Graph")
	}

	inner := sc
	inner.graph = activeGraph{sc.quadsOf(sc.dataset), datalog.Var(graph.variable), members(sc.dataset), graph}
	s := inner.pattern(n.Input).dependingOn(graph)
	if !binds(s.body, inner.graph.name) {
		s = s.and(graph.domain.of([]*parameter{graph}))
	}
	s.parameters = slices.DeleteFunc(s.parameters, func(p *parameter) bool { return p == graph })
	if !usedElsewhere {
		return s.with(name)
	}
	names := solutions{}.with(name).tagged(graph.variable).
		and(graph.domain.of([]*parameter{graph}), same(datalog.Var(name.variable), inner.graph.name))
	return sc.join(s.tagged(graph.variable), sc.substituted(names))
}

func members(dataset *resolver.Dataset) []*resolver.Graph {
	var all []*resolver.Graph
	for _, m := range slices.Concat(dataset.Named, dataset.IfMentioned) {
		all = append(all, m.Graph)
	}
	return all
}
