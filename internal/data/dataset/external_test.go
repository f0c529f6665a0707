package dataset

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/data/native"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/rdf"
)

func TestAtomsAgreeWithAScanOfTheFiles(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	pick := func(words string) string { return strings.Fields(words)[random.IntN(len(strings.Fields(words)))] }
	files, statements := map[string]string{}, map[string][][]string{}
	for _, path := range []string{"a.trig", "b.trig", "c.trig"} {
		files[path] = header
		for range 40 {
			words := []string{pick(":x :y :z"), pick("a :p :" + path[:1]), pick(":x :y :z"), pick(":g :h -")}
			files[path] += fmt.Sprintf("%s { %s }\n", strings.Trim(words[3], "-"), strings.Join(words[:3], " "))
			statements[path] = append(statements[path], slices.DeleteFunc(words, func(word string) bool { return word == "-" }))
		}
	}
	inFolder(t, files)
	var l *Loader
	for i := range 600 {
		if i%10 == 0 { // a new loader goes through ever wider filters
			l = newLoader(Options{})
		}
		paths := strings.Split(pick("a.trig b.trig,c.trig a.trig,b.trig,c.trig,a.trig"), ",")
		pattern := []string{pick("S _ :x :new"), pick("P a a :p :b :new"), pick("O _ :y :new"), pick("G :g :new")}[:3+random.IntN(2)]
		var want []string
		for _, path := range paths {
			for _, words := range statements[path] {
				if slices.EqualFunc(pattern, words, func(p, word string) bool { return p == word || p != "a" && p[0] != ':' }) {
					want = append(want, strings.Join(words, " "))
				}
			}
		}
		got := answers(t, l, atom(strings.Join(pattern, " "), paths...))
		slices.Sort(got)
		if slices.Sort(want); !slices.Equal(got, slices.Compact(want)) {
			t.Fatalf("%v in %v gives\n%v\nwant\n%v", pattern, paths, got, want)
		}
	}
}

func TestGraphsListsEmptyOnesToo(t *testing.T) {
	inFolder(t, map[string]string{"a.trig": header + ":empty {} :g { :s :p :o }", "b.nq": "<x:s> <x:p> <x:o> <x:h> .\n<x:s> <x:p> <x:o> <x:g> ."})
	if got := answers(t, newLoader(Options{}), atom("G", "a.trig", "b.nq")); !slices.Equal(got, []string{":empty", ":g", ":h"}) {
		t.Error(got)
	}
}

func TestFilesNamedByVariables(t *testing.T) {
	inFolder(t, map[string]string{"a.ttl": header + ":oak a :Tree . :ivy a :Vine ."})
	l, call := newLoader(Options{}), atom("S a :Tree")
	call.Inputs = []datalog.Input{datalog.Var("File")}
	evaluate, err := sourceOf(l, call).Prepare(call, l.terms)
	check(t, err)
	var got []string
	check(t, evaluate(t.Context(), &native.Arguments{Values: []store.ID{l.terms.Intern(rdf.String("a.ttl"))}}, func(tuple []store.ID) {
		for _, id := range tuple {
			got = append(got, short(l.terms.Term(id)))
		}
	}))
	if !slices.Equal(got, []string{":oak", "a", ":Tree"}) {
		t.Error(got)
	}
}

func TestMalformedCalls(t *testing.T) {
	l := newLoader(Options{})
	for want, call := range map[string]datalog.External{
		"(S, P, O) or (S, P, O, Graph)": atom("S P", "a.ttl"),
		"one output":                    {Name: datalog.ListGraphs},
		"name files":                    {Name: datalog.ListGraphs, Inputs: []datalog.Input{datalog.Selection{}}, Outputs: atom("G").Outputs},
	} {
		if _, _, err := sourceOf(l, call).Table(t.Context(), call, l.terms); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestQueriesShareTablesAndKeepTheirOwnDocuments(t *testing.T) {
	inFolder(t, map[string]string{"a.ttl": header + "_:b a :Tree .", "b.ttl": header + ":ash a :Tree .", "late/a.ttl": header + "_:b a :Tree ."})
	shared := newLoader(Options{})
	mustLoad(t, shared, "a.ttl", Everything())
	mustLoad(t, shared, "b.ttl", Everything())
	size, call := shared.terms.Len(), atom("S a :Tree", "a.ttl", "b.ttl")
	tables := make([]*store.Table, 8)
	var queries sync.WaitGroup
	for i := range tables {
		queries.Go(func() {
			l := shared.Extend(shared.terms.Extend())
			tables[i], _, _ = sourceOf(l, call).Table(t.Context(), call, l.terms)
			if got := answers(t, l, atom("S a :Tree", "a.ttl", "late/a.ttl")); len(got) != 2 {
				t.Error(got)
			}
		})
	}
	if queries.Wait(); len(slices.Compact(tables)) != 1 || tables[0].Len() != 2 || shared.terms.Len() != size {
		t.Errorf("the queries had the tables %v, and left %d terms", tables, shared.terms.Len()-size)
	}
	if table, _, _ := sourceOf(shared, call).Table(t.Context(), call, shared.terms.Extend()); table != tables[0] {
		t.Error("an extended dictionary alone does not get the shared table")
	}
	late := atom("S P O", "late/a.ttl")
	if _, _, err := sourceOf(shared, late).Table(t.Context(), late, shared.terms.Extend()); err == nil {
		t.Error("a query loaded a file into the shared dictionary")
	}
}

func TestDocumentsFromMemory(t *testing.T) {
	l := newLoader(Options{})
	id := func(name string) store.ID { return l.terms.Intern(rdf.IRI("x:" + name)) }
	triple, quad := Quad{id("s"), id("p"), id("o")}, Quad{id("s"), id("p"), id("o"), id("g")}
	l.Add("memory", slices.Values([]Quad{triple, quad, triple}), []store.ID{id("empty")})
	_, err := l.Read(t.Context(), "x:/remote", strings.NewReader("<> <x:p> <x:o> ."), "text/turtle")
	check(t, err)
	for outputs, want := range map[string][]string{"S P O": {":s :p :o", ":/remote :p :o"}, "S P O G": {":s :p :o :g"}, "G": {":empty", ":g"}} {
		if got := answers(t, l, atom(outputs, "memory", "x:/remote")); !slices.Equal(got, want) {
			t.Errorf("%s gives %v, want %v", outputs, got, want)
		}
	}
}
