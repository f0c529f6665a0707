package ground

import (
	"context"
	"errors"
	"slices"
	"testing"
	"time"
)

func TestCorridorAlternates(t *testing.T) {
	const positions = 1_000_000
	for a, truth := range wellFounded(t, corridor(positions)) {
		if want := []Truth{False, True}[(positions-1-a)%2]; truth != want {
			t.Fatalf("position %d is %v, want %v", a, truth, want)
		}
	}
}

func TestLoopsFallOneAfterAnother(t *testing.T) {
	const loops = 30_000
	for _, tied := range []bool{false, true} {
		for a, truth := range wellFounded(t, dominoes(loops, tied)) {
			if truth == Undefined || (truth == True) != (a%3 == 2 && a < 3*loops) {
				t.Fatalf("tied: %t: atom %d is %v", tied, a, truth)
			}
		}
	}
}

func TestWhatFollowsFromEitherChoiceIsCertain(t *testing.T) {
	const choices = 10_000
	for _, tied := range []bool{false, true} {
		p := dilemmas(choices, tied)
		want := slices.Repeat([]bool{false, false, true}, choices)
		if !slices.Equal(cautious(t, p), append(want, true)[:p.atoms]) {
			t.Errorf("tied: %t: other atoms than the outcomes are certain", tied)
		}
	}
}

func TestChoicesForcedByConflictsAreCertain(t *testing.T) {
	const choices = 2000
	want := append([]bool{false}, slices.Repeat([]bool{true, false, false, false}, choices)...)
	if !slices.Equal(cautious(t, traps(choices)), want) {
		t.Error("other atoms than the forced choices are certain")
	}
}

func TestNumberOfAnswerSets(t *testing.T) {
	for name, test := range map[string]struct {
		program *Program
		want    int
	}{
		"no rules":                    {&Program{}, 1},
		"independent choices":         {dilemmas(10, false), 1024},
		"tied choices":                {dilemmas(10, true), 1024},
		"colourings of a clique":      {colouring(6, 6, clique(6)), 720},
		"too few colours":             {colouring(8, 7, clique(8)), 0},
		"tours of a clique":           {tours(7, clique(7)), 720},
		"tours of a 6 by 6 grid":      {tours(36, grid(6, 6)), 2 * 1072},
		"tours of a grid of odd size": {tours(25, grid(5, 5)), 0},
	} {
		t.Run(name, func(t *testing.T) {
			if got := len(answerSets(t, test.program, allAtoms(test.program))); got != test.want {
				t.Errorf("%d answer sets, want %d", got, test.want)
			}
		})
	}
}

func TestEmptyConstraintLeavesNoAnswerSet(t *testing.T) {
	p := corridor(2)
	p.AddConstraint(nil, nil)
	if got := wellFounded(t, p); !slices.Equal(got, []Truth{True, False}) {
		t.Errorf("well-founded model = %v", got)
	}
	if got := cautious(t, p); got != nil {
		t.Errorf("cautious = %v", got)
	}
}

func TestAnswerSetsStopsWhenAsked(t *testing.T) {
	p, calls := dilemmas(100, false), 0
	err := AnswerSets(t.Context(), p, allAtoms(p), func([]bool) bool {
		calls++
		return calls < 3
	})
	if err != nil || calls != 3 {
		t.Errorf("%d calls, error %v", calls, err)
	}
}

func TestCancellation(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
	defer cancel()
	hopeless, endless := colouring(20, 19, clique(20)), dilemmas(100, false)
	_, _, searching := Cautious(ctx, hopeless, nil)
	_, propagating := WellFounded(ctx, corridor(10))
	for _, err := range []error{searching, propagating} {
		if !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("error = %v", err)
		}
	}

	ctx, cancel = context.WithCancel(t.Context())
	defer cancel()
	err := AnswerSets(ctx, endless, allAtoms(endless), func([]bool) bool {
		cancel()
		return true
	})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("error = %v", err)
	}
}

func TestTooManyAtoms(t *testing.T) {
	p := &Program{}
	p.NewAtoms(1 << 30)
	if _, err := WellFounded(t.Context(), p); !errors.Is(err, ErrTooLarge) {
		t.Errorf("error = %v", err)
	}
}

func TestLuby(t *testing.T) {
	for i, want := range []int{1, 1, 2, 1, 1, 2, 4, 1, 1, 2, 1, 1, 2, 4, 8, 1} {
		if got := luby(uint(i + 1)); got != want {
			t.Errorf("luby(%d) = %d, want %d", i+1, got, want)
		}
	}
}
