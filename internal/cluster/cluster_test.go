package cluster_test

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/sparql2dl/sparql2dl/internal/cluster"
	"github.com/sparql2dl/sparql2dl/internal/testing/clustertest"
)

func connect(t *testing.T, r *clustertest.Recorder) *cluster.Cluster {
	c, err := cluster.Connect(t.Context(), r.Address, "hunter2")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { c.Close() })
	return c
}

func TestCloseDropsItsOwnTablesAfterACancellation(t *testing.T) {
	r := clustertest.NewRecorder(t)
	c := connect(t, r)
	ctx, cancel := context.WithCancel(t.Context())
	if _, err := c.Create(ctx, cluster.Schema{Name: "t", Columns: "k UInt64", Engine: "Memory", Key: "k"}); err != nil {
		t.Fatal(err)
	}
	cancel()
	if err := c.Exec(ctx, 0, "SELECT 1"); !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v", err)
	}
	r.Take(1)
	if err := c.Close(); err != nil {
		t.Fatal(err)
	}
	want := []string{
		"KILL QUERY WHERE position(initial_query_id, 'run_') = 1 OR position(query_id, 'run_') = 1 ASYNC",
		"DROP TABLE IF EXISTS run_t_all", "DROP TABLE IF EXISTS run_t",
		"DROP TABLE IF EXISTS run_witness_all", "DROP TABLE IF EXISTS run_witness",
	}
	if diff := cmp.Diff(want, r.Take(1)); diff != "" {
		t.Error(diff)
	}
}

func TestConnectNoticesShardsInTheWrongOrder(t *testing.T) {
	r := clustertest.NewRecorder(t)
	slices.Reverse(r.Address.Shards)
	if _, err := cluster.Connect(t.Context(), r.Address, ""); err == nil || !strings.Contains(err.Error(), "is not shard") {
		t.Errorf("got %v", err)
	}
	if got := r.Take(0); got[len(got)-1] != "DROP TABLE IF EXISTS run_witness" {
		t.Errorf("its tables are left: %q", got)
	}
}

func TestEveryShardsProfileIsChecked(t *testing.T) {
	r := clustertest.NewRecorder(t)
	asked := map[int]bool{}
	r.Intercept = func(_ http.ResponseWriter, shard int, statement string) bool {
		if strings.Contains(statement, "system.settings") && strings.Contains(statement, "'result_overflow_mode'") {
			asked[shard] = true
		}
		return false
	}
	connect(t, r)
	if !asked[0] || !asked[1] {
		t.Errorf("the settings of these shards were looked at: %v", asked)
	}
}

func TestBadAnswersAreErrors(t *testing.T) {
	for want, answer := range map[string]func(http.ResponseWriter){
		"Wrong password *** for etl\nname the user": func(w http.ResponseWriter) {
			http.Error(w, "Code: 193, e.displayText() = DB::Exception: Wrong password hunter2 for etl", http.StatusUnauthorized)
		},
		"307 Temporary Redirect": func(w http.ResponseWriter) {
			w.Header().Set("Location", "/elsewhere")
			w.WriteHeader(http.StatusTemporaryRedirect)
		},
		"unexpected EOF": func(w http.ResponseWriter) {
			w.Header().Set("Content-Length", "16")
			fmt.Fprint(w, "8 bytes.")
		},
		"Memory limit exceeded": func(w http.ResponseWriter) {
			w.Header().Set("X-ClickHouse-Exception-Code", "241")
			fmt.Fprint(w, "Memory limit exceeded")
		},
		"incomplete answer": func(w http.ResponseWriter) { fmt.Fprint(w, "not whole rows") },
	} {
		r := clustertest.NewRecorder(t)
		r.Intercept = func(w http.ResponseWriter, _ int, statement string) bool {
			asked := strings.HasPrefix(statement, "SELECT k")
			if asked {
				answer(w)
			}
			return asked
		}
		err := connect(t, r).Numbers(t.Context(), 1, "SELECT k", 1, func([]uint64) error { return errors.New("a row got through") })
		if err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "hunter2") {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
