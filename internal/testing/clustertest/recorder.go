package clustertest

import (
	"encoding/binary"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"regexp"
	"strings"
	"sync"
	"testing"

	"github.com/sparql2dl/sparql2dl/internal/cluster"
)

// A Recorder poses as two shards. It stores nothing, and says that whatever is counted has Rows rows on each.
type Recorder struct {
	Address cluster.Address
	Rows    uint64
	// Intercept, if set, may answer a statement first, and reports whether it did.
	Intercept func(w http.ResponseWriter, shard int, statement string) bool

	mu         sync.Mutex
	statements [2][]string
}

// NewRecorder returns a Recorder that serves until the test ends.
func NewRecorder(t testing.TB) *Recorder {
	r := &Recorder{Rows: 1, Address: cluster.Address{User: "default", Database: "db", Cluster: "pair"}}
	for shard := range r.statements {
		server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, request *http.Request) { r.serve(w, request, shard) }))
		t.Cleanup(server.Close)
		r.Address.Shards = append(r.Address.Shards, server.Listener.Addr().String())
	}
	r.Address.Server = r.Address.Shards[0]
	return r
}

func (r *Recorder) serve(w http.ResponseWriter, request *http.Request, shard int) {
	statement := request.URL.Query().Get("query")
	if body, _ := io.ReadAll(request.Body); statement == "" {
		statement = string(body)
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	if request.Method == http.MethodPost {
		r.statements[shard] = append(r.statements[shard], statement)
	}
	switch {
	case r.Intercept != nil && r.Intercept(w, shard, statement):
	case strings.HasPrefix(statement, "SELECT shard_num"):
		fmt.Fprint(w, "1\t1\t9000\tfirst.invalid\t1\n2\t1\t9000\tsecond.invalid\t0\n")
	case strings.HasPrefix(statement, "SELECT slot"):
		fmt.Fprintln(w, shard)
	case strings.HasPrefix(statement, "SELECT count()"), strings.HasPrefix(statement, "SELECT uniq("):
		_ = binary.Write(w, binary.LittleEndian, r.Rows)
	}
}

// Take returns what a shard has been sent since the last call, with "run_" for the run's own prefix.
func (r *Recorder) Take(shard int) []string {
	r.mu.Lock()
	defer r.mu.Unlock()
	statements, prefix := r.statements[shard], regexp.MustCompile(`sparql2dl_[a-z0-9]{16}_`)
	for i, statement := range statements {
		statements[i] = prefix.ReplaceAllString(statement, "run_")
	}
	r.statements[shard] = nil
	return statements
}
