package store

import (
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/sparql2dl/sparql2dl/internal/base/termkey"
	"github.com/sparql2dl/sparql2dl/rdf"
)

func specimenIRIs(count int) []rdf.Term {
	terms := make([]rdf.Term, count)
	for i := range terms {
		terms[i] = rdf.IRI(fmt.Sprintf("http://herbarium.example/collections/vascular-plants/specimen/%07d", i))
	}
	return terms
}

func TestDictionaryNumbersTermsInOrder(t *testing.T) {
	terms := append([]rdf.Term{{}, rdf.String(""), rdf.Blank("a")}, specimenIRIs(30_000)...)
	for _, size := range []int{longestShared - 2, longestShared - 1, largestBlock - 2, 3 * largestBlock} {
		terms = append(terms, rdf.String(strings.Repeat("a", size)), rdf.Blank(fmt.Sprint(size)))
	}
	d := NewDictionary()
	for i, term := range terms {
		if _, known := d.Lookup(term); known != (i == 0) {
			t.Fatalf("term %d is known before it is interned", i)
		}
		d.Intern(term)
	}
	for i, term := range terms {
		if id, _ := d.Lookup(term); id != ID(i) || d.Intern(term) != id || d.Term(id) != term {
			t.Fatalf("term %d has ID %d", i, id)
		}
	}
	if d.Len() != len(terms) {
		t.Errorf("Len is %d, want %d", d.Len(), len(terms))
	}
	if allocations := testing.AllocsPerRun(10, func() { d.Intern(d.Term(7)) }); allocations > 0 {
		t.Errorf("a known term costs %v allocations", allocations)
	}
}

func TestDictionaryCopiesBorrowedTerms(t *testing.T) {
	d, key := NewDictionary(), []byte("<x:a>")
	id := d.Intern(termkey.Borrow(key))
	key[3] = 'b'
	if d.Term(id) != rdf.IRI("x:a") {
		t.Error(d.Term(id))
	}
}

func TestDictionaryLayersArePrivate(t *testing.T) {
	shared, left, right := rdf.IRI("x:shared"), rdf.IRI("x:left"), rdf.IRI("x:right")
	parent := NewDictionary()
	parent.Intern(shared)
	one, other := parent.Extend(), parent.Extend()
	ids := []ID{one.Intern(shared), one.Intern(left), other.Intern(right), one.Extend().Intern(right)}
	if !slices.Equal(ids, []ID{1, 2, 2, 3}) || one.Term(1) != shared || other.Term(2) != right || one.Term(Null).IsBound() {
		t.Errorf("IDs are %v", ids)
	}
	if _, known := parent.Lookup(left); known {
		t.Error("the parent knows a layer's term")
	}
}

func TestDictionaryOverflow(t *testing.T) {
	d, terms := NewDictionary(), specimenIRIs(3)
	d.limit = 2
	if d.Intern(terms[0]); d.Intern(terms[1]) != 2 || d.Err() != nil {
		t.Fatal("it is full too soon")
	}
	if d.Intern(terms[2]) != Null || d.Intern(terms[0]) != 1 || !strings.Contains(fmt.Sprint(d.Err()), "more than 2 distinct terms") {
		t.Errorf("past the limit: %v", d.Err())
	}
}

func TestDictionaryUnderConcurrentUse(t *testing.T) {
	d, terms := NewDictionary(), specimenIRIs(20_000)
	var group sync.WaitGroup
	for worker := range 4 {
		group.Go(func() {
			for i := range terms {
				if term := terms[(i+worker*7)%len(terms)]; d.Term(d.Intern(term)) != term {
					t.Errorf("%v came back as another term", term)
				}
			}
		})
	}
	if group.Wait(); d.Len() != len(terms)+1 {
		t.Errorf("%d IDs for %d terms", d.Len()-1, len(terms))
	}
}

func TestBatchGivesTheIDsOfInterningOneByOne(t *testing.T) {
	terms := append(specimenIRIs(9000), rdf.Term{})
	batched, single := NewDictionary(), NewDictionary()
	var batch Batch
	for round, size := range []int{20_000, 10, 10, 0, 30_000} {
		batch.Reset()
		var numbers []uint32
		var want []ID
		for i := range size {
			term := terms[(i*i+round)%len(terms)]
			numbers, want = append(numbers, batch.Add(term)), append(want, single.Intern(term))
		}
		if round%2 == 0 {
			batched.LookupAll(&batch)
		}
		ids := batched.InternAll(&batch)
		for i, number := range numbers {
			if ids[number] != want[i] || batch.Term(number) != single.Term(want[i]) {
				t.Fatalf("round %d, term %d: ID %d, want %d", round, i, ids[number], want[i])
			}
		}
	}
}

func BenchmarkDictionary(b *testing.B) {
	terms := specimenIRIs(500_000)
	fill := func() *Dictionary {
		d := NewDictionary()
		for _, term := range terms {
			d.Intern(term)
		}
		return d
	}
	b.Run("intern 500000 new", func(b *testing.B) {
		b.ReportAllocs()
		for b.Loop() {
			fill()
		}
	})
	d := fill()
	b.Run("look up", func(b *testing.B) {
		for i := 0; b.Loop(); i += 7919 {
			d.Lookup(terms[i%len(terms)])
		}
	})
	b.Run("extend and intern one", func(b *testing.B) {
		for b.Loop() {
			d.Extend().Intern(rdf.String("new"))
		}
	})
}
