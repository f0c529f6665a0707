package server

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"
	"runtime"
	"runtime/debug"
	"strings"
	"time"

	"github.com/sparql2dl/sparql2dl/internal/data/remote"
	"github.com/sparql2dl/sparql2dl/internal/serve/served"
)

// The default limits.
const (
	DefaultTimeout = time.Minute
	DefaultMaxBody = 1 << 20
	// DefaultMaxFacts is for each query.
	DefaultMaxFacts = 50_000_000
)

func withDefaults(config Config) Config {
	config.Timeout = cmp.Or(config.Timeout, DefaultTimeout)
	config.MaxBody = cmp.Or(config.MaxBody, DefaultMaxBody)
	config.MaxQueries = cmp.Or(config.MaxQueries, max(32, 4*runtime.GOMAXPROCS(0)))
	if config.Log == nil {
		config.Log = func(error) {}
	}
	return config
}

func (s *Server) bodyLimit(r *http.Request) int64 {
	if isFromPeer(r) && strings.TrimSuffix(r.URL.Path, "/") == Path {
		return max(s.config.MaxBody, maxPeerMessage)
	}
	return s.config.MaxBody
}

// Run is the sandbox of a request: it waits for a turn, and calls work with a
// private engine that can read no file. The context ends when the client leaves
// or a limit is reached, and the error then says which. Work should start with
// [served.Query.Compile], and write its response before it returns.
func (s *Server) Run(ctx context.Context, request served.Request, work func(context.Context, *served.Query) error) error {
	request.MaxFacts = DefaultMaxFacts
	q, err := s.Dataset().Begin(request)
	if err != nil {
		return refusal{http.StatusBadRequest, err}
	}
	return s.limited(ctx, s.queries, q.Job.Footprint, func(ctx context.Context) error { return work(ctx, q) })
}

func (s *Server) limited(ctx context.Context, turns *pool, footprint func() int64, work func(context.Context) error) (err error) {
	if err := turns.enter(ctx); err != nil {
		return err
	}
	defer turns.leave()
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	defer time.AfterFunc(s.config.Timeout, func() {
		stop(statusError(http.StatusServiceUnavailable, "the query was stopped after %v; the server's --timeout sets that limit", s.config.Timeout))
	}).Stop()
	defer s.memory.admit(footprint, stop)()
	defer func() {
		if cause := recover(); cause == http.ErrAbortHandler { //nolint:errorlint // a panic's value is not wrapped
			panic(cause)
		} else if cause != nil {
			s.config.Log(fmt.Errorf("a query met a fault of sparql2dl: %v\n%s", cause, debug.Stack()))
			err = errors.New("the query met a fault of sparql2dl; the server's log has more")
		}
	}()
	if err = work(ctx); err == nil || ctx.Err() == nil {
		return err
	}
	if waiting, ok := errors.AsType[*remote.Error](err); ok {
		return fmt.Errorf("%w\nit was waiting for <%s> at %s", context.Cause(ctx), waiting.Name, waiting.URL)
	}
	return context.Cause(ctx)
}

// A pool lets so many requests run at once, and a few times as many wait briefly.
type pool struct {
	running, present chan struct{}
	patience         time.Duration
}

var errBusy = statusError(http.StatusServiceUnavailable, "the server is busy; try again, or raise its --max-queries")

func newPool(size int) *pool {
	const presentPerRunning = 8
	return &pool{make(chan struct{}, size), make(chan struct{}, size*presentPerRunning), 5 * time.Second}
}

func (p *pool) enter(ctx context.Context) error {
	select {
	case p.present <- struct{}{}:
	default:
		return errBusy
	}
	ctx, cancel := context.WithTimeoutCause(ctx, p.patience, errBusy)
	defer cancel()
	select {
	case p.running <- struct{}{}:
		return nil
	case <-ctx.Done():
		<-p.present
		return context.Cause(ctx)
	}
}

func (p *pool) leave() {
	<-p.running
	<-p.present
}
