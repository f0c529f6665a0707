package engine

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"

	"github.com/sparql2dl/sparql2dl/internal/datalog/hex"
	"github.com/sparql2dl/sparql2dl/internal/dataset"
	"github.com/sparql2dl/sparql2dl/internal/iri"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/format"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/input"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/read"
	"github.com/sparql2dl/sparql2dl/internal/remote"
	"github.com/sparql2dl/sparql2dl/internal/source"
	"github.com/sparql2dl/sparql2dl/internal/translate/graphs"
)

// read parses all inputs. Documents come last, since how much of them to keep
// depends on whether there is any query.
func (c *checker) read(ctx context.Context, given Config, list Checklist) {
	for _, in := range list.Queries {
		c.readQuery(ctx, in)
	}
	var documents []Input
	for _, in := range c.expand(list.Files) {
		if in, isDocument := c.readFile(ctx, in); isDocument {
			documents = append(documents, in)
		}
	}
	for _, in := range given.Rules {
		c.sources.Rules = append(c.sources.Rules, c.readDocuments(ctx, in)...)
	}
	for _, in := range documents {
		for _, location := range c.readDocuments(ctx, in) {
			c.classify(location, given)
		}
	}
	for _, in := range given.Data {
		c.sources.Data = append(c.sources.Data, c.readDocuments(ctx, in)...)
	}
	for _, named := range given.Named {
		for _, location := range c.readDocuments(ctx, named.Input) {
			c.addNamed(named.IRI, location)
		}
	}
	c.readRules(ctx)
}

// expand lists the files of the folders among the inputs.
func (c *checker) expand(inputs []Input) (files []Input) {
	for _, in := range inputs {
		if in.InText || c.config.Sources[in.Name] != nil {
			files = append(files, in)
			continue
		}
		if c.refusesURL(in) {
			continue
		}
		root := c.path(in.Name)
		paths, err := input.ExpandAll(root)
		c.incomplete = c.fail(err) || c.incomplete
		for _, path := range paths {
			if below, err := filepath.Rel(root, path); err == nil && path != root {
				files = append(files, Input{Name: filepath.ToSlash(filepath.Join(in.Name, below))})
			} else {
				files = append(files, in)
			}
		}
	}
	return files
}

func (c *checker) refusesURL(in Input) bool {
	if in.InText || !remote.IsURL(in.Name) || c.config.Sources[in.Name] != nil {
		return false
	}
	c.incomplete = true
	return c.fail(&source.Diagnostic{
		Position: source.Position{File: in.Name}, Message: "check does not use the network", Hint: "download the document, and name the file",
	})
}

// readFile parses a query or a program. It leaves a document for later, and
// returns it in a form that can be read again.
func (c *checker) readFile(ctx context.Context, in Input) (_ Input, isDocument bool) {
	if c.config.Sources[in.Name] != nil || ctx.Err() != nil {
		return in, true
	}
	in, language, err := c.languageOf(in)
	switch {
	case c.fail(err):
		c.incomplete = true
	case language == input.HEX:
		c.readProgram(in)
	case language == input.SPARQL, language == input.Construct && c.config.Settings.Strict:
		c.readQuery(ctx, in)
	case language == input.Construct:
		return in, !c.readConstruct(ctx, in)
	default:
		return in, true
	}
	return in, false
}

func (c *checker) languageOf(in Input) (Input, input.Language, error) {
	if info, err := os.Stat(c.path(in.Name)); !in.InText && (in.Name == "-" || err == nil && !info.Mode().IsRegular()) {
		file, _, err := c.readText(in) // a pipe can be read only once
		if err != nil {
			return in, 0, err
		}
		in = Input{Name: file.Name, Text: file.Text, InText: true}
	}
	byName := input.LanguageOfName(in.Name)
	if syntax, _ := format.ByExtension(in.Name); c.config.Settings.Strict && (byName != input.RDF || syntax.IsGraph()) {
		return in, byName, nil
	}
	options := input.Options{Encoding: c.config.Settings.Encoding}
	if in.InText {
		file, _, err := c.readText(in)
		if err != nil {
			return in, 0, err
		}
		return in, input.LanguageOf(in.Name, file.Text), nil
	}
	head, err := input.Head(c.path(in.Name), options)
	return in, input.LanguageOf(in.Name, head), err
}

func (c *checker) readQuery(ctx context.Context, in Input) {
	if query, err := c.parseQuery(ctx, in); !c.fail(err) {
		c.queries = append(c.queries, query)
	}
}

