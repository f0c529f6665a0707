package remote

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/rdfio/results"
)

// A Kind is what is found where a graph lives.
type Kind uint8

// The kinds.
const (
	Document Kind = iota
	Endpoint      // of the SPARQL protocol
	Peer          // a sparql2dl server
)

// KindOf finds out what holds a graph, by sending it a query. Only a name that the
// user has mapped to a URL can be anything but a document.
func (c *Client) KindOf(ctx context.Context, name string) (Kind, error) {
	if c.endpoints[name] == "" {
		return Document, nil
	}
	response, err := c.query(ctx, name, "ASK {}", acceptRows+", "+PeerMediaType+";q=0.1")
	if failed, ok := errors.AsType[*Error](err); ok && mayMeanNoQueries(failed.Status) {
		return Document, c.checkIsDocument(ctx, name, failed.Cause)
	}
	if err != nil {
		return Document, err
	}
	defer response.Close()
	mediaType := mediaTypeOf(response.header)
	if mediaType == PeerMediaType {
		return Peer, nil
	}
	if response.GraphFormat() != "" && !response.moved { // a file, whose server ignores the query
		return Document, nil
	}
	set, err := response.rows(ctx, results.Options{})
	switch {
	case err == nil:
		if set.Boolean != nil || len(set.Rows) == 1 { // some give the truth value as a row
			return Endpoint, nil
		}
	case strings.HasPrefix(mediaType, "application/sparql-results+"):
		return Document, err
	}
	return Document, c.checkIsDocument(ctx, name, errors.New("it did not answer a query with results"))
}

// mayMeanNoQueries reports whether the server of a file may give a status to a URL
// with a query. Even 403 is one: the query breaks the signature of a signed URL.
func mayMeanNoQueries(status int) bool {
	switch status {
	case http.StatusUnauthorized, http.StatusProxyAuthRequired, http.StatusRequestTimeout, http.StatusTooEarly, http.StatusTooManyRequests:
		return false
	}
	return status/100 == 4
}

// checkIsDocument returns an error if what took no query is an endpoint after all.
// Asked for a document, an endpoint describes itself, and that must not become the data.
func (c *Client) checkIsDocument(ctx context.Context, name string, probeFailure error) error {
	const examined = 64 << 10
	response, err := c.document(ctx, name)
	if failed, ok := errors.AsType[*Error](err); ok && failed.Cause.Error() != probeFailure.Error() {
		failed.Cause = fmt.Errorf("as an endpoint, %w; as a document, %w", probeFailure, failed.Cause)
	}
	if err != nil {
		return err
	}
	defer response.Close()
	start, err := io.ReadAll(io.LimitReader(response, examined))
	if err == nil && bytes.Contains(start, []byte("sparql-service-description#")) {
		return response.Blame(fmt.Errorf("it describes itself as a SPARQL endpoint, but takes no query: %w", probeFailure))
	}
	return err
}
