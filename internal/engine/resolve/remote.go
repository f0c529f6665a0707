package resolve

import (
	"context"

	"github.com/sparql2dl/sparql2dl/internal/data/dataset"
	"github.com/sparql2dl/sparql2dl/internal/data/remote"
)

// IsUnfetched reports whether a location is on another machine and not yet read.
func (d *Documents) IsUnfetched(location string) bool {
	if _, inText := d.texts[location]; inText || !d.Client.IsRemote(location) || d.Plugins[location] != nil {
		return false
	}
	_, loaded := d.Loader.Loaded(location)
	return !loaded
}

// IsLive reports whether a location is a graph that may be on a server, which
// need not be up yet and may change, as opposed to a plain document.
func (d *Documents) IsLive(location string) bool {
	return d.Endpoints[location] != "" && d.IsUnfetched(location)
}

// Download reads a document or a graph from another machine.
func (d *Documents) Download(ctx context.Context, location string, kind remote.Kind) error {
	response, err := d.Client.Graph(ctx, location, kind)
	if err != nil {
		return err
	}
	defer response.Close()
	var document *dataset.Document
	if !d.SurveyOnly {
		document, err = d.Loader.Read(ctx, location, response, response.GraphFormat())
	} else if document, err = d.Loader.SurveyReader(ctx, location, response, response.GraphFormat(), surveyed()); err == nil {
		err = d.noteMentions(ctx, location)
	}
	if err != nil {
		return response.Blame(err)
	}
	return response.CheckWhole(ctx, document.Triples, d.Warn)
}
