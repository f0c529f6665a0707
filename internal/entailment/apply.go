package entailment

import (
	"fmt"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/entailment/values"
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
		bridge = append(bridge, listLiterals(own)...)
		own = matchByValue(own)
	}
	applied := *p
	applied.Rules = slices.Concat(own, bridge, r.Rules)
	applied.Prefixes = slices.Clip(p.Prefixes)
	for _, prefix := range prefixes() {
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

// listLiterals defines [Literal], for the graphs that are loaded or merged.
func listLiterals(rules []datalog.Rule) []datalog.Rule {
	var list []datalog.Rule
	v := datalog.Var("V")
	for _, r := range rules {
		if r.Head.Predicate != datalog.Triple || len(r.Body) != 1 {
			continue
		}
		head := atom(Literal, v, r.Head.Args[datalog.GraphColumn])
		if read, ok := fileRead(r); ok {
			read.Outputs = append([]datalog.Term{datalog.Wildcard(), datalog.Wildcard(), v}, read.Outputs[datalog.GraphColumn:]...)
			isLiteral := datalog.External{Name: datalog.Test, Inputs: []datalog.Input{datalog.Call{Function: "isliteral", Args: []datalog.Input{v}}}}
			list = append(list, datalog.Rule{Head: head, Body: []datalog.Literal{read, isLiteral}})
		} else if from, ok := MergedFrom(r); ok && !from.IsVariable() {
			list = append(list, datalog.Rule{Head: head, Body: []datalog.Literal{atom(Literal, v, from)}})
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

// matchByValue lets a literal in a pattern match every literal with its value.
// A plain string stays a constant, which an index can find.
func matchByValue(rules []datalog.Rule) []datalog.Rule {
	holdsTriples := map[string]bool{Entailed: true}
	for _, r := range rules {
		if _, ok := MergedFrom(r); ok && r.Head.Predicate != datalog.Triple {
			holdsTriples[r.Head.Predicate] = true // such as the view that GRAPH ?g reads
		}
	}
	var views []datalog.Rule
	for i, r := range rules {
		rules[i] = r.MapReads(func(a datalog.Atom) datalog.Atom {
			if !holdsTriples[a.Predicate] {
				return a
			}
			key, known := values.Key(a.Args[datalog.ObjectColumn].Value)
			if datatype := a.Args[datalog.ObjectColumn].Value.Datatype(); !known || datatype == vocab.String || datatype == vocab.LangString {
				return a
			}
			s, p, v, g := datalog.Var("S"), datalog.Var("P"), datalog.Var("V"), datalog.Var("G")
			view := datalog.Rule{Head: atom(fmt.Sprint("has_value", len(views)+1), s, p, g), Origin: r.Origin}
			view.Comment = "a literal in a pattern matches by value"
			view.Body = []datalog.Literal{
				atom(a.Predicate, s, p, v, g),
				datalog.External{Name: values.Value, Inputs: []datalog.Input{v}, Outputs: []datalog.Term{datalog.Const(key)}},
			}
			views = append(views, view)
			return atom(view.Head.Predicate, a.Args[datalog.SubjectColumn], a.Args[datalog.PredicateColumn], a.Args[datalog.GraphColumn])
		})
	}
	return append(rules, views...)
}
