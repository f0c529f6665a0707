package main

import (
	"fmt"
	"io"
	"strings"
)

// This file holds the workloads whose cost is in printing, or in the number of files, graphs, classes or patterns.

// convert prints all the triples as Turtle.
func convert(g *generator, _ string) {
	g.text(argsFile, "materialize "+g.campusTriples()+" -f turtle")
}

// owlPrinted prints all the triples, with what a few axioms add.
func owlPrinted(g *generator, _ string) {
	g.text("ontology.ttl", prologue+"c:belongsTo owl:inverseOf c:includes . c:employedBy rdfs:subPropertyOf c:belongsTo . c:teaches rdfs:domain c:Academic .")
	g.text(argsFile, "materialize "+g.campusTriples()+" -d ontology.ttl --entailment owl-rl -f ntriples")
}

// manyFiles reads a folder with a file for each record.
func manyFiles(g *generator, _ string) {
	const fields = 30
	random, records := seeded(), g.sized(20_000, 1)
	for record := range records {
		g.file(fmt.Sprintf("records/%d.ttl", record), func(w io.Writer) {
			fmt.Fprint(w, prologue)
			for field := range fields {
				fmt.Fprintf(w, ":record%d c:field%d \"code %d\" .\n", record, field, random.IntN(900))
			}
		})
	}
	g.query(g.count("?record ?field ?value"), "-d records")
	g.text(answerFile, records*fields)
}

// manyGraphs closes each of many small graphs under RDFS.
func manyGraphs(g *generator, _ string) {
	graphs := g.sized(50_000, 1)
	g.file("data.nq", func(w io.Writer) {
		for n := range graphs {
			graph := fmt.Sprintf("<%sreport%d> .", namespace, n)
			fmt.Fprintln(w, term("wrote"), "<http://www.w3.org/2000/01/rdf-schema#domain>", term("Author"), graph)
			fmt.Fprintf(w, "<%sperson%d> %s <%stext%d> %s\n", namespace, n, term("wrote"), namespace, n, graph)
		}
	})
	g.query(g.count("GRAPH ?report { ?who a c:Author }"), "-d data.nq --entailment rdfs")
	g.text(answerFile, graphs)
}

// bigOntology classifies findings by a terminology in which every fifth class
// is defined: a finding of a broader class, at some kind of site.
func bigOntology(g *generator, _ string) {
	random, classes := seeded(), g.sized(40_000, 1)+20
	broader := func(class int) int { return class/3 + random.IntN(class/6+1) }
	g.turtle(func(w io.Writer) {
		fmt.Fprintln(w, "c:at a owl:ObjectProperty, owl:TransitiveProperty .")
		for class := 1; class < classes; class++ {
			fmt.Fprintf(w, "c:K%d a owl:Class ; rdfs:subClassOf c:K%d .\n", class, broader(class))
			if class%5 == 0 {
				fmt.Fprintf(w, "c:K%d owl:equivalentClass [ owl:intersectionOf (c:K%d _:site%[1]d) ] .\n", class, broader(class))
				fmt.Fprintf(w, "_:site%d a owl:Restriction ; owl:onProperty c:at ; owl:someValuesFrom c:K%d .\n", class, random.IntN(class))
			}
		}
		for finding := 1; finding < classes*5/4; finding++ {
			fmt.Fprintf(w, ":finding%d a c:K%d ; c:at :finding%d .\n", finding, random.IntN(classes), finding/8)
		}
	})
	g.query(g.count("?finding a c:K15"), withTurtle+" --entailment owl-rl")
}

// wideMapping maps a few triples by rules with dozens of optional fields, so all its time goes to compiling.
func wideMapping(g *generator, _ string) {
	var rules []string
	for form := range g.sized(8, 1) {
		var template, fields []string
		for field := range min(g.sized(40, 2), 40) {
			template = append(template, fmt.Sprintf("?record c:field%d_%d ?value%[2]d", form, field))
			fields = append(fields, fmt.Sprintf("OPTIONAL { ?record :column%d_%d ?value%[2]d }", form, field))
		}
		rules = append(rules, fmt.Sprintf("CONSTRUCT { ?record a c:Form%d . %s } WHERE { OPTIONAL { ?record a :Table%[1]d } %[3]s }",
			form, strings.Join(template, " . "), strings.Join(fields, " ")))
	}
	g.rules(rules...)
	g.turtle(func(w io.Writer) { fmt.Fprintln(w, `:row a :Table0 ; :column0_0 "text" .`) })
	g.query(g.count("?s ?p ?o"), withTurtle+" --rules rules.rq")
	g.text(answerFile, 4)
}
