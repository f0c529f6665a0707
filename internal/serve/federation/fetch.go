// Package federation lets a job read graphs on other machines, and take part in
// an evaluation that another machine coordinates. Package network is the protocol.
package federation

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/base/termkey"
	"github.com/sparql2dl/sparql2dl/internal/data/dataset"
	"github.com/sparql2dl/sparql2dl/internal/data/remote"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/internal/engine"
	"github.com/sparql2dl/sparql2dl/internal/engine/resolve"
	"github.com/sparql2dl/sparql2dl/internal/serve/federation/network"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
)

// Fetch implements [engine.Config.Fetch]. It downloads plain documents and the
// graphs of endpoints. A graph on a sparql2dl server is evaluated there, and
// becomes two documents: its true triples and its undefined ones.
func Fetch(ctx context.Context, j *engine.Job, locations []string) error {
	peers, err := download(ctx, j, locations)
	if err != nil || len(peers) == 0 {
		return err
	}
	run, config := j.Pin(), j.Config()
	graphs, err := network.Evaluate(ctx, j.Client, peers, network.Run{Now: run.Now, Seed: run.Seed}, config.AllowUnsafe)
	if err != nil {
		return err
	}
	for i, name := range peers {
		addPeer(j, name, graphs[i])
		undefined, _ := j.Loader.Loaded(network.Undefined(name))
		if undefined.Triples > 0 && config.Settings.Stable {
			return source.Span{}.Errorf("<%s> has undefined triples, and answer sets are not searched across servers", name).
				WithHint("leave out --semantics stable, or load all the graphs in one process")
		}
		if undefined.Triples > 0 && config.Settings.Ordered {
			return source.Span{}.Errorf("<%s> has undefined triples, and ordered semantics does not reach across servers", name).
				WithHint("pass --semantics well-founded, or load all the graphs in one process")
		}
	}
	return nil
}

// download reads the remote locations, but for the graphs of sparql2dl servers, which it returns.
func download(ctx context.Context, j *engine.Job, locations []string) (peers []string, err error) {
	for _, location := range locations {
		name := network.GraphAt(location)
		if !j.IsUnfetched(name) || slices.Contains(peers, name) {
			continue
		}
		kind, err := j.Client.KindOf(ctx, name)
		if err != nil {
			return nil, err
		}
		if kind == remote.Peer {
			peers = append(peers, name)
			continue
		}
		if err := j.Download(ctx, name, kind); err != nil {
			return nil, err
		}
		addParts(j, nil, network.Parts(name)[1:2]) // for a program that was printed when a peer had the graph
	}
	return peers, nil
}

func addPeer(j *engine.Job, name string, graph network.Graph) {
	j.Notes[name] = resolve.Note{Undefined: network.Undefined(name)}
	addParts(j, graph, network.Parts(name)[:2])
}

func addParts(j *engine.Job, graph network.Graph, parts []network.Part) {
	for _, part := range parts {
		j.Loader.Add(part.Location, func(yield func(dataset.Quad) bool) {
			for t, marks := range graph {
				if part.Has(marks) && !yield(dataset.Quad{incoming(j, t[0]), incoming(j, t[1]), incoming(j, t[2])}) {
					return
				}
			}
		}, nil)
	}
}

// Between servers, a blank node's label starts with the identity of the dataset
// that made it. So nodes of two servers differ, and one that comes home is itself.
const travelling = "node-"

// NewIdentity returns a name that tells a dataset from those of other servers.
func NewIdentity() string { return fmt.Sprintf("%s%016x_", travelling, rand.Uint64()) }

func outgoing(j *engine.Job, t rdf.Term) rdf.Term {
	if t.Kind() == rdf.KindBlank && !strings.HasPrefix(t.Value(), travelling) {
		return rdf.Blank(j.Config().Identity + t.Value())
	}
	return termkey.Clone(t) // so that it does not keep the dictionary of a step alive
}

func incoming(j *engine.Job, t rdf.Term) store.ID {
	if label, isOwn := strings.CutPrefix(t.Value(), j.Config().Identity); isOwn && t.Kind() == rdf.KindBlank {
		t = rdf.Blank(label)
	}
	return j.Terms.Intern(t)
}
