package server

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"io"
	"net/http"
	"strings"
	"sync/atomic"

	"github.com/sparql2dl/sparql2dl/internal/data/remote"
	"github.com/sparql2dl/sparql2dl/internal/serve/federation/network"
)

const (
	maxPeerMessage = 512 << 20
	maxRoute       = 256
)

func isFromPeer(r *http.Request) bool {
	return r.Method == http.MethodPost && r.Header.Get("Content-Type") == remote.PeerMediaType
}

// asksForPeer reports whether a client wants to know if this is a sparql2dl server.
func asksForPeer(r *http.Request) bool {
	return r.Method == http.MethodGet && strings.Contains(r.Header.Get("Accept"), remote.PeerMediaType)
}

func replyToPeer(w http.ResponseWriter, reply []byte) {
	w.Header().Set("Content-Type", remote.PeerMediaType)
	_, _ = w.Write(reply) // the coordinator notices if this fails
}

// answerPeer takes a message about networked graphs. Queries wait for steps, and
// relays for other servers, so a step has a pool of its own and a relay needs no
// turn: a cycle of servers cannot then wait for itself.
func (s *Server) answerPeer(w http.ResponseWriter, r *http.Request) error {
	parameters := r.URL.Query()
	if route := parameters["via"]; len(route) > maxRoute {
		return statusError(http.StatusBadRequest, "the route has more than %d servers", maxRoute)
	} else if len(route) > 0 {
		reply, err := s.Dataset().Relay(r.Context(), route, r.Body)
		if err == nil {
			replyToPeer(w, reply)
		}
		return err
	}

	var reply bytes.Buffer
	var received atomic.Int64
	err := s.limited(r.Context(), s.steps, received.Load, func(ctx context.Context) error {
		body := meteredReader{ctx, r.Body, &received}
		var message network.Message
		if err := json.NewDecoder(body).Decode(&message); err != nil {
			return refusal{http.StatusBadRequest, err}
		}
		if _, err := io.Copy(io.Discard, body); err != nil { // only at the end of the body does a departed client show
			return refusal{http.StatusBadRequest, err}
		}
		graph := parameters.Get("graph")
		answer, err := s.sessions.Answer(ctx, graph, message, func(run network.Run) (network.Evaluator, error) {
			return s.Dataset().Join(ctx, graph, run, DefaultMaxFacts)
		})
		if errors.Is(err, network.ErrFull) {
			return refusal{http.StatusServiceUnavailable, err}
		} else if err != nil {
			return err
		}
		return network.Encode(&reply, answer)
	})
	if err == nil {
		replyToPeer(w, reply.Bytes())
	}
	return err
}

// A meteredReader counts its bytes, and fails once its context has ended.
type meteredReader struct {
	ctx   context.Context
	from  io.Reader
	count *atomic.Int64
}

func (m meteredReader) Read(p []byte) (int, error) {
	if err := m.ctx.Err(); err != nil {
		return 0, err
	}
	n, err := m.from.Read(p)
	m.count.Add(int64(n))
	return n, err
}
