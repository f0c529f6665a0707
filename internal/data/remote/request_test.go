package remote

import (
	"context"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
	"time"
)

const (
	graphName = "urn:g"
	yes       = `{"head": {}, "boolean": true}`
	rowsType  = "application/sparql-results+json"
)

func mock(t *testing.T, handler http.HandlerFunc) (address, host string) {
	server := httptest.NewServer(handler)
	t.Cleanup(server.Close)
	return server.URL, server.Listener.Addr().String()
}

// clientFor returns a client that finds graphName at an address.
func clientFor(t *testing.T, address string, allowed ...string) *Client {
	c, err := NewClient(allowed, map[string]string{graphName: address})
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func reply(w http.ResponseWriter, status int, mediaType, body string) {
	w.Header().Set("Content-Type", mediaType)
	w.WriteHeader(status)
	fmt.Fprint(w, body)
}

// outcome returns the body of a response, or the error.
func outcome[R io.ReadCloser](response R, err error) string {
	if err != nil {
		return "error: " + err.Error()
	}
	defer response.Close()
	text, err := io.ReadAll(response)
	if err != nil {
		return "error: " + err.Error()
	}
	return string(text)
}

func expect(t *testing.T, got string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(got, part) {
			t.Errorf("want %q in: %s", part, got)
		}
	}
}

func TestAQuerySurvivesARedirect(t *testing.T) {
	long := "ASK {} #" + strings.Repeat("x", 3000)
	for _, status := range []int{301, 302, 307, 308} {
		address, _ := mock(t, func(w http.ResponseWriter, r *http.Request) {
			if r.URL.Path == "/old" {
				http.Redirect(w, r, "/new", status)
				return
			}
			fmt.Fprint(w, r.Method, " ", r.FormValue("query"))
		})
		c := clientFor(t, address+"/old")
		expect(t, outcome(c.query(t.Context(), graphName, long, acceptRows)), "POST "+long)
		expect(t, outcome(c.query(t.Context(), graphName, "ASK {}", acceptRows)), "GET ASK {}")
	}
	address, _ := mock(t, func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path == "/" {
			http.Redirect(w, r, "/result", http.StatusSeeOther)
			return
		}
		fmt.Fprint(w, r.Method, " ", r.URL, ".")
	})
	expect(t, outcome(clientFor(t, address).query(t.Context(), graphName, long, acceptRows)), "GET /result.")
}

func TestRetryAfter(t *testing.T) {
	long := "ASK {} #" + strings.Repeat("x", 3000)
	for name, c := range map[string]struct {
		status   int
		header   string
		refusals int64
		requests int64
		want     string
	}{
		"seconds":       {429, "0", 2, 3, long},
		"date":          {503, "Mon, 01 Jan 2001 00:00:00 GMT", 1, 2, long},
		"none":          {429, "", 1, 1, "429"},
		"malformed":     {429, "-1", 1, 1, "429"},
		"other status":  {500, "0", 1, 1, "500"},
		"past deadline": {429, "120", 1, 1, "wait of 2m0s, which is past the time limit"},
		"for ever":      {429, "0", 100, maxRetries + 1, "after 10 retries"},
	} {
		t.Run(name, func(t *testing.T) {
			var requests atomic.Int64
			address, _ := mock(t, func(w http.ResponseWriter, r *http.Request) {
				if requests.Add(1) <= c.refusals {
					w.Header().Set("Retry-After", c.header)
					w.WriteHeader(c.status)
					return
				}
				fmt.Fprint(w, r.FormValue("query"))
			})
			ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
			defer cancel()
			expect(t, outcome(clientFor(t, address).query(ctx, graphName, long, acceptRows)), c.want)
			if requests.Load() != c.requests {
				t.Errorf("%d requests, want %d", requests.Load(), c.requests)
			}
		})
	}
}

func TestAnErrorShowsItsJSONBody(t *testing.T) {
	for _, mediaType := range []string{"application/json", "application/problem+json; charset=utf-8"} {
		address, _ := mock(t, func(w http.ResponseWriter, _ *http.Request) {
			reply(w, 400, mediaType, "{\n  \"detail\": \"no such index\"\n}")
		})
		expect(t, outcome(clientFor(t, address).Graph(t.Context(), graphName, Document)), `400 Bad Request: { "detail": "no such index" }`)
	}
}

