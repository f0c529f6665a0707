package remote

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"time"
)

const (
	maxRedirects = 10
	maxRetries   = 10
)

// A request is what to ask of the place where a name lives.
type request struct {
	name, accept string
	parameters   url.Values // added to the URL
	contentType  string     // if set, the request is a POST
	body         []byte
	stream       io.Reader // in place of body; it can be sent only once
	// wantsJSONLD follows a Link to a JSON-LD form of an answer that is no graph.
	wantsJSONLD bool
}

// An exchange is one request, through all its redirects and retries.
type exchange struct {
	*Client
	request
	response  *Response
	first, at *url.URL
	deadline  time.Time
	redirects int
	retries   int
	wasSecure bool // some hop so far used https
}

func (c *Client) do(ctx context.Context, r request) (*Response, error) {
	u, err := c.resolve(r.name)
	if err != nil {
		return nil, err
	}
	limited, response := c.newResponse(ctx, r.name, u)
	x := &exchange{Client: c, request: r, response: response, first: u, at: withParameters(u, r.parameters), deadline: time.Now().Add(c.limits.total)}
	if end, ok := ctx.Deadline(); ok && end.Before(x.deadline) {
		x.deadline = end
	}
	answer, err := x.run(limited)
	if err != nil {
		defer response.stop()
		return nil, response.blame(err)
	}
	response.header, response.body, response.moved = answer.Header, answer.Body, x.redirects > 0
	response.url = x.at
	if response.moved && c.endpoints[r.name] == "" {
		final := *x.at
		final.User, final.Fragment = nil, ""
		response.base = final.String()
	}
	switch {
	case answer.StatusCode/100 != 2:
		defer response.Close()
		return nil, response.blame(c.refusal(answer))
	case isPartial(answer):
		defer response.Close()
		return nil, response.blame(errors.New("it cut its answer short, at a limit of its own on rows or time; ask it for less"))
	}
	return response, nil
}

// withParameters adds those of the parameters that a URL lacks.
func withParameters(u *url.URL, parameters url.Values) *url.URL {
	extended, present, missing := *u, u.Query(), url.Values{}
	for name, values := range parameters {
		if !present.Has(name) {
			missing[name] = values
		}
	}
	if more := missing.Encode(); more != "" {
		extended.RawQuery = strings.TrimPrefix(u.RawQuery+"&"+more, "&")
	}
	return &extended
}

// run returns the first answer that does not say to ask elsewhere or later.
func (x *exchange) run(ctx context.Context) (*http.Response, error) {
	for {
		x.response.status = 0
		x.response.silence.Reset(x.limits.silence)
		answer, err := x.send(ctx)
		if err != nil {
			return nil, err
		}
		x.response.status = answer.StatusCode
		location := x.elsewhere(answer)
		pause, mayRetry := retryAfter(answer)
		switch {
		case location != "":
			err = x.moveTo(location, answer.StatusCode)
		case mayRetry && x.stream == nil:
			err = x.wait(ctx, pause, answer)
		default:
			return answer, nil
		}
		answer.Body.Close()
		if err != nil {
			return nil, err
		}
	}
}

func (x *exchange) send(ctx context.Context) (*http.Response, error) {
	method, body := http.MethodGet, x.stream
	if x.contentType != "" {
		method = http.MethodPost
	}
	if x.body != nil {
		body = bytes.NewReader(x.body)
	}
	out, err := http.NewRequestWithContext(ctx, method, x.at.String(), body)
	if err != nil {
		return nil, err
	}
	out.Header.Set("User-Agent", userAgent())
	out.Header.Set("Accept", x.accept)
	if x.contentType != "" {
		out.Header.Set("Content-Type", x.contentType)
	}
	isSecure := x.at.Scheme == "https"
	if isSecure || !x.wasSecure { // a redirect must not get secrets sent in the clear
		x.addHeaders(out)
	}
	x.wasSecure = x.wasSecure || isSecure
	return x.http.Do(out)
}

