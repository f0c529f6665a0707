package inorder

import (
	"fmt"
	"runtime"
	"testing"
)

func TestPiecesFinishInOrderUpToTheFirstError(t *testing.T) {
	for _, threads := range []int{1, 2, 9} {
		for firstBad, want := range map[int]string{1000: "500 <nil>", 77: "76 piece 77"} {
			dealt, finished := 0, 0
			err := Steps[int]{
				Next: func(piece *int) (bool, error) {
					dealt++
					*piece = dealt
					return dealt <= 500, nil
				},
				Work: func(piece *int) error {
					for range *piece % 7 {
						runtime.Gosched()
					}
					if *piece >= firstBad {
						return fmt.Errorf("piece %d", *piece)
					}
					return nil
				},
				Finish: func(piece *int) error {
					finished++
					if *piece != finished {
						return fmt.Errorf("piece %d came as number %d", *piece, finished)
					}
					return nil
				},
			}.Run(t.Context(), threads)
			if got := fmt.Sprint(finished, " ", err); got != want {
				t.Errorf("on %d threads got %s, want %s", threads, got, want)
			}
		}
	}
}
