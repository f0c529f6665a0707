package engine

import (
	"context"
	"fmt"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/rewrite"
	"github.com/sparql2dl/sparql2dl/internal/cluster"
	"github.com/sparql2dl/sparql2dl/internal/cluster/clickhouse"
	"github.com/sparql2dl/sparql2dl/internal/data/dataset"
	"github.com/sparql2dl/sparql2dl/internal/data/native"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/internal/engine/present"
	"github.com/sparql2dl/sparql2dl/internal/entailment/specialise"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
)

// A clusterBackend is ClickHouse. Compiling only surveys the documents; each run
// reads them again into the cluster, so that no table outlives it.
type clusterBackend struct {
	*Job
	session *clickhouse.Session
	want    dataset.Filter
	census  *specialise.Census // if the program is to be fitted
}

// checkCluster refuses what it can before any file is read.
func checkCluster(config Config) error {
	if config.Cluster == "" {
		return nil
	}
	if _, err := cluster.Parse(config.Cluster); err != nil {
		return err
	}
	return clickhouse.CheckSettings(config.Settings)
}

// openCluster checks that the cluster can run a plan, and connects.
func openCluster(ctx context.Context, p *Plan) (*clusterBackend, error) {
	b := &clusterBackend{Job: p.Job}
	address, err := cluster.Parse(b.config.Cluster)
	if err != nil {
		return nil, err
	}
	externals := b.Externals()
	if err := clickhouse.Check(p.Program, externals); err != nil {
		return nil, err
	}
	if p.Direct.dependsOnData() {
		b.census = &specialise.Census{}
	}
	b.session, err = clickhouse.Open(ctx, address, clickhouse.Inputs{
		Externals: externals,
		Quads: func(ctx context.Context, location string, yield func(rdf.Quad) error) error {
			return b.Loader.Stream(ctx, location, b.want, observed(b.census, yield))
		},
		Graphs: func(location string) []rdf.Term {
			document, _ := b.Loader.Loaded(location)
			return document.Graphs
		},
	})
	return b, err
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

func (b *clusterBackend) load(ctx context.Context, locations []string, want dataset.Filter) error {
	if err := b.Load(ctx, locations, want); err != nil {
		return err
	}
	defer b.phases.time("load")()
	b.want = want
	return b.session.Load(ctx, locations)
}

func (b *clusterBackend) data() specialise.Data {
	return specialise.Data{Terms: b.Terms, Solve: b.solveForSchema, Census: b.census, Optimize: b.optimize}
}

func (b *clusterBackend) solve(ctx context.Context, program *datalog.Program, maxFacts int64) (present.Model, []native.RuleStats, error) {
	defer b.phases.time("solve")()
	model, err := b.session.Solve(ctx, program, clickhouse.Config{
		MaxFacts: maxFacts, Keep: present.Needed(program), Stats: b.config.Stats, Progress: b.phases.noteFacts,
	})
	if err != nil {
		return nil, nil, err
	}
	return present.OnCluster(model, b.warn), model.Stats(), nil
}

func (b *clusterBackend) finish(ctx context.Context) (stats string, err error) {
	if err := b.session.Verify(ctx); err != nil {
		return "", err
	}
	usage := b.session.Usage()
	stats = "\ntriples\t  shard\n"
	for _, share := range usage.Shards {
		stats += fmt.Sprintf("%d\t  %s\n", share.Triples, share.Server)
	}
	return stats + fmt.Sprintf("\n%d statements\n", usage.Statements), nil
}

func (b *clusterBackend) close() {
	if left := b.session.Close(); left != nil {
		b.warn(source.Span{}.Errorf("%v", left).WithHint("drop them once the server answers again"))
	}
}

// optimize weighs rules against facts. Passing demand through a regime can
// multiply its rules, and each costs the cluster as much as a few thousand facts.
func (b *clusterBackend) optimize(split *datalog.Program) *datalog.Program {
	const triplesPerRule = 2000
	var triples int64
	for _, share := range b.session.Usage().Shards {
		triples += share.Triples
	}
	shrunk, optimized := rewrite.Shrink(split), rewrite.Optimize(split)
	if int64(len(optimized.Rules)-len(shrunk.Rules))*triplesPerRule > triples {
		return shrunk
	}
	return optimized
}

// solveForSchema implements [specialise.Data.Solve].
func (b *clusterBackend) solveForSchema(ctx context.Context, program *datalog.Program) (map[string]*store.Table, error) {
	model, err := b.session.Solve(ctx, program, clickhouse.Config{MaxFacts: b.config.MaxFacts, Keep: program.Output.Shown})
	if err != nil {
		return nil, WithAdvice(err)
	}
	defer model.Close()
	facts := map[string]*store.Table{}
	for _, predicate := range program.Output.Shown {
		facts[predicate] = store.NewTable(0, nil)
		at := slices.IndexFunc(program.Rules, func(r datalog.Rule) bool { return r.Head.Predicate == predicate })
		if at < 0 {
			continue
		}
		query := clickhouse.Query{Atom: present.AllFacts(program.Rules[at].Head).Atom}
		for column := range query.Atom.Args {
			query.Columns = append(query.Columns, column)
		}
		var cells []store.ID
		count := 0
		err := model.Facts(query)(ctx, func(row []rdf.Term) error {
			cells = append(cells, b.Terms.InternRow(row)...)
			count++
			return nil
		})
		if err != nil {
			return nil, err
		}
		facts[predicate] = store.TableOf(len(query.Columns), count, cells)
	}
	return facts, nil
}
