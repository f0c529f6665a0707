package main

import (
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
)

// A campus makes up schools with their staff, students, modules and papers. It
// says all about a subject in one place, as a dump of a database would.
type campus struct {
	*rand.Rand
	// emit gets terms as N-Triples spells them.
	emit    func(subject, predicate, object string)
	subject string
}

// The size of a school, which has about 6,700 triples.
const (
	staffCount   = 36
	moduleCount  = 108
	studentCount = 520
	paperCount   = 400
	teamCount    = 15

	schoolsPerCollege = 15
)

func term(name string) string { return "<" + vocabulary + name + ">" }

func (g *generator) campus(emit func(subject, predicate, object string)) {
	c := &campus{Rand: seeded(), emit: emit}
	for number := range g.sized(300, 1) {
		college := fmt.Sprintf("<http://www.college%d.example>", number/schoolsPerCollege)
		if number%schoolsPerCollege == 0 {
			c.begin(college, "College")
		}
		s := school{c, fmt.Sprintf("school%d.college%d.example", number%schoolsPerCollege, number/schoolsPerCollege)}
		c.begin(s.iri(), "School")
		c.say("partOf", college)
		s.populate()
	}
}

func (c *campus) begin(subject, class string) {
	c.subject = subject
	c.emit(subject, rdfType, term(class))
}

func (c *campus) say(property, object string) { c.emit(c.subject, term(property), object) }

type school struct {
	*campus
	host string
}

func (s school) iri() string { return "<http://www." + s.host + ">" }

func (s school) member(kind string, number int) string {
	return fmt.Sprintf("<http://www.%s/directory/%s/%d>", s.host, kind, number)
}

func (s school) any(kind string, count int) string { return s.member(kind, s.IntN(count)) }

// each describes the members of one kind, which take their classes in rotation.
func (s school) each(kind string, count int, classes []string, describe func(number int)) {
	for number := range count {
		s.begin(s.member(kind, number), classes[number%len(classes)])
		s.say("label", fmt.Sprintf(`"%s %d"`, kind, number))
		describe(number)
	}
}

func (s school) populate() {
	s.each("team", teamCount, []string{"Team"}, func(int) { s.say("partOf", s.iri()) })
	s.each("module", moduleCount, []string{"CoreModule", "Seminar"}, func(int) {})
	s.each("staff", staffCount, []string{"Professor", "Reader", "Instructor"}, s.describeStaff)
	s.each("student", studentCount, []string{"Candidate", "Undergraduate", "Undergraduate", "Undergraduate"}, s.describeStudent)
	s.each("paper", paperCount, []string{"Article", "Thesis"}, func(int) {
		s.say("author", s.any("staff", staffCount))
		if s.IntN(3) > 0 {
			s.say("author", s.member("student", 4*s.IntN(studentCount/4)))
		}
	})
}

func (s school) describeContact(kind string, number int) {
	s.say("mail", fmt.Sprintf(`"%s%d@%s"`, kind, number, s.host))
	s.say("extension", fmt.Sprintf(`"%04d"`, s.IntN(10_000)))
}

func (s school) describeStaff(number int) {
	s.describeContact("staff", number)
	s.say("employedBy", s.iri())
	if number == 0 {
		s.say("directs", s.iri())
	}
	s.say("graduatedFrom", fmt.Sprintf("<http://www.college%d.example>", s.IntN(1000)))
	for module := number; module < moduleCount; module += staffCount {
		s.say("teaches", s.member("module", module))
	}
}

func (s school) describeStudent(number int) {
	s.describeContact("student", number)
	s.say("belongsTo", s.iri())
	for _, module := range s.Perm(moduleCount)[:2+s.IntN(3)] {
		s.say("attends", s.member("module", module))
	}
	isCandidate := number%4 == 0
	if isCandidate || s.IntN(5) == 0 {
		s.say("mentor", s.any("staff", staffCount))
	}
	if isCandidate {
		s.say("graduatedFrom", fmt.Sprintf("<http://www.college%d.example>", s.IntN(1000)))
	}
	if isCandidate && s.IntN(4) == 0 {
		s.say("assistsWith", s.any("module", moduleCount))
	}
}

// campusTriples writes the data that several workloads share, and returns the flag that reads it.
func (g *generator) campusTriples() string {
	g.file("../campus.nt", func(w io.Writer) {
		g.campus(func(s, p, o string) { fmt.Fprintln(w, s, p, o, ".") })
	})
	return "-d ../campus.nt"
}

// campusTurtle is [generator.campusTriples] with prefixes and predicate lists.
func (g *generator) campusTurtle() string {
	short := func(t string) string {
		if name, ok := strings.CutPrefix(t, "<"+vocabulary); ok {
			return "c:" + strings.TrimSuffix(name, ">")
		}
		return t
	}
	g.file("../campus.ttl", func(w io.Writer) {
		separator := prologue
		g.campus(func(s, p, o string) {
			if p == rdfType {
				fmt.Fprint(w, separator, s, " a ", short(o))
			} else {
				fmt.Fprint(w, " ;\n  ", short(p), " ", short(o))
			}
			separator = " .\n"
		})
		fmt.Fprint(w, separator)
	})
	return "-d ../campus.ttl"
}

// load keeps every triple.
func load(g *generator, variant string) {
	data := g.campusTriples
	if variant == "turtle" {
		data = g.campusTurtle
	}
	g.query("SELECT (COUNT(*) AS ?triples) (COUNT(DISTINCT ?value) AS ?values) { ?thing ?property ?value }", data())
}

func triangle(g *generator, _ string) {
	g.query(g.count("?student c:mentor ?mentor", "?mentor c:teaches ?module", "?student c:attends ?module"), g.campusTriples())
}

func optional(g *generator, _ string) {
	g.query(`SELECT (COUNT(*) AS ?rows) (COUNT(?work) AS ?works) {
  ?student c:belongsTo ?school
  OPTIONAL { ?work c:author ?student }
  FILTER NOT EXISTS { ?student c:assistsWith ?module }
}`, g.campusTriples())
}

// mailReport joins, filters by a regular expression, groups, sorts and cuts.
func mailReport(g *generator, _ string) {
	g.query("SELECT ?address (COUNT(DISTINCT ?student) AS ?audience) "+
		g.group("?teacher c:mail ?address", "?teacher c:teaches ?module", "?student c:attends ?module", `FILTER REGEX(?address, "^staff[0-9]?[0-3]@")`)+
		" GROUP BY ?address ORDER BY DESC(?audience) ?address LIMIT 3", g.campusTriples())
}
