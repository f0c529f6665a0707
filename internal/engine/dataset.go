package engine

import (
	"context"
	"errors"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/data/dataset"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/translate"
)

// A Dataset is data that is read once and asked many times. It never changes,
// and each query runs in an Engine of its own that is a layer over it.
//
// Beside the documents it keeps a snapshot: one document with all that rules
// and entailment add. Most queries read only that (request.go).
type Dataset struct {
	base *Engine
	// snapshot is the location of that document. There is none if the rules
	// read from other servers, whose answers may differ from query to query.
	snapshot string
	partial  bool // the rules leave some triple undefined
	graphs   map[rdf.Term]bool
	// mentioned are the files that are named graphs because the dataset is closed.
	mentioned []string
	stamp     string
	sealed    bool
}

// snapshotName is a location that no document has.
const snapshotName = "<dataset>"

// Load reads all the data, and applies the rules and the regime to it.
func Load(ctx context.Context, config Config) (*Dataset, error) {
	if config.Cluster != "" {
		return nil, errDatasetOnCluster
	}
	e, err := New(config)
	if err != nil {
		return nil, err
	}
	d := &Dataset{base: e, graphs: map[rdf.Term]bool{}, stamp: e.stampInputs()}
	e.located, e.identity = map[reference]string{}, newIdentity()
	if err := e.load(ctx, e.sources.All(), dataset.Everything()); err != nil {
		return nil, err
	}
	if err := d.materialise(ctx); err != nil {
		return nil, err
	}
	d.stamp += e.stampLocated()
	e.shared = nil // each query has a NOW of its own
	return d, nil
}

// errLive ends a compilation before it can ask anything of another server.
var errLive = errors.New("the rules read from other servers")

func (d *Dataset) materialise(ctx context.Context) error {
	e := d.base
	// Where the well-founded model is total it is the only answer set, and where
	// it is not, no snapshot can stand for the answer sets.
	config := e.config
	defer func() { e.config = config }()
	if e.config.Settings.Stable, e.offline = false, true; config.Settings.Stable {
		e.config.Warn = nil
	}
	var locations []string
	program, err := e.compile(ctx, func(opts translate.Options) (*translate.Translation, error) {
		translation, err := translate.Snapshot(opts)
		if err != nil {
			return nil, err
		}
		if locations, _ = dataset.Needs(translation.Program); slices.ContainsFunc(locations, e.isLive) || callsService(translation.Program) {
			return nil, errLive
		}
		return translation, nil
	})
	isLive := errors.Is(err, errLive)
	if err != nil && !isLive {
		return err
	}
	if err := e.load(ctx, slices.DeleteFunc(locations, e.isLive), dataset.Everything()); err != nil {
		return err
	}
	switch {
	case isLive:
		d.listGivenGraphs()
		if config.ClosedDataset {
			d.mentioned = (&catalog{Engine: e}).Mentioned("")
		}
	case d.isOneDocument(locations):
		d.snapshot = locations[0]
		d.listGivenGraphs()
	default:
		return d.takeSnapshot(ctx, program)
	}
	return nil
}

func (d *Dataset) listGivenGraphs() {
	for _, named := range d.base.sources.Named {
		d.graphs[rdf.IRI(named.IRI)] = true
	}
	for _, location := range d.base.sources.All() {
		document, _ := d.base.loader.Loaded(location)
		for _, name := range document.Graphs {
			d.graphs[name] = true
		}
	}
}

// isOneDocument reports whether a data file is its own snapshot.
func (d *Dataset) isOneDocument(locations []string) bool {
	e := d.base
	if len(locations) != 1 || len(e.sources.All()) != 1 || len(e.sources.Data) != 1 || e.config.entails() {
		return false
	}
	document, _ := e.loader.Loaded(locations[0])
	return len(document.Rules) == 0 && !e.config.ClosedDataset
}

func (c Config) entails() bool { return c.Entailment != "" && c.Entailment != "simple" }

func (d *Dataset) takeSnapshot(ctx context.Context, program *Program) error {
	e := d.base
	solved, model, err := program.solve(ctx)
	if err != nil {
		return err
	}
	facts := matching(e.terms, solved.Output.Atom, model.True(solved.Output.Atom.Predicate))
	var names []store.ID
	for row := range facts.Len() {
		if facts.At(row, 0) == store.Null {
			names = append(names, facts.At(row, datalog.GraphColumn))
		}
	}
	unnamed := e.terms.Intern(datalog.DefaultGraph().Value)
	document := e.loader.Add(snapshotName, func(yield func(dataset.Quad) bool) {
		for row := range facts.Len() {
			q := dataset.Quad{facts.At(row, 0), facts.At(row, 1), facts.At(row, 2), facts.At(row, datalog.GraphColumn)}
			if q[datalog.GraphColumn] == unnamed {
				q[datalog.GraphColumn] = store.Null
			}
			if q[0] != store.Null && !yield(q) {
				return
			}
		}
	}, names)
	document.Prefixes = firstOfEachName(program.prefixes())

	d.snapshot, d.partial = snapshotName, !model.Total
	for _, name := range document.Graphs {
		d.graphs[name] = true
	}
	for asked := range e.located {
		if d.graphs[rdf.IRI(asked.name)] {
			d.mentioned = append(d.mentioned, asked.name)
		}
	}
	slices.Sort(d.mentioned)
	return e.terms.Err()
}

func firstOfEachName(prefixes []rdf.Prefix) []rdf.Prefix {
	seen := map[string]bool{}
	return slices.DeleteFunc(prefixes, func(p rdf.Prefix) bool {
		repeated := seen[p.Name]
		seen[p.Name] = true
		return repeated
	})
}

// Config returns what d was loaded with.
func (d *Dataset) Config() Config { return d.base.config }

// layer returns an engine for one query, which sees d's documents.
func (d *Dataset) layer() *Engine { return d.base.extend(d) }

// extend returns a private engine that sees e's documents. From then on e must load no more.
func (e *Engine) extend(over *Dataset) *Engine {
	terms := e.terms.Extend()
	return &Engine{
		config: e.config, terms: terms, loader: e.loader.Extend(terms), sources: e.sources, texts: e.texts, paths: e.paths,
		client: e.client, shared: e.shared, peers: slices.Clip(e.peers), identity: e.identity, over: over,
		phases: phases{report: e.config.Progress},
	}
}

// IsEmpty reports whether d was loaded from nothing.
func (d *Dataset) IsEmpty() bool { return len(d.base.sources.All()) == 0 }
