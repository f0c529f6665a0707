package resolve

import (
	"context"
	"fmt"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/iri"
	"github.com/sparql2dl/sparql2dl/internal/data/dataset"
	"github.com/sparql2dl/sparql2dl/internal/engine/present"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// A DataSource is a plugin that stands in for a document.
type DataSource func(ctx context.Context, add func(rdf.Quad)) error

// loadPlugin makes a document of what a data source gives.
func (d *Documents) loadPlugin(ctx context.Context, name string, plugin DataSource) error {
	var quads []dataset.Quad
	var invalid error
	err := plugin(ctx, func(q rdf.Quad) {
		if !isValidQuad(q) {
			invalid = fmt.Errorf("this is not valid RDF: %v", q)
			return
		}
		quads = append(quads, dataset.Quad{d.Terms.Intern(q.Subject), d.Terms.Intern(q.Predicate), d.Terms.Intern(q.Object), d.Terms.Intern(q.Graph)})
	})
	if err == nil {
		err = invalid
	}
	if err != nil {
		return fmt.Errorf("the data source <%s>: %w", name, err)
	}
	d.Loader.Add(name, slices.Values(quads), nil)
	return nil
}

func isValidQuad(q rdf.Quad) bool {
	for _, t := range []rdf.Term{q.Subject, q.Predicate, q.Object, q.Graph} {
		if t.Kind() == rdf.KindIRI && !iri.IsValid(t.Value()) {
			return false
		}
	}
	return present.IsRDF(q)
}

// PluginsAsDocuments turns each &iri(S, P, O) of a data source into
// &rdf["iri"](S, P, O), which the rewrites and the loader understand.
func (d *Documents) PluginsAsDocuments(program *datalog.Program) *datalog.Program {
	if len(d.Plugins) == 0 {
		return program
	}
	return program.MapExternals(func(atom datalog.External) datalog.Literal {
		if d.Plugins[atom.Name] != nil && len(atom.Inputs) == 0 {
			atom.Name, atom.Inputs = datalog.ReadRDF, []datalog.Input{datalog.Const(rdf.String(atom.Name))}
		}
		return atom
	})
}
