// Package served is a dataset that is read once and asked many times.
//
// It never changes, and each query runs in a job of its own that is a layer over
// it. Beside the documents it keeps a snapshot: one document with all that rules
// and entailment add. Most queries read only that (request.go).
package served

import (
	"context"
	"errors"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/lexical"
	"github.com/sparql2dl/sparql2dl/internal/data/dataset"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/internal/engine"
	"github.com/sparql2dl/sparql2dl/internal/engine/present"
	"github.com/sparql2dl/sparql2dl/internal/engine/resolve"
	"github.com/sparql2dl/sparql2dl/internal/serve/federation"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/translate"
)

// A Dataset is loaded data. It is safe for concurrent use.
type Dataset struct {
	base   *engine.Job
	config engine.Config
	// snapshot is the location of the snapshot. There is none if the rules
	// read from other servers, whose answers may differ from query to query.
	snapshot string
	partial  bool // the rules leave some triple undefined
	graphs   map[rdf.Term]bool
	stamp    string
}

// A Handle is embedded in the Go API's Dataset, so that the server can be given one.
type Handle struct{ dataset *Dataset }

// NewHandle returns a handle to d.
func NewHandle(d *Dataset) Handle { return Handle{d} }

func (h Handle) served() *Dataset { return h.dataset }

// Of returns the dataset of a value that embeds a [Handle].
func Of(holder interface{ served() *Dataset }) *Dataset { return holder.served() }

// snapshotName is a location that no document has.
const snapshotName = "<dataset>"

// Load reads all the data, and applies the rules and the regime to it.
func Load(ctx context.Context, config engine.Config) (*Dataset, error) {
	if config.Cluster != "" {
		return nil, errors.New("a dataset that is loaded once for many queries cannot be on ClickHouse; leave out the engine")
	}
	config.Identity = federation.NewIdentity()
	// Where the well-founded model is total it is the only answer set, and where
	// it is not, no snapshot can stand for the answer sets.
	loading := config
	loading.Settings.Stable, loading.Offline = false, true
	base, err := engine.New(loading)
	if err != nil {
		return nil, err
	}
	d := &Dataset{base: base, config: config, graphs: map[rdf.Term]bool{}}
	d.stamp = d.stampInputs()
	err = base.Load(ctx, base.Given.All(), dataset.Everything())
	if err == nil {
		err = d.materialise(ctx)
	}
	if err := base.Conclude(err); err != nil {
		return nil, err
	}
	if d.snapshot != "" {
		base.Notes[d.snapshot] = resolve.Note{IsGraph: d.graphs}
	}
	d.stamp += d.stampLocated()
	return d, nil
}

// errLive ends a compilation before it can ask anything of another server.
var errLive = errors.New("the rules read from other servers")

func (d *Dataset) materialise(ctx context.Context) error {
	j := d.base
	var locations []string
	plan, err := j.Compile(ctx, func(opts translate.Options) (*translate.Translation, error) {
		translation, err := translate.Snapshot(opts)
		if err != nil {
			return nil, err
		}
		if locations, _ = dataset.Needs(translation.Program); slices.ContainsFunc(locations, j.IsLive) || callsService(translation.Program) {
			return nil, errLive
		}
		return translation, nil
	})
	isLive := errors.Is(err, errLive)
	if err != nil && !isLive {
		return err
	}
	if err := j.Load(ctx, slices.DeleteFunc(locations, j.IsLive), dataset.Everything()); err != nil {
		return err
	}
	switch {
	case isLive:
		d.listGivenGraphs()
		if d.config.ClosedDataset {
			j.Mentioned = j.Catalog(j.Given).Mentioned("")
		}
	case d.isOneDocument(locations):
		d.snapshot = locations[0]
		d.listGivenGraphs()
	default:
		return d.takeSnapshot(ctx, plan)
	}
	return nil
}

func (d *Dataset) listGivenGraphs() {
	for _, named := range d.base.Given.Named {
		d.graphs[rdf.IRI(named.IRI)] = true
	}
	for _, location := range d.base.Given.All() {
		document, _ := d.base.Loader.Loaded(location)
		for _, name := range document.Graphs {
			d.graphs[name] = true
		}
	}
}

// isOneDocument reports whether a data file is its own snapshot.
func (d *Dataset) isOneDocument(locations []string) bool {
	j := d.base
	if len(locations) != 1 || len(j.Given.All()) != 1 || len(j.Given.Data) != 1 || entails(d.config) {
		return false
	}
	document, _ := j.Loader.Loaded(locations[0])
	return len(document.Rules)+len(j.Given.Ready) == 0 && !d.config.ClosedDataset
}

func entails(c engine.Config) bool { return c.Entailment != "" && c.Entailment != "simple" }

func (d *Dataset) takeSnapshot(ctx context.Context, plan *engine.Plan) error {
	j := d.base
	model, err := plan.Model(ctx)
	if err != nil {
		return plan.Explain(ctx, err)
	}
	if !d.config.Settings.Stable {
		if err := present.WarnOfUndefined(ctx, plan.Program, present.InMemory(j.Terms, model), j.Warn); err != nil {
			return err
		}
	}
	output := plan.Program.Output.Atom
	facts := present.Matching(j.Terms, output, model.True(output.Predicate))
	var names []store.ID
	for row := range facts.Len() {
		if facts.At(row, 0) == store.Null {
			names = append(names, facts.At(row, datalog.GraphColumn))
		}
	}
	unnamed := j.Terms.Intern(datalog.DefaultGraph().Value)
	document := j.Loader.Add(snapshotName, func(yield func(dataset.Quad) bool) {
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
	document.Prefixes = lexical.FirstOfEachName(plan.Prefixes())

	d.snapshot, d.partial = snapshotName, !model.Total
	for _, name := range document.Graphs {
		d.graphs[name] = true
	}
	for asked := range j.Located {
		if d.graphs[rdf.IRI(asked.Name)] {
			j.Mentioned = append(j.Mentioned, asked.Name)
		}
	}
	slices.Sort(j.Mentioned)
	return j.Terms.Err()
}

func callsService(program *datalog.Program) bool {
	return slices.ContainsFunc(program.Rules, func(r datalog.Rule) bool {
		return slices.ContainsFunc(r.Body, func(l datalog.Literal) bool {
			call, ok := l.(datalog.External)
			return ok && (call.Name == datalog.Service || call.Name == datalog.SilentService)
		})
	})
}

// Config returns what d was loaded with.
func (d *Dataset) Config() engine.Config { return d.config }

// IsEmpty reports whether d was loaded from nothing.
func (d *Dataset) IsEmpty() bool { return len(d.base.Given.All()) == 0 }
