package manifest

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/sparql2dl/sparql2dl"
	"github.com/sparql2dl/sparql2dl/golden/internal/answer"
	"github.com/sparql2dl/sparql2dl/internal/base/blanks"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// A dataset is the files that a test starts from, or that an update must end with.
type dataset []graphFile

type graphFile struct {
	name rdf.Term // the zero Term for the default graph
	path string
}

// dataset reads the data and graphData of a node, in the vocabulary of queries or of updates.
func (e entry) dataset(node rdf.Term, namespace, prefix string) (dataset, error) {
	var files dataset
	var errs []error
	add := func(name, file rdf.Term, property string) {
		path, err := pathOf(file, prefix+property)
		files, errs = append(files, graphFile{name, path}), append(errs, err)
	}
	for _, file := range e.all(node, namespace+"data") {
		add(rdf.Term{}, file, "data")
	}
	for _, file := range e.all(node, namespace+"graphData") {
		name := file
		if file.Kind() == rdf.KindBlank {
			name, file = e.one(file, vocab.RDFS+"label"), e.one(file, namespace+"graph")
		}
		add(rdf.IRI(cmp.Or(name.Value(), file.Value())), file, "graphData")
	}
	return files, errors.Join(errs...)
}

// addTo returns options that load the files too, and give no warnings.
func (d dataset) addTo(options sparql2dl.Options) sparql2dl.Options {
	options.Data, options.Named, options.Warn = slices.Clip(options.Data), slices.Clip(options.Named), nil
	for _, file := range d {
		if file.name.IsBound() {
			options.Named = append(options.Named, sparql2dl.NamedGraph{IRI: file.name.Value(), Source: sparql2dl.File(file.path)})
		} else {
			options.Data = append(options.Data, sparql2dl.File(file.path))
		}
	}
	return options
}

// read returns the quads of the files, each of which has blank nodes of its own.
func (d dataset) read(ctx context.Context) (answer.Answer, error) {
	var quads []rdf.Quad
	for _, file := range d {
		g, err := readGraph(ctx, file.path)
		if err != nil {
			return answer.Answer{}, err
		}
		own := func(t rdf.Term) rdf.Term {
			return blanks.Replace(t, func(node rdf.Term) rdf.Term { return rdf.Blank(file.path + " " + node.Value()) })
		}
		for _, q := range g.quads {
			quads = append(quads, rdf.Quad{Subject: own(q.Subject), Predicate: q.Predicate, Object: own(q.Object), Graph: cmp.Or(own(q.Graph), file.name)})
		}
	}
	return answer.OfQuads(quads).Distinct(), nil
}
