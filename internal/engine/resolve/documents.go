// Package resolve is the engine's first stage: it finds a job's documents and
// reads them.
//
// A document goes by its location: a path as the user wrote it, a URL, or the
// name of a text or a plugin. Rules can stand in any document and name further
// ones, so [Documents.Resolve] reads and translates in turn until none is missing.
package resolve

import (
	"context"
	"io"
	"maps"
	"net/http"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/data/dataset"
	"github.com/sparql2dl/sparql2dl/internal/data/remote"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
	"github.com/sparql2dl/sparql2dl/translate/graphs"
)

// Options say where documents may come from, and how to read them.
type Options struct {
	Dir         string
	Stdin       io.Reader
	Contexts    map[string]string
	AllowRemote []string
	Endpoints   map[string]string
	Headers     map[string]http.Header
	Plugins     map[string]DataSource
	Settings    datalog.Settings
	Threads     int

	// ClosedDataset says that any IRI in the data may name a document.
	ClosedDataset bool
	// SurveyOnly keeps of a file only what translation looks at, because the
	// back end reads the triples itself.
	SurveyOnly bool
	// Offline makes the graphs on servers count as empty, and never fetches them.
	Offline bool
	// Sealed is for a stranger's query: it opens no file, and does not tell whether one exists.
	Sealed bool

	Warn     func(*source.Diagnostic)
	Progress func(bytes int64)
	// Time starts the clock for reading, and returns the function that stops it.
	Time func() (stop func())
	// Fetch reads those of the locations that are on other machines.
	Fetch func(ctx context.Context, locations []string) error
}

// Documents are the documents of one job.
type Documents struct {
	Options
	Client *remote.Client
	*contents
}

// contents is what has been found and read so far.
type contents struct {
	Terms  *store.Dictionary
	Loader *dataset.Loader
	// Located has the file that each name in a FROM clause led to.
	Located map[Reference]string
	// Mentioned are the files that a sealed query may name without a rule having done so.
	Mentioned []string
	// Notes adds to what the catalog says of a location.
	Notes map[string]Note

	redirects   map[Reference]string // what the catalog-v001.xml beside a document gave for an import
	texts       map[string]string    // the inputs that are in memory, by name
	paths       map[string]string    // overrides where a location is found
	stdinIsUsed bool                 // a query or a program was read from it
}

// A Note is what a document's maker knows about it, and its triples do not show.
type Note struct {
	Undefined string            // the location of its undefined triples
	IsGraph   map[rdf.Term]bool // its named graphs, as a set
}

// New returns Documents of which none has been read.
func New(opts Options) (*Documents, error) {
	client, err := remote.NewClient(opts.AllowRemote, opts.Endpoints)
	if err == nil {
		err = client.SetHeaders(opts.Headers)
	}
	if err != nil {
		return nil, err
	}
	d := &Documents{Options: opts, Client: client, contents: &contents{
		Terms: store.NewDictionary(), Located: map[Reference]string{}, Notes: map[string]Note{},
		redirects: map[Reference]string{}, texts: map[string]string{}, paths: map[string]string{},
	}}
	d.Loader = d.newLoader()
	return d, nil
}

// Layer returns private Documents that see what d has read, and add to it only
// for themselves. From then on d must read no more.
func (d *Documents) Layer(opts Options) *Documents {
	own := *d.contents
	own.Terms = d.Terms.Extend()
	own.Loader = d.Loader.Extend(own.Terms)
	own.Located, own.Notes, own.texts = maps.Clone(d.Located), maps.Clone(d.Notes), maps.Clone(d.texts)
	own.redirects = maps.Clone(d.redirects)
	return &Documents{Options: opts, Client: d.Client, contents: &own}
}

// With returns the same documents under other options. Those that say how to
// read a file, and which hosts to reach, stay as they were.
func (d *Documents) With(opts Options) *Documents {
	return &Documents{Options: opts, Client: d.Client, contents: d.contents}
}

// Restart forgets the documents that were read, so that others are read under d's options.
func (d *Documents) Restart() { d.Loader = d.newLoader() }

// Resolve reads the documents that a translation needs. What to keep of a file
// depends on the program, and the program on the rules in the files. So it calls
// translate with a catalog in which unread documents are empty, reads those for
// the triples that translate asks for, and repeats. The last call sees them all.
func (d *Documents) Resolve(ctx context.Context, given graphs.Sources, translate func(*Catalog) dataset.Filter) error {
	unread, want := given.Rules, dataset.Everything()
	for {
		if err := d.Load(ctx, unread, want); err != nil {
			return err
		}
		catalog := d.Catalog(given)
		want = translate(catalog)
		if catalog.IsComplete() {
			return nil
		}
		unread = catalog.unread
	}
}
