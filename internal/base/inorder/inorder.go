// Package inorder works on the pieces of a sequence in parallel, and hands them
// on in their order, so that the result does not depend on the threads.
package inorder

import (
	"context"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/sparql2dl/sparql2dl/internal/base/guard"
)

// Steps are what happens to each piece. A thread has one T, at first the zero
// value, and takes it through all three steps again and again. A piece thus
// stays in one core's cache, and memory is one piece for each thread.
type Steps[T any] struct {
	// Next fills in the next piece, or reports that there is none. One thread
	// at a time calls it.
	Next func(*T) (more bool, err error)
	// Work is called on many threads at once.
	Work func(*T) error
	// Finish is called for one piece at a time, in the order of Next.
	Finish func(*T) error
}

// Run takes every piece through the steps, on at most so many threads. The
// error is that of the earliest piece that has one.
func (s Steps[T]) Run(ctx context.Context, threads int) error {
	workers, ctx := errgroup.WithContext(ctx)
	r := &run[T]{Steps: s, workers: workers, spareThreads: threads - 1}
	r.start(ctx)
	return workers.Wait()
}

type run[T any] struct {
	Steps[T]
	workers *errgroup.Group

	mu           sync.Mutex
	ended        bool
	lastDone     chan struct{}
	spareThreads int
}

// A turn to finish a piece comes when previous is closed, and ends by closing done.
type turn struct{ previous, done chan struct{} }

func (r *run[T]) start(ctx context.Context) {
	r.workers.Go(guard.Func(func() error {
		var piece T
		for {
			t, err := r.take(ctx, &piece)
			if t.done == nil {
				return nil
			}
			if err == nil {
				err = r.Work(&piece)
			}
			if waitErr := t.wait(ctx); waitErr != nil {
				return waitErr
			}
			if err == nil {
				err = r.Finish(&piece)
			}
			if err != nil {
				return err // the later turns never come: their waits end with ctx
			}
			close(t.done)
		}
	}))
}

// take fills piece. When there are no more it returns the zero turn.
func (r *run[T]) take(ctx context.Context, piece *T) (turn, error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.ended {
		return turn{}, nil
	}
	r.ended = true // and stays so if Next panics
	more, err := r.Next(piece)
	if !more && err == nil {
		return turn{}, nil
	}
	r.ended = err != nil
	t := turn{r.lastDone, make(chan struct{})}
	r.lastDone = t.done
	if r.spareThreads > 0 {
		r.spareThreads--
		r.start(ctx)
	}
	return t, err
}

func (t turn) wait(ctx context.Context) error {
	if t.previous == nil {
		return nil
	}
	select {
	case <-t.previous:
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}
