package konclude

import (
	"bytes"
	"slices"
	"strconv"
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/entailment/owl"
	"github.com/sparql2dl/sparql2dl/internal/entailment/owl/datarange"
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
	values  *datarange.Numbering
	// opaque has the class that stands for each restriction whose data range cannot be numbered.
	opaque map[string]string
	// asInclusions says to write an equivalence as two subclass axioms.
	asInclusions bool
}

type entity struct {
	keyword string
	name    rdf.Term
}

func write(task Task, asInclusions bool) *document {
	d := &document{
		asInclusions: asInclusions, asked: map[string][]int{}, individuals: map[string]int{},
		names: map[entity]string{}, defined: map[*owl.Expr]string{},
		values: numberValues(slices.Concat(task.Axioms, task.Classes)), opaque: map[string]string{},
	}
	d.text.WriteString("Ontology(\n")
	for i, individual := range task.Individuals {
		d.individuals[d.name(owl.Leaf(owl.Individual, individual))] = i
	}
	d.boundCounts(task)
	for _, axiom := range task.Axioms {
		switch {
		case axiom.Op == owl.HasKey, axiom.Op == owl.Range && axiom.Data && datarange.Unsupported(axiom) != "":
		case axiom.Op == owl.EquivalentClasses:
			d.equate(d.spell(axiom.Args[0]), d.spell(axiom.Args[1]))
		case axiom.Op == owl.DisjointProperties && axiom.Data:
			d.line(d.spell(axiom))
			d.keepApart(axiom)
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
		return integer(d.values.Literal(e.Term))
	case e.IsLeaf(), e.Shared:
		return "<" + d.define(e) + ">"
	}
	return d.compound(e)
}

func (d *document) compound(e *owl.Expr) string {
	if hasDataRange(e) {
		return d.withDataRange(e)
	}
	var words []string
	if e.Counts() {
		words = append(words, strconv.Itoa(e.N))
	}
	for _, arg := range e.Args {
		words = append(words, d.spell(arg))
	}
	if (e.Op == owl.And || e.Op == owl.Or) && len(words) == 1 {
		return words[0]
	}
	return e.Keyword() + "(" + strings.Join(words, " ") + ")"
}
