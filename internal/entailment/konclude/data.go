package konclude

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/entailment/owl"
	"github.com/sparql2dl/sparql2dl/internal/entailment/owl/datarange"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// Konclude misreads many values: it takes -0.5 for 0.5 and 700 for a byte,
// ignores time zones, and finds no value in rdfs:Literal. So it is sent none.
// Every value is a natural number, and
// every data range some intervals of them. See [datarange.Numbering].

// hasDataRange reports whether the second argument of e is a data range.
func hasDataRange(e *owl.Expr) bool {
	return e.Data && (e.Op == owl.Some || e.Op == owl.All || e.Op == owl.Range || e.Counts())
}

func numberValues(roots []*owl.Expr) *datarange.Numbering {
	var ranges []*owl.Expr
	var literals []rdf.Term
	owl.Walk(roots, func(e *owl.Expr) {
		switch {
		case hasDataRange(e) && datarange.Unsupported(e) == "":
			ranges = append(ranges, e.Args[1])
		case e.Op == owl.Individual && e.Data:
			literals = append(literals, e.Term)
		}
	})
	return datarange.NewNumbering(ranges, literals)
}

func integer(n int64) string { return fmt.Sprintf(`"%d"^^<%s>`, n, vocab.Integer) }

// withDataRange spells a restriction, or the range of a property.
func (d *document) withDataRange(e *owl.Expr) string {
	if datarange.Unsupported(e) != "" {
		return "<" + d.opaqueClass(e) + ">"
	}
	property := d.spell(e.Args[0])
	inside, outside := d.values.Range(e.Args[1])
	thing, nothing := "<"+owl.Thing().Value()+">", "<"+owl.Nothing().Value()+">"
	switch {
	case e.Op == owl.All && len(outside) == 0:
		return thing
	case e.Op == owl.All: // so that its negation asks for a value that has a number
		return "ObjectComplementOf(DataSomeValuesFrom(" + property + " " + union(outside) + "))"
	case len(inside) > 0 && e.Counts():
		return e.Keyword() + "(" + strconv.Itoa(e.N) + " " + property + " " + union(inside) + ")"
	case len(inside) > 0:
		return e.Keyword() + "(" + property + " " + union(inside) + ")"
	case e.Op == owl.Range:
		return "DataPropertyDomain(" + property + " " + nothing + ")"
	case needsValue(e):
		return nothing
	default:
		return thing
	}
}

// boundCounts says that a property has each value at most once, for the values
// that are few enough for a cardinality to run out of them. Konclude does not
// count the integers of an interval.
func (d *document) boundCounts(task Task) {
	isBounded := map[string]bool{}
	for _, e := range Doubtful(task) {
		for _, number := range d.values.Scarce(e.Args[1], int64(e.N)) {
			axiom := "SubClassOf(<" + owl.Thing().Value() + "> DataMaxCardinality(1 " + d.spell(e.Args[0]) + " " + only(number) + "))"
			if !isBounded[axiom] {
				isBounded[axiom] = true
				d.line(axiom)
			}
		}
	}
}

// Doubtful returns the cardinalities of a task from which Konclude may miss
// conclusions, since they could use up the values of a data range.
func Doubtful(task Task) (counts []*owl.Expr) {
	roots := slices.Concat(task.Axioms, task.Classes)
	// The ranges of other properties matter only to those that have a hierarchy.
	isRelated := map[rdf.Term]bool{}
	uses := map[rdf.Term][]*owl.Expr{}
	owl.Walk(roots, func(e *owl.Expr) {
		switch {
		case hasDataRange(e), e.Data && e.Op == owl.HasValue:
			uses[e.Args[0].Term] = append(uses[e.Args[0].Term], e)
			if e.N > 1 && datarange.Unsupported(e) == "" {
				counts = append(counts, e)
			}
		case e.Op == owl.SubPropertyOf, e.Op == owl.EquivalentProperties:
			isRelated[e.Args[0].Term], isRelated[e.Args[1].Term] = true, true
		}
	})
	all := sync.OnceValue(func() *datarange.Numbering { return numberValues(roots) })
	return slices.DeleteFunc(counts, func(e *owl.Expr) bool {
		values := numberValues(uses[e.Args[0].Term])
		if isRelated[e.Args[0].Term] {
			values = all()
		}
		return len(values.Scarce(e.Args[1], int64(e.N))) == 0
	})
}

// keepApart says of each value that two disjoint properties cannot share it.
// Konclude sees no clash between two mentions of one value.
func (d *document) keepApart(disjoint *owl.Expr) {
	const few = 16
	numbers := append(d.values.Named(), d.values.Scarce(nil, few)...)
	slices.Sort(numbers)
	for _, number := range slices.Compact(numbers) {
		var having []string
		for _, property := range disjoint.Args {
			having = append(having, "DataSomeValuesFrom("+d.spell(property)+" "+only(number)+")")
		}
		d.line("DisjointClasses(" + strings.Join(having, " ") + ")")
	}
}

func needsValue(e *owl.Expr) bool {
	return e.Op == owl.Some || (e.Op == owl.Min || e.Op == owl.Exactly) && e.N > 0
}

func only(number int64) string { return union([]datarange.Interval{{First: number, Last: number}}) }

// mostListed is how many numbers of an interval are listed. Konclude does not
// see that ruling out each of them leaves none.
const mostListed = 32

func union(intervals []datarange.Interval) string {
	var words []string
	for _, in := range intervals {
		if in.Last-in.First < mostListed {
			var listed []string
			for number := in.First; number <= in.Last; number++ {
				listed = append(listed, integer(number))
			}
			words = append(words, "DataOneOf("+strings.Join(listed, " ")+")")
			continue
		}
		words = append(words, fmt.Sprintf("%s(<%s> <%sminInclusive> %s <%[3]smaxInclusive> %[5]s)",
			owl.Restricted, vocab.Integer, vocab.XSD, integer(in.First), integer(in.Last)))
	}
	if len(words) == 1 {
		return words[0]
	}
	return "DataUnionOf(" + strings.Join(words, " ") + ")"
}

// opaqueClass returns a class for a restriction that Konclude cannot be told the
// meaning of. That may cost answers, and invents none.
func (d *document) opaqueClass(e *owl.Expr) string {
	text := datarange.Spell(e)
	if d.opaque[text] != "" {
		return d.opaque[text]
	}
	name := "urn:o:" + strconv.Itoa(len(d.opaque))
	d.opaque[text] = name
	d.line("Declaration(Class(<" + name + ">))")
	if needsValue(e) {
		d.line("SubClassOf(<" + name + "> DataSomeValuesFrom(" + d.spell(e.Args[0]) + " " + union(d.values.All()) + "))")
	}
	return name
}
