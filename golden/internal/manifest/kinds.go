package manifest

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"

	"github.com/sparql2dl/sparql2dl"
	"github.com/sparql2dl/sparql2dl/golden/internal/answer"
	"github.com/sparql2dl/sparql2dl/internal/base/iri"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/format"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/input"
	"github.com/sparql2dl/sparql2dl/parser"
	"github.com/sparql2dl/sparql2dl/parser/ast"
)

// testsOfKind is the table of the kinds of test.
func (e entry) testsOfKind(kind string) (tests []Test, known bool) {
	switch kind {
	case mf + "QueryEvaluationTest", mf + "CSVResultFormatTest":
		return e.queryTests(), true
	case mf + "PositiveSyntaxTest", mf + "PositiveSyntaxTest11":
		return e.querySyntaxTest(true), true
	case mf + "NegativeSyntaxTest", mf + "NegativeSyntaxTest11":
		return e.querySyntaxTest(false), true
	}
	for name, syntax := range map[string]format.Format{
		"NTriples": format.NTriples, "NQuads": format.NQuads, "Turtle": format.Turtle, "Trig": format.TriG, "XML": format.RDFXML,
	} {
		switch prefix := rdft + "Test" + name; kind {
		case prefix + "PositiveSyntax":
			return e.dataSyntaxTest(syntax, true), true
		case prefix + "NegativeSyntax", prefix + "NegativeEval":
			return e.dataSyntaxTest(syntax, false), true
		case prefix + "Eval":
			return e.dataEvaluationTest(syntax), true
		}
	}
	return nil, false
}

func (e entry) querySyntaxTest(valid bool) []Test {
	if strings.HasSuffix(e.action().Value(), ".ru") {
		return e.skipped("SPARQL Update is not supported")
	}
	return e.syntaxTest(valid, func(ctx context.Context, path string) error {
		_, err := parseQuery(ctx, path, true)
		return err
	})
}

func parseQuery(ctx context.Context, path string, strict bool) (*ast.Query, error) {
	file, err := input.ReadText(path, input.Options{})
	if err != nil {
		return nil, err
	}
	return parser.ParseContext(ctx, file, parser.Options{Base: iri.FromPath(path), Strict: strict})
}

func (e entry) dataSyntaxTest(syntax format.Format, valid bool) []Test {
	return e.syntaxTest(valid, func(ctx context.Context, path string) error {
		_, err := e.load(ctx, path, syntax)
		return err
	})
}

func (e entry) syntaxTest(valid bool, parse func(ctx context.Context, path string) error) []Test {
	path, err := pathOf(e.action(), "mf:action")
	if err == nil { // a file that cannot be read must not pass for an invalid one
		_, err = os.ReadFile(path)
	}
	if err != nil {
		return e.failed(err)
	}
	return []Test{{Name: e.name(), Run: func(ctx context.Context, _ sparql2dl.Options) error {
		switch err := parse(ctx, path); {
		case valid || ctx.Err() != nil:
			return err
		case err == nil:
			return errors.New("expected a syntax error, but " + path + " was accepted")
		default:
			return nil
		}
	}}}
}

func (e entry) dataEvaluationTest(syntax format.Format) []Test {
	action, errAction := pathOf(e.action(), "mf:action")
	result, errResult := pathOf(e.one(e.node, mf+"result"), "mf:result")
	if err := errors.Join(errAction, errResult); err != nil {
		return e.failed(err)
	}
	return []Test{{Name: e.name(), Run: func(ctx context.Context, _ sparql2dl.Options) error {
		want, err := readGraph(ctx, result)
		if err != nil {
			return err
		}
		got, err := e.load(ctx, action, syntax)
		if err != nil {
			return err
		}
		return compare(ctx, result, answer.OfQuads(want.quads), got)
	}}}
}

// load takes a file through the engine, as materialize does.
func (e entry) load(ctx context.Context, path string, syntax format.Format) (answer.Answer, error) {
	options := sparql2dl.Options{Data: []sparql2dl.Source{sparql2dl.File(path)}, InputFormat: syntax.String(), Strict: true}
	if e.assumedBase != "" {
		options.Base = iri.Resolve(e.assumedBase, iri.Relative(e.own, e.action().Value()))
	}
	program, err := sparql2dl.Materialize(ctx, sparql2dl.AllTriples, options)
	if err != nil {
		return answer.Answer{}, err
	}
	return run(ctx, program)
}

func run(ctx context.Context, program *sparql2dl.Program) (answer.Answer, error) {
	result, err := program.Run(ctx)
	if err != nil {
		return answer.Answer{}, err
	}
	return answer.OfResult(result), nil
}

func compare(ctx context.Context, wantPath string, want, got answer.Answer) error {
	report, err := answer.Difference(ctx, want, got)
	if report != "" {
		return errors.New(filepath.Base(wantPath) + ": " + report)
	}
	return err
}
