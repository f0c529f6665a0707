package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"syscall"
	"time"

	"github.com/spf13/pflag"

	"github.com/sparql2dl/sparql2dl/internal/flags"
)

// limits are the bounds on the whole process.
type limits struct {
	timeout   time.Duration
	maxMemory int64
}

func (l *limits) declare(set *pflag.FlagSet) {
	flags.Timeout(set, &l.timeout)
	flags.Size(set, &l.maxMemory, "max-memory", "give up rather than use more than a `SIZE`, such as 2GB")
}

const (
	// gracePeriod is how long stopped work may take to clean up. Work that is
	// blocked, on a pipe for instance, is not waited for.
	gracePeriod = 400 * time.Millisecond
	memoryCheck = 5 * time.Millisecond
)

// enforce runs work until it ends, a limit is reached or the user interrupts.
func (l *limits) enforce(work func(context.Context) error) error {
	ctx, stop := context.WithCancelCause(context.Background())
	defer stop(nil)
	if l.timeout > 0 {
		defer time.AfterFunc(l.timeout, func() { stop(fmt.Errorf("stopped after %v; raise --timeout to let it run longer", l.timeout)) }).Stop()
	}
	if l.maxMemory > 0 {
		go l.watchMemory(ctx, stop)
	}
	signal.Ignore(syscall.SIGPIPE) // so that writing fails, and the job ends in order
	interrupts := make(chan os.Signal, 1)
	signal.Notify(interrupts, os.Interrupt, syscall.SIGTERM)

	done := make(chan error, 1)
	go func() { done <- work(ctx) }()
	select {
	case err := <-done:
		if err != nil && ctx.Err() != nil {
			return context.Cause(ctx)
		}
		return err
	case <-interrupts:
		stop(errors.New("interrupted"))
	case <-ctx.Done():
	}
	select {
	case <-done:
	case <-time.After(gracePeriod):
	}
	return context.Cause(ctx)
}

func (l *limits) watchMemory(ctx context.Context, stop context.CancelCauseFunc) {
	debug.SetMemoryLimit(l.maxMemory)
	heap := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
	isOver := func() bool {
		metrics.Read(heap)
		return heap[0].Value.Uint64() > uint64(l.maxMemory)
	}
	for ticks := time.Tick(memoryCheck); ctx.Err() == nil; <-ticks {
		if !isOver() {
			continue
		}
		if runtime.GC(); isOver() { // garbage does not count
			stop(errors.New("out of memory; raise --max-memory to let it use more"))
		}
	}
}
