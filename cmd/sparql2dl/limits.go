package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"sync/atomic"
	"syscall"
	"time"

	"github.com/spf13/pflag"

	"github.com/sparql2dl/sparql2dl/internal/base/guard"
	"github.com/sparql2dl/sparql2dl/internal/cluster"
	"github.com/sparql2dl/sparql2dl/internal/data/native"
	"github.com/sparql2dl/sparql2dl/internal/flags"
)

// limits are the bounds on the whole process.
type limits struct {
	timeout   time.Duration
	maxMemory int64
	// hasTables is set while work has tables in a cluster, which it must get time to drop.
	hasTables atomic.Bool
}

func (l *limits) declare(set *pflag.FlagSet) {
	flags.Timeout(set, &l.timeout)
	flags.Size(set, &l.maxMemory, "max-memory", "give up rather than use more than a `SIZE`, such as 2GB (default: most of what the system allows)")
}

const (
	// gracePeriod is how long stopped work may take to clean up. Work that is
	// blocked, on a pipe for instance, is not waited for.
	gracePeriod = 400 * time.Millisecond
	// memoryGrace is shorter, because work that goes on takes more memory.
	memoryGrace = 20 * time.Millisecond
)

// enforce runs work until it ends, a limit is reached or the user interrupts.
func (l *limits) enforce(work func(context.Context) error) error {
	ctx, stop := context.WithCancelCause(context.Background())
	defer stop(nil)
	if l.timeout > 0 {
		defer time.AfterFunc(l.timeout, func() { stop(fmt.Errorf("stopped after %v; raise --timeout to let it run longer", l.timeout)) }).Stop()
	}
	var meter native.Meter
	metered := native.WithMeter(ctx, &meter)
	go func() {
		if limit := cmp.Or(l.maxMemory, defaultMemoryLimit()); limit > 0 {
			watchMemory(ctx, limit, func() { stop(outOfMemory(limit, l.maxMemory == 0, &meter)) })
		}
	}()
	signal.Ignore(syscall.SIGPIPE) // so that writing fails, and the job ends in order
	interrupts := make(chan os.Signal, 1)
	signal.Notify(interrupts, os.Interrupt, syscall.SIGTERM)
	if !signal.Ignored(syscall.SIGHUP) { // as it is under nohup
		signal.Notify(interrupts, syscall.SIGHUP)
	}

	done := make(chan error, 1)
	go func() { done <- guard.Call(func() error { return work(metered) }) }()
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
	grace := gracePeriod
	if errors.Is(context.Cause(ctx), errOutOfMemory) {
		grace = memoryGrace
	}
	if l.hasTables.Load() {
		grace = cluster.CleanupTime
	}
	select {
	case err := <-done:
		if err == nil { // it was just in time, and its output is whole
			return nil
		}
	case <-time.After(grace):
	case <-interrupts: // the user will not wait
	}
	return context.Cause(ctx)
}
