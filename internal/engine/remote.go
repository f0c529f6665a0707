package engine

import (
	"context"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/data/remote"
	"github.com/sparql2dl/sparql2dl/internal/federation/network"
)

// isUnfetched reports whether a location is on another machine and not yet read.
func (e *Engine) isUnfetched(location string) bool {
	if _, inText := e.texts[location]; inText || !e.client.IsRemote(location) || e.config.Sources[location] != nil {
		return false
	}
	_, loaded := e.loader.Loaded(location)
	return !loaded
}

// isLive reports whether a location is a graph that may be on a server, which
// need not be up yet and may change, as opposed to a plain document.
func (e *Engine) isLive(location string) bool {
	return e.config.Endpoints[location] != "" && e.isUnfetched(location)
}

// fetch reads those of the locations that are on other machines.
func (e *Engine) fetch(ctx context.Context, locations []string) error {
	var peers []string
	for _, location := range locations {
		name := network.GraphAt(location)
		if !e.isUnfetched(name) || slices.Contains(peers, name) {
			continue
		}
		kind, err := e.client.KindOf(ctx, name)
		switch {
		case err != nil:
			return err
		case kind == remote.Peer:
			peers = append(peers, name)
			continue
		}
		if err := e.download(ctx, name, kind); err != nil {
			return err
		}
		e.addParts(nil, network.Parts(name)[1:2]) // for a program that was printed when a peer had the graph
	}
	if len(peers) == 0 {
		return nil
	}
	return e.joinPeers(ctx, peers)
}

func (e *Engine) download(ctx context.Context, location string, kind remote.Kind) error {
	response, err := e.client.Graph(ctx, location, kind)
	if err != nil {
		return err
	}
	defer response.Close()
	if !e.usesCluster() {
		_, err = e.loader.Read(ctx, location, response, response.GraphFormat())
	} else if _, err = e.loader.SurveyReader(ctx, location, response, response.GraphFormat(), surveyed()); err == nil {
		err = e.noteMentions(ctx, location)
	}
	if err != nil {
		return response.Blame(err)
	}
	return nil
}

func callsService(program *datalog.Program) bool {
	return slices.ContainsFunc(program.Rules, func(r datalog.Rule) bool {
		return slices.ContainsFunc(r.Body, func(l datalog.Literal) bool {
			call, ok := l.(datalog.External)
			return ok && (call.Name == datalog.Service || call.Name == datalog.SilentService)
		})
	})
}
