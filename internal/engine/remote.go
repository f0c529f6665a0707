package engine

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/sparql2dl/sparql2dl/internal/datalog"
	"github.com/sparql2dl/sparql2dl/internal/remote"
)

// newIdentity returns a name that tells a dataset from those of other servers.
func newIdentity() string { return fmt.Sprintf("%016x", rand.Uint64()) }

// isUnfetched reports whether a location is on another machine and not yet read.
func (e *Engine) isUnfetched(location string) bool {
	if _, inText := e.texts[location]; inText || !e.client.IsRemote(location) || e.config.Sources[location] != nil {
		return false
	}
	_, loaded := e.loader.Loaded(location)
	return !loaded
}

// fetch reads those of the locations that are on other machines.
func (e *Engine) fetch(ctx context.Context, locations []string) error {
	for _, location := range locations {
		if !e.isUnfetched(location) {
			continue
		}
		kind, err := e.client.KindOf(ctx, location)
		if err == nil {
			err = e.download(ctx, location, kind)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (e *Engine) download(ctx context.Context, location string, kind remote.Kind) error {
	response, err := e.client.Graph(ctx, location, kind)
	if err != nil {
		return err
	}
	defer response.Close()
	if _, err = e.loader.Read(ctx, location, response, response.GraphFormat()); err != nil {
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