// elsewhere returns the reference to which an answer sends us, if any.
func (x *exchange) elsewhere(answer *http.Response) string {
	switch answer.StatusCode {
	case http.StatusMovedPermanently, http.StatusFound, http.StatusSeeOther, http.StatusTemporaryRedirect, http.StatusPermanentRedirect:
		return answer.Header.Get("Location")
	case http.StatusOK:
		if x.wantsJSONLD {
			return jsonLDAlternate(answer.Header)
		}
	}
	return ""
}

// moveTo lets a server send us to itself, or to a listed host. The query goes along,
// except after a 303, which names the place of its result.
func (x *exchange) moveTo(reference string, status int) error {
	to, err := x.at.Parse(reference)
	x.redirects++
	switch {
	case x.redirects > maxRedirects:
		return fmt.Errorf("it redirects more than %d times", maxRedirects)
	case x.stream != nil:
		return errors.New("it redirects a message that is being passed on; give --endpoint the URL that it redirects to")
	case err != nil || !IsURL(to.String()):
		return errors.New("it redirects to something that is not an http or https URL")
	case !x.allows(to) && !(host{x.first.Hostname(), portOf(x.first)}).has(to):
		return fmt.Errorf("it redirects to a host that may not be reached; to follow it, add --allow-remote=%s", to.Host)
	case status == http.StatusSeeOther:
		x.request = request{name: x.name, accept: x.accept, wantsJSONLD: x.wantsJSONLD}
	case status == http.StatusOK:
		x.wantsJSONLD = false
	}
	x.at = withParameters(to, x.parameters)
	return nil
}

// retryAfter returns how long a busy server asks us to wait, if it does.
func retryAfter(answer *http.Response) (time.Duration, bool) {
	if answer.StatusCode != http.StatusTooManyRequests && answer.StatusCode != http.StatusServiceUnavailable {
		return 0, false
	}
	value := answer.Header.Get("Retry-After")
	if seconds, err := strconv.ParseUint(value, 10, 32); err == nil {
		return time.Duration(seconds) * time.Second, true
	}
	until, err := http.ParseTime(value)
	if err != nil {
		return 0, false
	}
	now, err := http.ParseTime(answer.Header.Get("Date")) // by the server's own clock
	if err != nil {
		now = time.Now()
	}
	return max(until.Sub(now), 0), true
}

func (x *exchange) wait(ctx context.Context, pause time.Duration, answer *http.Response) error {
	x.retries++
	switch {
	case x.retries > maxRetries:
		return fmt.Errorf("%w, also after %d retries", x.refusal(answer), maxRetries)
	case pause > time.Until(x.deadline):
		return fmt.Errorf("%w, and asks for a wait of %v, which is past the time limit", x.refusal(answer), pause)
	}
	x.response.silence.Stop()
	select {
	case <-ctx.Done():
		return ctx.Err()
	case <-time.After(pause):
		return nil
	}
}

// isPartial reports whether a server admits to an incomplete answer. The
// protocol has no way to say so; the headers are those of Virtuoso.
func isPartial(answer *http.Response) bool {
	const timedOut = "S1TAT"
	return answer.StatusCode == http.StatusPartialContent || answer.Header.Get("X-SPARQL-MaxRows") != "" || answer.Header.Get("X-SQL-State") == timedOut
}

// refusal gives the status, and the start of the body if that is plain text or JSON.
func (c *Client) refusal(answer *http.Response) error {
	const examined, quoted = 64 << 10, 1 << 10
	problem := fmt.Sprintf("it answered %d %s", answer.StatusCode, http.StatusText(answer.StatusCode))
	mediaType := mediaTypeOf(answer.Header)
	if mediaType != "text/plain" && !isJSON(mediaType) {
		return errors.New(problem)
	}
	body, _ := io.ReadAll(io.LimitReader(answer.Body, examined)) // the status says enough if this fails
	text := c.withoutSecrets(strings.TrimSpace(string(body)))
	if isJSON(mediaType) {
		text = strings.Join(strings.Fields(text), " ")
	}
	if text != "" {
		problem += ": " + strings.ToValidUTF8(text[:min(len(text), quoted)], "")
	}
	return errors.New(problem)
}
