package engine

import (
	"context"
	"io"

	"github.com/sparql2dl/sparql2dl/builtins"
	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
	"github.com/sparql2dl/sparql2dl/translate"
)

// A Config is the public Options, checked and in the packages' own types.
type Config struct {
	Data, Rules []Input
	Named       []NamedInput
	Dir         string
	Stdin       io.Reader
	Contexts    map[string]string
	AllowRemote []string
	Endpoints   map[string]string

	Settings      datalog.Settings
	Join          translate.Join
	Entailment    string
	ClosedDataset bool
	AllowUnsafe   bool

	Cluster    string // the URL of the ClickHouse back end, if that is to evaluate
	NoOptimize bool
	MaxFacts   int64
	Threads    int
	Stats      bool

	Functions  map[string]builtins.Function
	Aggregates map[string]builtins.Aggregate
	Sources    map[string]DataSource

	Warn     func(*source.Diagnostic)
	Progress func(Progress)
}

// An Input is a file, a folder, "-" for standard input, or a text in memory.
type Input struct {
	Name   string
	Text   string
	InText bool
}

// A NamedInput is a named graph. Without an IRI it has that of its file.
type NamedInput struct {
	IRI string
	Input
}

// A DataSource is a plugin that stands in for a document.
type DataSource func(ctx context.Context, add func(rdf.Quad)) error
