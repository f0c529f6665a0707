package konclude

import (
	"bytes"
	"slices"
	"strconv"
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/entailment/owl"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// A document is a task in functional-style syntax. Entities are numbered, so no
// IRI of the user's is in it, blank nodes get names, and the meanings of a name
// that has several are apart.
type document struct {
	text        bytes.Buffer
	classes     []string         // the name of each class of the task
	asked       map[string][]int // the other way round
	individuals map[string]int   // the place in the task of each

	names   map[entity]string
	defined map[*owl.Expr]string
	pending []*owl.Expr // those that have a name and no definition yet
	// readsStrings says that some data range looks inside strings. Otherwise
	// they are numbered too.
	readsStrings bool
	// asInclusions says to write an equivalence as two subclass axioms.
	asInclusions bool
}

type entity struct {
	keyword string
	name    rdf.Term
}

func write(task Task, asInclusions bool) *document {
	d := &document{asInclusions: asInclusions, asked: map[string][]int{}, individuals: map[string]int{}, names: map[entity]string{}, defined: map[*owl.Expr]string{}}
	owl.Walk(slices.Concat(task.Axioms, task.Classes), func(e *owl.Expr) {
		isBound := strings.HasSuffix(e.Term.Value(), "clusive")
		d.readsStrings = d.readsStrings || e.Op == owl.Facet && !isBound
	})
	d.text.WriteString("Ontology(\n")
	for i, individual := range task.Individuals {
		d.individuals[d.name(owl.Leaf(owl.Individual, individual))] = i
	}
	for _, axiom := range task.Axioms {
		switch {
		case axiom.Op == owl.HasKey, axiom.Op == owl.Range && Unknown(axiom) != "":
		case axiom.Op == owl.EquivalentClasses:
			d.equate(d.spell(axiom.Args[0]), d.spell(axiom.Args[1]))
		default:
			d.line(d.spell(axiom))
		}
	}
	for i, class := range task.Classes {
		name := d.define(class)
		d.classes, d.asked[name] = append(d.classes, name), append(d.asked[name], i)
	}
	for ; len(d.pending) > 0; d.pending = d.pending[1:] {
		d.equate("<"+d.defined[d.pending[0]]+">", d.compound(d.pending[0]))
	}
	d.text.WriteString(")\n")
	return d
}

func (d *document) equate(a, b string) {
	if !d.asInclusions {
		d.line("EquivalentClasses(" + a + " " + b + ")")
		return
	}
	d.line("SubClassOf(" + a + " " + b + ")")
	d.line("SubClassOf(" + b + " " + a + ")")
}

func (d *document) line(text string) {
	d.text.WriteString(text)
	d.text.WriteByte('\n')
}

// name returns the IRI of an entity, and declares it on first use.
func (d *document) name(e *owl.Expr) string {
	key := entity{e.Keyword(), e.Term}
	if name, known := d.names[key]; known {
		return name
	}
	switch owl.Word(e.Term) {
	case "Thing", "Nothing", "topObjectProperty", "bottomObjectProperty", "topDataProperty", "bottomDataProperty":
		if e.Op != owl.Individual {
			return e.Term.Value()
		}
	}
	name := "urn:e:" + strconv.Itoa(len(d.names))
	d.names[key] = name
	d.line("Declaration(" + key.keyword + "(<" + name + ">))")
	return name
}

// define returns the IRI of a class that equals e.
func (d *document) define(e *owl.Expr) string {
	if e.IsLeaf() {
		return d.name(e)
	}
	if d.defined[e] == "" {
		d.defined[e], d.pending = "urn:q:"+strconv.Itoa(len(d.defined)), append(d.pending, e)
		d.line("Declaration(Class(<" + d.defined[e] + ">))")
	}
	return d.defined[e]
}

func (d *document) spell(e *owl.Expr) string {
	switch {
	case e.Op == owl.Individual && e.Data:
		return d.literal(e.Term)
	case e.Op == owl.Class && e.Data && isKnown(e.Term.Value()):
		return datatype(e.Term.Value())
	case e.Op == owl.Class && e.Data:
		return "<" + d.name(&owl.Expr{Op: "Datatype", Term: e.Term}) + ">"
	case e.IsLeaf(), e.Shared && (!e.Data || e.Args[0].Op == owl.Property):
		return "<" + d.define(e) + ">"
	}
	return d.compound(e)
}

func (d *document) compound(e *owl.Expr) string {
	var words []string
	if e.Counts() {
		words = append(words, strconv.Itoa(e.N))
	}
	for _, arg := range e.Args {
		words = append(words, d.spell(arg))
	}
	switch {
	case e.Op == owl.Facet:
		return "<" + e.Term.Value() + "> " + words[0]
	case e.Op == owl.Restricted && strings.HasPrefix(words[0], string(owl.Restricted)):
		return strings.TrimSuffix(words[0], ")") + " " + strings.Join(words[1:], " ") + ")"
	case (e.Op == owl.And || e.Op == owl.Or) && len(words) == 1:
		return words[0]
	}
	return e.Keyword() + "(" + strings.Join(words, " ") + ")"
}
