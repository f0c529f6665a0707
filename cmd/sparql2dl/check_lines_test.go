package main

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"strings"
	"testing"

	"github.com/sparql2dl/sparql2dl"
)

func TestAFlagLineGivesCheckNoRemoteAccess(t *testing.T) {
	server := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { t.Error("check made a request") }))
	defer server.Close()
	query := filepath.Join(t.TempDir(), "far.rq")
	writeFile(t, query, fmt.Sprintf("# sparql2dl: --allow-remote -d %s/data.ttl\nASK {}", server.URL))
	err := checkByFlagLines(t.Context(), []sparql2dl.Source{sparql2dl.File(query)}, sparql2dl.Options{Warn: func(*sparql2dl.Diagnostic) {}})
	if err == nil || !strings.Contains(err.Error(), "check does not use the network") {
		t.Errorf("got %v", err)
	}
}
