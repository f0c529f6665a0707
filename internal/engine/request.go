package engine

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/base/iri"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/entailment"
	"github.com/sparql2dl/sparql2dl/parser"
	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
	"github.com/sparql2dl/sparql2dl/translate"
	"github.com/sparql2dl/sparql2dl/translate/graphs"
)

// A Request is a query on a [Dataset]. All but Query is optional.
type Request struct {
	Query Input
	// Base is that of the query, in place of a file's IRI.
	Base string
	// DefaultGraphs and NamedGraphs replace the query's FROM clauses, if either has any.
	DefaultGraphs, NamedGraphs []string

	// Data and Rules are texts that add to the dataset's own, or with Alone replace them.
	Data, Rules []Input
	Alone       bool
	// Switches replace those that the dataset was loaded with.
	Switches *Switches
	// WithRules asks for a program that holds the rules, and not just reads what they derived.
	WithRules bool

	// MaxFacts applies if the dataset has no such limit.
	MaxFacts int64
	Warn     func(*source.Diagnostic)
}

// Switches say what a query means.
type Switches struct {
	Join       translate.Join
	Stable     bool
	Entailment string
}

// Switches returns those that d was loaded with.
func (d *Dataset) Switches() Switches {
	config := d.base.config
	return Switches{config.Join, config.Settings.Stable, config.Entailment}
}

// Compile translates a query. It is safe for concurrent use.
func (d *Dataset) Compile(ctx context.Context, r Request) (*Program, error) {
	e, err := d.Engine(r)
	if err != nil {
		return nil, err
	}
	return e.CompileRequest(ctx, r)
}

// Engine returns a private layer over d, with the request's texts and switches.
func (d *Dataset) Engine(r Request) (*Engine, error) {
	e := d.layer()
	e.config.Warn, e.config.MaxFacts = r.Warn, cmp.Or(e.config.MaxFacts, r.MaxFacts)
	if s := r.Switches; s != nil {
		e.config.Join, e.config.Settings.Stable, e.config.Entailment = s.Join, s.Stable, s.Entailment
	}
	if r.Alone {
		e.sources = graphs.Sources{}
	}
	if len(r.Data)+len(r.Rules) == 0 {
		return e, nil
	}
	if slices.ContainsFunc(slices.Concat(r.Data, r.Rules), func(in Input) bool { return !in.InText }) {
		return nil, errors.New("a request's data and rules must be texts")
	}
	e.texts = maps.Clone(e.texts)
	data, errData := e.locations(r.Data...)
	rules, errRules := e.locations(r.Rules...)
	e.sources.Data, e.sources.Rules = slices.Concat(e.sources.Data, data), slices.Concat(e.sources.Rules, rules)
	return e, errors.Join(errData, errRules)
}

// CompileRequest translates the query of the request that e was made for.
func (e *Engine) CompileRequest(ctx context.Context, r Request) (*Program, error) {
	query, err := e.parseRequest(ctx, r)
	if err != nil {
		return nil, err
	}
	d := e.over
	asLoaded := !r.WithRules && !r.Alone && len(r.Data)+len(r.Rules) == 0 && (r.Switches == nil || *r.Switches == d.Switches())
	if asLoaded && d.snapshotAnswers(query) {
		e.readSnapshot()
	}
	return e.compileQuery(ctx, query)
}

func (e *Engine) readSnapshot() {
	e.sources = graphs.Sources{Data: []string{e.over.snapshot}}
	e.config.Entailment, e.config.ClosedDataset = "", false
}

