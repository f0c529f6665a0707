package network

import (
	"context"
	"errors"
	"slices"
	"sync"
	"time"

	"github.com/sparql2dl/sparql2dl/source"
)

// An Evaluator applies the views of one graph of a server.
type Evaluator interface {
	Describe() Description
	// Step returns the True and the Reached triples, given what is known of the imports.
	Step(ctx context.Context, imports map[string]Graph, blind bool) (Graph, error)
}

// maxSessions is how many sessions a server keeps at once.
const maxSessions = 1024

// ErrFull says that a server can keep no more.
var ErrFull = errors.New("the server holds as many sessions of networked graphs as it may; try again")

// A Host keeps the sessions of one server. It is safe for concurrent use.
type Host struct {
	lifetime time.Duration

	mu       sync.Mutex
	sessions map[sessionKey]*session
	triples  int // of all sessions
}

type sessionKey struct{ id, graph string }

type session struct {
	expiry  *time.Timer
	triples int // as last told to the host

	busy      sync.Mutex
	evaluator Evaluator
	imports   map[string]*ledger
	sent      ledger
}

// NewHost returns a host that forgets a session when it has had no message for its lifetime.
func NewHost(lifetime time.Duration) *Host {
	return &Host{lifetime: lifetime, sessions: map[sessionKey]*session{}}
}

// Sessions returns how many sessions are open.
func (h *Host) Sessions() int {
	h.mu.Lock()
	defer h.mu.Unlock()
	return len(h.sessions)
}

// Answer handles a message about a graph. It calls open for a new session, and
// ends a session that meets an error.
func (h *Host) Answer(ctx context.Context, graph string, m Message, open func(Run) (Evaluator, error)) (reply Reply, err error) {
	key := sessionKey{m.Session, graph}
	switch {
	case m.Version != version:
		return reply, source.Span{}.Errorf("the message is of version %d, and this server speaks %d", m.Version, version).
			WithHint("run the same release of sparql2dl on all servers")
	case m.Close:
		h.close(key)
		return reply, nil
	}
	s, err := h.find(key, m.Open != nil)
	if err != nil {
		return reply, err
	}
	if !s.busy.TryLock() {
		return reply, source.Span{}.Errorf("the session is still busy with another message")
	}
	defer s.busy.Unlock()
	if m.Open != nil {
		reply, err = s.open(*m.Open, open)
	} else {
		reply, err = s.step(ctx, m)
	}
	if err == nil {
		err = h.account(key, s)
	}
	if err != nil {
		h.close(key)
	}
	return reply, err
}

func (h *Host) find(key sessionKey, create bool) (*session, error) {
	const longestID = 64
	h.mu.Lock()
	defer h.mu.Unlock()
	switch s := h.sessions[key]; {
	case s != nil:
		s.expiry.Reset(h.lifetime)
	case !create || len(key.id) > longestID:
		return nil, source.Span{}.Errorf("the server does not know the session: it has expired, or the server has restarted")
	case len(h.sessions) == maxSessions:
		return nil, ErrFull
	default:
		h.sessions[key] = &session{expiry: time.AfterFunc(h.lifetime, func() { h.close(key) }), imports: map[string]*ledger{}}
	}
	return h.sessions[key], nil
}

// account notes how much a session holds now.
func (h *Host) account(key sessionKey, s *session) error {
	held := len(s.sent.triples)
	for _, l := range s.imports {
		held += len(l.triples)
	}
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.sessions[key] != s {
		return nil // it was closed meanwhile
	}
	h.triples, s.triples = h.triples+held-s.triples, held
	switch {
	case held > MaxTriples:
		return errTooMany
	case h.triples > MaxTriples:
		return ErrFull
	}
	return nil
}

func (h *Host) close(key sessionKey) {
	h.mu.Lock()
	defer h.mu.Unlock()
	if s := h.sessions[key]; s != nil {
		s.expiry.Stop()
		h.triples -= s.triples
		delete(h.sessions, key)
	}
}

// open may be asked again, when the coordinator finds a second way to the graph.
func (s *session) open(run Run, open func(Run) (Evaluator, error)) (Reply, error) {
	if s.evaluator == nil {
		evaluator, err := open(run)
		if err != nil {
			return Reply{}, err
		}
		s.evaluator = evaluator
	}
	return Reply{Description: new(s.evaluator.Describe())}, nil
}

func (s *session) step(ctx context.Context, m Message) (Reply, error) {
	if s.evaluator == nil {
		return Reply{}, source.Span{}.Errorf("the session is not open")
	}
	for name, news := range m.Imports {
		if !slices.Contains(s.evaluator.Describe().Imports, name) {
			return Reply{}, source.Span{}.Errorf("the graph does not import <%s>", name)
		}
		if s.imports[name] == nil {
			s.imports[name] = &ledger{}
		}
		if err := s.imports[name].apply(ctx, news); err != nil {
			return Reply{}, err
		}
	}
	imports := map[string]Graph{}
	for name, l := range s.imports {
		imports[name] = l.marks
	}
	graph, err := s.evaluator.Step(ctx, imports, m.Blind)
	if err != nil {
		return Reply{}, err
	}
	return Reply{Graph: s.sent.update(graph)}, nil
}
