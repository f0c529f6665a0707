package sparql2dl_test

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/sparql2dl/sparql2dl"
)

func TestLoadNeedsPermissionForAHost(t *testing.T) {
	var requests atomic.Int32
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		requests.Add(1)
		w.Header().Set("Content-Type", "text/turtle")
		_, _ = fmt.Fprint(w, "<e:a> <e:b> <e:c> .")
	}))
	defer server.Close()
	request := sparql2dl.Text("load.ru", "LOAD <"+server.URL+"/data.ttl> INTO GRAPH <e:g> ; ADD <e:g> TO DEFAULT")

	if _, err := sparql2dl.CompileUpdate(t.Context(), request, sparql2dl.Options{}); err == nil || requests.Load() > 0 {
		t.Fatalf("without permission: %v, after %d requests", err, requests.Load())
	}
	program, err := sparql2dl.CompileUpdate(t.Context(), request, sparql2dl.Options{AllowRemote: []string{strings.TrimPrefix(server.URL, "http://")}})
	if err != nil {
		t.Fatal(err)
	}
	result, err := program.Run(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	if quads := slices.Collect(result.Quads()); len(quads) != 2 {
		t.Errorf("got %v, want the triple in both graphs", quads)
	}
}