func TestHeadersReachOneHostAndNoMessage(t *testing.T) {
	echo := func(w http.ResponseWriter, r *http.Request) {
		fmt.Fprintf(w, "key=%q referer=%q %s", r.Header.Get("X-Key"), r.Referer(), r.UserAgent())
	}
	other, otherHost := mock(t, echo)
	address, host := mock(t, func(w http.ResponseWriter, r *http.Request) {
		switch r.URL.Path {
		case "/away":
			http.Redirect(w, r, other, http.StatusFound)
		case "/near":
			http.Redirect(w, r, "/", http.StatusFound)
		case "/refuse":
			reply(w, 401, "text/plain", "the token s3cr3t in "+r.Header.Get("X-Key")+" has expired")
		default:
			echo(w, r)
		}
	})
	c := clientFor(t, address, host, otherHost)
	if err := c.SetHeaders(map[string]http.Header{host: {"x-key": {"Bearer s3cr3t"}}, "https://" + otherHost: {"X-Key": {"for TLS"}}}); err != nil {
		t.Fatal(err)
	}
	get := func(name string) string { return outcome(c.Graph(t.Context(), name, Document)) }
	expect(t, get(address+"/near"), `key="Bearer s3cr3t"`, "sparql2dl/")
	expect(t, get(address+"/away"), `key="" referer=""`)
	expect(t, get(other), `key=""`)
	expect(t, get(address+"/refuse"), "the token *** in *** has expired")
}

func TestParseHeader(t *testing.T) {
	file := filepath.Join(t.TempDir(), "token")
	if err := os.WriteFile(file, []byte("Bearer s3cr3t\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	for text, want := range map[string]string{
		"example.org Authorization: Bearer s3cr3t": "example.org|Authorization|Bearer s3cr3t",
		"https://example.org:8443/  X-Key:a:b":     "https://example.org:8443/|X-Key|a:b",
		"example.org Authorization: @" + file:      "example.org|Authorization|Bearer s3cr3t",
		"example.org X-Key: @s3cr3t":               "cannot be read",
		"Authorization: Bearer s3cr3t":             "write --header as",
		"Authorization: user:s3cr3t":               "write --header as",
		"example.org s3cr3t":                       "write --header as",
		"* X-Key: s3cr3t":                          "for one host",
		"example.org/path X-Key: s3cr3t":           "for one host",
		"example.org X-Key: s3cr3t\r\nX-More: 1":   "line break",
		"example.org host: s3cr3t":                 "Host cannot be set",
	} {
		origin, name, value, err := ParseHeader(text)
		if err == nil {
			err = new(Client).SetHeaders(map[string]http.Header{origin: {name: {value}}})
		}
		got := origin + "|" + name + "|" + value
		if err != nil {
			got = err.Error()
		}
		if !strings.Contains(got, want) || err != nil && strings.Contains(got, "s3cr3t") {
			t.Errorf("%q gives %s, want %s", text, got, want)
		}
	}
}

func TestLinks(t *testing.T) {
	unlisted, _ := mock(t, func(http.ResponseWriter, *http.Request) { t.Error("a link led to a host that is not allowed") })
	const alternate = `; rel="alternate"; type="application/ld+json"`
	address, host := mock(t, func(w http.ResponseWriter, r *http.Request) {
		switch r.URL.Path {
		case "/page":
			w.Header().Set("Link", `</feed>; rel=alternate; title="a, b"; type="application/atom+xml", <docs/context>`+alternate)
			reply(w, 200, "text/html", "<html>")
		case "/docs/context":
			w.Header().Set("Link", `</page>`+alternate)
			reply(w, 200, "application/octet-stream", "the context")
		case "/away":
			w.Header().Set("Link", "<"+unlisted+">"+alternate)
			reply(w, 200, "text/html", "<html>")
		case "/array":
			w.Header().Set("Link", `<docs/context>; rel="`+contextRelation+`"`)
			reply(w, 200, "application/json", `[{"n": 1.50}]`)
		}
	})
	c := clientFor(t, address, host)
	expect(t, outcome(c.Context(t.Context(), address+"/page")), "the context")
	expect(t, outcome(c.Context(t.Context(), address+"/away")), "--allow-remote")
	expect(t, outcome(c.Graph(t.Context(), address+"/array", Document)), `{"@context":["`+address+`/docs/context"],"@graph":[{"n":1.50}]}`)
	response, err := c.Graph(t.Context(), address+"/page", Document)
	if err != nil {
		t.Fatal(err)
	}
	defer response.Close()
	if response.Base() != address+"/docs/context" {
		t.Errorf("the base is %s", response.Base())
	}
}

func TestLanguageTagsGoInTheirUsualCase(t *testing.T) {
	for query, want := range map[string]string{
		`"a"@en-gb "b"@zh-hant-tw "c"@de-ch-1901 "d"@en-a-bb-x-cc "e"@es-419`: `"a"@en-GB "b"@zh-Hant-TW "c"@de-CH-1901 "d"@en-a-bb-x-cc "e"@es-419`,
		`"a \"b\"@en-gb" <urn:a'@en-gb#x> 'c'@pt-br """d"e"""@fr-ca`:          `"a \"b\"@en-gb" <urn:a'@en-gb#x> 'c'@pt-BR """d"e"""@fr-CA`,
		`?a < 3 && ?b = "x"@ar-eg--rtl && ?c > "@en-gb"`:                      `?a < 3 && ?b = "x"@ar-EG--rtl && ?c > "@en-gb"`,
	} {
		if got := withUsualTags(query); got != want {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
}
