package engine

import (
	"sync/atomic"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/data/dataset"
	"github.com/sparql2dl/sparql2dl/internal/data/remote"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/source"
	"github.com/sparql2dl/sparql2dl/translate/graphs"
)

// An Engine holds the documents and the terms of one job.
type Engine struct {
	config  Config
	terms   *store.Dictionary
	loader  *dataset.Loader
	sources graphs.Sources
	texts   map[string]string // the inputs that are in memory, by name
	// paths overrides where a location is found.
	paths map[string]string
	// handwritten is the job's program, if it was read and not translated.
	handwritten *datalog.Program

	phases phases
	facts  atomic.Int64 // derived so far

	stdinHeldText bool // a query or a program was read from it

	client *remote.Client
	// shared is set once other machines take part, which must see the same run.
	shared *runState
	peers  []string // the graphs read from sparql2dl servers

	// The rest is for the engine of a [Dataset] and the layers over it.
	over     *Dataset
	identity string
	located  map[reference]string // the files that rules have named
	isMember bool                 // of an evaluation that another machine coordinates
	offline  bool                 // note what is on other machines, and do not fetch it
}

// New returns an Engine that has read nothing yet.
func New(config Config) (*Engine, error) {
	e := &Engine{config: config, terms: store.NewDictionary(), texts: map[string]string{}, paths: map[string]string{}}
	e.phases.report = config.Progress
	var err error
	if e.client, err = remote.NewClient(config.AllowRemote, config.Endpoints); err != nil {
		return nil, err
	}
	if err := e.checkCluster(); err != nil {
		return nil, err
	}
	e.loader = e.newLoader()
	if e.sources, err = e.findSources(); err != nil {
		return nil, err
	}
	return e, nil
}

func (e *Engine) warn(warning *source.Diagnostic) {
	if e.config.Warn != nil {
		e.config.Warn(warning.AsWarning())
	}
}
