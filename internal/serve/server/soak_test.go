//go:build conformance

package server

import (
	"context"
	"flag"
	"fmt"
	"math/rand/v2"
	"net/http"
	"runtime"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"
)

var soak = flag.Duration("soak", 10*time.Second, "how long the clients of TestSoak go on")

// TestSoak has 32 clients mix checked, bad, abandoned and runaway queries. Memory
// is measured at rest, after the first third of the time and at the end.
func TestSoak(t *testing.T) {
	const clients, size = 32, 3000
	opts := data(numbers(size) + `CONSTRUCT { ?s a :Even } WHERE { ?s :n ?n FILTER (?n / 2 = FLOOR(?n / 2)) }`)
	opts.MaxFacts = 1 << 30 // so that time and memory are what stop a query, however fast the machine
	f := listen(t).start(opts, Config{Timeout: 3 * time.Second}, func(s *Server) { s.memory.limit.Store(heapSize() + 256<<20) })
	var checked, stopped atomic.Int64
	check := func(query, want string) {
		f.ask(query).equals(t, want)
		checked.Add(1)
	}
	var running atomic.Int64 // runaway queries; a few at a time leave the others some of the cores
	act := func(r *rand.Rand) {
		switch n, kind := r.IntN(size), r.IntN(100); {
		case kind < 40:
			check(fmt.Sprintf(`SELECT ?n { :s%d :n ?n }`, n), fmt.Sprintf("?n\n%d\n", n))
		case kind < 60:
			check(fmt.Sprintf(`SELECT (COUNT(*) AS ?c) { ?s a :Even ; :n ?n FILTER (?n <= %d) }`, n), fmt.Sprintf("?c\n%d\n", n/2+1))
		case kind < 80: // a term that no query has made before
			text := fmt.Sprint(r.Uint64(), strings.Repeat("x", 2000))
			check(fmt.Sprintf(`SELECT (CONCAT("%s", STR(?n)) AS ?t) { :s%d :n ?n }`, text, n), fmt.Sprintf("?t\n\"%s%d\"\n", text, n))
		case kind < 90:
			f.ask(fmt.Sprintf(`SELECT ?n { :s%d :n `, n)).expect(t, 400)
		case kind < 97:
			f.ask(fmt.Sprintf(`ASK FROM :missing%d {}`, n)).expect(t, 400)
		case kind < 98:
			ctx, leave := context.WithTimeout(t.Context(), 20*time.Millisecond)
			defer leave()
			_, _ = send(ctx, http.MethodPost, f.url, prefixes+endless, "Content-Type", queryType)
		default:
			defer running.Add(-1)
			if running.Add(1) <= 3 {
				f.ask([]string{endless, greedy}[n%2]).expect(t, 503, "was stopped")
				stopped.Add(1)
			}
		}
	}
	atRestAfter := func(d time.Duration) (heap int64, goroutines int) {
		var all sync.WaitGroup
		for client := range uint64(clients) {
			all.Go(func() {
				for r, end := rand.New(rand.NewPCG(client, uint64(d))), time.Now().Add(d); time.Now().Before(end) && !t.Failed(); {
					act(r)
				}
			})
		}
		all.Wait()
		http.DefaultClient.CloseIdleConnections()
		eventually(t, "all queries have ended", func() bool { return len(f.queries.present) == 0 })
		time.Sleep(200 * time.Millisecond)
		runtime.GC()
		runtime.GC() // the second empties the pools
		return heapSize(), runtime.NumGoroutine()
	}
	early, goroutinesEarly := atRestAfter(*soak / 3)
	late, goroutinesLate := atRestAfter(*soak * 2 / 3)
	t.Logf("%d answers checked, %d runaway queries stopped; heap at rest %d KiB, then %d KiB", checked.Load(), stopped.Load(), early>>10, late>>10)
	if late > early+1<<20 || goroutinesLate > goroutinesEarly+clients || stopped.Load() == 0 {
		t.Errorf("the heap went from %d to %d bytes, and the goroutines from %d to %d", early, late, goroutinesEarly, goroutinesLate)
	}
}
