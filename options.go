package sparql2dl

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"slices"

	"github.com/sparql2dl/sparql2dl/builtins"
	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/iri"
	"github.com/sparql2dl/sparql2dl/internal/engine"
	"github.com/sparql2dl/sparql2dl/internal/engine/resolve"
	"github.com/sparql2dl/sparql2dl/internal/serve/federation"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
	"github.com/sparql2dl/sparql2dl/translate"
)

// Options say where the data is and what queries mean. The zero value is
// standard SPARQL with the extensions on, over an empty dataset. Later releases
// add fields, so set them by name.
type Options struct {
	// Data adds triples to the default graph, and quads to their graphs.
	Data []Source
	// Named adds named graphs.
	Named []NamedGraph
	// Rules are CONSTRUCT queries, and triples, that add to the query's default graph.
	Rules []Source
	// Shapes are SHACL shapes whose rules add to that graph too. Their triples are not data.
	Shapes []Source

	// Parameters give values to variables of the query that [Compile] is given.
	// Each is one term, written as in that query and with its prefixes.
	Parameters map[string]string

	// Dir is the folder of relative paths; by default, the working folder.
	Dir string
	// Stdin is what the path "-" reads; by default, [os.Stdin].
	Stdin io.Reader
	// Base is the base IRI of every file, in place of its own file: IRI.
	Base string
	// InputFormat names the format of the data, in place of detecting it.
	InputFormat string
	// Encoding names the code page of files that are not Unicode, such as "latin1".
	Encoding string
	// Contexts maps the IRIs of JSON-LD contexts to local files.
	Contexts map[string]string
	// SkipInvalid passes over bad lines of data, and warns of their number.
	SkipInvalid bool
	// AllowRemote lists the hosts, each with or without a port, that FROM, SERVICE
	// and JSON-LD contexts may reach over HTTP; "*" is any. By default, none.
	AllowRemote []string
	// Endpoints maps the IRI of a graph or a service to the URL where it lives.
	// Those URLs may be reached whatever AllowRemote says.
	Endpoints map[string]string
	// Headers are added to the requests to one origin each: a host, host:port or
	// scheme://host:port. No other host sees them, and no message shows them.
	Headers map[string]http.Header

	// Strict turns off every extension and leniency.
	Strict bool
	// Version is the version of SPARQL and RDF that Strict holds to; by default, [Version11].
	Version Version
	// Join says how unbound variables join; by default, [BraveJoin].
	Join Join
	// Semantics says what recursion through negation means; by default, [WellFounded],
	// or [Ordered] if there are Shapes.
	Semantics Semantics
	// Entailment says what follows from the data; by default, [Simple]: nothing.
	Entailment Entailment
	// ClosedDataset lets GRAPH see the FROM graphs too, and any known graph whose
	// IRI occurs in the default graph.
	ClosedDataset bool
	// UnionGraph makes the default graph the merge of all graphs.
	UnionGraph bool
	// SkipTrivial makes [Materialize] leave out what a regime says of anything at all.
	SkipTrivial bool
	// AllowUnsafe lets rules that might never end take any number of rounds, and
	// makes [Check] accept them.
	AllowUnsafe bool

	// MaxFacts is the most facts that a run may derive. By default only rules that
	// might never end have a limit: 10,000,000, or 20 for each triple of the data.
	MaxFacts int64
	// Threads is the most cores to use; by default, all.
	Threads int
	// Engine is the URL of a ClickHouse server or cluster to evaluate on, in
	// place of the bundled solver: clickhouse://HOST:PORT/DB?cluster=NAME.
	Engine string
	// NoOptimize skips the rewrites of the program. The answers stay the same.
	NoOptimize bool
	// Stats makes [Result.Stats] time each rule.
	Stats bool

	// Functions, Aggregates and Sources are plugins, by their IRIs.
	Functions  map[string]Function
	Aggregates map[string]Aggregate
	Sources    map[string]DataSource

	// Warn receives the warnings. If it is nil they are dropped.
	Warn func(*Diagnostic)
	// FailOnWarning makes a call that has warned return an error in place of its result.
	FailOnWarning bool
	// Progress is called as each phase starts and ends, and now and then within
	// it. The work waits for it. The calls for one query never overlap.
	Progress func(Progress)
}

// Progress says how far the work has come.
type Progress struct {
	// Phase is parse, translate, rewrite, load, solve, sort or print. They may
	// repeat, and later releases may add some. Between two, it is empty.
	Phase string
	// Bytes counts the data read, as it is stored; Facts counts those derived.
	Bytes, Facts int64
}

// A Join says when two solutions agree on a variable that may be unbound.
type Join string

// The joins.
const (
	BraveJoin    Join = "b" // unbound agrees with anything, as the standard says
	CautiousJoin Join = "c" // unbound agrees only with unbound
	StrictJoin   Join = "s" // unbound agrees with nothing, as in SQL
)

// A Semantics gives a meaning to recursion through negation.
type Semantics string

// The semantics.
const (
	WellFounded Semantics = "well-founded" // a triple is true, false or undefined
	Stable      Semantics = "stable"       // an answer must hold in every answer set
	Ordered     Semantics = "ordered"      // of rules that exclude each other, the earliest wins
)

// A Version is a version of SPARQL and RDF.
type Version string

