package inquiry

import (
	"context"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
)

// locate implements [why.Model.Locate].
func (q *inquiry) locate(ctx context.Context, locations []string, quads []rdf.Quad) ([]source.Position, error) {
	places := make([]source.Position, len(quads))
	for _, location := range locations {
		numbers, err := q.unplacedIn(ctx, location, quads, places)
		if err != nil {
			return nil, err
		}
		if len(numbers) == 0 {
			continue
		}
		stated := make([]rdf.Quad, len(numbers))
		for j, i := range numbers {
			stated[j] = quads[i]
		}
		var text io.Reader
		if inMemory, ok := q.Text(location); ok {
			text = strings.NewReader(inMemory)
		}
		lines, err := q.Loader.Lines(ctx, location, text, stated)
		if err != nil {
			return nil, err
		}
		if location == "-" {
			document, _ := q.Loader.Loaded(location)
			location = document.Name
		}
		for j, i := range numbers {
			places[i] = source.Position{File: location, Line: lines[j]}
		}
	}
	return places, nil
}

// locateUnopened is [Enginq.locate], but gives lines only of texts in memory.
func (q *inquiry) locateUnopened(ctx context.Context, locations []string, quads []rdf.Quad) ([]source.Position, error) {
	places, err := q.locate(ctx, slices.DeleteFunc(slices.Clone(locations), q.IsFile), quads)
	if err != nil {
		return nil, err
	}
	for _, location := range locations {
		numbers, err := q.unplacedIn(ctx, location, quads, places)
		if err != nil {
			return nil, err
		}
		for _, i := range numbers {
			places[i].File = filepath.Base(location)
		}
	}
	return places, nil
}

// unplacedIn returns the numbers of the quads that a document states and that have no place yet.
func (q *inquiry) unplacedIn(ctx context.Context, location string, quads []rdf.Quad, places []source.Position) ([]int, error) {
	document, loaded := q.Loader.Loaded(location)
	var numbers []int
	for i, quad := range quads {
		if !loaded || places[i].File != "" {
			continue
		}
		if has, err := document.Has(ctx, quad); err != nil {
			return nil, err
		} else if has {
			numbers = append(numbers, i)
		}
	}
	return numbers, nil
}
