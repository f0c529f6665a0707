package remote

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"time"
)

// A Response is the body of a successful request. Reading it fails with an
// [*Error] past a limit.
type Response struct {
	status int
	header http.Header
	body   io.ReadCloser
	url    *url.URL // that answered
	moved  bool     // from the URL that was asked
	base   string
	// countOf asks how many triples the body should have. It is nil for a document.
	countOf func(ctx context.Context, distinct bool) (int64, error)

	blame   func(error) error
	limits  limits
	read    int64
	silence *time.Timer
	stop    func()
}

// newResponse starts the clocks of a request. The context ends when one runs out.
func (c *Client) newResponse(ctx context.Context, name string, u *url.URL) (context.Context, *Response) {
	shown := *u
	shown.User = nil
	if c.endpoints[name] != "" {
		shown.RawQuery = "" // it may hold a key
	}
	limited, cancel := context.WithCancelCause(ctx)
	after := func(d time.Duration, complaint string) *time.Timer {
		return time.AfterFunc(d, func() { cancel(fmt.Errorf(complaint, d)) })
	}
	total := after(c.limits.total, "the answer took more than the limit of %v")
	r := &Response{base: name, limits: c.limits, silence: after(c.limits.silence, "it sent nothing for %v")}
	r.stop = func() {
		total.Stop()
		r.silence.Stop()
		cancel(nil)
	}
	r.blame = func(err error) error {
		switch wrapped, hasURL := errors.AsType[*url.Error](err); {
		case ctx.Err() != nil:
			err = ctx.Err()
		case limited.Err() != nil:
			err = context.Cause(limited)
		case hasURL:
			err = wrapped.Err // without the URL and its query
		}
		if hidden := c.withoutSecrets(err.Error()); hidden != err.Error() {
			err = errors.New(hidden)
		}
		return &Error{Name: name, URL: shown.String(), Status: r.status, Cause: err}
	}
	return limited, r
}

// Base returns what relative IRIs in the body resolve against: the URL that gave it,
// after any redirects. A name that the user has mapped to a URL stays the base.
func (r *Response) Base() string { return r.base }

func (r *Response) Read(p []byte) (int, error) {
	r.silence.Reset(r.limits.silence)
	n, err := r.body.Read(p)
	r.silence.Stop() // a slow reader is not the server's fault
	r.read += int64(n)
	if r.read > r.limits.size {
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
