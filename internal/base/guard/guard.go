// Package guard keeps work that panics or blocks from taking its caller with it.
package guard

import (
	"context"
	"fmt"
	"path"
	"runtime"
	"strings"
)

// Call runs work, and turns a panic into an error. A panic that leaves its
// goroutine ends the process, so every goroutine of a job starts here.
func Call(work func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("internal error in %s: %v\nthis is a bug in sparql2dl: please report it, with the command and its input", panicSite(), cause)
		}
	}()
	return work()
}

// Func returns work wrapped in [Call].
func Func(work func() error) func() error {
	return func() error { return Call(work) }
}

// panicSite names the code that panicked. Call's deferred function calls it.
func panicSite() string {
	const ownFrames = 3 // runtime.Callers, this, and the deferred function
	var callers [16]uintptr
	frames := runtime.CallersFrames(callers[:runtime.Callers(ownFrames, callers[:])])
	for {
		frame, more := frames.Next()
		if !more || !strings.HasPrefix(frame.Function, "runtime.") && !strings.HasPrefix(frame.Function, "internal/") {
			return fmt.Sprintf("%s (%s:%d)", path.Base(frame.Function), path.Base(frame.File), frame.Line)
		}
	}
}

// Await runs work that cannot be interrupted, and stops waiting for it when ctx
// ends. The work then runs to its end in the background.
func Await[T any](ctx context.Context, work func() (T, error)) (T, error) {
	var result, none T
	if ctx.Err() != nil {
		return none, context.Cause(ctx)
	}
	done := make(chan error, 1)
	go func() {
		done <- Call(func() (err error) {
			result, err = work()
			return err
		})
	}()
	select {
	case err := <-done:
		return result, err
	case <-ctx.Done():
		return none, context.Cause(ctx)
	}
}
