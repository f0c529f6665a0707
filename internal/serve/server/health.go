package server

import (
	"encoding/json"
	"net/http"
	"sync"
	"time"
)

// HealthPath is where the server tells whether its data is up to date.
const HealthPath = "/health"

// The reasons for stale data. The fault itself goes only to the log, since it
// quotes files and their paths.
const (
	reloading    = "the files have changed, and are being loaded"
	reloadFailed = "the files have changed, and loading them failed; the server's log says why"
)

// health is how the served data relates to the files.
type health struct {
	mu     sync.Mutex
	report healthReport
}

type healthReport struct {
	Status     string    `json:"status"` // "ok" or "stale"
	LoadedAt   time.Time `json:"loadedAt"`
	StaleSince time.Time `json:"staleSince,omitzero"`
	Reason     string    `json:"reason,omitempty"`
}

func timestamp() time.Time { return time.Now().UTC().Truncate(time.Millisecond) }

func (h *health) loaded() {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.report = healthReport{Status: "ok", LoadedAt: timestamp()}
}

func (h *health) catchUp() {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.report = healthReport{Status: "ok", LoadedAt: h.report.LoadedAt}
}

func (h *health) fallBehind(reason string) {
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.report.StaleSince.IsZero() {
		h.report.StaleSince = timestamp()
	}
	h.report.Status, h.report.Reason = "stale", reason
}

// answer needs no turn, so a busy server is not taken for a dead one. A stale one
// still answers queries, so only a client that asks with ?fresh gets an error status.
func (h *health) answer(w http.ResponseWriter, r *http.Request) error {
	h.mu.Lock()
	report := h.report
	h.mu.Unlock()
	w.Header().Set("Content-Type", "application/json")
	w.Header().Set("Cache-Control", "no-store")
	if report.Reason != "" && r.URL.Query().Has("fresh") {
		w.WriteHeader(http.StatusServiceUnavailable)
	}
	_ = json.NewEncoder(w).Encode(report) // it fails only if the client has left
	return nil
}
