// Package flags declares the command-line flags that fill in
// [sparql2dl.Options], so that each means the same on every command and in the
// flag line of a golden case.
package flags

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/sparql2dl/sparql2dl"
	"github.com/sparql2dl/sparql2dl/internal/base/iri"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/format"
)

// Dataset declares the flags that say what the data and the rules are.
func Dataset(set *pflag.FlagSet, opts *sparql2dl.Options) {
	addFile := func(to *[]sparql2dl.Source) func(string) error {
		return func(path string) error {
			if path == "" {
				return errors.New("the path is empty")
			}
			*to = append(*to, sparql2dl.File(path))
			return nil
		}
	}
	set.FuncP("data", "d", "add a file, a folder or - to the dataset: triples to the default graph, quads to their graphs (`PATH`, repeatable)", addFile(&opts.Data))
	set.Func("named", "add a named graph, by default under the file's IRI (`[IRI=]FILE`, repeatable)", func(value string) error {
		graph, err := namedGraph(value, opts.Dir)
		opts.Named = append(opts.Named, graph)
		return err
	})
	set.Func("rules", "add the CONSTRUCT queries and triples of a `FILE` to the default graph (repeatable)", addFile(&opts.Rules))
	set.Func("shapes", "run the SHACL rules of a `FILE` (repeatable)", addFile(&opts.Shapes))
	set.BoolVar(&opts.UnionGraph, "union-graph", false, "make the default graph the merge of all graphs")
	Choice(set, &opts.Join, "join", "how unbound variables join: b (brave, the standard), c (cautious) or s (strict)",
		sparql2dl.BraveJoin, sparql2dl.CautiousJoin, sparql2dl.StrictJoin)
	Choice(set, &opts.Entailment, "entailment", "what follows from the data: simple (the default), rhodf, rdf, rdfs, d, owl-rl or owl-direct",
		sparql2dl.Simple, sparql2dl.RhoDF, sparql2dl.RDF, sparql2dl.RDFS, sparql2dl.D, sparql2dl.OWLRL, sparql2dl.OWLDirect)
	set.BoolVar(&opts.ClosedDataset, "closed-dataset", false, "make a named graph of each FROM graph and each graph that the default graph mentions")
}

// Parameters declares --param.
func Parameters(set *pflag.FlagSet, opts *sparql2dl.Options) {
	set.Func("param", "give a variable of the query a value, written as in the query (`NAME=TERM`, repeatable)", func(value string) error {
		name, term, ok := strings.Cut(strings.TrimLeft(value, "?$"), "=")
		if _, isRepeat := opts.Parameters[name]; !ok || isRepeat {
			return errors.New("write it as NAME=TERM, once for each name")
		}
		if opts.Parameters == nil {
			opts.Parameters = map[string]string{}
		}
		opts.Parameters[name] = term
		return nil
	})
}

// namedGraph splits [IRI=]FILE. Both sides may hold an equals sign, so it
// prefers a reading under which the file exists.
func namedGraph(value, dir string) (sparql2dl.NamedGraph, error) {
	isFile := func(path string) bool {
		if !filepath.IsAbs(path) {
			path = filepath.Join(dir, path)
		}
		_, err := os.Stat(path)
		return err == nil
	}
	at := strings.LastIndexByte(value, '=')
	if at < 0 || isFile(value) {
		return sparql2dl.NamedGraph{Source: sparql2dl.File(value)}, nil
	}
	for earlier := at; earlier >= 0; earlier = strings.LastIndexByte(value[:earlier], '=') {
		if isFile(value[earlier+1:]) {
			at = earlier
		}
	}
	name := strings.TrimSuffix(strings.TrimPrefix(value[:at], "<"), ">")
	if !iri.IsValid(name) {
		return sparql2dl.NamedGraph{}, errors.New("what stands before = must be an absolute IRI, such as http://example.org/graph")
	}
	return sparql2dl.NamedGraph{IRI: name, Source: sparql2dl.File(value[at+1:])}, nil
}

