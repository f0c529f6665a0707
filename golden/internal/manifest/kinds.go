package manifest

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/sparql2dl/sparql2dl"
	"github.com/sparql2dl/sparql2dl/golden/internal/answer"
	"github.com/sparql2dl/sparql2dl/internal/base/iri"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/format"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/input"
	"github.com/sparql2dl/sparql2dl/parser"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// testsOfKind is the table of the kinds of test.
func (e entry) testsOfKind(kind string) (tests []Test, known bool) {
	switch kind {
	case mf + "QueryEvaluationTest", mf + "CSVResultFormatTest":
		return e.queryTests(), true
	case mf + "UpdateEvaluationTest", ut + "UpdateEvaluationTest":
		return e.updateTest(), true
	}
	for _, suffix := range []string{"", "11", "12"} {
		switch isUpdate := strings.HasSuffix(e.action().Value(), ".ru"); kind {
		case mf + "PositiveSyntaxTest" + suffix, mf + "NegativeSyntaxTest" + suffix:
			return e.sparqlSyntaxTest(isUpdate, strings.HasPrefix(kind, mf+"Positive")), true
		case mf + "PositiveUpdateSyntaxTest" + suffix, mf + "NegativeUpdateSyntaxTest" + suffix:
			return e.sparqlSyntaxTest(true, strings.HasPrefix(kind, mf+"Positive")), true
		}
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
			return e.dataEvaluationTest(syntax, false), true
		case prefix + "PositiveC14N":
			return e.dataEvaluationTest(syntax, true), true
		}
	}
	return nil, false
}

// isFor12 matches the IRIs and kinds of the tests of version 1.2, since the
// vocabulary has no property for the version.
var isFor12 = regexp.MustCompile(`(?i)(rdf|sparql|test)-?1\.?2\b`)

// version returns the version that a test holds the syntax to.
func (e entry) version(defaults sparql2dl.Options) sparql2dl.Version {
	kind := e.one(e.node, vocab.Type).Value()
	switch namespace := strings.TrimSuffix(e.node.Value(), localName(e.node)); {
	case strings.HasSuffix(kind, "11"):
		return sparql2dl.Version11
	case strings.HasSuffix(kind, "C14N"), isFor12.MatchString(kind + " " + namespace + " " + e.assumedBase):
		return sparql2dl.Version12
	default:
		return defaults.Version
	}
}

func (e entry) sparqlSyntaxTest(isUpdate, valid bool) []Test {
	return e.syntaxTest(valid, func(ctx context.Context, path string, version sparql2dl.Version) error {
		file, err := input.ReadText(path, input.Options{})
		if err != nil {
			return err
		}
		options := parser.Options{Base: iri.FromPath(path), Strict: true}
		if version == sparql2dl.Version12 {
			options.Version = parser.SPARQL12
		}
		if isUpdate {
			_, err = parser.ParseUpdate(file, options)
		} else {
			_, err = parser.ParseContext(ctx, file, options)
		}
		return err
	})
}

func (e entry) dataSyntaxTest(syntax format.Format, valid bool) []Test {
	return e.syntaxTest(valid, func(ctx context.Context, path string, version sparql2dl.Version) error {
		_, err := e.load(ctx, path, syntax, version)
		return err
	})
}

func (e entry) syntaxTest(valid bool, parse func(ctx context.Context, path string, version sparql2dl.Version) error) []Test {
	path, err := pathOf(e.action(), "mf:action")
	if err == nil { // a file that cannot be read must not pass for an invalid one
		_, err = os.ReadFile(path)
	}
	if err != nil {
		return e.failed(err)
	}
	return []Test{{Name: e.name(), Run: func(ctx context.Context, defaults sparql2dl.Options) error {
		switch err := parse(ctx, path, e.version(defaults)); {
		case valid || ctx.Err() != nil:
			return err
		case err == nil:
			return errors.New("expected a syntax error, but " + path + " was accepted")
		default:
			return nil
		}
	}}}
}

func (e entry) dataEvaluationTest(syntax format.Format, isCanonical bool) []Test {
	action, errAction := pathOf(e.action(), "mf:action")
	result, errResult := pathOf(e.one(e.node, mf+"result"), "mf:result")
	if err := errors.Join(errAction, errResult); err != nil {
		return e.failed(err)
	}
	return []Test{{Name: e.name(), Run: func(ctx context.Context, defaults sparql2dl.Options) error {
		want, err := readGraph(ctx, result)
		if err != nil {
			return err
		}
		got, err := e.load(ctx, action, syntax, e.version(defaults))
		if err != nil {
			return err
		}
		if err := compare(ctx, result, answer.OfQuads(want.quads), got); err != nil || !isCanonical {
			return err
		}
		return checkSpelling(result, want.quads)
	}}}
}

// checkSpelling checks that each quad is printed as the canonical file has it.
func checkSpelling(path string, quads []rdf.Quad) error {
	text, err := os.ReadFile(path)
	for _, q := range quads {
		if err == nil && !strings.Contains(string(text), q.String()) {
			return fmt.Errorf("%s: this is not the canonical spelling: %v", filepath.Base(path), q)
		}
	}
	return err
}

// load takes a file through the engine, as materialize does.
func (e entry) load(ctx context.Context, path string, syntax format.Format, version sparql2dl.Version) (answer.Answer, error) {
	options := sparql2dl.Options{Data: []sparql2dl.Source{sparql2dl.File(path)}, InputFormat: syntax.String(), Strict: true, Version: version}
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
