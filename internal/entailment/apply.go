package entailment

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// The predicates through which a program and its regime meet.
const (
	// Entailed is what patterns read in place of triple/4: its RDF triples.
	Entailed = "entailed"
	// Graph lists the graphs to close.
	Graph = "graph"
	// Literal lists the literals that the files of each graph state.
	Literal = "literal"
	// EqualValue pairs the spellings of each value that the files state.
	EqualValue = "equal_value"
	// Restated has the stated triples in their other spellings, which patterns skip.
	Restated = "restated"
	// Given has the triples that the files of each graph state.
	Given = "given"
	// marker has one fact, the name of the regime.
	marker = "regime"
)

// Apply returns a translated program with the regime's rules at its end, and
// with patterns that match what those entail.
func (r *Regime) Apply(p *datalog.Program) *datalog.Program {
	own := make([]datalog.Rule, len(p.Rules))
	for i, rule := range p.Rules {
		own[i] = rule.MapReads(func(a datalog.Atom) datalog.Atom {
			if a.Predicate == datalog.Triple {
				a.Predicate = Entailed
			}
			return a
		})
	}
	bridge := []datalog.Rule{{Head: datalog.Atom{Predicate: marker, Args: []datalog.Term{datalog.Const(rdf.String(r.Name))}}}}
	bridge[0].Comment = "entailment: the rules from here on close each graph"
	if slices.Contains(r.files, "axioms") {
		bridge = append(bridge, listGraphs(own)...)
	}
	if r.knowsValues() {
		bridge = slices.Concat(bridge, listStated(own, Literal), listStated(own, Given), builtInRules("spellings"))
		own = matchByValue(own)
	}
	applied := *p
	applied.Rules = slices.Concat(own, bridge, r.Rules)
	applied.Prefixes = slices.Clip(p.Prefixes)
	for _, prefix := range vocab.Standard() {
		if !slices.ContainsFunc(p.Prefixes, func(known rdf.Prefix) bool { return known.Name == prefix.Name }) {
			applied.Prefixes = append(applied.Prefixes, prefix)
		}
	}
	return &applied
}

func atom(predicate string, args ...datalog.Term) datalog.Atom {
	return datalog.Atom{Predicate: predicate, Args: args}
}

// fileRead returns the body of a rule that loads files into triple/4.
func fileRead(r datalog.Rule) (datalog.External, bool) {
	if r.Head.Predicate != datalog.Triple || len(r.Body) != 1 {
		return datalog.External{}, false
	}
	read, ok := r.Body[0].(datalog.External)
	return read, ok && read.Name == datalog.ReadRDF
}

// listGraphs defines [Graph]: the default graph, and each that rules write to.
func listGraphs(rules []datalog.Rule) []datalog.Rule {
	listed := map[datalog.Term]bool{datalog.DefaultGraph(): true}
	list := []datalog.Rule{{Head: atom(Graph, datalog.DefaultGraph())}}
	for _, r := range rules {
		if r.Head.Predicate != datalog.Triple {
			continue
		}
		graph := r.Head.Args[datalog.GraphColumn]
		if read, ok := fileRead(r); ok && graph.IsVariable() {
			read.Name, read.Outputs = datalog.ListGraphs, []datalog.Term{graph}
			list = append(list, datalog.Rule{Head: atom(Graph, graph), Body: []datalog.Literal{read}})
		} else if !graph.IsVariable() && !listed[graph] {
			listed[graph], list = true, append(list, datalog.Rule{Head: atom(Graph, graph)})
		}
	}
	return list
}

// listStated defines [Literal] or [Given], for the graphs that are loaded or merged.
func listStated(rules []datalog.Rule, predicate string) []datalog.Rule {
	s, p, v := datalog.Var("S"), datalog.Var("P"), datalog.Var("V")
	columns := []datalog.Term{s, p, v}
	var tests []datalog.Literal
	if predicate == Literal {
		s, p, columns = datalog.Wildcard(), datalog.Wildcard(), []datalog.Term{v}
		tests = append(tests, datalog.External{Name: datalog.Test, Inputs: []datalog.Input{datalog.Call{Function: "isliteral", Args: []datalog.Input{v}}}})
	}
	in := func(graph datalog.Term) datalog.Atom { return atom(predicate, append(slices.Clip(columns), graph)...) }
	var list []datalog.Rule
	for _, r := range rules {
		if r.Head.Predicate != datalog.Triple || len(r.Body) != 1 {
			continue
		}
		head := in(r.Head.Args[datalog.GraphColumn])
		if read, ok := fileRead(r); ok {
			read.Outputs = append([]datalog.Term{s, p, v}, read.Outputs[datalog.GraphColumn:]...)
			list = append(list, datalog.Rule{Head: head, Body: append([]datalog.Literal{read}, tests...)})
		} else if from, ok := MergedFrom(r); ok && !from.IsVariable() {
			list = append(list, datalog.Rule{Head: head, Body: []datalog.Literal{in(from)}})
		}
	}
	return list
}

// MergedFrom returns the graph whose triples r copies, if that is what it does.
func MergedFrom(r datalog.Rule) (graph datalog.Term, ok bool) {
	if len(r.Body) == 0 || len(r.Head.Args) != datalog.GraphColumn+1 {
		return graph, false
	}
	from, ok := r.Body[0].(datalog.Atom)
	isConstant := func(t datalog.Term) bool { return !t.IsVariable() }
	if !ok || from.Predicate != Entailed || slices.ContainsFunc(from.Args[:datalog.GraphColumn], isConstant) {
		return graph, false
	}
	return from.Args[datalog.GraphColumn], slices.Equal(r.Head.Args[:datalog.GraphColumn], from.Args[:datalog.GraphColumn])
}
