// Package remote is the only way to another machine.
//
// A [Client] makes every request, so the allow-list and the limits are checked
// in one place, for a redirect as for the first hop. On top of it, graph.go gets
// the triples of a graph and service.go is the external atom behind SERVICE.
package remote

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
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

const maxRedirects = 10

// A Client reaches the hosts that the user allows. It is safe for concurrent use.
type Client struct {
	hosts     []host
	endpoints map[string]string
	http      http.Client
	limits    limits
}

// A host is an entry of the allow-list. Without a port it stands for all.
type host struct{ name, port string }

// NewClient returns a client for the allowed hosts, of which "*" is any, and for
// the URLs to which endpoints maps the IRIs of graphs and services.
func NewClient(allowed []string, endpoints map[string]string) (*Client, error) {
	c := &Client{endpoints: endpoints, limits: defaultLimits()}
	c.http.CheckRedirect = c.checkRedirect
	for _, entry := range allowed {
		name, port, err := net.SplitHostPort(entry)
		if err != nil {
			name, port = strings.Trim(entry, "[]"), ""
		}
		if name == "" || strings.ContainsAny(entry, "/@ ") {
			return nil, fmt.Errorf("%q is not a host; give --allow-remote names such as example.org or localhost:8080", entry)
		}
		c.hosts = append(c.hosts, host{name, port})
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
	for _, h := range c.hosts {
		if (h.name == "*" || strings.EqualFold(h.name, u.Hostname())) && (h.port == "" || h.port == portOf(u)) {
			return true
		}
	}
	return false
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

// checkRedirect lets a server send us to itself, or to a listed host.
func (c *Client) checkRedirect(next *http.Request, via []*http.Request) error {
	first := via[0].URL
	switch to := next.URL; {
	case len(via) > maxRedirects:
		return fmt.Errorf("it redirects more than %d times", maxRedirects)
	case !IsURL(to.String()):
		return errors.New("it redirects to something that is not an http or https URL")
	case c.allows(to), strings.EqualFold(to.Hostname(), first.Hostname()) && portOf(to) == portOf(first):
		return nil
	default:
		return fmt.Errorf("it redirects to a host that may not be reached; to follow it, add --allow-remote=%s", to.Host)
	}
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

// A request is what to ask of the place where a name lives.
type request struct {
	name, accept string
	parameters   url.Values // added to the URL
	contentType  string     // if set, the request is a POST of body
	body         io.Reader
}

// A Response is the body of a successful request. Reading it fails with an
// [*Error] past a limit.
type Response struct {
	header  http.Header
	body    io.ReadCloser
	blame   func(error) error
	limits  limits
	read    int64
	silence *time.Timer
	stop    func()
}

func (c *Client) do(ctx context.Context, r request) (*Response, error) {
	u, err := c.resolve(r.name)
	if err != nil {
		return nil, err
	}
	shown := *u
	if shown.User = nil; c.endpoints[r.name] != "" {
		shown.RawQuery = "" // it may hold a key
	}
	if more := r.parameters.Encode(); more != "" {
		u.RawQuery = strings.TrimPrefix(u.RawQuery+"&"+more, "&")
	}

	limited, cancel := context.WithCancelCause(ctx)
	after := func(d time.Duration, complaint string) *time.Timer {
		return time.AfterFunc(d, func() { cancel(fmt.Errorf(complaint, d)) })
	}
	total := after(c.limits.total, "the answer took more than the limit of %v")
	response := &Response{limits: c.limits, silence: after(c.limits.silence, "it sent nothing for %v")}
	response.stop = func() { total.Stop(); response.silence.Stop(); cancel(nil) }
	status := 0
	response.blame = func(err error) error {
		if ctx.Err() != nil {
			err = ctx.Err()
		} else if limited.Err() != nil {
			err = context.Cause(limited)
		} else if wrapped, ok := errors.AsType[*url.Error](err); ok {
			err = wrapped.Err // without the URL and its query
		}
		return &Error{Name: r.name, URL: shown.String(), Status: status, Cause: err}
	}

	answer, err := c.send(limited, u, r)
	if err != nil {
		defer response.stop()
		return nil, response.blame(err)
	}
	response.header, response.body, status = answer.Header, answer.Body, answer.StatusCode
	if status/100 != 2 {
		defer response.Close()
		return nil, response.blame(refusal(answer))
	}
	if isPartial(answer) {
		defer response.Close()
		return nil, response.blame(errors.New("it cut its answer short, at a limit of its own on rows or time; ask it for less"))
	}
	return response, nil
}

// isPartial reports whether a server admits to an incomplete answer. The
// protocol has no way to say so; the headers are those of Virtuoso.
func isPartial(answer *http.Response) bool {
	const timedOut = "S1TAT"
	return answer.StatusCode == http.StatusPartialContent || answer.Header.Get("X-SPARQL-MaxRows") != "" || answer.Header.Get("X-SQL-State") == timedOut
}

func (c *Client) send(ctx context.Context, u *url.URL, r request) (*http.Response, error) {
	method := http.MethodGet
	if r.contentType != "" {
		method = http.MethodPost
	}
	out, err := http.NewRequestWithContext(ctx, method, u.String(), r.body)
	if err != nil {
		return nil, err
	}
	out.Header.Set("User-Agent", "sparql2dl")
	out.Header.Set("Accept", r.accept)
	if r.contentType != "" {
		out.Header.Set("Content-Type", r.contentType)
	}
	return c.http.Do(out)
}

// refusal quotes the start of an error page, if that is plain text.
func refusal(answer *http.Response) error {
	const quoted = 1 << 10
	problem := fmt.Sprintf("it answered %d %s", answer.StatusCode, http.StatusText(answer.StatusCode))
	if strings.HasPrefix(answer.Header.Get("Content-Type"), "text/plain") {
		if text, _ := io.ReadAll(io.LimitReader(answer.Body, quoted)); len(text) > 0 { // the status says enough if this fails
			problem += ": " + strings.TrimSpace(string(text))
		}
	}
	return errors.New(problem)
}

func (r *Response) Read(p []byte) (int, error) {
	r.silence.Reset(r.limits.silence)
	n, err := r.body.Read(p)
	r.silence.Stop() // a slow reader is not the server's fault
	if r.read += int64(n); r.read > r.limits.size {
		return 0, r.blame(fmt.Errorf("the answer is larger than the limit of %d MiB", r.limits.size>>20))
	}
	if err != nil && err != io.EOF { //nolint:errorlint // io.Reader promises the value itself
		err = r.blame(err)
	}
	return n, err
}

// Close ends the request.
func (r *Response) Close() error {
	defer r.stop()
	return r.body.Close()
}

// Blame returns an [*Error] for a fault in what r holds.
func (r *Response) Blame(fault error) error {
	if _, blamed := errors.AsType[*Error](fault); blamed {
		return fault
	}
	return r.blame(errors.New(fault.Error())) // as text: its place is in no file of the user's
}

// Tell sends a message to the sparql2dl server of the first graph of a route,
// which passes it on to that of the next.
func (c *Client) Tell(ctx context.Context, route []string, message io.Reader) (*Response, error) {
	parameters := url.Values{"via": route[1:]}
	if len(route) == 1 && !c.IsDefaultGraph(route[0]) {
		parameters.Set("graph", route[0])
	}
	return c.do(ctx, request{name: route[0], parameters: parameters, accept: PeerMediaType, contentType: PeerMediaType, body: message})
}

// Context fetches a JSON-LD context.
func (c *Client) Context(ctx context.Context, name string) (io.ReadCloser, error) {
	response, err := c.do(ctx, request{name: name, accept: "application/ld+json, application/json;q=0.9"})
	if refused, ok := errors.AsType[*source.Diagnostic](err); ok {
		return nil, refused.WithHint("use a local copy with --context %s=FILE; or to fetch it, %s", name, refused.Hint)
	} else if err != nil {
		return nil, err
	}
	return response, nil
}
