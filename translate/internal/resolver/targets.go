package resolver

import (
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/translate/graphs"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// targets is what is known of the rules that have GRAPH in their template. Such
// a rule adds to a named graph of the command line wherever it stands, so it
// must be found before any graph is asked for.
type targets struct {
	rules map[*ast.Query]bool
	named map[rdf.Term]bool
	// unlisted stands for the graphs that a variable names. It is nil if none does.
	unlisted *Graph
}

func (r *Resolver) findTargets() {
	r.targets = targets{rules: map[*ast.Query]bool{}, named: map[rdf.Term]bool{}}
	for _, location := range r.sources.All() {
		contents := r.catalog.Inspect(location)
		for _, rule := range slices.Concat(contents.Rules, contents.Views) {
			text := strings.ToUpper(rule.File.Text)
			if !strings.Contains(text, "GRAPH") && !strings.Contains(text, "WITH") {
				continue // most rules can wait to be parsed
			}
			if query, err := r.parse(rule); err == nil { // an error is reported when the rule's own graph is read
				r.noteTargets(query)
			}
		}
	}
	for _, ready := range r.sources.Ready {
		r.noteTargets(ready.Query)
	}
}

func (r *Resolver) noteTargets(rule *ast.Query) {
	for _, t := range rule.Template {
		if !t.HasGraph() {
			continue
		}
		r.targets.rules[rule] = true
		if t.Graph.IsVariable() {
			r.targets.unlisted = &Graph{Name: datalog.Symbol("named")}
		} else {
			r.targets.named[t.Graph.Value] = true
			r.member(t.Graph.Value)
		}
	}
}

// Target returns the graph that GRAPH names in a rule's template. For a variable
// it is one that stands for them all. Only a rule of the command line's own
// documents has targets.
func (r *Resolver) Target(rule *ast.Query, name ast.Term) (*Graph, error) {
	switch {
	case !r.targets.rules[rule]:
		return nil, name.Span.Errorf("a CONSTRUCT that FROM brings in gives one graph, so its template cannot have GRAPH").
			WithHint("pass the rule with --rules")
	case name.IsVariable():
		return r.targets.unlisted, nil
	}
	return r.GivenGraph(name.Value), nil
}

// Unlisted returns the graph that stands for all that a variable in a rule's
// template names, or nil if there is no such rule.
func (r *Resolver) Unlisted() *Graph { return r.targets.unlisted }

// Writers returns the graphs whose rules may add to a named graph.
func (r *Resolver) Writers() []*Graph {
	if len(r.targets.rules) == 0 {
		return nil
	}
	all := []*Graph{r.given.Default}
	if r.queried != nil {
		all = append(all, r.queried)
	}
	for _, m := range r.given.Named {
		all = append(all, m.Graph)
	}
	return slices.DeleteFunc(all, func(g *Graph) bool {
		return !slices.ContainsFunc(g.written, func(w writtenRule) bool { return r.targets.rules[r.sources.Parsed[w.File]] }) &&
			!slices.ContainsFunc(g.ready, func(ready graphs.ReadyRule) bool { return r.targets.rules[ready.Query] })
	})
}

// IsTarget reports whether a rule that stands elsewhere may add to a graph.
func (r *Resolver) IsTarget(g *Graph) bool {
	return g.IsGiven() && (r.targets.unlisted != nil || r.targets.named[g.Name.Value])
}
