package konclude

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/base/xsd"
	"github.com/sparql2dl/sparql2dl/internal/entailment/owl"
	"github.com/sparql2dl/sparql2dl/internal/entailment/owl/datarange"
	"github.com/sparql2dl/sparql2dl/internal/entailment/values"
	"github.com/sparql2dl/sparql2dl/internal/testing/testenv"
	"github.com/sparql2dl/sparql2dl/rdf"
)

var seeds = flag.Uint64("seeds", 2, "how many random ontologies each test tries")

func installed(t *testing.T) *Reasoner {
	t.Helper()
	return &Reasoner{Path: testenv.Peer(t, "Konclude"), Timeout: 2 * time.Minute}
}

func typed(text, datatype string) *owl.Expr {
	return owl.Leaf(owl.Individual, rdf.Literal(text, vocab.XSD+datatype))
}

func datatypeNamed(name string) *owl.Expr {
	return &owl.Expr{Op: owl.Class, Data: true, Term: rdf.IRI(vocab.XSD + name)}
}

func facet(name string, limit *owl.Expr) *owl.Expr {
	return &owl.Expr{Op: owl.Facet, Term: rdf.IRI(vocab.XSD + name), Args: []*owl.Expr{limit}}
}

var size = &owl.Expr{Op: owl.Property, Data: true, Term: rdf.IRI("urn:size")}

// A valueSource draws values that lie close together, so that they often meet.
type valueSource struct{ *rand.Rand }

func (s valueSource) pick(choices ...string) string { return choices[s.IntN(len(choices))] }

func (s valueSource) value(datatype string) *owl.Expr {
	switch datatype {
	case "integer":
		return typed(s.pick("", "-")+s.pick("0", "1", "02", "127", "128", "256", "2147483648", "18446744073709551616"), datatype)
	case "decimal":
		return typed(s.pick("", "-")+s.pick("0", "1", "127")+s.pick(".0", ".5", ".05", ".50", ".00000000000000000001"), datatype)
	case "float", "double":
		return typed(s.pick("-0", "0", "0.5", "-0.5", "1e-45", "0.1", "1E3", "1000", "16777217", "16777216", "INF", "-INF", "NaN"), datatype)
	case "dateTime":
		day := s.pick("2031-05-06", "2031-05-07", "-0044-03-15")
		return typed(day+"T"+s.pick("00:00:00", "09:00:00", "10:00:00", "10:00:00.5", "24:00:00")+s.pick("Z", "+01:00", "-05:30", "+14:00"), datatype)
	case "boolean":
		return typed(s.pick("true", "false", "0", "1"), datatype)
	case "date":
		return typed(s.pick("2031-05-06", "2031-05-06Z", "2031-05-07"), datatype)
	default:
		return typed(s.pick("", "a", "é", "🍵", `a"`, "a b", " a", "a\n", "en-GB", "1a", "a:b"), datatype)
	}
}

var kindsOfValue = []string{"integer", "decimal", "float", "double", "dateTime", "boolean", "date", "string", "anyURI"}

func (s valueSource) dataRange(kind string, depth int) *owl.Expr {
	switch n := s.IntN(10); {
	case n < 3 && depth > 0:
		op := []owl.Op{owl.And, owl.Or}[s.IntN(2)]
		return owl.New(op, s.dataRange(kind, depth-1), s.dataRange(s.pick(kind, kind, s.pick(kindsOfValue...)), depth-1))
	case n == 3 && depth > 0:
		return owl.New(owl.Not, s.dataRange(kind, depth-1))
	case n == 4, kind == "boolean", kind == "date":
		return owl.New(owl.OneOf, s.value(kind), s.value(kind))
	case kind == "string", kind == "anyURI":
		return owl.New(owl.Restricted, datatypeNamed(kind), facet(s.pick("length", "minLength", "maxLength"), typed(s.pick("0", "1", "2", "3"), "integer")))
	}
	bound := func(side string) *owl.Expr { return facet(side+s.pick("Inclusive", "Exclusive"), s.value(kind)) }
	return owl.New(owl.Restricted, datatypeNamed(kind), bound("min"), bound(s.pick("min", "max")))
}

