package check

import (
	"context"
	"slices"

	"github.com/sparql2dl/sparql2dl/internal/base/iri"
	"github.com/sparql2dl/sparql2dl/internal/data/dataset"
	"github.com/sparql2dl/sparql2dl/internal/engine"
	"github.com/sparql2dl/sparql2dl/internal/engine/resolve"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/input"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/read"
	"github.com/sparql2dl/sparql2dl/parser"
	"github.com/sparql2dl/sparql2dl/source"
	"github.com/sparql2dl/sparql2dl/translate/graphs"
)

// readDocuments loads what an input stands for, and returns the locations that have no error.
func (c *checker) readDocuments(ctx context.Context, in resolve.Input) []string {
	if c.refusesURL(in) {
		return nil
	}
	locations, err := c.job.Locations(in)
	c.incomplete = c.fail(err) || c.incomplete
	var want dataset.Filter
	if len(c.queries)+len(c.updates)+len(c.ambiguous)+len(c.sources.Rules) > 0 {
		want = dataset.Everything()
	}
	return slices.DeleteFunc(locations, func(location string) bool {
		failed := c.fail(c.job.Load(ctx, []string{location}, want))
		c.incomplete = c.incomplete || failed
		return failed
	})
}

// document returns what was first read at a location, or nil. Reading more of a
// file later would give its rules a new identity.
func (c *checker) document(location string) *dataset.Document {
	if c.documents[location] == nil {
		c.documents[location], _ = c.job.Loader.Loaded(location)
	}
	return c.documents[location]
}

// classify takes a document for rules, for data, or for the graph that it defines
// a view of, unless a flag says what it is.
func (c *checker) classify(location string, given engine.Config) {
	document := c.document(location)
	isSame := func(in resolve.Input) bool { return c.document(in.Name) == document }
	switch {
	case slices.ContainsFunc(slices.Concat(given.Data, given.Rules), isSame):
	case slices.ContainsFunc(given.Named, func(named resolve.NamedInput) bool { return isSame(named.Input) }):
	case slices.ContainsFunc(document.DefaultViews, func(view read.Rule) bool { return view.Graph.Value() == c.job.IRI(location) }):
		c.addNamed("", location)
	case len(document.Rules) > 0 && (document.Triples == 0 || input.LanguageOfName(location) == input.SPARQL):
		c.sources.Rules = append(c.sources.Rules, location)
	default:
		c.sources.Data = append(c.sources.Data, location)
	}
}

func (c *checker) addNamed(name, location string) {
	if name == "" {
		name = c.job.IRI(location)
	} else if !iri.IsValid(name) {
		c.fail(source.Span{}.Errorf("the graph name %q is not an absolute IRI", name))
		return
	}
	c.sources.Named = append(c.sources.Named, graphs.NamedSource{IRI: name, Location: location})
}

// readRules parses the rules and views of every document.
func (c *checker) readRules(ctx context.Context) {
	for _, location := range c.sources.All() {
		document := c.document(location)
		for _, rule := range slices.Concat(document.Rules, c.viewsOf(location)) {
			if _, done := c.rules[rule.File]; !done && ctx.Err() == nil {
				c.readRule(rule)
			}
		}
	}
}

func (c *checker) readRule(rule read.Rule) {
	query, err := parser.ParseRule(rule, c.job.Syntax(""))
	if c.rules[rule.File] = query; c.fail(err) {
		c.incomplete = true
	} else {
		c.ruleOrder = append(c.ruleOrder, query)
	}
}
