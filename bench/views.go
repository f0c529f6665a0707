package main

import (
	"fmt"
	"io"
)

const shops = 60

// shopView makes a shop feature what it stocks and one of two other shops
// features, unless its rival features it too.
const shopView = `:shop%d <http://isweb.uni-koblenz.de/ontologies/2006/11/ng#definedBy> """
  PREFIX : <` + namespace + `>
  CONSTRUCT { ?item a :Featured }
  FROM NAMED :shop%[1]d FROM NAMED :shop%[2]d FROM NAMED :shop%[3]d FROM NAMED :shop%[4]d
  WHERE {
    GRAPH :shop%[1]d { ?item a :Stocked }
    { GRAPH :shop%[2]d { ?item a :Featured } } UNION { GRAPH :shop%[3]d { ?item a :Featured } }
    FILTER NOT EXISTS { GRAPH :shop%[4]d { ?item a :Featured } }
  }"""^^<http://isweb.uni-koblenz.de/ontologies/2006/11/ng#query> .
`

const shopProlog = `:- table featured/2.
:- discontiguous stocked/2, chosen/2, follows/2, rival/2.
featured(S,I) :- chosen(S,I).
featured(S,I) :- stocked(S,I), follows(S,T), featured(T,I), rival(S,R), tnot(featured(R,I)).
`

// views is 60 graphs with 200,000 triples, each with a view of three others.
// All of them lie on one cycle, which passes through negation.
func views(g *generator, _ string) {
	items := g.sized(6000, 1)
	stock := func(list func(shop int, class string, item int)) {
		random := seeded()
		for shop := range shops {
			for _, item := range random.Perm(items)[:items/2] {
				list(shop, "Stocked", item)
			}
			for _, item := range random.Perm(items)[:(items+17)/18] {
				list(shop, "Featured", item)
			}
		}
	}
	watched := func(shop int) (next, far, rival int) {
		return (shop + 1) % shops, (shop + 7) % shops, (shop + shops/2) % shops
	}

	g.file("data.trig", func(w io.Writer) {
		fmt.Fprint(w, prologue)
		for shop := range shops {
			next, far, rival := watched(shop)
			fmt.Fprintf(w, ":shop%d {\n%s}\n", shop, fmt.Sprintf(shopView, shop, next, far, rival))
		}
		stock(func(shop int, class string, item int) {
			fmt.Fprintf(w, ":shop%d { :item%d a :%s }\n", shop, item, class)
		})
	})
	g.query(g.count("GRAPH ?shop { ?item a :Featured }"), "-d data.trig")
	g.file(prologFile, func(w io.Writer) {
		fmt.Fprintln(w, shopProlog+prologCount(fmt.Sprintf("between(0,%d,S), between(0,%d,I)", shops-1, items-1), "featured(S,I)"))
		for shop := range shops {
			next, far, rival := watched(shop)
			fmt.Fprintf(w, "follows(%d,%d). follows(%[1]d,%[3]d). rival(%[1]d,%[4]d).\n", shop, next, far, rival)
		}
		facts := map[string]string{"Stocked": "stocked", "Featured": "chosen"}
		stock(func(shop int, class string, item int) { fmt.Fprintf(w, "%s(%d,%d).\n", facts[class], shop, item) })
	})
}

// tiny is the cost of starting up: a small query on a small file.
func tiny(g *generator, variant string) {
	g.text("data.ttl", prologue+`PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
:Oak rdfs:subClassOf :Tree .
:t1 a :Tree ; :height 12 . :t2 a :Oak ; :height 31 . :t3 a :Tree ; :height 4 .`)
	flags, answer := "-d data.ttl", 1
	if variant == "owl" {
		flags, answer = flags+" --entailment owl-rl", 2
	}
	g.query(g.count("?tree a :Tree", "?tree :height ?height", "FILTER (?height > 10)"), flags)
	g.text(answerFile, answer)
}
