// Package remote is the only way to another machine.
//
// A [Client] makes every request, so the allow-list and the limits are checked
// in one place (request.go), for a redirect as for the first hop. On top of it,
// probe.go finds out what holds a graph, graph.go gets its triples, and service.go
// is the external atom behind SERVICE.
package remote

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"time"

	"github.com/sparql2dl/sparql2dl/source"
)

// Limits on one request.
type limits struct {
	size    int64         // of the response
	silence time.Duration // without a byte
	total   time.Duration
}

func defaultLimits() limits {
	return limits{size: 1 << 30, silence: time.Minute, total: 10 * time.Minute}
}

// A Client reaches the hosts that the user allows. It is safe for concurrent use.
type Client struct {
	hosts     []host
	endpoints map[string]string
	headers   []hostHeaders
	http      http.Client
	limits    limits
}

// A host is an entry of the allow-list. Without a port it stands for all.
type host struct{ name, port string }

func parseHost(entry string) (host, bool) {
	name, port, err := net.SplitHostPort(entry)
	if err != nil {
		name, port = strings.Trim(entry, "[]"), ""
	}
	return host{name, port}, name != "" && !strings.ContainsAny(entry, "/@ ")
}

func (h host) has(u *url.URL) bool {
	return (h.name == "*" || strings.EqualFold(h.name, u.Hostname())) && (h.port == "" || h.port == portOf(u))
}

// NewClient returns a client for the allowed hosts, of which "*" is any, and for
// the URLs to which endpoints maps the IRIs of graphs and services.
func NewClient(allowed []string, endpoints map[string]string) (*Client, error) {
	c := &Client{endpoints: endpoints, limits: defaultLimits()}
	c.http.CheckRedirect = func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse } // see request.go
	for _, entry := range allowed {
		h, ok := parseHost(entry)
		if !ok {
			return nil, fmt.Errorf("%q is not a host; give --allow-remote names such as example.org or localhost:8080", entry)
		}
		c.hosts = append(c.hosts, h)
	}
	for name, address := range endpoints {
		if _, err := parseURL(address); err != nil {
			return nil, fmt.Errorf("the endpoint of <%s>: %w", name, err)
		}
	}
	return c, nil
}

// IsURL reports whether a location is an http or https URL.
func IsURL(location string) bool {
	scheme, _, ok := strings.Cut(location, "://")
	return ok && (strings.EqualFold(scheme, "http") || strings.EqualFold(scheme, "https"))
}

func parseURL(address string) (*url.URL, error) {
	u, err := url.Parse(address)
	if err != nil || !IsURL(address) || u.Hostname() == "" {
		return nil, fmt.Errorf("%q is not an http or https URL", address)
	}
	return u, nil
}

// IsRemote reports whether a name stands for something on another machine.
func (c *Client) IsRemote(name string) bool { return c.endpoints[name] != "" || IsURL(name) }

// Check returns an error that says what to do unless a name may be reached.
func (c *Client) Check(name string) error {
	_, err := c.resolve(name)
	return err
}

// resolve returns where a graph or a service lives, if that may be reached.
func (c *Client) resolve(name string) (*url.URL, error) {
	if address := c.endpoints[name]; address != "" {
		return parseURL(address)
	}
	u, err := parseURL(name)
	switch {
	case err != nil:
		return nil, source.Span{}.Errorf("<%s> is not an http or https URL", name).
			WithHint("say where it lives, with --endpoint %s=URL", name)
	case !c.allows(u):
		return nil, source.Span{}.Errorf("<%s> is on a host that may not be reached", name).
			WithHint("add --allow-remote=%s, or say where it lives with --endpoint %s=URL", u.Host, name)
	}
	return u, nil
}

func (c *Client) allows(u *url.URL) bool {
	return slices.ContainsFunc(c.hosts, func(h host) bool { return h.has(u) })
}

func portOf(u *url.URL) string {
	switch {
	case u.Port() != "":
		return u.Port()
	case u.Scheme == "https":
		return "443"
	}
	return "80"
}

// An Error says that another machine gave no usable answer.
type Error struct {
	Name   string // of the graph or the service
	URL    string // where it lives, without credentials
	Status int    // of the response, if there was one
	Cause  error
}

func (e *Error) Error() string {
	if e.URL == e.Name {
		return fmt.Sprintf("cannot read <%s>: %v", e.Name, e.Cause)
	}
	return fmt.Sprintf("cannot read <%s> at %s: %v", e.Name, e.URL, e.Cause)
}

func (e *Error) Unwrap() error { return e.Cause }

// Tell sends a message to the sparql2dl server of the first graph of a route,
// which passes it on to that of the next.
func (c *Client) Tell(ctx context.Context, route []string, message io.Reader) (*Response, error) {
	parameters := url.Values{"via": route[1:]}
	if len(route) == 1 && !c.IsDefaultGraph(route[0]) {
		parameters.Set("graph", route[0])
	}
	r := request{name: route[0], parameters: parameters, accept: PeerMediaType, contentType: PeerMediaType, stream: message}
	if whole, ok := message.(*bytes.Buffer); ok {
		r.body, r.stream = whole.Bytes(), nil
	}
	return c.do(ctx, r)
}
