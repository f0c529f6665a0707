package builtins_test

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/sparql2dl/sparql2dl/builtins"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/data/order"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/rdf"
)

func TestCompare(t *testing.T) {
	ascending := parseTerms(t, `null, _:a, _:b, <a:b>, <a:b!>, :tea,
		"NaN"^^xsd:double, "-INF"^^xsd:float, -1`+strings.Repeat("0", 400)+`, -1e308, -2, 0.1, 0.1e0, "0.1"^^xsd:float, 01, 1, 1.0,
		9007199254740992e0, 9007199254740993, 9007199254740994e0, 1`+strings.Repeat("0", 400)+`, "INF"^^xsd:double,
		false, "1"^^xsd:boolean, true,
		"-0044"^^xsd:gYear, "2031-05-06T01:00:00+02:00"^^xsd:dateTime, "2031-05-06T00:00:00"^^xsd:dateTime, "2031-05-06"^^xsd:date,
		"2031-05-06T00:00:00.001Z"^^xsd:dateTime, "12031-01-01"^^xsd:date, "09:00:00"^^xsd:time, "--05"^^xsd:gMonth,
		"-P1D"^^xsd:duration, "P27D"^^xsd:dayTimeDuration, "P1M"^^xsd:yearMonthDuration, "P32D"^^xsd:duration,
		"", "10", "9", "Tea", "tea", "tea"@en, "tea"@fi, "tea"^^xsd:integer, "tea pot", "é"`)
	for i, a := range ascending {
		for j, b := range ascending {
			if got := compareTerms(a, b); got != cmp.Compare(i, j) {
				t.Errorf("Compare(%.60v, %.60v) = %d", a, b, got)
			}
		}
	}
}

// randomTerm draws from small sets, so that equal and nearly equal values are common.
func randomTerm(random *rand.Rand) rdf.Term {
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	typed := func(lexical string, types ...string) rdf.Term { return rdf.Literal(lexical, vocab.XSD+pick(types...)) }
	text := pick("", "a", "abcdefg", "abcdefgh", "abcdefghijklmn") + pick("", "\x00", "\"", "é") + pick("", "a", fmt.Sprint(random.IntN(300)))
	zone := pick("", "", "Z", "+14:00", "-14:00", "+01:00")
	switch random.IntN(11) {
	case 0:
		return rdf.Term{}
	case 1:
		return rdf.Blank("b" + text)
	case 2, 3:
		return rdf.IRI(example + text)
	case 4:
		return rdf.LangString(text, pick("", "en", "fi"))
	case 5:
		return typed(pick("NaN", "INF", "-INF", "true", "1", "0", "1e0", "-0", "a"), "double", "float", "boolean", "other")
	case 6, 7:
		whole := pick("0", "1", "16777216", "16777217", "9007199254740992", "9007199254740993", fmt.Sprint(random.IntN(300)))
		return typed(pick("", "-", "0")+whole+pick("", "", ".0", ".1", ".10000000000000000001"), "integer", "decimal", "float", "double")
	case 8:
		return typed("2031-05-0"+pick("5", "6")+"T"+pick("00", "01", "10", "14", "24")+":00:00"+pick("", ".000000000001")+zone, "dateTime")
	case 9:
		return typed(pick("2031-05-05", "2031-05-06", "2031", "10:00:00", "24:00:00")+zone, "date", "date", "gYear", "time")
	default:
		return typed(pick("", "-")+"P"+pick("", "1M", "12M", "1Y")+pick("", "28D", "30D", "31D", "365D", "T720H"), "duration", "dayTimeDuration")
	}
}

// A relation is a total preorder exactly if, once it has sorted a list, each
// pair compares as the places of their groups of ties do.
func TestOrderIsTotal(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for name, compare := range map[string]func(a, b *order.Key) int{"by value": (*order.Key).ByValue, "by term": (*order.Key).Compare} {
		keys, terms := make([]*order.Key, 700), map[*order.Key]rdf.Term{}
		for i := range keys {
			term := randomTerm(random)
			keys[i] = new(order.KeyOf(term))
			terms[keys[i]] = term
		}
		slices.SortFunc(keys, compare)
		group := make([]int, len(keys))
		for i := 1; i < len(keys); i++ {
			group[i] = group[i-1] + compare(keys[i], keys[i-1])
		}
		for i, a := range keys {
			for j, b := range keys {
				if got := compare(a, b); got != cmp.Compare(group[i], group[j]) || got == 0 && name == "by term" && terms[a] != terms[b] {
					t.Fatalf("%s, %v and %v compare as %d", name, terms[a], terms[b], got)
				}
			}
		}
	}
}

