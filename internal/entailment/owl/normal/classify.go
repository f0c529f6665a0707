package normal

import (
	"cmp"
	"context"
	"slices"

	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/entailment/owl"
	"github.com/sparql2dl/sparql2dl/internal/entailment/owl/el"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// calculus has the relations that only the EL rules read.
var calculus = []string{"sub", "both", "some", "exists", "subrole", "composes", "reverse", "start", "subject", "object", "nominal"}

// Classify replaces the facts for the EL rules with the triples that those would
// conclude, if the ontology is large and individuals have no part in them. It
// reports whether it has done so.
func (f *Form) Classify(ctx context.Context) (bool, error) {
	if !f.isClassifiable {
		return false, nil
	}
	c := &classification{Form: f, classes: map[rdf.Term]el.Class{}, roles: map[rdf.Term]el.Role{}}
	c.class(owl.Thing())
	c.class(owl.Nothing())
	var err error
	if c.classifier, err = el.Classify(ctx, c.ontology()); err != nil {
		return false, err
	}
	if slices.Contains(c.classifier.Superclasses(el.Thing), el.Nothing) { // for the rules to report
		return false, nil
	}
	c.answerProbes()
	if f.typesMatter {
		c.passOnToMembers()
	}
	for _, relation := range calculus {
		delete(f.Facts, relation)
	}
	return true, context.Cause(ctx)
}

type classification struct {
	*Form
	classes    map[rdf.Term]el.Class
	roles      map[rdf.Term]el.Role
	classifier *el.Classifier
}

func number[N el.Class | el.Role](numbers map[rdf.Term]N, name rdf.Term) N {
	n, known := numbers[name]
	if !known {
		n = N(len(numbers))
		numbers[name] = n
	}
	return n
}

func (c *classification) class(name rdf.Term) el.Class { return number(c.classes, name) }
func (c *classification) role(name rdf.Term) el.Role   { return number(c.roles, name) }

func (c *classification) ontology() *el.Ontology {
	o := &el.Ontology{}
	for _, row := range c.Facts["sub"] {
		o.Sub = append(o.Sub, [2]el.Class{c.class(row[0]), c.class(row[1])})
	}
	for _, row := range c.Facts["both"] {
		o.Both = append(o.Both, [3]el.Class{c.class(row[0]), c.class(row[1]), c.class(row[2])})
	}
	for _, row := range c.Facts["exists"] {
		o.Exists = append(o.Exists, el.Exists{Role: c.role(row[0]), Filler: c.class(row[1]), Class: c.class(row[2])})
	}
	for _, row := range c.Facts["subrole"] {
		o.SubRole = append(o.SubRole, [2]el.Role{c.role(row[0]), c.role(row[1])})
	}
	for _, row := range c.Facts["composes"] {
		o.Composes = append(o.Composes, [3]el.Role{c.role(row[0]), c.role(row[1]), c.role(row[2])})
	}
	for _, row := range c.Facts["some"] {
		o.Some = append(o.Some, el.Some{Class: c.class(row[0]), Role: c.role(row[1]), Witness: c.class(row[2])})
	}
	for _, row := range c.Facts["reverse"] {
		o.Inverse = append(o.Inverse, [2]el.Role{c.role(row[0]), c.role(row[1])})
	}
	for _, row := range slices.Concat(c.Facts["subject"], c.Facts["object"]) {
		c.class(row[0])
	}
	o.Classes, o.Roles = len(c.classes), len(c.roles)
	return o
}

// A target is a class whose being above another gives a triple its object.
type target struct {
	class el.Class
	term  rdf.Term
}

// A source is a class whose superclasses give a term its triples. If the class
// ifEmpty has no member, then every target counts as one of them.
type source struct {
	target
	ifEmpty el.Class
}

// answerProbes is the rule el-answer.
func (c *classification) answerProbes() {
	sources, targets := map[rdf.Term][]source{}, map[rdf.Term][]target{}
	for _, row := range c.Facts["subject"] {
		sources[row[2]] = append(sources[row[2]], source{target{c.class(row[0]), row[3]}, c.class(row[1])})
	}
	for _, row := range c.Facts["object"] {
		targets[row[1]] = append(targets[row[1]], target{c.class(row[0]), row[2]})
	}
	for _, predicate := range owl.Sorted(sources) {
		c.relate(predicate, sources[predicate], targets[predicate])
	}
}

// passOnToMembers is the rule el-subclass.
func (c *classification) passOnToMembers() {
	var sources []source
	for _, row := range c.Facts["start"] {
		sources = append(sources, source{target{c.class(row[0]), row[0]}, c.class(row[0])})
	}
	results := map[rdf.Term]bool{owl.Nothing(): true}
	for _, row := range c.Facts["exists"] {
		results[row[2]] = true
	}
	var targets []target
	for _, term := range owl.Sorted(results) {
		targets = append(targets, target{c.class(term), term})
	}
	c.relate(rdf.IRI(vocab.RDFS+"subClassOf"), sources, targets)
}

// relate adds a triple for each source and each target above it. For subClassOf
// it leaves out those that follow from the others, which the RL rules add.
func (c *classification) relate(predicate rdf.Term, sources []source, targets []target) {
	targetsAt := make([][]int32, len(c.classes))
	for i, t := range targets {
		targetsAt[t.class] = append(targetsAt[t.class], int32(i))
	}
	isTransitive := owl.Word(predicate) == "subClassOf"
	above := make(map[target][]int32, len(sources))
	for _, s := range sources {
		superclasses := c.classifier.Superclasses(s.class)
		isEmpty := slices.Contains(superclasses, el.Nothing) || s.ifEmpty != s.class && slices.Contains(c.classifier.Superclasses(s.ifEmpty), el.Nothing)
		var found []int32
		switch {
		case isEmpty && isTransitive && len(targetsAt[el.Nothing]) > 0:
			found = targetsAt[el.Nothing]
		case isEmpty:
			found = slices.Concat(targetsAt...)
		default:
			for _, class := range superclasses {
				found = append(found, targetsAt[class]...)
			}
		}
		above[s.target] = found
	}

	aboveTarget := make([][]int32, len(targets)) // for those that are sources too
	for i, t := range targets {
		if isTransitive && t.class != el.Nothing {
			aboveTarget[i] = above[t]
		}
	}
	impliedFor := make([]int, len(targets)) // one more than the index of a source
	for at, s := range sources {
		found := slices.Clone(above[s.target])
		slices.SortFunc(found, func(i, j int32) int { return cmp.Or(len(aboveTarget[j])-len(aboveTarget[i]), int(i-j)) })
		for _, i := range found {
			if impliedFor[i] == at+1 || isTransitive && targets[i].term == s.term {
				continue
			}
			c.Facts["implicit"] = append(c.Facts["implicit"], []rdf.Term{s.term, predicate, targets[i].term})
			if len(aboveTarget[i]) < len(found) { // it is not an equivalent class, which might rely on s
				for _, implied := range aboveTarget[i] {
					impliedFor[implied] = at + 1
				}
			}
		}
	}
}
