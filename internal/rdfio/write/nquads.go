package write

import (
	"iter"

	"github.com/sparql2dl/sparql2dl/rdf"
)

// nQuads writes N-Quads, which for the default graph are N-Triples.
func nQuads(out *output, quads iter.Seq[rdf.Quad]) {
	layout[rdf.Quad]{size: quadSize, print: func(out *output, p *page[rdf.Quad]) {
		places := spellers(3, func(t rdf.Term, buf []byte) []byte { return append(t.Append(buf), ' ') })
		for _, q := range p.items {
			buf := append(out.buf, places[0].of(q.Subject)...)
			buf = append(buf, places[1].of(q.Predicate)...)
			buf = append(q.Object.Append(buf), ' ')
			buf = append(buf, places[2].of(q.Graph)...)
			out.buf = append(buf, '.', '\n')
		}
	}}.run(out, quads)
}
