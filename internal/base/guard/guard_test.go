package guard

import (
	"context"
	"errors"
	"io"
	"strings"
	"testing"
)

func lastOf(items []int) int { return items[len(items)-1] }

func TestPanicBecomesAnErrorThatNamesItsPlace(t *testing.T) {
	_, err := Await(t.Context(), func() (int, error) { return lastOf(nil), nil })
	for _, want := range []string{"internal error in guard.lastOf (guard_test.go:", "index out of range", "please report it"} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q in it", err, want)
		}
	}
}

func TestResultAndErrorPassThrough(t *testing.T) {
	if n, err := Await(t.Context(), func() (int, error) { return 7, io.EOF }); n != 7 || !errors.Is(err, io.EOF) {
		t.Errorf("got %d, %v", n, err)
	}
}

func TestAwaitLeavesBlockedWork(t *testing.T) {
	ctx, stop := context.WithCancelCause(t.Context())
	_, err := Await(ctx, func() (int, error) {
		stop(io.ErrClosedPipe)
		<-t.Context().Done()
		return 0, nil
	})
	if !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("got %v, want the cause of the cancellation", err)
	}
}