// has decides membership by the comparison that SPARQL's operators use.
func has(e *owl.Expr, literal rdf.Term) bool {
	hasNot := func(arg *owl.Expr) bool { return !has(arg, literal) }
	switch e.Op {
	case owl.And, owl.Restricted:
		return !slices.ContainsFunc(e.Args, hasNot)
	case owl.Or, owl.OneOf:
		return slices.ContainsFunc(e.Args, func(arg *owl.Expr) bool { return has(arg, literal) })
	case owl.Not:
		return hasNot(e.Args[0])
	case owl.Individual:
		a, _ := xsd.Key(e.Term)
		b, _ := xsd.Key(literal)
		return a == b
	case owl.Class:
		return values.IsIn(literal, e.Term.Value())
	}
	name, limit := strings.TrimPrefix(e.Term.Value(), vocab.XSD), e.Args[0].Term
	v := xsd.Parse(literal.Value(), literal.Datatype())
	if strings.HasSuffix(name, "ength") {
		v = xsd.NewInteger(int64(len([]rune(literal.Value()))))
	}
	switch xsd.Compare(v, xsd.Parse(limit.Value(), limit.Datatype())) {
	case xsd.Equal:
		return !strings.HasSuffix(name, "Exclusive")
	case xsd.Less:
		return strings.HasPrefix(name, "max")
	case xsd.Greater:
		return strings.HasPrefix(name, "min")
	default:
		return false
	}
}

func spell(e *owl.Expr) string {
	return strings.ReplaceAll(e.Spell(rdf.Term.String), vocab.XSD, "")
}

// Each individual has one random value, and each class asks for a value in a random range.
func TestValuesAreInTheRangesThatWeComputed(t *testing.T) {
	r := installed(t)
	for seed := range *seeds {
		s := valueSource{rand.New(rand.NewPCG(seed, 0))}
		var task Task
		var literals []rdf.Term
		var ranges []*owl.Expr
		for _, datatype := range xsd.Datatypes() {
			ranges = append(ranges, datatypeNamed(strings.TrimPrefix(datatype.IRI, vocab.XSD)))
		}
		for i := range 5 * len(kindsOfValue) {
			kind, individual := kindsOfValue[i%len(kindsOfValue)], rdf.IRI(fmt.Sprint("urn:x", i))
			value := s.value(kind)
			task.Axioms = append(task.Axioms, owl.New(owl.PropertyAssertion, size, owl.Leaf(owl.Individual, individual), value))
			task.Individuals, literals = append(task.Individuals, individual), append(literals, value.Term)
			ranges = append(ranges, s.dataRange(kind, 2))
		}
		for _, e := range ranges {
			task.Classes = append(task.Classes, owl.New(owl.Some, size, e))
		}
		pairs, err := r.Members(t.Context(), task)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		tester := datarange.NewTester()
		for i, literal := range literals {
			for j, e := range ranges {
				want := has(e, literal)
				if got := slices.Contains(pairs, Pair{i, j}); got != want {
					t.Errorf("seed %d: Konclude says %v for %v in %s", seed, got, literal, spell(e))
				}
				if got, isDecided := tester.Contains(e, literal); got != want || !isDecided {
					t.Errorf("seed %d: the rules are told %v, %v for %v in %s", seed, got, isDecided, literal, spell(e))
				}
			}
		}
	}
}

func between(datatype, low, high string) *owl.Expr {
	return owl.New(owl.Restricted, datatypeNamed(datatype), facet("minInclusive", typed(low, datatype)), facet("maxInclusive", typed(high, datatype)))
}