// Reading declares the flags that say how files are read.
func Reading(set *pflag.FlagSet, opts *sparql2dl.Options) {
	set.Func("base", "the base `IRI` of every file, in place of its own", func(value string) error {
		if opts.Base = value; !iri.IsValid(value) {
			return errors.New("it must be an absolute IRI, such as http://example.org/")
		}
		return nil
	})
	set.Func("input-format", "the format of the data, in place of detecting it (`NAME`: "+format.Names(format.ForGraphs())+")", func(value string) error {
		if f, err := format.Parse(value); err != nil || !f.AsGraph().IsGraph() {
			return fmt.Errorf("use one of %s", format.Names(format.ForGraphs()))
		}
		opts.InputFormat = value
		return nil
	})
	set.StringVar(&opts.Encoding, "encoding", "", "the code page of files that are not Unicode (`NAME`, such as latin1)")
	set.Func("context", "read a JSON-LD context from a local file (`IRI=FILE`, repeatable)", func(value string) error {
		at := strings.LastIndexByte(value, '=')
		if at < 0 {
			return errors.New("write it as IRI=FILE")
		}
		if opts.Contexts == nil {
			opts.Contexts = map[string]string{}
		}
		opts.Contexts[value[:at]] = value[at+1:]
		return nil
	})
	remote(set, opts)
	set.BoolVar(&opts.SkipInvalid, "skip-invalid", false, "pass over bad lines of data, and report how many")
	set.Var(strictValue{opts}, "strict", "turn off every extension and leniency; --strict=1.2 keeps RDF 1.2 and SPARQL 1.2")
	set.Lookup("strict").NoOptDefVal = "true"
}

// A strictValue is --strict, which takes a version or what a boolean flag takes.
type strictValue struct{ opts *sparql2dl.Options }

func (v strictValue) String() string { return strconv.FormatBool(v.opts.Strict) }
func (strictValue) Type() string     { return "bool" }
func (strictValue) IsBoolFlag() bool { return true }

func (v strictValue) Set(value string) (err error) {
	if version := sparql2dl.Version(value); version == sparql2dl.Version11 || version == sparql2dl.Version12 {
		v.opts.Strict, v.opts.Version = true, version
		return nil
	}
	v.opts.Version = ""
	if v.opts.Strict, err = strconv.ParseBool(value); err != nil {
		return errors.New("use --strict alone for version 1.1, or --strict=1.2")
	}
	return nil
}

// Solving declares the flags that say how a program is evaluated.
func Solving(set *pflag.FlagSet, opts *sparql2dl.Options) {
	Choice(set, &opts.Semantics, "semantics", "what recursion through negation means: well-founded (the default), stable, or ordered (the default with --shapes)",
		sparql2dl.WellFounded, sparql2dl.Stable, sparql2dl.Ordered)
	set.BoolVar(&opts.AllowUnsafe, "allow-unsafe", false, "let rules that might never end take any number of rounds; in check, accept them")
	set.BoolVar(&opts.FailOnWarning, "fail-on-warning", false, "exit with status 1, and print no result, if there is any warning")
	set.BoolVar(&opts.NoOptimize, "no-optimize", false, "skip the rewrites; the answers stay the same")
	positive(set, &opts.MaxFacts, "max-facts", "stop after deriving `N` facts (default 10000000 for rules that might never end)")
	positive(set, &opts.Threads, "threads", "use at most `N` cores (default all)")
}

// Timeout declares --timeout.
func Timeout(set *pflag.FlagSet, target *time.Duration) {
	set.Func("timeout", "give up after a `DURATION`, such as 30s or 5m", func(value string) (err error) {
		if *target, err = time.ParseDuration(value); err != nil || *target <= 0 {
			return errors.New("it must be a time with a unit, such as 30s or 5m")
		}
		return nil
	})
}
