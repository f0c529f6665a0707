package direct

import (
	"context"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/entailment/konclude"
	"github.com/sparql2dl/sparql2dl/internal/entailment/owl"
	"github.com/sparql2dl/sparql2dl/internal/entailment/owl/normal"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// A graph is the ontology of one graph, and the questions about it.
type graph struct {
	*preparation
	*owl.Ontology
	name rdf.Term
	// stem sets the graph's fresh symbols apart from those of a graph it is merged with.
	stem string

	expressions  map[*template][]*owl.Expr
	probes       normal.Probes
	isProbed     map[probeKey]bool
	relations    []owl.Triple // the questions about property assertions and equality
	form         *normal.Form
	isClassified bool // the conclusions of the EL rules are among the facts
	isReasoned   bool // Konclude has been asked
}

// add adds a row of a relation, for this graph.
func (g *graph) add(relation string, row ...rdf.Term) {
	g.facts[relation] = append(g.facts[relation], append(slices.Clip(row), g.name))
}

// analyse gives the graph's rows to all the relations.
func (g *graph) analyse(ctx context.Context) error {
	g.expressions, g.isProbed, g.probes, g.relations = map[*template][]*owl.Expr{}, map[probeKey]bool{}, normal.Probes{OnlyOfClasses: true}, nil
	isRead := g.name == datalog.DefaultGraph().Value
	for _, q := range g.questions {
		if q.graph.IsBound() && q.graph != g.name {
			continue
		}
		if err := g.pose(q); err != nil {
			return err
		}
		isRead = true
	}
	g.form = normal.New(g.Ontology, g.probes, g.stem)
	var err error
	if g.isClassified, err = g.form.Classify(ctx); err != nil {
		return err
	}
	for relation, rows := range g.form.Facts {
		for _, row := range rows {
			g.add(relation, row...)
		}
	}
	g.addSignature()
	if !isRead {
		return nil
	}
	g.report.faults(g.Ontology, g.form)
	switch {
	case len(g.form.Gaps) == 0:
	case g.Reasoner == nil:
		g.report.gaps(g.Ontology, g.form.Gaps)
	default:
		g.isReasoned = true
		return g.reason(ctx)
	}
	return nil
}

func (g *graph) addSignature() {
	owlClass, rdfsClass, namedIndividual := owl.Name("Class"), rdf.IRI(vocab.RDFS+"Class"), owl.Name("NamedIndividual")
	g.facts["declared"] = slices.Grow(g.facts["declared"], 2*len(g.Classes)+len(g.Individuals))
	for _, class := range owl.Sorted(g.Classes) {
		g.add("class", class)
		g.add("declared", class, owlClass)
		g.add("declared", class, rdfsClass)
	}
	for _, p := range g.propertiesFor(rdf.Term{}) {
		g.add("property", p.Term)
		g.add("declared", p.Term, sortOfProperty(p.Data))
		g.add("declared", p.Term, rdf.IRI(vocab.RDF+"Property"))
	}
	for _, individual := range owl.Sorted(g.Individuals) {
		g.add("individual", individual)
		if individual.Kind() == rdf.KindIRI {
			g.add("declared", individual, namedIndividual)
		}
	}
	for _, datatype := range owl.Sorted(g.Datatypes) {
		g.add("declared", datatype, rdf.IRI(vocab.RDFS+"Datatype"))
	}
	for _, annotation := range owl.Sorted(g.Annotations) {
		g.add("declared", annotation, owl.Name("AnnotationProperty"))
	}
	for _, t := range g.Inert {
		g.add(inert, t.S, t.P, t.O)
	}
	g.addRuleNames()
}

// addRuleNames lets patterns match the classes and properties in the templates of
// rules from the first round on.
func (g *graph) addRuleNames() {
	for _, r := range g.Own {
		if r.Head.Predicate != datalog.Triple {
			continue
		}
		predicate, object := r.Head.Args[datalog.PredicateColumn].Value, r.Head.Args[datalog.ObjectColumn].Value
		switch word := owl.Word(predicate); {
		case word == "type" && object.Kind() == rdf.KindIRI && owl.Word(object) == "":
			g.add("class", object)
		case word == "" && predicate.IsBound() && !g.Annotations[predicate]:
			g.add("property", predicate)
		}
	}
}

// awaitsKeys reports whether Konclude, which has no keys, must be told of the
// equalities that the rules draw from them.
func (g *graph) awaitsKeys() bool {
	return g.isReasoned && slices.ContainsFunc(g.Axioms, func(a *owl.Expr) bool { return a.Op == owl.HasKey })
}

// task returns the ontology with the given classes to ask about.
func (g *graph) task(probes []normal.Probe) konclude.Task {
	task := konclude.Task{Axioms: slices.Clone(g.Axioms), Individuals: owl.Sorted(g.Individuals), Classes: classesOf(probes)}
	slices.SortFunc(g.Assertions, owl.Triple.Compare)
	for _, t := range g.Assertions {
		task.Axioms = append(task.Axioms, g.Axiom(t))
	}
	return task
}
