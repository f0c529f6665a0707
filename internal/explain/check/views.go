package check

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/internal/data/dataset"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/read"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
	"github.com/sparql2dl/sparql2dl/translate/graphs"
)

// viewsOf returns the views in a document's default graph that take effect, and
// warns of every g:definedBy statement of the document that is only a triple.
func (c *checker) viewsOf(location string) (views []read.Rule) {
	document := c.document(location)
	for _, view := range document.DefaultViews {
		name := view.Graph.Value()
		if name == c.job.IRI(location) || slices.Contains(c.sources.Named, graphs.NamedSource{IRI: name, Location: location}) {
			views = append(views, view)
			continue
		}
		c.warn(view.File.Span(0, len(view.File.Text)).Errorf("this g:definedBy statement is only a triple, because it is not in the graph %s", view.Graph).
			WithHint("put it inside GRAPH %s { ... }, or load the file with --named %s=%s", view.Graph, name, location))
	}
	for _, idle := range document.IdleViews {
		c.warn(idleViewWarning(idle, document.Name))
	}
	return views
}

func idleViewWarning(view dataset.IdleView, file string) *source.Diagnostic {
	var at source.Span
	if view.Query != nil {
		at = view.Query.Span(0, len(view.Query.Text))
	}
	subject := view.Subject.String()
	if view.Subject.Kind() == rdf.KindBlank {
		subject = "a blank node"
	}
	warning := at.Errorf("the g:definedBy statement about %s is only a triple, because ", subject)
	if warning.File = file; view.Typed {
		warning.Message += "it is in the graph " + view.Graph.String()
		return warning.WithHint("a graph can define only itself: make the subject and the graph the same")
	}
	warning.Message += "its object is not of type g:query"
	return warning.WithHint(`write it as "CONSTRUCT ..."^^g:query`)
}