func (e *Engine) parseRequest(ctx context.Context, r Request) (query *ast.Query, err error) {
	switch {
	case r.Query.InText && r.Base != "":
		syntax := e.syntax()
		syntax.Base = cmp.Or(e.config.Settings.DataBase, r.Base)
		text := strings.TrimPrefix(r.Query.Text, "\uFEFF")
		query, err = parser.ParseContext(ctx, &source.File{Name: r.Query.Name, Text: text}, syntax)
	case e.over.sealed:
		err = errors.New("a request's query must be a text with a base")
	default:
		query, err = e.parseQuery(ctx, r.Query)
	}
	if err != nil || len(r.DefaultGraphs)+len(r.NamedGraphs) == 0 {
		return query, err
	}
	query.Dataset = nil
	for i, name := range slices.Concat(r.DefaultGraphs, r.NamedGraphs) {
		if !iri.IsValid(name) {
			return nil, source.Span{}.Errorf("the graph name %q is not an absolute IRI", name)
		}
		query.Dataset = append(query.Dataset, ast.From{IRI: name, Named: i >= len(r.DefaultGraphs)})
	}
	return query, nil
}

// snapshotAnswers reports whether a query has the same answer on the snapshot
// as on the documents and their rules.
func (d *Dataset) snapshotAnswers(query *ast.Query) bool {
	config := d.base.config
	switch {
	case d.snapshot == "", d.partial && config.Settings.Stable:
		return false
	case len(query.Dataset) > 0 && len(config.Rules) > 0: // they add to the graph that FROM makes
		return false
	case config.Entailment == entailment.OWLDirect: // what a pattern matches depends on its form
		return false
	case config.entails() && extendsRegime(query, config.Entailment):
		return false
	}
	for _, clauses := range datasetsOf(query) {
		merged := 0
		for _, c := range clauses {
			if !c.Named {
				merged++
			}
			// A new graph needs closing, and its rules can tell undefined from false.
			isNew := c.Construct != nil || !d.graphs[rdf.IRI(c.IRI)]
			if isNew && (d.partial || config.entails()) {
				return false
			}
		}
		if config.ClosedDataset || config.entails() && merged != 1 {
			return false
		}
	}
	return true
}

// datasetsOf returns the FROM clauses of a query and of each ASK nested in it.
func datasetsOf(query *ast.Query) (all [][]ast.From) {
	add := func(clauses []ast.From) {
		if len(clauses) > 0 {
			all = append(all, clauses)
		}
	}
	add(query.Dataset)
	ast.InspectQuery(query, func(n ast.Node) bool {
		if nested, ok := n.(*ast.Exists); ok {
			add(nested.Dataset)
		}
		return true
	})
	return all
}

// extendsRegime reports whether a query's own terms can add to what a regime
// entails: a literal that matches by value, a container membership property, or
// a class expression.
func extendsRegime(query *ast.Query, regime string) (extends bool) {
	byValue := regime == "d" || strings.HasPrefix(regime, "owl")
	isExtension := func(t rdf.Term) bool {
		if t.Kind() == rdf.KindLiteral {
			return byValue && t.Datatype() != vocab.String && t.Datatype() != vocab.LangString
		}
		return strings.HasPrefix(t.Value(), vocab.RDF+"_") || strings.HasPrefix(regime, "owl") && buildsExpression(t)
	}
	ast.InspectQuery(query, func(n ast.Node) bool {
		if triples, ok := n.(*ast.Triples); ok {
			ast.Inspect(triples, func(n ast.Node) bool {
				t, isTerm := n.(ast.Term)
				extends = extends || isTerm && isExtension(t.Value)
				return true
			})
		}
		return !extends
	})
	return extends
}

func buildsExpression(t rdf.Term) bool {
	name, isOWL := strings.CutPrefix(t.Value(), vocab.OWL)
	return isOWL && slices.Contains([]string{
		"onProperty", "onProperties", "onDatatype", "intersectionOf", "unionOf", "complementOf", "datatypeComplementOf", "oneOf", "inverseOf",
	}, name)
}

// Footprint returns about how many bytes a layer has come to hold. It may be
// called while the engine runs.
func (e *Engine) Footprint() int64 {
	const perFact = 32
	return e.terms.Size() + e.facts.Load()*perFact
}
