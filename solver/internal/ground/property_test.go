package ground

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
)

func wellFounded(t testing.TB, p *Program) []Truth {
	t.Helper()
	truth, err := WellFounded(t.Context(), p)
	if err != nil {
		t.Fatal(err)
	}
	return truth
}

// cautious returns nil if p has no answer set.
func cautious(t testing.TB, p *Program) []bool {
	t.Helper()
	certain, satisfiable, err := Cautious(t.Context(), p, allAtoms(p))
	if err != nil || satisfiable != (certain != nil) {
		t.Fatalf("Cautious = %v, %v, %v", certain, satisfiable, err)
	}
	return certain
}

func answerSets(t testing.TB, p *Program, projection []Atom) [][]bool {
	t.Helper()
	var sets [][]bool
	if err := AnswerSets(t.Context(), p, projection, func(set []bool) bool {
		sets = append(sets, set)
		return true
	}); err != nil {
		t.Fatal(err)
	}
	return sets
}

func TestWellFoundedIsTheAlternatingFixpoint(t *testing.T) {
	for seed := range uint64(6000) {
		p := randomProgram(seed, 60)
		if got, want := wellFounded(t, p), alternatingFixpoint(p); !slices.Equal(got, want) {
			t.Fatalf("seed %d:\n%sgot  %v\nwant %v", seed, p, got, want)
		}
	}
}

func TestCautiousAgainstBruteForce(t *testing.T) {
	unsatisfiable, beyondWellFounded := 0, 0
	for seed := range uint64(4000) {
		p := randomProgram(seed, 11)
		got, want := cautious(t, p), intersection(answerSetsByBruteForce(p))
		if !slices.Equal(got, want) {
			t.Fatalf("seed %d:\n%sgot  %v\nwant %v", seed, p, got, want)
		}
		if want == nil {
			unsatisfiable++
		} else if !slices.EqualFunc(want, wellFounded(t, p), func(holds bool, t Truth) bool { return holds == (t == True) }) {
			beyondWellFounded++
		}
	}
	if unsatisfiable < 200 || beyondWellFounded < 200 {
		t.Errorf("too easy: %d programs have no answer set, %d more consequences than the well-founded model", unsatisfiable, beyondWellFounded)
	}
}

// projected spells each set's values for the atoms, and sorts the results.
func projected(sets [][]bool, atoms []Atom) []string {
	var rows []string
	for _, set := range sets {
		row := ""
		for _, a := range atoms {
			row += fmt.Sprint(set[a], " ")
		}
		rows = append(rows, row)
	}
	slices.Sort(rows)
	return rows
}

func TestAnswerSetsAgainstBruteForce(t *testing.T) {
	for seed := range uint64(3000) {
		p, random := randomProgram(seed, 11), rand.New(rand.NewPCG(seed, 2))
		var projection, positions []Atom
		for i := range Atom(random.IntN(2 * p.atoms)) {
			projection, positions = append(projection, Atom(random.IntN(p.atoms))), append(positions, i)
		}
		got := projected(answerSets(t, p, projection), positions)
		want := slices.Compact(projected(answerSetsByBruteForce(p), projection))
		if !slices.Equal(got, want) {
			t.Fatalf("seed %d, onto %v:\n%sgot  %q\nwant %q", seed, projection, p, got, want)
		}
	}
}

func TestAnswerSetsOfLargerProgramsAreStable(t *testing.T) {
	for seed := range uint64(1500) {
		p := randomProgram(seed, 32)
		sets := answerSets(t, p, allAtoms(p))
		for _, set := range sets {
			if !isAnswerSet(p, set) {
				t.Fatalf("seed %d:\n%s%v is no answer set", seed, p, set)
			}
		}
		if got, want := cautious(t, p), intersection(sets); !slices.Equal(got, want) {
			t.Fatalf("seed %d:\n%sgot  %v\nwant %v", seed, p, got, want)
		}
	}
}
