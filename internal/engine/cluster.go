package engine

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/rewrite"
	"github.com/sparql2dl/sparql2dl/internal/base/iri"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/cluster"
	"github.com/sparql2dl/sparql2dl/internal/cluster/clickhouse"
	"github.com/sparql2dl/sparql2dl/internal/data/dataset"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/internal/entailment/specialise"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
)

// With --engine, compiling only surveys the documents. Everything else happens
// in [Program.runOnCluster], so that no table outlives one call: there the
// documents are read again into the cluster, and a regime is fitted to their schema.

func (e *Engine) usesCluster() bool { return e.config.Cluster != "" }

// checkCluster refuses what it can before any file is read.
func (e *Engine) checkCluster() error {
	if !e.usesCluster() {
		return nil
	}
	if _, err := cluster.Parse(e.config.Cluster); err != nil {
		return err
	}
	return clickhouse.CheckSettings(e.config.Settings)
}

// surveyed returns the few triples that translation itself looks at: the headers of ontologies.
func surveyed() dataset.Filter {
	read := func(predicate string, object datalog.Term) datalog.External {
		return datalog.External{Name: datalog.ReadRDF, Outputs: []datalog.Term{datalog.Wildcard(), datalog.Const(rdf.IRI(predicate)), object}}
	}
	return dataset.Keeping(read(vocab.Type, datalog.Const(rdf.IRI(vocab.OWL+"Ontology"))),
		read(vocab.OWL+"versionIRI", datalog.Wildcard()), read(vocab.OWL+"imports", datalog.Wildcard()))
}

// survey stands in for loading a file.
func (e *Engine) survey(ctx context.Context, location string) error {
	if _, loaded := e.loader.Loaded(location); loaded {
		return nil
	}
	if _, err := e.loader.Survey(ctx, location, surveyed()); err != nil {
		return err
	}
	return e.noteMentions(ctx, location)
}

// noteMentions interns the IRIs that [catalog.Mentioned] may offer.
func (e *Engine) noteMentions(ctx context.Context, location string) error {
	if !e.config.ClosedDataset {
		return nil
	}
	return e.loader.Stream(ctx, location, dataset.Everything(), func(q rdf.Quad) error {
		for _, t := range [...]rdf.Term{q.Subject, q.Predicate, q.Object} {
			if t.Kind() != rdf.KindIRI {
				continue
			}
			if _, isFile := iri.ToPath(t.Value()); isFile || e.config.Sources[t.Value()] != nil {
				e.terms.Intern(t)
			}
		}
		return nil
	})
}

// A clusterRun is one run of a program on a cluster.
type clusterRun struct {
	*Program
	session   *clickhouse.Session
	locations []string
	census    *specialise.Census // under a regime
}

func (p *Program) runOnCluster(ctx context.Context) (*Result, error) {
	run, err := p.connect(ctx)
	if err != nil {
		return nil, err
	}
	result, err := run.finish(ctx)
	if left := run.session.Close(); left != nil {
		p.engine.warn(source.Span{}.Errorf("%v", left).WithHint("drop them once the server answers again"))
	}
	return result, err
}

// connect checks the program, and then sends the cluster its documents.
func (p *Program) connect(ctx context.Context) (*clusterRun, error) {
	e := p.engine
	address, err := cluster.Parse(e.config.Cluster)
	if err != nil {
		return nil, err
	}
	externals := e.externals()
	if err := clickhouse.Check(p.Prepared, externals); err != nil {
		return nil, err
	}
	own := *p
	var census *specialise.Census
	locations, want := dataset.Needs(p.Prepared)
	if p.entailing != nil {
		locations, _ = dataset.Needs(e.withSourcesAsDocuments(p.Direct))
		own.entailing, want, census = new(*p.entailing), dataset.Everything(), &specialise.Census{}
	}
	if err := e.load(ctx, locations, want); err != nil {
		return nil, err
	}
	session, err := clickhouse.Open(ctx, address, clickhouse.Inputs{
		Externals: externals,
		Quads: func(ctx context.Context, location string, yield func(rdf.Quad) error) error {
			return e.loader.Stream(ctx, location, want, observed(census, yield))
		},
		Graphs: func(location string) []rdf.Term {
			document, _ := e.loader.Loaded(location)
			return document.Graphs
		},
	})
	return &clusterRun{&own, session, locations, census}, err
}

