package main

import (
	"bufio"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"
)

// startServer runs serve as a process, and returns it once it has printed its URL.
func startServer(t *testing.T, args ...string) (*exec.Cmd, *url.URL) {
	t.Helper()
	server := exec.CommandContext(t.Context(), "sparql2dl", append([]string{"serve", "--listen", "127.0.0.1:0"}, args...)...)
	stderr, err := server.StderrPipe()
	if err == nil {
		err = server.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = server.Wait() })
	line, _ := bufio.NewReader(stderr).ReadString('\n')
	address, err := url.Parse(strings.TrimSpace(strings.TrimPrefix(line, "sparql2dl: serving ")))
	if err != nil || address.Port() == "" {
		t.Fatalf("the server printed %q", line)
	}
	return server, address
}

// Three sluices in a ring: a basin fills if it is fed from the next graph by one
// that is not full. The chain of basins has an answer, and their loop has none.
func TestThreeServersWithACycleThroughNegation(t *testing.T) {
	const ns, query = "http://canal.example/", `PREFIX : <http://canal.example/>
		SELECT ?g ?basin FROM NAMED :g0 FROM NAMED :g1 FROM NAMED :g2 { GRAPH ?g { ?basin a :Full } }`
	// The servers know each other through proxies, which exist before any of them.
	var (
		servers   [3]*exec.Cmd
		addresses [3]atomic.Pointer[url.URL]
		proxies   [3]string
		untilKill atomic.Int64
	)
	for i := range proxies {
		forward := &httputil.ReverseProxy{
			Rewrite:      func(r *httputil.ProxyRequest) { r.Out.URL.Scheme, r.Out.URL.Host = "http", addresses[i].Load().Host },
			ErrorHandler: func(http.ResponseWriter, *http.Request, error) { panic(http.ErrAbortHandler) },
		}
		proxy := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			if i == 2 && untilKill.Add(-1) == 0 {
				_ = servers[i].Process.Kill()
			}
			forward.ServeHTTP(w, r)
		}))
		defer proxy.Close()
		proxies[i] = proxy.URL + "/sparql"
	}
	whole, federated := []string{"query", "-e", query}, []string{"query", "-e", query}
	for i := range servers {
		next, file := (i+1)%3, filepath.Join(t.TempDir(), "sluice.trig")
		text := fmt.Sprintf(`PREFIX : <%s> :g%d { :loop :fedBy :loop . :b%d :fedBy :b%d . :b%d :fedBy :b%d .
			CONSTRUCT { ?a a :Full } FROM NAMED :g%[2]d FROM :g%[7]d
			WHERE { GRAPH :g%[2]d { ?a :fedBy ?b } FILTER NOT EXISTS { ?b a :Full } } }`, ns, i, i, i+1, i+3, i+4, next)
		if err := os.WriteFile(file, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		server, address := startServer(t, "-d", file, "--endpoint", fmt.Sprint(ns, "g", next, "=", proxies[next]))
		servers[i] = server
		addresses[i].Store(address)
		whole, federated = append(whole, "-d", file), append(federated, "--endpoint", fmt.Sprint(ns, "g", i, "=", proxies[i]))
	}

	want, err := exec.Command("sparql2dl", whole...).Output()
	if err != nil || strings.Count(string(want), "\n") != 4 {
		t.Fatalf("one process gives %s (%v)", want, err)
	}
	if got, err := exec.Command("sparql2dl", federated...).CombinedOutput(); err != nil ||
		!strings.Contains(string(got), string(want)) || !strings.Contains(string(got), "undefined") {
		t.Errorf("want:\n%s\ngot:\n%s (%v)", want, got, err)
	}

	ask := func() (int, string) {
		const own = `PREFIX : <http://canal.example/> SELECT ?basin { GRAPH :g0 { ?basin a :Full } }`
		response, err := http.Get(addresses[0].Load().String() + "?query=" + url.QueryEscape(own))
		if err != nil {
			t.Fatal(err)
		}
		defer response.Body.Close()
		body, _ := io.ReadAll(response.Body)
		return response.StatusCode, string(body)
	}
	untilKill.Store(0)
	if status, body := ask(); status != http.StatusOK || !strings.Contains(body, ns+"b3") || strings.Count(body, ns) != 1 {
		t.Errorf("the first server answers %d: %s", status, body)
	}
	untilKill.Store(-untilKill.Load() / 2) // half of the messages that the answer took
	if status, body := ask(); status != http.StatusBadGateway || !strings.Contains(body, "<"+ns+"g2> at "+proxies[2]) {
		t.Errorf("with the third server killed, the first answers %d: %s", status, body)
	}
}

func TestServeEndsInOrderOnASignal(t *testing.T) {
	server, _ := startServer(t)
	if err := server.Process.Signal(syscall.SIGTERM); err != nil {
		t.Skip("this system has no such signal")
	}
	if err := server.Wait(); err != nil {
		t.Error(err)
	}
}
