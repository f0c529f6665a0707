// Package server is the SPARQL endpoint.
//
// A request passes the guards on its host and origin (guard.go), is read as the
// protocol says (protocol.go), and runs under the limits on time, memory and
// concurrency (limits.go) against the dataset of that moment. A dataset never
// changes: a reload swaps in a new one (watch.go). It is sealed, so nothing
// that a request says can make the engine touch a file.
package server

import (
	"context"
	"errors"
	"net"
	"net/http"
	"sync"
	"sync/atomic"
	"time"

	"github.com/sparql2dl/sparql2dl/internal/serve/federation/network"
	"github.com/sparql2dl/sparql2dl/internal/serve/served"
)

// Config says what to serve, and within which limits.
type Config struct {
	// Load reads the data: at the start, and with Watch whenever a file changes.
	Load  func(context.Context) (*served.Dataset, error)
	Watch bool

	// Hosts are the names that the Host header may have, beside those of loopback.
	// With none, a server that listens beyond loopback answers to any name.
	Hosts []string
	// Origins are the web sites whose pages may send requests; "*" is any.
	Origins []string

	// Zero stands for the default of a limit.
	Timeout    time.Duration
	MaxBody    int64
	MaxQueries int
	MaxMemory  int64 // of the whole process

	// Log is told of reloads and of faults that are no client's doing.
	Log func(error)
}

// A Server answers queries on a dataset.
type Server struct {
	config   Config
	dataset  atomic.Pointer[served.Dataset]
	mux      *http.ServeMux
	queries  *pool
	steps    *pool
	sessions *network.Host
	memory   *memory
	health   health
	poll     time.Duration // how often to look at the files
	draining time.Duration // how long queries may go on at shutdown
}

// Path is where the endpoint is.
const Path = "/sparql"

// New loads the data.
func New(ctx context.Context, config Config) (*Server, error) {
	config = withDefaults(config)
	s := &Server{
		config: config, mux: http.NewServeMux(), queries: newPool(config.MaxQueries), memory: newMemory(config.MaxMemory),
		steps: newPool(config.MaxQueries), sessions: network.NewHost(time.Minute + 2*config.Timeout),
		poll: 250 * time.Millisecond, draining: 5 * time.Second,
	}
	if err := s.load(ctx); err != nil {
		return nil, err
	}
	if heapSize() > s.memory.limit.Load() {
		return nil, errors.New("the data alone takes more memory than --max-memory allows")
	}
	s.Handle(Path, s.answer)
	s.Handle("GET "+HealthPath, s.health.answer)
	s.Handle(Path+"/{$}", s.answer)
	return s, nil
}

func (s *Server) load(ctx context.Context) error {
	dataset, err := s.config.Load(ctx)
	if err != nil {
		return err
	}
	s.dataset.Store(dataset.Sealed())
	s.health.loaded()
	s.memory.fitToData()
	return nil
}

// Dataset returns the dataset of this moment, sealed. Work on it belongs in [Server.Run].
func (s *Server) Dataset() *served.Dataset { return s.dataset.Load() }

// A Handler answers a request, or returns an error before it has written
// anything. The error becomes a plain-text response; see [Explain].
type Handler func(http.ResponseWriter, *http.Request) error

// Handle mounts a handler at a pattern of [http.ServeMux], behind the guards and
// with its body limited. Call it before [Server.Serve].
func (s *Server) Handle(pattern string, handler Handler) {
	s.mux.HandleFunc(pattern, func(w http.ResponseWriter, r *http.Request) {
		limit := s.bodyLimit(r)
		if r.ContentLength > limit {
			fail(w, &http.MaxBytesError{Limit: limit})
			return
		}
		r.Body = http.MaxBytesReader(w, r.Body, limit)
		if err := handler(w, r); err != nil {
			fail(w, err)
		}
	})
}

// Serve answers requests until ctx ends. It then takes no more, and gives those
// under way a few seconds before it stops them.
func (s *Server) Serve(ctx context.Context, listener net.Listener) error {
	running, stop := context.WithCancelCause(context.WithoutCancel(ctx))
	var background sync.WaitGroup
	defer background.Wait()
	defer stop(nil)
	background.Go(func() { s.memory.watch(running) })
	if s.config.Watch {
		background.Go(func() { s.watch(running) })
	}

	server := &http.Server{
		Handler:           s.guarded(s.mux, listener.Addr()),
		BaseContext:       func(net.Listener) context.Context { return running },
		MaxHeaderBytes:    int(min(s.config.MaxBody, http.DefaultMaxHeaderBytes)),
		ReadHeaderTimeout: 10 * time.Second,
		ReadTimeout:       time.Minute,
		IdleTimeout:       2 * time.Minute,
	}
	failed := make(chan error, 1)
	go func() { failed <- server.Serve(listener) }()
	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
	}

	defer time.AfterFunc(s.draining, func() { stop(statusError(http.StatusServiceUnavailable, "the server is shutting down")) }).Stop()
	deadline, cancel := context.WithTimeout(context.WithoutCancel(ctx), s.draining+time.Second)
	defer cancel()
	if err := server.Shutdown(deadline); !errors.Is(err, context.DeadlineExceeded) {
		return err
	}
	return server.Close()
}
