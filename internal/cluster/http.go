package cluster

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"net"
	"net/http"
	"net/url"
	"regexp"
	"strings"
	"time"

	"golang.org/x/sync/errgroup"
)

const (
	dialTimeout = 10 * time.Second
	// idleTimeout is below any server's, so that no statement is sent on a
	// connection that is just being closed: it could not be sent again.
	idleTimeout = time.Second
	// A shard that does not answer a ping in time is lost.
	pingEvery   = 5 * time.Second
	pingTimeout = 60 * time.Second

	mostErrorBytes = 600
)

func newHTTPClient() *http.Client {
	return &http.Client{
		Transport: &http.Transport{
			DialContext: (&net.Dialer{Timeout: dialTimeout}).DialContext, TLSHandshakeTimeout: dialTimeout,
			IdleConnTimeout: idleTimeout, MaxIdleConnsPerHost: 8, DisableCompression: true,
		},
		// A redirect would take the password along.
		CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
	}
}

// Each does work for all shards at once, and stops at the first error.
func (c *Cluster) Each(ctx context.Context, work func(ctx context.Context, shard int) error) error {
	group, ctx := errgroup.WithContext(ctx)
	for shard := range c.servers {
		group.Go(func() error { return work(ctx, shard) })
	}
	return group.Wait()
}

// Exec runs a statement on one shard.
func (c *Cluster) Exec(ctx context.Context, shard int, statement string) error {
	return c.post(ctx, c.servers[shard], statement, nil, io.Discard)
}

// Query runs a SELECT on one shard, and writes its rows in the format RowBinary.
func (c *Cluster) Query(ctx context.Context, shard int, query string, rows io.Writer) error {
	return c.post(ctx, c.servers[shard], query+" FORMAT RowBinary", nil, rows)
}

// lines runs a SELECT of a few rows, and returns their fields.
func (c *Cluster) lines(ctx context.Context, server, query string) ([][]string, error) {
	var text strings.Builder
	if err := c.post(ctx, server, query+" FORMAT TabSeparated", nil, &text); err != nil {
		return nil, err
	}
	var rows [][]string
	for line := range strings.Lines(text.String()) {
		rows = append(rows, strings.Split(strings.TrimSuffix(line, "\n"), "\t"))
	}
	return rows, nil
}

// post sends one statement, with the rows that it inserts if there are any.
func (c *Cluster) post(ctx context.Context, server, statement string, rows []byte, reply io.Writer) error {
	request, cancel := context.WithCancel(ctx)
	defer cancel()
	alive := c.alive
	defer context.AfterFunc(alive, cancel)()

	parameters := maps.Clone(c.settings)
	parameters.Set("query_id", fmt.Sprint(c.prefix, c.statements.Add(1)))
	if rows == nil {
		rows = []byte(statement)
	} else {
		parameters.Set("query", statement)
	}
	err := c.send(request, http.MethodPost, server, "/?"+parameters.Encode(), rows, reply)
	if err == nil {
		return nil
	}
	c.abandoned.Store(true)
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case alive.Err() != nil:
		return context.Cause(alive)
	}
	return err
}

func (c *Cluster) send(ctx context.Context, method, server, path string, body []byte, reply io.Writer) error {
	scheme := "http://"
	if c.address.Secure {
		scheme = "https://"
	}
	request, err := http.NewRequestWithContext(ctx, method, scheme+server+path, bytes.NewReader(body))
	if err != nil {
		return unreachable(server, err)
	}
	request.SetBasicAuth(c.address.User, c.password)
	response, err := c.http.Do(request)
	if err != nil {
		return unreachable(server, err)
	}
	defer response.Body.Close()
	if err := c.names.check(server, response); err != nil {
		return err
	}
	// A server that has already sent its status can report an error only in a header.
	if response.StatusCode != http.StatusOK || response.Header.Get("X-ClickHouse-Exception-Code") != "" {
		return c.refusal(server, response)
	}
	if _, err := io.Copy(reply, response.Body); err != nil {
		return fmt.Errorf("cannot take the answer of ClickHouse at %s: %w", server, err)
	}
	return nil
}

func unreachable(server string, err error) error {
	if wrapped, ok := errors.AsType[*url.Error](err); ok { // its text is the whole request
		err = wrapped.Err
	}
	return fmt.Errorf("cannot reach ClickHouse at %s: %w", server, err)
}

var unknownTable = regexp.MustCompile(`^Code: 60\b`)

// refusal words a server's error.
func (c *Cluster) refusal(server string, response *http.Response) error {
	body, _ := io.ReadAll(io.LimitReader(response.Body, 1<<16)) // the status says enough without it
	message, _, _ := strings.Cut(strings.TrimSpace(string(body)), "\n")
	if c.password != "" {
		message = strings.ReplaceAll(message, c.password, "***")
	}
	message, _, _ = strings.Cut(message, ", e.what() = ")
	message = strings.NewReplacer("e.displayText() = ", "", "DB::Exception: ", "").Replace(message)
	if message == "" {
		message = response.Status
	}
	if unknownTable.MatchString(message) && strings.Contains(message, c.prefix) {
		return fmt.Errorf("ClickHouse at %s lacks a table that this run made there: it is behind a load balancer, which is not supported, "+
			"or the table was dropped", server)
	}
	err := fmt.Errorf("ClickHouse at %s: %.*s", server, mostErrorBytes, message)
	if response.StatusCode == http.StatusUnauthorized || response.StatusCode == http.StatusForbidden {
		err = fmt.Errorf("%w\nname the user in the URL, and put the password in %s", err, PasswordVariable)
	}
	return err
}

// watch ends all statements if a shard hangs. They have no time limit of their own.
func (c *Cluster) watch(alive context.Context, lose context.CancelCauseFunc) {
	for {
		select {
		case <-alive.Done():
			return
		case <-time.After(pingEvery):
		}
		for _, server := range c.servers {
			ping, cancel := context.WithTimeout(alive, pingTimeout)
			err := c.send(ping, http.MethodGet, server, "/ping", nil, io.Discard)
			if cancel(); errors.Is(err, context.DeadlineExceeded) {
				lose(fmt.Errorf("ClickHouse at %s has stopped answering", server))
			}
		}
	}
}
