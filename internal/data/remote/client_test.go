package remote

import (
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"
)

func TestAllowList(t *testing.T) {
	c, err := NewClient([]string{"Tides.example", "charts.example:443", "[::1]:8080"}, map[string]string{"urn:g": "http://mapped.example/g"})
	if err != nil {
		t.Fatal(err)
	}
	for name, allowed := range map[string]bool{
		"http://tides.example/a":              true,
		"HTTPS://TIDES.example:9/a":           true,
		"https://charts.example/a":            true,
		"http://[::1]:8080/":                  true,
		"urn:g":                               true,
		"http://charts.example/a":             false,
		"http://[::1]:8081/":                  false,
		"http://www.tides.example/":           false,
		"http://tides.example.other.example/": false,
		"http://tides.example@other.example/": false,
		"http://mapped.example/other":         false,
		"ftp://tides.example/a":               false,
		"file://tides.example/a":              false,
	} {
		if err := c.Check(name); (err == nil) != allowed {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestLimits(t *testing.T) {
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		switch r.URL.Path {
		case "/large":
			_, _ = w.Write(make([]byte, 2<<20))
		case "/cut":
			w.Header().Set("Content-Length", "100")
		case "/part":
			w.WriteHeader(http.StatusPartialContent)
		case "/rows":
			w.Header().Set("X-SPARQL-MaxRows", "10000")
		case "/time":
			w.Header().Set("X-SQL-State", "S1TAT")
		case "/drip":
			for ; r.Context().Err() == nil; time.Sleep(time.Millisecond) {
				_, _ = w.Write([]byte(" "))
				w.(http.Flusher).Flush()
			}
		default:
			<-r.Context().Done()
		}
	}))
	defer server.Close()
	const brief, long = 30 * time.Millisecond, time.Minute
	for _, c := range []struct {
		path, want string
		limits     limits
	}{
		{"/large", "larger than the limit of 1 MiB", limits{1 << 20, long, long}},
		{"/cut", "unexpected EOF", defaultLimits()},
		{"/part", "cut its answer short", defaultLimits()},
		{"/rows", "cut its answer short", defaultLimits()},
		{"/time", "cut its answer short", defaultLimits()},
		{"/drip", "took more than", limits{1 << 20, long, brief}},
		{"/mute", "sent nothing for", limits{1 << 20, brief, long}},
	} {
		address := strings.Replace(server.URL, "//", "//user:secret@", 1) + c.path + "?key=secret"
		client, err := NewClient(nil, map[string]string{"urn:g": address})
		if err != nil {
			t.Fatal(err)
		}
		client.limits = c.limits
		response, err := client.Graph(t.Context(), "urn:g", Document)
		if err == nil {
			_, err = io.ReadAll(response)
			response.Close()
		}
		if err == nil || !strings.Contains(err.Error(), c.want) || !strings.Contains(err.Error(), c.path) || strings.Contains(err.Error(), "secret") {
			t.Errorf("%s: %v", c.path, err)
		}
	}
}
