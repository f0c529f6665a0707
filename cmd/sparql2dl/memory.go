package main

import (
	"context"
	"errors"
	"runtime/debug"
	"runtime/metrics"
	"time"
)

var errOutOfMemory = errors.New("out of memory; raise --max-memory to let it use more")

// watchMemory stops a job that needs more than a limit. Near it Go collects all
// the time, so what the last collection found alive is current. Only a large
// allocation can outrun that, and Go counts one before its pages are touched.
func watchMemory(ctx context.Context, limit int64, stop context.CancelCauseFunc) {
	const interval, runtimeOverhead = 2 * time.Millisecond, 16 << 20
	debug.SetMemoryLimit(limit)
	samples := []metrics.Sample{
		{Name: "/gc/heap/live:bytes"}, {Name: "/memory/classes/heap/stacks:bytes"},
		{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"},
	}
	bytes := func(i int) int64 { return int64(samples[i].Value.Uint64()) }
	for ticks := time.Tick(interval); ctx.Err() == nil; <-ticks {
		metrics.Read(samples)
		alive, held := bytes(0)+bytes(1), bytes(2)-bytes(3)-runtimeOverhead
		if alive > limit || held-limit > limit/4 {
			stop(errOutOfMemory)
		}
	}
}
