package main

import (
	"fmt"
	"io"
	"strings"
)

// An axiomKind spells one kind of axiom in Turtle, and as the rules that it amounts to.
type axiomKind struct {
	turtle, rules string
	axioms        []string // each is the names that fill the two formats
}

var ontology = []axiomKind{
	{"c:%[1]s rdfs:subClassOf c:%[2]s .", "is%[2]s(X) :- is%[1]s(X).", []string{
		"Professor Senior", "Reader Senior", "Senior Academic", "Instructor Academic", "Academic Staff", "Staff Person",
		"Undergraduate Learner", "Candidate Person", "CoreModule Module", "Seminar Module", "Module Activity",
		"Article Paper", "Thesis Paper", "College Body", "School Body", "Team Body",
	}},
	{"c:%[1]s rdfs:subPropertyOf c:%[2]s .", "%[2]s(X,Y) :- %[1]s(X,Y).", []string{"directs employedBy", "employedBy belongsTo"}},
	{"c:%[1]s rdfs:domain c:%[2]s .", "is%[2]s(X) :- %[1]s(X,_).", []string{
		"teaches Academic", "mentor Person", "mail Person", "extension Person", "author Paper", "partOf Body",
		"graduatedFrom Person", "assistsWith Assistant",
	}},
	{"c:%[1]s rdfs:range c:%[2]s .", "is%[2]s(Y) :- %[1]s(_,Y).", []string{
		"teaches Module", "mentor Academic", "author Person", "partOf Body", "graduatedFrom College", "assistsWith Module",
	}},
	{"c:%[1]s owl:inverseOf c:%[2]s .", "%[2]s(Y,X) :- %[1]s(X,Y). %[1]s(Y,X) :- %[2]s(X,Y).", []string{
		"belongsTo includes", "graduatedFrom graduate",
	}},
	{"c:%[1]s a owl:TransitiveProperty .", "%[1]s(X,Z) :- %[1]s(X,Y), %[1]s(Y,Z).", []string{"partOf"}},
	{
		"[ owl:intersectionOf (c:%[1]s [ a owl:Restriction ; owl:onProperty c:%[2]s ; owl:someValuesFrom c:%[3]s ]) ] rdfs:subClassOf c:%[4]s .",
		"is%[4]s(X) :- is%[1]s(X), %[2]s(X,Y), is%[3]s(Y).",
		[]string{"Person attends Module Learner", "Person employedBy Body Staff", "Person directs School Director"},
	},
}

func writeOntology(w io.Writer, format func(axiomKind) string) {
	for _, kind := range ontology {
		for _, axiom := range kind.axioms {
			var names []any
			for name := range strings.FieldsSeq(axiom) {
				names = append(names, name)
			}
			fmt.Fprintf(w, format(kind)+"\n", names...)
		}
	}
}

// owl is the triangle between classes that only OWL 2 RL fills. clingo gets the
// ontology as rules, and the terms numbered.
func owl(g *generator, variant string) {
	g.file("ontology.ttl", func(w io.Writer) {
		fmt.Fprint(w, prologue)
		writeOntology(w, func(kind axiomKind) string { return kind.turtle })
	})
	g.query(g.count("?s a c:Learner", "?m a c:Academic", "?c a c:Module", "?s c:mentor ?m", "?m c:teaches ?c", "?s c:attends ?c"),
		g.campusTriples()+" -d ontology.ttl --entailment owl-rl")
	if variant != "" {
		return
	}
	g.file(clingoFile, func(w io.Writer) {
		writeOntology(w, func(kind axiomKind) string { return kind.rules })
		fmt.Fprintln(w, clingoCount("S,M,C", "isLearner(S), mentor(S,M), isAcademic(M), teaches(M,C), isModule(C), attends(S,C)"))
		g.campusFacts(w)
	})
}

func (g *generator) campusFacts(w io.Writer) {
	numbers := map[string]int{}
	number := func(t string) int {
		if numbers[t] == 0 {
			numbers[t] = len(numbers) + 1
		}
		return numbers[t]
	}
	name := func(t string) string { return t[len("<"+vocabulary) : len(t)-len(">")] }
	g.campus(func(s, p, o string) {
		if p == rdfType {
			fmt.Fprintf(w, "is%s(%d).\n", name(o), number(s))
		} else {
			fmt.Fprintf(w, "%s(%d,%d).\n", name(p), number(s), number(o))
		}
	})
}
