// Package manifest runs test suites written in the vocabulary of the W3C's
// SPARQL and RDF suites.
//
// Reading a manifest gives a [Test] for each entry, and for each entailment
// regime that the entry lists. A kind of test that is not in the table of kinds
// (kinds.go) is skipped, with the reason.
package manifest

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl"
	"github.com/sparql2dl/sparql2dl/internal/base/iri"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// Namespace is that of the manifest vocabulary.
const Namespace = mf

const (
	mf    = "http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#"
	qt    = "http://www.w3.org/2001/sw/DataAccess/tests/test-query#"
	ut    = "http://www.w3.org/2009/sparql/tests/test-update#"
	rs    = "http://www.w3.org/2001/sw/DataAccess/tests/result-set#"
	dawgt = "http://www.w3.org/2001/sw/DataAccess/tests/test-dawg#"
	rdft  = "http://www.w3.org/ns/rdftest#"
	sd    = "http://www.w3.org/ns/sparql-service-description#"
	ent   = "http://www.w3.org/ns/entailment/"
)

// A Manifest is one file of a suite.
type Manifest struct {
	Tests    []Test
	Includes []string // paths, relative if the manifest's own is
}

// A Test is one thing to check.
type Test struct {
	Name string
	// Skip says why the test cannot be run. If it is empty, Run fails or passes.
	Skip string
	Run  func(ctx context.Context, defaults sparql2dl.Options) error
}

// Read reads a manifest, but not those that it includes.
func Read(ctx context.Context, path string) (*Manifest, error) {
	g, err := readGraph(ctx, path)
	if err != nil {
		return nil, err
	}
	roots := g.subjects(func(q rdf.Quad) bool {
		return q.Predicate == rdf.IRI(mf+"entries") || q.Predicate == rdf.IRI(mf+"include")
	})
	if len(roots) == 0 {
		return nil, errors.New("this is not a test manifest: it has neither mf:entries nor mf:include")
	}
	m := &Manifest{}
	for _, root := range roots {
		entries, errEntries := g.listed(root, mf+"entries")
		includes, errIncludes := g.listed(root, mf+"include")
		if err := errors.Join(errEntries, errIncludes); err != nil {
			return nil, err
		}
		for _, node := range entries {
			e := entry{graph: g, node: node, own: iri.FromPath(path), assumedBase: g.one(root, mf+"assumedTestBase").Value()}
			m.Tests = append(m.Tests, e.tests()...)
		}
		for _, include := range includes {
			included, err := pathOf(include, "mf:include")
			if err != nil {
				return nil, err
			}
			m.Includes = append(m.Includes, spelledLike(path, included))
		}
	}
	return m, nil
}

// spelledLike returns an absolute path as it would be reached by way of another.
func spelledLike(other, absolute string) string {
	folder, errAbs := filepath.Abs(filepath.Dir(other))
	relative, errRel := filepath.Rel(folder, absolute)
	if errAbs != nil || errRel != nil {
		return absolute
	}
	return filepath.Join(filepath.Dir(other), relative)
}

// An entry is the description of a test.
type entry struct {
	*graph
	node        rdf.Term
	own         string // the IRI of the manifest
	assumedBase string // where its files are to be taken as published
}

func (e entry) action() rdf.Term { return e.one(e.node, mf+"action") }

func (e entry) name() string {
	if name := localName(e.node); name != "" && e.node.Kind() == rdf.KindIRI {
		return name
	}
	return e.one(e.node, mf+"name").Value()
}

func localName(t rdf.Term) string { return t.Value()[strings.LastIndexAny(t.Value(), "#/")+1:] }

func (e entry) tests() []Test {
	statuses := slices.Concat(e.all(e.node, dawgt+"approval"), e.all(e.node, rdft+"approval"))
	for _, status := range statuses {
		if name := localName(status); name == "Withdrawn" || name == "Rejected" {
			return e.skipped("the test is marked " + name)
		}
	}
	types := e.all(e.node, vocab.Type)
	for _, kind := range types {
		if tests, known := e.testsOfKind(kind.Value()); known {
			return tests
		}
	}
	switch {
	case len(types) > 0:
		return e.skipped("unsupported kind of test: " + localName(types[0]))
	case e.one(e.action(), qt+"query").IsBound(): // as the oldest suites have it
		return e.queryTests()
	default:
		return e.failed(fmt.Errorf("%v is among the entries, but has no rdf:type", e.node))
	}
}

func (e entry) skipped(reason string) []Test { return []Test{{Name: e.name(), Skip: reason}} }

func (e entry) failed(err error) []Test {
	return []Test{{Name: e.name(), Run: func(context.Context, sparql2dl.Options) error { return err }}}
}
