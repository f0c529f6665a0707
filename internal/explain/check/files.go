package check

import (
	"context"
	"errors"
	"os"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog/hex"
	"github.com/sparql2dl/sparql2dl/internal/data/dataset"
	"github.com/sparql2dl/sparql2dl/internal/data/remote"
	"github.com/sparql2dl/sparql2dl/internal/engine"
	"github.com/sparql2dl/sparql2dl/internal/engine/resolve"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/format"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/input"
	"github.com/sparql2dl/sparql2dl/parser"
	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/source"
)

// read parses all inputs. Documents come last, since how much of them to keep
// depends on whether there is any query.
func (c *checker) read(ctx context.Context, given engine.Config, list List) {
	for _, in := range list.Queries {
		c.readQuery(ctx, in)
	}
	var documents []resolve.Input
	for _, in := range c.expand(list.Files) {
		if in, isDocument := c.readFile(ctx, in); isDocument {
			documents = append(documents, in)
		}
	}
	if !slices.ContainsFunc(given.Shapes, c.refusesURL) {
		c.incomplete = c.fail(c.job.ReadShapes(ctx, given.Shapes)) || c.incomplete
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
	c.job.WarnOfUnrunRules()
}

// expand lists the files of the folders among the inputs.
func (c *checker) expand(inputs []resolve.Input) (files []resolve.Input) {
	for _, in := range inputs {
		if in.InText || c.config.Sources[in.Name] != nil {
			files = append(files, in)
			continue
		}
		if c.refusesURL(in) {
			continue
		}
		locations, err := c.job.List(in.Name, input.ExpandAll)
		c.incomplete = c.fail(err) || c.incomplete
		for _, location := range locations {
			files = append(files, resolve.Input{Name: location})
		}
	}
	return files
}

func (c *checker) refusesURL(in resolve.Input) bool {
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
func (c *checker) readFile(ctx context.Context, in resolve.Input) (_ resolve.Input, isDocument bool) {
	if c.config.Sources[in.Name] != nil || ctx.Err() != nil {
		return in, true
	}
	in, language, err := c.languageOf(in)
	switch {
	case c.fail(err):
		c.incomplete = true
	case language == input.HEX:
		c.readProgram(ctx, in)
	case language != input.RDF && c.isUpdate(in):
		return in, !c.readWhole(ctx, in, c.parseUpdate)
	case language == input.SPARQL, language == input.Construct && c.config.Settings.Strict:
		c.readQuery(ctx, in)
	case language == input.Construct:
		return in, !c.readWhole(ctx, in, c.parseConstruct)
	default:
		return in, true
	}
	return in, false
}

func (c *checker) languageOf(in resolve.Input) (resolve.Input, input.Language, error) {
	if info, err := os.Stat(c.job.Path(in.Name)); !in.InText && (in.Name == "-" || err == nil && !info.Mode().IsRegular()) {
		file, _, err := c.job.ReadText(in) // a pipe can be read only once
		if err != nil {
			return in, 0, err
		}
		in = resolve.Input{Name: file.Name, Text: file.Text, InText: true}
	}
	byName := input.LanguageOfName(in.Name)
	if syntax, _ := format.ByExtension(in.Name); c.config.Settings.Strict && (byName != input.RDF || syntax.IsGraph()) {
		return in, byName, nil
	}
	options := input.Options{Encoding: c.config.Settings.Encoding}
	if in.InText {
		file, _, err := c.job.ReadText(in)
		if err != nil {
			return in, 0, err
		}
		return in, input.LanguageOf(in.Name, file.Text), nil
	}
	head, err := input.Head(c.job.Path(in.Name), options)
	return in, input.LanguageOf(in.Name, head), err
}

func (c *checker) readQuery(ctx context.Context, in resolve.Input) {
	if query, err := c.job.ParseQuery(ctx, in); !c.fail(err) {
		c.queries = append(c.queries, query)
	}
}

func (c *checker) isUpdate(in resolve.Input) bool {
	file, _, err := c.job.ReadText(in)
	return err == nil && (parser.IsUpdate(file) || format.Extension(in.Name) == ".ru")
}

func (c *checker) parseUpdate(ctx context.Context, in resolve.Input) error {
	request, err := c.job.ParseUpdate(ctx, in)
	if err != nil {
		return err
	}
	for _, op := range request.Operations {
		if m, ok := op.(*ast.Modify); ok {
			c.updates = append(c.updates, m.Query())
		}
	}
	return nil
}

func (c *checker) parseConstruct(ctx context.Context, in resolve.Input) error {
	query, err := c.job.ParseQuery(ctx, in)
	if err == nil {
		c.ambiguous = append(c.ambiguous, query)
	}
	return err
}

// readWhole reports false if a file that starts like a rule is a file of rules, and
// not one query or update. If it is neither, the reading that got further has the better error.
func (c *checker) readWhole(ctx context.Context, in resolve.Input, parse func(context.Context, resolve.Input) error) bool {
	asQuery := parse(ctx, in)
	if asQuery == nil || c.config.Settings.Strict && c.fail(asQuery) {
		return true
	}
	locations, asRules := c.job.Locations(in)
	if asRules == nil {
		asRules = c.job.Load(ctx, locations, dataset.Everything())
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

// readProgram gives a HEX program a job of its own, since it has its own settings.
func (c *checker) readProgram(ctx context.Context, in resolve.Input) {
	j, err := engine.New(c.config)
	if c.fail(err) {
		return
	}
	j, direct, err := j.ReadProgram(in)
	if err == nil && direct.Regime == nil { // fitting a regime would read the data
		_, err = j.Plan(ctx, direct)
	}
	if refused := c.fail(err); c.drawing != nil {
		if file, base, err := c.job.ReadText(in); err == nil {
			if program, err := hex.Parse(file, base); err == nil {
				c.drawing.AddProgram(file.Name, program, refused)
			}
		}
	}
}
