package cluster_test

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"github.com/sparql2dl/sparql2dl/internal/cluster"
	"github.com/sparql2dl/sparql2dl/internal/testing/clustertest"
)

func TestALoadBalancerIsRefused(t *testing.T) {
	// An answer is given how often its statement has come before.
	type answer func(w http.ResponseWriter, earlier int) (isWhole bool)
	always := func(text string) answer {
		return func(w http.ResponseWriter, _ int) bool { fmt.Fprint(w, text); return true }
	}
	for want, c := range map[string]struct {
		statement string
		answer    answer
	}{
		"is ClickHouse Cloud": {"SELECT engine", always("Atomic\ncloud_mode\n")},
		"several replicas":    {"SELECT engine", always("Replicated\n")},
		"lost rows":           {"SELECT slot", func(_ http.ResponseWriter, earlier int) bool { return earlier == 3 }},
		`both "r0" and "r1"`: {"", func(w http.ResponseWriter, earlier int) bool {
			w.Header().Set("X-ClickHouse-Server-Display-Name", fmt.Sprint("r", earlier%2))
			return false
		}},
	} {
		r := clustertest.NewRecorder(t)
		r.Rows = 2
		seen := 0
		r.Intercept = func(w http.ResponseWriter, shard int, statement string) bool {
			if shard != 0 || !strings.HasPrefix(statement, c.statement) {
				return false
			}
			seen++
			return c.answer(w, seen-1)
		}
		_, err := cluster.Connect(t.Context(), r.Address, "")
		if err == nil || !strings.Contains(err.Error(), "load balancer") || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestATableThatVanishesPointsToALoadBalancer(t *testing.T) {
	r := clustertest.NewRecorder(t)
	r.Intercept = func(w http.ResponseWriter, _ int, statement string) bool {
		table, isInsert := strings.CutPrefix(statement, "INSERT INTO ")
		if isInsert {
			http.Error(w, "Code: 60. DB::Exception: Table db."+strings.Fields(table)[0]+" does not exist", http.StatusNotFound)
		}
		return isInsert
	}
	if _, err := cluster.Connect(t.Context(), r.Address, ""); err == nil || !strings.Contains(err.Error(), "load balancer") {
		t.Errorf("got %v", err)
	}
}
