package engine

import (
	"context"
	"fmt"
	"math/rand/v2"
	"strings"

	"github.com/zeebo/xxh3"

	"github.com/sparql2dl/sparql2dl/internal/base/termkey"
	"github.com/sparql2dl/sparql2dl/internal/data/dataset"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/internal/federation/network"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
)

// joinPeers loads graphs that live on sparql2dl servers, each as two documents:
// its true triples and its undefined ones. A member only notes their names, and
// is given their triples in each step.
func (e *Engine) joinPeers(ctx context.Context, names []string) (err error) {
	graphs := make([]network.Graph, len(names))
	if !e.isMember {
		if e.shared == nil {
			e.shared = e.newRunState()
		}
		if graphs, err = network.Evaluate(ctx, e.client, names, e.shared.Run, e.config.AllowUnsafe); err != nil {
			return err
		}
	}
	for i, name := range names {
		e.peers = append(e.peers, name)
		e.addParts(graphs[i], network.Parts(name)[:2])
		if undefined, _ := e.loader.Loaded(network.Undefined(name)); undefined.Triples > 0 && e.config.Settings.Stable {
			return source.Span{}.Errorf("<%s> has undefined triples, and answer sets are not searched across servers", name).
				WithHint("leave out --semantics stable, or load all the graphs in one process")
		}
	}
	return nil
}

// share makes NOW, RAND and SERVICE give the same in every run of e, and the
// first two also in every engine over the same dataset that shares this run.
func (e *Engine) share(run network.Run) {
	e.shared = &runState{run, e.client.Services(e.warn)}
}

func (e *Engine) addParts(graph network.Graph, parts []network.Part) {
	for _, part := range parts {
		e.loader.Add(part.Location, func(yield func(dataset.Quad) bool) {
			for t, marks := range graph {
				if part.Has(marks) && !yield(dataset.Quad{e.incoming(t[0]), e.incoming(t[1]), e.incoming(t[2])}) {
					return
				}
			}
		}, nil)
	}
}

// Between servers, a blank node's label starts with the identity of the dataset
// that made it. So nodes of two servers differ, and one that comes home is itself.
const travelling = "node-"

// newIdentity returns a name that tells a dataset from those of other servers.
func newIdentity() string { return fmt.Sprintf("%s%016x_", travelling, rand.Uint64()) }

func (e *Engine) outgoing(t rdf.Term) rdf.Term {
	if t.Kind() == rdf.KindBlank && !strings.HasPrefix(t.Value(), travelling) {
		return rdf.Blank(e.identity + t.Value())
	}
	return termkey.Clone(t) // so that it does not keep the dictionary of a step alive
}

func (e *Engine) incoming(t rdf.Term) store.ID {
	if label, isOwn := strings.CutPrefix(t.Value(), e.identity); isOwn && t.Kind() == rdf.KindBlank {
		t = rdf.Blank(label)
	}
	return e.terms.Intern(t)
}

// seed returns the seed of a run, which differs from server to server.
func (e *Engine) seed(run *runState) uint64 { return run.Seed ^ xxh3.HashString(e.identity) }
