package export

import (
	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// tripleParts is &triple_parts[T](S, P, O), as a table of the triple terms that T may be.
func (b *body) tripleParts(call datalog.External) error {
	terms, ok := plainTerms(call.Inputs)
	if !ok || len(terms) != 1 || len(call.Outputs) != 3 {
		return b.unsupported(call)
	}
	table := b.newTable("parts", "the parts of "+b.spell(terms[0]))
	parts := []*values{valuesOf(), valuesOf(), valuesOf()}
	for _, whole := range b.valuesOf(terms[0]).terms {
		if whole.Kind() != rdf.KindTriple {
			continue
		}
		subject, predicate, object := whole.Triple()
		table.addRow(encode(whole), encode(subject), encode(predicate), encode(object))
		for i, part := range []rdf.Term{subject, predicate, object} {
			parts[i].add(part)
		}
	}
	b.add(table.lookUp(append(terms, call.Outputs...)...))
	for i, output := range call.Outputs {
		b.bind(output, parts[i])
	}
	return nil
}