// observed shows each quad to a census, if there is one.
func observed(census *specialise.Census, yield func(rdf.Quad) error) func(rdf.Quad) error {
	if census == nil {
		return yield
	}
	return func(q rdf.Quad) error {
		for _, t := range [...]rdf.Term{q.Subject, q.Predicate, q.Object, q.Graph} {
			census.Note(t)
		}
		return yield(q)
	}
}

func (r *clusterRun) finish(ctx context.Context) (*Result, error) {
	model, err := r.solve(ctx)
	if err != nil {
		return nil, err
	}
	defer r.engine.phases.time("sort")()
	result, err := r.newResult(ctx, model)
	if err == nil {
		err = r.reportUndefined(ctx, model)
	}
	if err == nil {
		err = r.session.Verify(ctx)
	}
	if err != nil {
		return nil, err
	}
	result.Prefixes, result.ruleStats, result.spilled.usage = r.prefixes(), model.Stats(), r.session.Usage()
	return result, nil
}

func (r *clusterRun) solve(ctx context.Context) (*clickhouse.Model, error) {
	e := r.engine
	done := e.phases.time("load")
	err := r.session.Load(ctx, r.locations)
	if done(); err == nil && r.entailing != nil {
		err = r.specialiseOn(ctx, specialise.Data{Terms: e.terms, Solve: r.solveForSchema, Census: r.census, Optimize: r.optimize})
	}
	if err != nil {
		return nil, err
	}
	defer e.phases.time("solve")()
	model, err := r.session.Solve(ctx, r.Prepared, clickhouse.Config{
		MaxFacts: r.maxFacts, Keep: needed(r.Prepared), Stats: e.config.Stats, Progress: e.noteFacts,
	})
	if err != nil {
		return nil, explain(r.explainInconsistency(ctx, err))
	}
	return model, nil
}

// optimize weighs rules against facts. Passing demand through a regime can
// multiply its rules, and each costs the cluster as much as a few thousand facts.
func (r *clusterRun) optimize(split *datalog.Program) *datalog.Program {
	const triplesPerRule = 2000
	var triples int64
	for _, share := range r.session.Usage().Shards {
		triples += share.Triples
	}
	shrunk, optimized := rewrite.Shrink(split), rewrite.Optimize(split)
	if int64(len(optimized.Rules)-len(shrunk.Rules))*triplesPerRule > triples {
		return shrunk
	}
	return optimized
}

// solveForSchema implements [specialise.Data.Solve].
func (r *clusterRun) solveForSchema(ctx context.Context, program *datalog.Program) (map[string]*store.Table, error) {
	model, err := r.session.Solve(ctx, program, clickhouse.Config{MaxFacts: r.engine.factLimit(program), Keep: program.Output.Shown})
	if err != nil {
		return nil, explain(err)
	}
	defer model.Close()
	facts := map[string]*store.Table{}
	for _, predicate := range program.Output.Shown {
		var cells []store.ID
		count, query := 0, clickhouse.Query{}
		if at := slices.IndexFunc(program.Rules, func(r datalog.Rule) bool { return r.Head.Predicate == predicate }); at >= 0 {
			query = allFacts(program.Rules[at].Head)
			err = model.Facts(query)(ctx, func(row []rdf.Term) error {
				for _, t := range row {
					cells = append(cells, r.engine.terms.Intern(t))
				}
				count++
				return nil
			})
		}
		if err != nil {
			return nil, err
		}
		facts[predicate] = store.TableOf(len(query.Columns), count, cells)
	}
	return facts, nil
}

// allFacts asks for the whole of an atom's predicate.
func allFacts(atom datalog.Atom) clickhouse.Query {
	atom.Args = slices.Repeat([]datalog.Term{datalog.Wildcard()}, len(atom.Args))
	return clickhouse.Query{Atom: atom, Columns: firstColumns(len(atom.Args))}
}

func firstColumns(n int) []int {
	columns := make([]int, n)
	for i := range columns {
		columns[i] = i
	}
	return columns
}

// errDatasetOnCluster refuses to keep tables between calls.
var errDatasetOnCluster = errors.New("a dataset that is loaded once for many queries cannot be on ClickHouse; leave out the engine")

// usageStats is the cluster's part of [Result.Stats].
func usageStats(usage clickhouse.Usage) string {
	text := "\ntriples\t  shard\n"
	for _, share := range usage.Shards {
		text += fmt.Sprintf("%d\t  %s\n", share.Triples, share.Server)
	}
	return text + fmt.Sprintf("\n%d statements\n", usage.Statements)
}
