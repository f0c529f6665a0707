package check

import (
	"context"
	"errors"
	"slices"

	"github.com/sparql2dl/sparql2dl/internal/base/iri"
	"github.com/sparql2dl/sparql2dl/internal/data/dataset"
	"github.com/sparql2dl/sparql2dl/internal/engine"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/read"
	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/source"
	"github.com/sparql2dl/sparql2dl/translate"
	"github.com/sparql2dl/sparql2dl/translate/graphs"
	"github.com/sparql2dl/sparql2dl/translate/strongsafety"
)

// checkRules looks for forbidden cycles in every dataset that a run could have:
// the command line's, with and without the ambiguous CONSTRUCTs as rules, and
// that of each query with FROM.
func (c *checker) checkRules(ctx context.Context) {
	var plain, withFrom []*ast.Query
	for _, query := range c.queries {
		if len(query.Dataset) == 0 {
			plain = append(plain, query)
		} else {
			withFrom = append(withFrom, query)
		}
	}
	whole := c.judge(ctx, plain, nil)
	c.errs = append(c.errs, whole.errs...)
	for _, query := range slices.Concat(withFrom, c.ambiguous) {
		if len(query.Dataset) > 0 {
			own := c.judge(ctx, []*ast.Query{query}, nil)
			if c.errs = append(c.errs, own.errs...); !slices.Contains(c.ambiguous, query) {
				c.draw(own)
			}
		}
	}
	if len(c.ambiguous) > 0 {
		whole = c.judge(ctx, plain, c.ambiguous)
		c.warnAsRules(whole.errs)
	}
	if len(withFrom) == 0 || len(plain)+len(c.ambiguous)+len(whole.errs) > 0 {
		c.draw(whole)
	}
}

// warnAsRules turns into warnings the refusals that only the ambiguous CONSTRUCTs bring about.
func (c *checker) warnAsRules(errs []error) {
	for _, err := range errs {
		d, ok := errors.AsType[*source.Diagnostic](err)
		if ok && !slices.ContainsFunc(c.errs, func(known error) bool { return placeOf(known) == d.Position }) {
			d.Message = "refused as a rule, though not as a query: " + d.Message
			d.Hint += "\nif the file is a query, name it with --query"
			c.warn(d)
		}
	}
}

// A verdict is what came of translating all rules for some queries.
type verdict struct {
	queries  []*ast.Query
	survey   *translate.Survey // nil if translation failed
	refusals []strongsafety.Refusal
	errs     []error
}

func (c *checker) judge(ctx context.Context, queries, asRules []*ast.Query) (v verdict) {
	if ctx.Err() != nil {
		return v
	}
	documents := &givenCatalog{checker: c, asRules: asRules}
	options := c.job.TranslateOptions(documents)
	if len(asRules) > 0 {
		options.Sources.Rules = append(slices.Clip(options.Sources.Rules), c.standIn(ambiguousRules))
	}
	survey, err := translate.NewSurvey(queries, options)
	if err != nil {
		return verdict{errs: []error{err}}
	}
	v = verdict{queries: queries, survey: survey}
	if v.findRefusals(c.config.AllowUnsafe) == nil && len(survey.Flow) > 0 {
		if err := c.tryProgram(ctx, &v); err != nil && len(v.errs) == 0 {
			v.errs = []error{err}
		}
	}
	return v
}

func (v *verdict) findRefusals(allowUnsafe bool) error {
	v.refusals = slices.Collect(strongsafety.Refusals(v.survey.Flow, v.survey.Program.Prefixes, allowUnsafe))
	for _, refusal := range v.refusals {
		v.errs = append(v.errs, refusal.Err)
	}
	return errors.Join(v.errs...)
}

// tryProgram finds the cycles that the rules alone do not show: those in the
// translated program and, under a regime, those through the schema.
func (c *checker) tryProgram(ctx context.Context, v *verdict) error {
	rules := v.survey.Flow
	direct := engine.Direct{Program: v.survey.Program}
	if c.regime != nil {
		// Only if an edge of the schema could make a rule unsafe is the schema worth finding.
		if slices.ContainsFunc(v.survey.Flow, strongsafety.Rule.MayRunAway) {
			direct = c.job.Under(c.regime, c.regime.Apply(direct.Program))
		}
	}
	direct.CheckSchema = func(schema []strongsafety.Rule) error {
		v.survey.Flow = slices.Concat(rules, schema)
		return v.findRefusals(c.config.AllowUnsafe)
	}
	_, err := c.job.Plan(ctx, direct)
	return err
}

func (c *checker) draw(v verdict) {
	if c.drawing != nil && v.survey != nil {
		c.drawing.AddSurvey(v.survey, v.queries, v.refusals)
	}
}

// ambiguousRules is the location under which the ambiguous CONSTRUCTs are rules.
const ambiguousRules = "<rules>"

// standIn makes an empty document at a location, and returns that location.
func (c *checker) standIn(location string) string {
	if c.document(location) == nil {
		c.job.Loader.Add(location, slices.Values([]dataset.Quad(nil)), nil)
	}
	return location
}

// A givenCatalog knows the documents of the command line, less their rules that
// have errors, and takes every other document for empty.
type givenCatalog struct {
	*checker
	asRules []*ast.Query
}

func (g *givenCatalog) Inspect(location string) (contents graphs.Contents) {
	if location == ambiguousRules {
		for _, query := range g.asRules {
			contents.Rules = append(contents.Rules, read.Rule{File: query.Span.File, Base: query.Base})
		}
		return contents
	}
	hasError := func(rule read.Rule) bool { return g.rules[rule.File] == nil }
	document := g.document(location)
	return graphs.Contents{
		Graphs: document.Graphs,
		Rules:  slices.DeleteFunc(slices.Clone(document.Rules), hasError),
		Views:  slices.DeleteFunc(slices.Clone(document.DefaultViews), hasError),
	}
}

func (g *givenCatalog) Locate(name, referrer string) (string, error) {
	location, atHand := g.locate(name, referrer)
	if !atHand {
		location = g.standIn("<" + location + ">")
	}
	return location, nil
}

func (g *givenCatalog) Mentioned(string) []string { return nil }

// locate returns the document that FROM means by a name, if that is at hand, and
// otherwise how the name may be shown. It asks nothing of the file system.
func (c *checker) locate(name, referrer string) (location string, atHand bool) {
	if c.config.Sealed { // what is shown must not confirm a guess at a folder
		if location, err := c.job.Catalog(*c.sources).Locate(name, referrer); err == nil && c.document(location) != nil {
			return location, true
		}
		return name, false
	}
	if location, ok := c.given(name); ok {
		return location, true
	}
	if path, isFile := iri.ToPath(name); isFile {
		return c.job.LocationOf(path), false
	}
	return name, false
}

// given returns the one of the sources that an IRI names.
func (c *checker) given(name string) (location string, ok bool) {
	for _, location := range c.sources.All() {
		if location == name || c.job.IRI(location) == name {
			return location, true
		}
	}
	return "", false
}