func TestOrderAgreesWithLessThan(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	h := prepare(t, builtins.Options{}, "&test[X < Y]")
	for range 30_000 {
		a, b := randomTerm(random), randomTerm(random)
		if h.in.Values = h.intern(a, b); h.run(t.Context()) == "()" && compareTerms(a, b) >= 0 {
			t.Fatalf("%v < %v, but does not sort before it", a, b)
		}
	}
}

func TestSortAgainstComparing(t *testing.T) {
	random := rand.New(rand.NewPCG(9, 10))
	for round := range 120 {
		terms := store.NewDictionary()
		pool := make([]store.ID, []int{1, 5, 60, 3000}[random.IntN(4)])
		for i := range pool {
			pool[i] = terms.Intern(randomTerm(random))
		}
		for i := range random.IntN(2) * 3000 { // a dictionary that dwarfs a few rows
			terms.Intern(integer(i))
		}
		width, count := random.IntN(4), []int{0, 10, 30, 200, 1500}[random.IntN(5)]
		cells := make([]store.ID, width*count)
		for i := range cells {
			cells[i] = pool[random.IntN(len(pool))]
		}
		var keys []order.SortKey
		for range random.IntN(width + 1) {
			keys = append(keys, order.SortKey{Column: random.IntN(width), Descending: random.IntN(2) == 0})
		}
		want := sortByComparing(terms, width, count, cells, keys)
		for _, first := range []int{-1, 0, 1, 9, count / 2, count + 1} {
			got, err := order.Sort(t.Context(), terms, store.RowsOf(width, count, cells), keys, first)
			if first < 0 || first > count {
				first = count
			}
			sameRow := func(a, b int32) bool { return slices.Equal(cells[int(a)*width:][:width], cells[int(b)*width:][:width]) }
			if err != nil || !slices.EqualFunc(got, want[:first], sameRow) || len(slices.Compact(slices.Sorted(slices.Values(got)))) != first {
				t.Fatalf("round %d: the first %d of %d rows by %v are wrong: %v", round, first, count, keys, err)
			}
		}
	}
}

func sortByComparing(terms *store.Dictionary, width, count int, cells []store.ID, keys []order.SortKey) (rows []int32) {
	var parsed []order.Key
	for _, id := range cells {
		parsed = append(parsed, order.KeyOf(terms.Term(id)))
	}
	for row := range count {
		rows = append(rows, int32(row))
	}
	slices.SortFunc(rows, func(a, b int32) int {
		x, y := parsed[int(a)*width:][:width], parsed[int(b)*width:][:width]
		for _, key := range keys {
			if c := x[key.Column].ByValue(&y[key.Column]); c != 0 && key.Descending {
				return -c
			} else if c != 0 {
				return c
			}
		}
		return slices.CompareFunc(x, y, func(a, b order.Key) int { return a.Compare(&b) })
	})
	return rows
}

func BenchmarkSort(b *testing.B) {
	longIRI := func(i int) rdf.Term {
		return rdf.IRI(fmt.Sprintf("http://www.branch%d.library%d.example.org/catalogue/PrintedVolume%d", i%20, i/20%50, i/1000))
	}
	for _, c := range []struct {
		name               string
		rows, terms, first int
		term               func(int) rdf.Term
	}{
		{"few terms", 3_900_000, 2000, -1, longIRI},
		{"long IRIs", 2_000_000, 500_000, -1, longIRI},
		{"numbers", 2_000_000, 500_000, -1, integer},
		{"first ten", 2_000_000, 500_000, 10, longIRI},
	} {
		b.Run(c.name, func(b *testing.B) {
			terms, random := store.NewDictionary(), rand.New(rand.NewPCG(11, 12))
			var ids []store.ID
			for _, i := range random.Perm(c.terms) {
				ids = append(ids, terms.Intern(c.term(i)))
			}
			cells := make([]store.ID, 2*c.rows)
			for i := range cells {
				cells[i] = ids[random.IntN(len(ids))]
			}
			b.ReportAllocs()
			for b.Loop() {
				if _, err := order.Sort(b.Context(), terms, store.RowsOf(2, c.rows, cells), nil, c.first); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

// compareTerms is the order of ORDER BY, made total: it is 0 only for the same term.
func compareTerms(a, b rdf.Term) int {
	x, y := order.KeyOf(a), order.KeyOf(b)
	return x.Compare(&y)
}
