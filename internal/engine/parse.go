package engine

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/builtins"
	"github.com/sparql2dl/sparql2dl/internal/base/guard"
	"github.com/sparql2dl/sparql2dl/internal/engine/resolve"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/input"
	"github.com/sparql2dl/sparql2dl/internal/sparql/lint"
	"github.com/sparql2dl/sparql2dl/parser"
	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/source"
)

// ParseQuery reads and parses a query.
func (j *Job) ParseQuery(ctx context.Context, query resolve.Input) (*ast.Query, error) {
	return parse(ctx, j, query, parser.Parse)
}

// ParseUpdate reads and parses an update request.
func (j *Job) ParseUpdate(ctx context.Context, request resolve.Input) (*ast.Update, error) {
	return parse(ctx, j, request, parser.ParseUpdate)
}

func parse[Tree any](ctx context.Context, j *Job, in resolve.Input, read func(*source.File, parser.Options) (*Tree, error)) (*Tree, error) {
	if in.IsStdin() && slices.Contains(j.Given.All(), "-") {
		return nil, resolve.ErrStdinTwice
	}
	defer j.phases.time("parse")()
	file, base, err := j.ReadText(in)
	if err != nil {
		return nil, err
	}
	// A text near the limits takes seconds, and the parser cannot be interrupted.
	tree, err := guard.Await(ctx, func() (*Tree, error) { return read(file, j.Syntax(base)) })
	return tree, orOtherLanguage(err, file)
}

// Syntax says how to parse a query or a rule whose own base is given.
func (j *Job) Syntax(base string) parser.Options {
	version := parser.SPARQL11
	if j.config.Settings.RDF12 {
		version = parser.SPARQL12
	}
	library := builtins.New(builtins.Options{Strict: j.config.Settings.Strict})
	return parser.Options{
		Version:     version,
		Base:        cmp.Or(j.config.Settings.DataBase, base),
		Strict:      j.config.Settings.Strict,
		IsAggregate: func(name string) bool { return j.config.Aggregates[name] != nil },
		IsFunction: func(name string) bool {
			_, _, isBuiltIn := library.Arity(name)
			return isBuiltIn || j.config.Functions[name] != nil
		},
	}
}

// LintOptions says which functions a query may call.
func (j *Job) LintOptions() lint.Options {
	return lint.Options{IsPlugin: j.IsPlugin, Strict: j.config.Settings.Strict}
}

// IsPlugin reports whether an IRI names a function or an aggregate of the user's.
func (j *Job) IsPlugin(name string) bool {
	return j.config.Functions[name] != nil || j.config.Aggregates[name] != nil
}

// orOtherLanguage corrects the hint of a query's error if the text is no query at all.
func orOtherLanguage(err error, file *source.File) error {
	d, ok := errors.AsType[*source.Diagnostic](err)
	if !ok {
		return err
	}
	text := strings.ToUpper(file.Text)
	hasForm := slices.ContainsFunc([]string{"SELECT", "ASK", "DESCRIBE", "CONSTRUCT"}, func(form string) bool { return strings.Contains(text, form) })
	switch language := input.LanguageOf(file.Name, file.Text); {
	case language == input.HEX && strings.Contains(text, "("):
		d.Hint = `this looks like a HEX program: run it with "sparql2dl solve"`
	case language == input.RDF && !hasForm && strings.Contains(text, "@PREFIX"):
		d.Hint = "this looks like data: pass it with -d, and give a query as a file or with -e"
	}
	return err
}
