package main

import (
	"context"
	"errors"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"time"
)

var errOutOfMemory = errors.New("out of memory; raise --max-memory to let it use more")

// watchMemory stops a job whose heap and stacks outgrow a limit. Go counts an
// allocation before its pages are touched, so frequent checks catch a large one
// early.
func watchMemory(ctx context.Context, limit int64, stop context.CancelCauseFunc) {
	const interval = 2 * time.Millisecond
	debug.SetMemoryLimit(limit)
	samples := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}, {Name: "/memory/classes/heap/stacks:bytes"}}
	inUse := func() int64 {
		metrics.Read(samples)
		return int64(samples[0].Value.Uint64() + samples[1].Value.Uint64())
	}
	var collected chan struct{} // not nil while garbage is being collected
	for ticks := time.Tick(interval); ctx.Err() == nil; {
		// Garbage does not count. But the job goes on while it is collected, so
		// far above the limit there is no time for that.
		allowance := limit / 2
		select {
		case <-ticks:
		case <-collected:
			collected, allowance = nil, 0
		}
		if excess := inUse() - limit; excess > allowance {
			stop(errOutOfMemory)
		} else if excess > 0 && collected == nil {
			collected = collectGarbage()
		}
	}
}

func collectGarbage() (done chan struct{}) {
	done = make(chan struct{})
	go func() {
		runtime.GC()
		close(done)
	}()
	return done
}
