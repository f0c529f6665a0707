package server

import (
	"cmp"
	"context"
	"net/http"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"slices"
	"sync"
	"sync/atomic"
	"time"
)

// memory keeps the heap under a limit by stopping queries. Go does not say whose
// an allocation is, so the one to go is the one that has derived the most.
type memory struct {
	fixed int64 // the user's limit, if any
	limit atomic.Int64
	// littered says that a large query has ended, whose memory the system should get back.
	littered atomic.Bool

	mu      sync.Mutex
	tenants []*tenant // oldest first
}

// A tenant is a running query.
type tenant struct {
	footprint func() int64
	stop      context.CancelCauseFunc
	gone      chan struct{}
	stopped   bool
}

func newMemory(limit int64) *memory { return &memory{fixed: limit} }

// fitToData sets the limit once data has been loaded. By default there is room
// for indexes or a reload, and for queries.
func (m *memory) fitToData() {
	const forQueries = 1 << 30
	runtime.GC()
	m.limit.Store(cmp.Or(m.fixed, 3*heapSize()+forQueries))
}

func heapSize() int64 {
	heap := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
	metrics.Read(heap)
	return int64(heap[0].Value.Uint64())
}

// admit notes a query until leave is called.
func (m *memory) admit(footprint func() int64, stop context.CancelCauseFunc) (leave func()) {
	t := &tenant{footprint: footprint, stop: stop, gone: make(chan struct{})}
	m.mu.Lock()
	defer m.mu.Unlock()
	m.tenants = append(m.tenants, t)
	return func() {
		const large = 64 << 20
		if footprint() > large {
			m.littered.Store(true)
		}
		m.mu.Lock()
		defer m.mu.Unlock()
		m.tenants = slices.DeleteFunc(m.tenants, func(other *tenant) bool { return other == t })
		close(t.gone)
	}
}

func (m *memory) watch(ctx context.Context) {
	const interval, unwinding = 10 * time.Millisecond, time.Second
	ticks := time.NewTicker(interval)
	defer ticks.Stop()
	for {
		select {
		case <-ctx.Done():
			return
		case <-ticks.C:
		}
		if m.littered.Swap(false) {
			debug.FreeOSMemory()
		}
		if heapSize() <= m.limit.Load() {
			continue
		}
		// The choice is made first. If that query ends by itself during the
		// collection, its memory is not held against another.
		t := m.largest()
		if t == nil {
			continue
		}
		if runtime.GC(); heapSize() <= m.limit.Load() { // garbage does not count
			continue
		}
		t.stopped = true
		t.stop(statusError(http.StatusServiceUnavailable, "the query was stopped for using too much memory; the server's --max-memory sets that limit"))
		select {
		case <-t.gone:
		case <-time.After(unwinding):
		}
	}
}

func (m *memory) largest() (largest *tenant) {
	m.mu.Lock()
	tenants := slices.Clone(m.tenants)
	m.mu.Unlock()
	most := int64(-1)
	for _, t := range tenants {
		if size := t.footprint(); size > most && !t.stopped {
			largest, most = t, size
		}
	}
	return largest
}
