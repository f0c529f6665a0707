package resolve

import (
	"context"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/iri"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/data/dataset"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// surveyed returns the few triples that translation itself looks at: the headers of ontologies.
func surveyed() dataset.Filter {
	read := func(predicate string, object datalog.Term) datalog.External {
		return datalog.External{Name: datalog.ReadRDF, Outputs: []datalog.Term{datalog.Wildcard(), datalog.Const(rdf.IRI(predicate)), object}}
	}
	return dataset.Keeping(read(vocab.Type, datalog.Const(rdf.IRI(vocab.OWL+"Ontology"))),
		read(vocab.OWL+"versionIRI", datalog.Wildcard()), read(vocab.OWL+"imports", datalog.Wildcard()))
}

// survey stands in for loading a file.
func (d *Documents) survey(ctx context.Context, location string) error {
	if _, loaded := d.Loader.Loaded(location); loaded {
		return nil
	}
	if _, err := d.Loader.Survey(ctx, location, surveyed()); err != nil {
		return err
	}
	return d.noteMentions(ctx, location)
}

// noteMentions interns the IRIs that [Catalog.Mentioned] may offer.
func (d *Documents) noteMentions(ctx context.Context, location string) error {
	if !d.ClosedDataset {
		return nil
	}
	return d.Loader.Stream(ctx, location, dataset.Everything(), func(q rdf.Quad) error {
		for _, t := range [...]rdf.Term{q.Subject, q.Predicate, q.Object} {
			if t.Kind() != rdf.KindIRI {
				continue
			}
			if _, isFile := iri.ToPath(t.Value()); isFile || d.Plugins[t.Value()] != nil {
				d.Terms.Intern(t)
			}
		}
		return nil
	})
}
