package server

import (
	"context"
	"io"
	"net"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/sparql2dl/sparql2dl"
	"github.com/sparql2dl/sparql2dl/internal/serve/served"
)

const (
	ns       = "http://ferry.example/"
	prefixes = "PREFIX : <" + ns + ">\n"
	tsv      = "text/tab-separated-values"
)

// A fixture is a server on a loopback port of its own.
type fixture struct {
	*Server
	t        testing.TB
	listener net.Listener
	url      string
	stop     func() error
}

// listen reserves a port, so that servers can know of each other before they start.
func listen(t testing.TB) *fixture {
	t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { listener.Close() })
	return &fixture{t: t, listener: listener, url: "http://" + listener.Addr().String() + Path}
}

func (f *fixture) start(opts sparql2dl.Options, config Config, adjust ...func(*Server)) *fixture {
	f.t.Helper()
	config.Load = func(ctx context.Context) (*served.Dataset, error) {
		dataset, err := sparql2dl.Load(ctx, opts)
		if err != nil {
			return nil, err
		}
		return served.Of(dataset), nil
	}
	var err error
	if f.Server, err = New(f.t.Context(), config); err != nil {
		f.t.Fatal(err)
	}
	for _, change := range adjust {
		change(f.Server)
	}
	ctx, cancel := context.WithCancel(context.Background())
	done := make(chan struct{})
	go func() { defer close(done); err = f.Serve(ctx, f.listener) }()
	f.stop = func() error { cancel(); <-done; return err }
	f.t.Cleanup(func() {
		http.DefaultClient.CloseIdleConnections()
		if err := f.stop(); err != nil {
			f.t.Error(err)
		}
	})
	return f
}

func serve(t testing.TB, opts sparql2dl.Options) *fixture { return listen(t).start(opts, Config{}) }

func data(trig string) sparql2dl.Options {
	return sparql2dl.Options{Data: []sparql2dl.Source{sparql2dl.Text("data.trig", prefixes+trig)}}
}

type reply struct {
	status int
	header http.Header
	body   string
}

// send makes a request with headers given as name, value, ….
func send(ctx context.Context, method, address, body string, headers ...string) (reply, error) {
	request, err := http.NewRequestWithContext(ctx, method, address, strings.NewReader(body))
	if err != nil {
		return reply{}, err
	}
	for i := 0; i < len(headers); i += 2 {
		if request.Header.Set(headers[i], headers[i+1]); headers[i] == "Host" {
			request.Host = headers[i+1]
		}
	}
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return reply{}, err
	}
	defer response.Body.Close()
	text, err := io.ReadAll(response.Body)
	return reply{response.StatusCode, response.Header, string(text)}, err
}

func (f *fixture) send(method, parameters, body string, headers ...string) reply {
	f.t.Helper()
	r, err := send(f.t.Context(), method, f.url+parameters, body, headers...)
	if err != nil {
		f.t.Error(err)
	}
	return r
}

func asParameter(query string) string { return "?query=" + url.QueryEscape(prefixes+query) }

// ask returns TSV or N-Triples, with the namespace shortened.
func (f *fixture) ask(query string) reply {
	f.t.Helper()
	r := f.send(http.MethodPost, "", prefixes+query, "Content-Type", queryType, "Accept", tsv+", application/n-triples")
	r.body = strings.ReplaceAll(r.body, ns, "")
	return r
}

func (r reply) expect(t testing.TB, status int, parts ...string) {
	t.Helper()
	if r.status != status {
		t.Errorf("status %d, want %d:\n%s", r.status, status, r.body)
	}
	for _, part := range parts {
		if !strings.Contains(r.body, part) {
			t.Errorf("want %q in:\n%s", part, r.body)
		}
	}
}

func (r reply) equals(t testing.TB, want string) {
	t.Helper()
	if r.status != http.StatusOK || r.body != want {
		t.Errorf("status %d with:\n%s\nwant:\n%s", r.status, r.body, want)
	}
}

func writeFile(t testing.TB, folder, name, trig string) string {
	t.Helper()
	path := filepath.Join(folder, name)
	if err := os.WriteFile(path, []byte(prefixes+trig), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// run answers a query as the command line does.
func run(ctx context.Context, query string, opts sparql2dl.Options) (*sparql2dl.Result, error) {
	program, err := sparql2dl.Compile(ctx, sparql2dl.Text("query", prefixes+query), opts)
	if err != nil {
		return nil, err
	}
	return program.Run(ctx)
}

// spell returns a result as [fixture.ask] does, or the error.
func spell(result *sparql2dl.Result, err error) string {
	var text strings.Builder
	if err == nil {
		err = result.Write(&text, sparql2dl.WriteOptions{})
	}
	if err != nil {
		return "error: " + err.Error()
	}
	return strings.ReplaceAll(text.String(), ns, "")
}
