package main

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"runtime/metrics"
	"time"

	"github.com/sparql2dl/sparql2dl/internal/base/message"
	"github.com/sparql2dl/sparql2dl/internal/data/native"
)

var errOutOfMemory = errors.New("out of memory")

// defaultMemoryLimit is most of what the system allows, or 0 if that is not
// known. The rest is for an allocation that is under way when the limit is reached.
func defaultMemoryLimit() int64 { return availableMemory() / 10 * 7 }

// outOfMemory names the limit and the rule that has stored the most.
func outOfMemory(limit int64, isDefault bool, meter *native.Meter) error {
	advice := "raise --max-memory to let it use more"
	if isDefault {
		advice = fmt.Sprintf("the run needs more than %d MB, which is most of what the system allows", limit>>20)
	}
	if cost, ok := meter.Costliest(); ok && cost.Origin.File != nil {
		advice += fmt.Sprintf("\nthe costliest rule is at %s, with %s", cost.Origin.Position(), message.Count(int(cost.Facts), "fact"))
	}
	return fmt.Errorf("%w; %s", errOutOfMemory, advice)
}

// watchMemory stops a job that needs more than a limit. Near it Go collects all
// the time, so what the last collection found alive is current. Only a large
// allocation can outrun that, and Go counts one before its pages are touched.
func watchMemory(ctx context.Context, limit int64, stop func()) {
	const runtimeOverhead = 16 << 20
	const bytesPerMillisecond = 16 << 20                       // more than a run can fill
	debug.SetMemoryLimit(min(limit, debug.SetMemoryLimit(-1))) // GOMEMLIMIT may be lower
	samples := []metrics.Sample{
		{Name: "/gc/heap/live:bytes"}, {Name: "/memory/classes/heap/stacks:bytes"},
		{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"},
	}
	bytes := func(i int) int64 { return int64(samples[i].Value.Uint64()) }
	for ctx.Err() == nil {
		metrics.Read(samples)
		alive, held := bytes(0)+bytes(1), bytes(2)-bytes(3)-runtimeOverhead
		if alive > limit || held-limit > limit/4 {
			stop()
		}
		time.Sleep(time.Duration(min(max((limit-held)/bytesPerMillisecond, 2), 100)) * time.Millisecond)
	}
}