// readConstruct reports false if a file that starts with a CONSTRUCT is more than
// one query. If it is neither, the reading that got further has the better error.
func (c *checker) readConstruct(ctx context.Context, in Input) bool {
	query, asQuery := c.parseQuery(ctx, in)
	if asQuery == nil {
		c.ambiguous = append(c.ambiguous, query)
		return true
	}
	locations, asRules := c.locations(in)
	if asRules == nil {
		asRules = c.load(ctx, locations, dataset.Everything())
	}
	if asRules == nil {
		return false
	}
	ours, theirs := placeOf(asQuery), placeOf(asRules)
	if theirs.Line > ours.Line || theirs.Line == ours.Line && theirs.Column > ours.Column {
		asQuery = asRules
	}
	c.incomplete = true
	return c.fail(asQuery)
}

func placeOf(err error) source.Position {
	if d, ok := errors.AsType[*source.Diagnostic](err); ok {
		return d.Position
	}
	return source.Position{}
}

// readProgram gives a HEX program an engine of its own, since it has its own settings.
func (c *checker) readProgram(in Input) {
	config := c.config
	config.NoOptimize = true
	e, err := New(config)
	if c.fail(err) {
		return
	}
	_, err = e.ParseProgram(in)
	if refused := c.fail(err); c.drawing != nil {
		if file, base, err := e.readText(in); err == nil {
			if program, err := hex.Parse(file, base); err == nil {
				c.drawing.AddProgram(file.Name, program, refused)
			}
		}
	}
}

// readDocuments loads what an input stands for, and returns the locations that have no error.
func (c *checker) readDocuments(ctx context.Context, in Input) []string {
	if c.refusesURL(in) {
		return nil
	}
	locations, err := c.locations(in)
	c.incomplete = c.fail(err) || c.incomplete
	var want dataset.Filter
	if len(c.queries)+len(c.ambiguous)+len(c.sources.Rules) > 0 {
		want = dataset.Everything()
	}
	return slices.DeleteFunc(locations, func(location string) bool {
		failed := c.fail(c.load(ctx, []string{location}, want))
		c.incomplete = c.incomplete || failed
		return failed
	})
}

// document returns what was first read at a location, or nil. Reading more of a
// file later would give its rules a new identity.
func (c *checker) document(location string) *dataset.Document {
	if c.documents[location] == nil {
		c.documents[location], _ = c.loader.Loaded(location)
	}
	return c.documents[location]
}

// classify takes a document for rules, for data, or for the graph that it defines
// a view of, unless a flag says what it is.
func (c *checker) classify(location string, given Config) {
	document := c.document(location)
	isSame := func(in Input) bool { return c.document(in.Name) == document }
	switch {
	case slices.ContainsFunc(slices.Concat(given.Data, given.Rules), isSame):
	case slices.ContainsFunc(given.Named, func(named NamedInput) bool { return isSame(named.Input) }):
	case slices.ContainsFunc(document.DefaultViews, func(view read.Rule) bool { return view.Graph.Value() == c.nameOf(location) }):
		c.addNamed("", location)
	case len(document.Rules) > 0 && (document.Triples == 0 || input.LanguageOfName(location) == input.SPARQL):
		c.sources.Rules = append(c.sources.Rules, location)
	default:
		c.sources.Data = append(c.sources.Data, location)
	}
}

// nameOf returns the IRI by which FROM finds a file.
func (c *checker) nameOf(location string) string { return iri.FromPath(c.path(location)) }

func (c *checker) addNamed(name, location string) {
	if name == "" {
		name = c.nameOf(location)
	} else if !iri.IsValid(name) {
		c.fail(source.Span{}.Errorf("the graph name %q is not an absolute IRI", name))
		return
	}
	c.sources.Named = append(c.sources.Named, graphs.NamedSource{IRI: name, Location: location})
}

// readRules parses the rules and views of every document.
func (c *checker) readRules(ctx context.Context) {
	for _, location := range c.given() {
		document := c.document(location)
		for _, rule := range slices.Concat(document.Rules, c.viewsOf(location)) {
			if _, done := c.rules[rule.File]; !done && ctx.Err() == nil {
				c.readRule(rule)
			}
		}
	}
}

func (c *checker) readRule(rule read.Rule) {
	query, err := graphs.ParseRule(rule, c.syntax())
	if c.rules[rule.File] = query; c.fail(err) {
		c.incomplete = true
	} else {
		c.ruleOrder = append(c.ruleOrder, query)
	}
}
