package server

import (
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/sparql2dl/sparql2dl"
)

func TestHealthTellsOfStaleData(t *testing.T) {
	folder := t.TempDir()
	writeFile(t, folder, "a.ttl", `:a :n 1 .`)
	f := listen(t).start(sparql2dl.Options{Data: []sparql2dl.Source{sparql2dl.File(folder)}},
		Config{Watch: true}, func(s *Server) { s.poll = 5 * time.Millisecond })
	health := func(parameters string) reply {
		r, err := send(t.Context(), http.MethodGet, strings.TrimSuffix(f.url, Path)+HealthPath+parameters, "")
		if err != nil {
			t.Fatal(err)
		}
		return r
	}
	health("?fresh").expect(t, 200, `"status":"ok"`, "loadedAt")

	writeFile(t, folder, "a.ttl", `:a :secret`)
	eventually(t, "the failure shows", func() bool { return strings.Contains(health("").body, reloadFailed) })
	health("").expect(t, 200, `"status":"stale"`, "staleSince")
	health("?fresh").expect(t, 503, `"status":"stale"`)
	if body := health("").body; strings.Contains(body, "secret") || strings.Contains(body, folder) {
		t.Errorf("the report quotes the file: %s", body)
	}

	writeFile(t, folder, "a.ttl", `:a :n 22 .`)
	eventually(t, "the data is fresh", func() bool { return health("?fresh").status == 200 })
	f.ask(`SELECT ?n { :a :n ?n }`).equals(t, "?n\n22\n")
}

func TestAPreflightAllowsAuthorization(t *testing.T) {
	f := listen(t).start(data(""), Config{Origins: []string{"https://app.example"}})
	r := f.send(http.MethodOptions, "", "", "Origin", "https://app.example", "Access-Control-Request-Method", "POST", "Access-Control-Request-Headers", "authorization")
	if allowed := r.header.Get("Access-Control-Allow-Headers"); r.status != http.StatusNoContent || !strings.Contains(allowed, "Authorization") {
		t.Errorf("status %d, and the allowed headers are %q", r.status, allowed)
	}
}

func TestALoadedGraphKeepsTheNameOfRdflibsDefault(t *testing.T) {
	f := serve(t, data(`:a :n 1 . <`+rdflibDefault+`> { :a :n 2 }`))
	f.send(http.MethodGet, asParameter(`SELECT ?n { :a :n ?n }`)+"&default-graph-uri="+rdflibDefault, "", "Accept", tsv).equals(t, "?n\n2\n")
}
