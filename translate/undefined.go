package translate

import (
	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/source"
)

// loadUndefined adds the triples that are undefined on the servers where some
// graphs live. An atom that denies itself makes them undefined here too:
//
//	doubt :- &rdf["undefined:g"](_, _, _), not doubt.
//	triple(S, P, O, g) :- &rdf["undefined:g"](S, P, O), doubt.
func (t *translator) loadUndefined() {
	s, p, o, _ := spog()
	for _, g := range t.layout.used {
		if len(g.Undefined) > 0 {
			doubt, triples := atom(t.newPredicate("doubt")), external(datalog.ReadRDF, files(g.Undefined), s, p, o)
			t.program.dataset.add("what is undefined on another server", source.Span{},
				rule(doubt, triples, datalog.Negation{Atom: doubt}),
				rule(anyTriple(datalog.Triple, g.Name), triples, doubt))
		}
	}
}