// An individual can have as many values in a range as that has, and not one more.
func TestRangesHaveTheirNumberOfValues(t *testing.T) {
	not := func(e *owl.Expr) *owl.Expr { return owl.New(owl.Not, e) }
	cases := []struct {
		dataRange *owl.Expr
		count     int
	}{
		{between("integer", "-1", "1"), 3},
		{between("decimal", "-0.5", "-0.5"), 1},
		{between("decimal", "0.5", "-0.5"), 0},
		{owl.New(owl.And, between("decimal", "-1.5", "0.5"), datatypeNamed("byte")), 2},
		{owl.New(owl.And, between("integer", "1", "3"), not(owl.New(owl.OneOf, typed("2.0", "decimal")))), 2},
		{owl.New(owl.Or, between("integer", "1", "2"), datatypeNamed("boolean")), 4},
		{owl.New(owl.And, datatypeNamed("nonNegativeInteger"), datatypeNamed("nonPositiveInteger")), 1},
		{between("float", "0", "1e-45"), 3},
		{between("float", "16777216", "16777218"), 2},
		{between("double", "1.7976931348623157E308", "INF"), 2},
		{owl.New(owl.Restricted, datatypeNamed("float"), facet("minExclusive", typed("0", "float")), facet("maxExclusive", typed("1e-45", "float"))), 0},
		{owl.New(owl.And, datatypeNamed("float"), not(between("float", "-INF", "INF"))), 1},
		{owl.New(owl.And, datatypeNamed("float"), datatypeNamed("double")), 0},
		{between("dateTime", "2031-05-06T10:00:00", "2031-05-06T10:00:00"), 1},
		{between("dateTime", "2031-05-06T10:00:00Z", "2031-05-06T11:00:00+02:00"), 0},
		{owl.New(owl.Restricted, datatypeNamed("string"), facet("maxLength", typed("0", "integer"))), 1},
		{owl.New(owl.And, datatypeNamed("dayTimeDuration"), datatypeNamed("yearMonthDuration")), 1},
		{owl.New(owl.OneOf, typed("1", "byte"), typed("1.0", "decimal"), typed("1", "float")), 2},
	}
	var atLeast []*owl.Expr
	for _, c := range cases {
		for _, n := range []int{c.count, c.count + 1} {
			atLeast = append(atLeast, &owl.Expr{Op: owl.Min, Data: true, N: n, Args: []*owl.Expr{size, c.dataRange}})
		}
	}
	empty, err := installed(t).Subsumptions(t.Context(), Task{Classes: []*owl.Expr{owl.Leaf(owl.Class, owl.Nothing())}}, atLeast)
	if err != nil {
		t.Fatal(err)
	}
	for i, e := range atLeast {
		if isEmpty := slices.Contains(empty, Pair{i, 0}); isEmpty != (i%2 == 1) {
			t.Errorf("%s: empty is %v", spell(e), isEmpty)
		}
	}
}

// What has a value in one range has one in another just if the first is within the second.
func TestRangesAreWithinEachOtherAsTheirNumbersAre(t *testing.T) {
	r := installed(t)
	for seed := range *seeds {
		s := valueSource{rand.New(rand.NewPCG(seed, 1))}
		var ranges, classes []*owl.Expr
		for range 15 {
			ranges = append(ranges, s.dataRange(kindsOfValue[(seed+s.Uint64N(2))%uint64(len(kindsOfValue))], 2))
			classes = append(classes, owl.New(owl.Some, size, ranges[len(ranges)-1]))
		}
		pairs, err := r.Subsumptions(t.Context(), Task{Classes: classes}, classes)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		for i, below := range ranges {
			for j, above := range ranges {
				outside := owl.New(owl.And, below, owl.New(owl.Not, above))
				intervals, _ := numberValues([]*owl.Expr{owl.New(owl.Some, size, outside)}).Range(outside)
				if got := slices.Contains(pairs, Pair{i, j}); got != (len(intervals) == 0) {
					t.Errorf("seed %d: Konclude says %v for %s within %s", seed, got, spell(below), spell(above))
				}
			}
		}
	}
}
