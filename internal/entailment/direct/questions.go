package direct

import (
	"cmp"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/entailment"
	"github.com/sparql2dl/sparql2dl/internal/entailment/owl"
	"github.com/sparql2dl/sparql2dl/internal/entailment/owl/normal"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// A question is a triple pattern of the program. A part that is open is the zero
// Term, and a class expression is the symbol of its template.
type question struct {
	owl.Triple
	graph rdf.Term
}

// questionsOf returns what a program's own rules ask of the regime.
func questionsOf(own []datalog.Rule) []question {
	var questions []question
	seen := map[question]bool{}
	views := viewsOf(own)
	for _, r := range own {
		head := r.Head.Predicate
		if head == related || head == holds || isMerge(r) {
			continue
		}
		if views[head] != "" { // its readers say what they ask of the triples
			r.Body = r.Body[1:]
		}
		instances := instanceVariables(r)
		value := func(t datalog.Term) rdf.Term {
			if t.IsVariable() {
				return instances[t]
			}
			return t.Value
		}
		for a := range atomsRead(r) {
			source, isQuad := cmp.Or(views[a.Predicate], a.Predicate), views[a.Predicate] != ""
			if !slices.Contains([]string{entailment.Entailed, related, declared, holds}, source) || len(a.Args) <= datalog.GraphColumn {
				continue
			}
			q := question{Triple: owl.Triple{S: value(a.Args[datalog.SubjectColumn]), P: value(a.Args[datalog.PredicateColumn]), O: value(a.Args[datalog.ObjectColumn])}}
			if !isQuad {
				q.graph = value(a.Args[datalog.GraphColumn])
			}
			if !seen[q] && !datalog.IsSymbol(q.P) {
				seen[q], questions = true, append(questions, q)
			}
		}
	}
	return questions
}

// pose turns a question into probes. Those about property assertions and
// equality wait, since the rules need none (reasoner.go).
func (g *graph) pose(q question) (err error) {
	classes := func(term rdf.Term) []*owl.Expr {
		found, failure := g.classesFor(term)
		if failure != nil {
			err = failure
		}
		return found
	}
	word := owl.Word(q.P)
	if slices.Contains([]string{"", "sameAs", "type", "differentFrom"}, word) && !isDeclaration(q) {
		g.probes.OnlyOfClasses = false
	}
	switch word {
	case "", "sameAs":
		g.relations = append(g.relations, q.Triple)
	case "type":
		if g.templates[q.O] != nil {
			g.probe(&g.probes.OfMembers, q.P, classes(q.O), nil)
		} else if op, ok := owl.Characteristic(q.O); ok {
			g.addCharacteristic(q.O, op)
		}
	case "differentFrom":
		g.probe(&g.probes.OfMembers, q.P, namesFor(q.O, owl.Individual, g.Individuals), func(o *owl.Expr) *owl.Expr { return owl.New(owl.Not, owl.New(owl.OneOf, o)) })
	case "subClassOf":
		g.poseSubsumption(classes(q.S), classes(q.O))
	case "equivalentClass":
		g.poseSubsumption(classes(q.S), classes(q.O))
		g.poseSubsumption(classes(q.O), classes(q.S))
	case "disjointWith":
		g.probe(&g.probes.Subjects, q.P, classes(q.S), nil)
		g.probe(&g.probes.Objects, q.P, classes(q.O), func(c *owl.Expr) *owl.Expr { return owl.New(owl.Not, c) })
	case "domain", "range":
		g.poseBound(q, classes(q.O))
	case "subPropertyOf":
		g.poseInclusion(q.S, q.O)
	case "equivalentProperty":
		g.poseInclusion(q.S, q.O)
		g.poseInclusion(q.O, q.S)
	case "inverseOf", "propertyDisjointWith":
		g.report.statedOnly(q.P)
	default:
		g.report.neverMatches(q.P)
	}
	if g.Annotations[q.P] {
		g.report.neverMatches(q.P)
	}
	return err
}

// isDeclaration reports whether a question asks for the names of a sort, such as the classes.
func isDeclaration(q question) bool {
	return owl.Word(q.P) == "type" && owl.Word(q.O) != "" && q.O != owl.Thing() && q.O != owl.Nothing()
}

// classesFor returns the classes that one end of a question may be.
func (g *graph) classesFor(term rdf.Term) ([]*owl.Expr, error) {
	if t := g.templates[term]; t != nil {
		return g.instances(t)
	}
	if term.Kind() == rdf.KindIRI && !g.Datatypes[term] {
		return []*owl.Expr{owl.Leaf(owl.Class, term)}, nil
	}
	return namesFor(term, owl.Class, g.Classes), nil
}

// namesFor returns those of some names that one end of a question may be.
func namesFor(term rdf.Term, op owl.Op, names map[rdf.Term]bool) []*owl.Expr {
	if term.IsBound() {
		if _, known := names[term]; !known {
			return nil
		}
		return []*owl.Expr{owl.Leaf(op, term)}
	}
	var leaves []*owl.Expr
	for _, name := range owl.Sorted(names) {
		leaves = append(leaves, owl.Leaf(op, name))
	}
	return leaves
}

func (g *graph) propertiesFor(term rdf.Term) []*owl.Expr {
	properties := namesFor(term, owl.Property, g.Properties)
	for _, p := range properties {
		p.Data = g.Properties[p.Term]
	}
	return slices.DeleteFunc(properties, func(p *owl.Expr) bool { return owl.Word(p.Term) != "" })
}

func (g *graph) objectPropertiesFor(term rdf.Term) []*owl.Expr {
	return slices.DeleteFunc(g.propertiesFor(term), func(p *owl.Expr) bool { return p.Data })
}

// A probeKey tells the probes of one list apart.
type probeKey struct {
	list            *[]normal.Probe
	predicate, term rdf.Term
}

// probe adds to a list the class that stands for each term: the term itself, or
// what wrap makes of it.
func (g *graph) probe(list *[]normal.Probe, predicate rdf.Term, terms []*owl.Expr, wrap func(*owl.Expr) *owl.Expr) {
	for _, term := range terms {
		if key := (probeKey{list, predicate, term.Term}); !g.isProbed[key] {
			probe := normal.Probe{Class: term, Predicate: predicate, Term: term.Term}
			if g.isProbed[key] = true; wrap != nil {
				probe.Class = wrap(term)
			}
			*list = append(*list, probe)
		}
	}
}

func (g *graph) poseSubsumption(below, above []*owl.Expr) {
	both := slices.Concat(below, above)
	isA, classOfClasses := rdf.IRI(vocab.Type), owl.Name("Class")
	for _, class := range both {
		if key := (probeKey{predicate: isA, term: class.Term}); !g.isProbed[key] {
			g.isProbed[key] = true
			g.add(implicit, class.Term, isA, classOfClasses)
		}
	}
	if g.isTaxonomy() && !slices.ContainsFunc(both, func(e *owl.Expr) bool { return !e.IsLeaf() }) {
		return
	}
	predicate := rdf.IRI(vocab.RDFS + "subClassOf")
	g.probe(&g.probes.Subjects, predicate, below, nil)
	g.probe(&g.probes.Objects, predicate, above, nil)
}

// isTaxonomy reports whether no axiom says more of classes and properties than a
// hierarchy does. Its closure by the RL rules then has all subsumptions.
func (g *graph) isTaxonomy() bool {
	return !slices.ContainsFunc(g.Axioms, func(a *owl.Expr) bool {
		switch a.Op {
		case owl.DisjointClasses, owl.Reflexive:
			return true
		case owl.SubPropertyOf, owl.EquivalentProperties:
			return slices.ContainsFunc(a.Args, func(p *owl.Expr) bool { return owl.Word(p.Term) != "" })
		}
		return slices.ContainsFunc(a.Args, func(e *owl.Expr) bool { return !e.IsLeaf() || e.Term == owl.Nothing() })
	})
}

// poseBound asks what has some value of a property, or is one.
func (g *graph) poseBound(q question, classes []*owl.Expr) {
	if owl.Word(q.P) == "domain" {
		g.probe(&g.probes.Subjects, q.P, g.propertiesFor(q.S), func(p *owl.Expr) *owl.Expr { return owl.New(owl.Some, p, owl.Top(p.Data)) })
	} else {
		g.probe(&g.probes.Subjects, q.P, g.objectPropertiesFor(q.S), func(p *owl.Expr) *owl.Expr {
			return owl.New(owl.Some, owl.New(owl.Inverse, p), owl.Top(false))
		})
		if len(g.propertiesFor(q.S)) > len(g.objectPropertiesFor(q.S)) && !g.Classes[q.O] && g.templates[q.O] == nil {
			g.report.statedRanges = true
		}
	}
	g.probe(&g.probes.Objects, q.P, classes, nil)
}

// poseInclusion uses that one property is below another exactly if a value of the
// first in a class of which nothing is known is such a value of the second.
func (g *graph) poseInclusion(below, above rdf.Term) {
	for _, p := range slices.Concat(g.propertiesFor(below), g.propertiesFor(above)) {
		g.add(implicit, p.Term, rdf.IRI(vocab.Type), sortOfProperty(p.Data))
	}
	predicate := rdf.IRI(vocab.RDFS + "subPropertyOf")
	marked := func(p *owl.Expr) *owl.Expr { return owl.New(owl.Some, p, owl.Leaf(owl.Class, rdf.IRI("marked"))) }
	g.probe(&g.probes.Subjects, predicate, g.objectPropertiesFor(below), marked)
	g.probe(&g.probes.Objects, predicate, g.objectPropertiesFor(above), marked)
}

func (g *graph) addCharacteristic(class rdf.Term, op owl.Op) {
	g.report.statedOnly(class)
	for _, a := range g.Axioms {
		if a.Op == op && a.Args[0].IsLeaf() {
			g.add("characteristic", a.Args[0].Term, class)
		}
	}
}

func sortOfProperty(data bool) rdf.Term {
	if data {
		return owl.Name("DatatypeProperty")
	}
	return owl.Name("ObjectProperty")
}