// The versions.
const (
	Version11 Version = "1.1"
	Version12 Version = "1.2"
)

// An Entailment is a regime: a set of rules that close each graph.
type Entailment string

// The regimes.
const (
	Simple    Entailment = "simple"
	RhoDF     Entailment = "rhodf" // subclasses, subproperties, domains and ranges
	RDF       Entailment = "rdf"
	RDFS      Entailment = "rdfs"
	D         Entailment = "d"          // RDFS, with the values of datatypes
	OWLRL     Entailment = "owl-rl"     // the OWL 2 RL/RDF rules
	OWLDirect Entailment = "owl-direct" // the OWL 2 Direct Semantics
)

// A Function computes a term from its arguments, of which an unbound one is the
// zero Term. An error is SPARQL's error value: it fails a filter and leaves a
// variable unbound. Within a run it must give equal results for equal arguments,
// and it may be called from several goroutines at once.
type Function func(args []rdf.Term) (rdf.Term, error)

// An Aggregate computes a term from the values of a group, which it gets in the
// order of ORDER BY. Otherwise it is like a [Function].
type Aggregate func(values []rdf.Term) (rdf.Term, error)

// A DataSource stands in for a document: FROM can name it by its IRI. It calls
// add for each of its triples, from one goroutine. An error ends the run.
type DataSource func(ctx context.Context, add func(rdf.Quad)) error

func (o Options) newJob() (*engine.Job, error) {
	config, err := o.config()
	if err != nil {
		return nil, err
	}
	return engine.New(config)
}

func (o Options) config() (engine.Config, error) {
	join, ok := map[Join]translate.Join{
		"": translate.Brave, BraveJoin: translate.Brave, CautiousJoin: translate.Cautious, StrictJoin: translate.Strict,
	}[o.Join]
	switch {
	case !ok:
		return engine.Config{}, fmt.Errorf("unknown join %q; use b, c or s", o.Join)
	case !slices.Contains([]Semantics{"", WellFounded, Stable, Ordered}, o.Semantics):
		return engine.Config{}, fmt.Errorf("unknown semantics %q; use well-founded, stable or ordered", o.Semantics)
	case !slices.Contains([]Entailment{"", Simple, RhoDF, RDF, RDFS, D, OWLRL, OWLDirect}, o.Entailment):
		return engine.Config{}, fmt.Errorf("unknown entailment %q; use simple, rhodf, rdf, rdfs, d, owl-rl or owl-direct", o.Entailment)
	case !slices.Contains([]Version{"", Version11, Version12}, o.Version):
		return engine.Config{}, fmt.Errorf("unknown version %q; use 1.1 or 1.2", o.Version)
	case o.Strict && o.UnionGraph:
		return engine.Config{}, errors.New("--union-graph is an extension, which --strict turns off; leave out one of them")
	case o.Base != "" && !iri.IsValid(o.Base):
		return engine.Config{}, fmt.Errorf("the base %q is not an absolute IRI", o.Base)
	}
	config := engine.Config{
		Fetch: federation.Fetch,
		Dir:   o.Dir, Stdin: o.Stdin, Contexts: o.Contexts,
		Settings: datalog.Settings{
			Stable: o.Semantics == Stable, Ordered: o.Semantics == Ordered || o.Semantics == "" && len(o.Shapes) > 0,
			Strict: o.Strict, RDF12: o.Strict && o.Version == Version12, SkipInvalid: o.SkipInvalid,
			DataBase: o.Base, InputFormat: o.InputFormat, Encoding: o.Encoding,
		},
		AllowRemote: o.AllowRemote, Endpoints: o.Endpoints, Cluster: o.Engine, Entailment: string(cmp.Or(o.Entailment, Simple)),
		Headers: o.Headers, UnionGraph: o.UnionGraph,
		Join: join, ClosedDataset: o.ClosedDataset, AllowUnsafe: o.AllowUnsafe,
		NoOptimize: o.NoOptimize, MaxFacts: o.MaxFacts, Threads: o.Threads, Stats: o.Stats, FailOnWarning: o.FailOnWarning,
		Functions:  converted(o.Functions, func(f Function) builtins.Function { return builtins.Function(f) }),
		Aggregates: converted(o.Aggregates, func(f Aggregate) builtins.Aggregate { return builtins.Aggregate(f) }),
		Sources:    converted(o.Sources, func(f DataSource) resolve.DataSource { return resolve.DataSource(f) }),
	}
	open := opener{plugins: config.Sources}
	config.Data, config.Rules, config.Shapes = open.inputs(o.Data...), open.inputs(o.Rules...), open.inputs(o.Shapes...)
	for _, named := range o.Named {
		for _, in := range open.inputs(named.Source) {
			config.Named = append(config.Named, resolve.NamedInput{IRI: named.IRI, Input: in})
		}
	}
	if o.Warn != nil {
		config.Warn = func(d *source.Diagnostic) { o.Warn(newDiagnostic(d)) }
	}
	if o.Progress != nil {
		config.Progress = func(p engine.Progress) { o.Progress(Progress(p)) }
	}
	return config, open.err
}

func converted[From, To any](plugins map[string]From, convert func(From) To) map[string]To {
	all := make(map[string]To, len(plugins))
	for name, plugin := range plugins {
		all[name] = convert(plugin)
	}
	return all
}
