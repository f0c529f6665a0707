package engine

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/data/dataset"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/read"
	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/source"
)

// lacksData reports whether p reads triples that no document and no rule supplies.
func (p *Plan) lacksData() bool {
	if locations, _ := dataset.Needs(p.Direct.Program); len(locations) > 0 {
		return false
	}
	rules := p.Direct.Program.Rules
	if p.Direct.Regime != nil {
		rules = p.Direct.Own
	}
	defined := map[string]bool{}
	for _, rule := range rules {
		defined[rule.Head.Predicate] = true
	}
	for _, rule := range rules {
		for _, literal := range rule.Body {
			for atom := range datalog.Reads(literal) {
				if !defined[atom.Predicate] {
					return true
				}
			}
		}
	}
	return false
}

// warnOfEmptyDataset is for a user who has forgotten to give the data.
func (p *Plan) warnOfEmptyDataset() {
	given := p.Job.Given
	if !p.Direct.IsWritten && p.Job.config.Identity == "" && len(given.Data)+len(given.Named) == 0 && p.lacksData() {
		p.Job.warn(source.Span{}.Errorf("no data was given, so the dataset is empty; pass -d FILE, or name a graph with FROM"))
	}
}

// warnOfEmptyDefaultGraph is for a user who asks the default graph for triples
// that are all in named graphs.
func (j *Job) warnOfEmptyDefaultGraph(query *ast.Query) {
	pattern, readsDefault := firstInDefaultGraph(query)
	if !readsDefault || j.config.UnionGraph {
		return
	}
	hint := "ask inside GRAPH ?g { ... }, or pass --union-graph to make the default graph the merge of all graphs"
	hasNamed := len(j.Given.Named) > 0
	locations := slices.Concat(j.Given.Data, j.Given.Rules)
	if len(query.Dataset) > 0 {
		if slices.ContainsFunc(query.Dataset, func(from ast.From) bool { return !from.Named }) {
			return
		}
		hint, hasNamed, locations = "ask inside GRAPH ?g { ... }, or write FROM in place of FROM NAMED", true, j.Given.Rules
	}
	for _, location := range locations {
		document, ok := j.Loader.Loaded(location)
		if !ok || document.Triples > document.Quads || slices.ContainsFunc(document.Rules, func(r read.Rule) bool { return !r.Graph.IsBound() }) {
			return
		}
		hasNamed = hasNamed || document.Quads > 0
	}
	if hasNamed && len(j.config.Shapes) == 0 {
		j.warn(pattern.Errorf("this reads the default graph, which is empty: the data is in named graphs").WithHint("%s", hint))
	}
}

// firstInDefaultGraph finds a triple pattern that stands outside GRAPH, SERVICE and any ASK with FROM.
func firstInDefaultGraph(query *ast.Query) (pattern source.Span, found bool) {
	if query.Form == ast.Describe {
		return query.Span, true
	}
	ast.InspectQuery(query, func(node ast.Node) bool {
		switch n := node.(type) {
		case *ast.Graph, *ast.Service:
			return false
		case *ast.Exists:
			return len(n.Dataset) == 0
		case *ast.Triples:
			if !found {
				pattern, found = n.Triples[0].Span, true
			}
		}
		return !found
	})
	return pattern, found
}
