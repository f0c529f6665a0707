package engine

import (
	"context"
	"io"
	"net/http"

	"github.com/sparql2dl/sparql2dl/builtins"
	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/engine/resolve"
	"github.com/sparql2dl/sparql2dl/source"
	"github.com/sparql2dl/sparql2dl/translate"
	"github.com/sparql2dl/sparql2dl/translate/graphs"
)

// A Config is the options of a job. They do not change once [New] has checked them.
type Config struct {
	resolve.Inputs
	Dir         string
	Stdin       io.Reader
	Contexts    map[string]string
	AllowRemote []string
	Endpoints   map[string]string
	Headers     map[string]http.Header

	Settings      datalog.Settings
	Join          translate.Join
	Entailment    string
	ClosedDataset bool
	UnionGraph    bool
	SkipTrivial   bool
	AllowUnsafe   bool

	Cluster    string // the URL of the ClickHouse back end, if that is to evaluate
	NoOptimize bool
	MaxFacts   int64
	Threads    int
	Stats      bool

	Functions  map[string]builtins.Function
	Aggregates map[string]builtins.Aggregate
	Sources    map[string]resolve.DataSource

	Warn     func(*source.Diagnostic)
	Progress func(Progress)
	// FailOnWarning makes [Job.Conclude] fail after a warning. AllWarnings spares none as a repeat.
	FailOnWarning, AllWarnings bool

	// Fetch reads those of the locations that are on other machines. If it is nil, none can be.
	Fetch func(ctx context.Context, j *Job, locations []string) error
	// Offline and Sealed are those of [resolve.Options].
	Offline, Sealed bool
	// Identity, if set, tells this dataset from those of other servers. Its rules
	// then make the same blank nodes in every program.
	Identity string
}

// A Job holds the documents and the terms of one compilation and its runs.
type Job struct {
	*resolve.Documents
	// Given are the documents that make up the dataset.
	Given graphs.Sources

	config   Config
	phases   *phases
	warnings *warnings
	shapes   shapesState
	pinned   *Run // if every run must see the same NOW, RAND and SERVICE
}

// New checks the options, and returns a job that has read nothing yet.
func New(config Config) (*Job, error) {
	if err := checkCluster(config); err != nil {
		return nil, err
	}
	j := &Job{config: config, phases: &phases{report: config.Progress}, warnings: &warnings{}}
	var err error
	if j.Documents, err = resolve.New(j.resolveOptions()); err != nil {
		return nil, err
	}
	if j.Given, err = j.Sources(config.Inputs); err != nil {
		return nil, err
	}
	return j, nil
}

// Config returns the options of j.
func (j *Job) Config() Config { return j.config }

// With returns a job with other options that shares j's documents.
func (j *Job) With(config Config) *Job {
	other := &Job{Given: j.Given, shapes: j.shapes, config: config, phases: j.phases, warnings: j.warnings, pinned: j.pinned}
	other.Documents = j.Documents.With(other.resolveOptions())
	return other
}

// Quietly is [Job.With] for work of which the user is to hear no warning.
func (j *Job) Quietly(config Config) *Job {
	config.Warn = nil
	quiet := j.With(config)
	quiet.warnings = &warnings{}
	return quiet
}

// Layer returns a private job that sees j's documents. From then on j must read no more.
func (j *Job) Layer(config Config) *Job {
	layer := &Job{Given: j.Given, shapes: j.shapes, config: config, phases: &phases{report: config.Progress}, warnings: &warnings{}}
	layer.Documents = j.Documents.Layer(layer.resolveOptions())
	return layer
}

func (j *Job) resolveOptions() resolve.Options {
	c := j.config
	return resolve.Options{
		Dir: c.Dir, Stdin: c.Stdin, Contexts: c.Contexts, AllowRemote: c.AllowRemote, Endpoints: c.Endpoints, Headers: c.Headers,
		Plugins: c.Sources, Settings: c.Settings, Threads: c.Threads,
		ClosedDataset: c.ClosedDataset, SurveyOnly: c.Cluster != "", Offline: c.Offline, Sealed: c.Sealed,
		Warn: j.warn, Progress: j.phases.noteBytes, Time: func() func() { return j.phases.time("load") }, Fetch: j.fetch,
	}
}

func (j *Job) fetch(ctx context.Context, locations []string) error {
	if j.config.Fetch == nil {
		return nil
	}
	return j.config.Fetch(ctx, j, locations)
}

// Footprint returns about how many bytes a layer has come to hold. It may be
// called while the job runs.
func (j *Job) Footprint() int64 {
	const perFact = 32
	return j.Terms.Size() + j.phases.facts.Load()*perFact
}
