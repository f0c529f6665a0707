package remote

import (
	"context"
	"errors"
	"fmt"
	"net/url"
	"strconv"
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/rdfio/format"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/results"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
)

// PeerMediaType is that of the messages between sparql2dl servers. A server
// makes itself known by answering with it to any request that accepts it.
const PeerMediaType = "application/vnd.sparql2dl.peer+json"

const (
	acceptGraph = "text/turtle, application/n-triples, application/trig;q=0.9, application/n-quads;q=0.9, " +
		"application/rdf+xml;q=0.8, application/ld+json;q=0.7, */*;q=0.1"
	// CSV is not among them, since it does not tell IRIs from strings.
	acceptRows = "application/sparql-results+json, application/sparql-results+xml;q=0.9, text/tab-separated-values;q=0.5"
)

// IsDefaultGraph reports whether a name is mapped to itself, and so stands for
// the default graph of that endpoint.
func (c *Client) IsDefaultGraph(name string) bool { return c.endpoints[name] == name }

// Graph returns the triples of a graph, from a [Document] or an [Endpoint].
func (c *Client) Graph(ctx context.Context, name string, kind Kind) (*Response, error) {
	if kind == Document {
		return c.document(ctx, name)
	}
	pattern := "{ ?s ?p ?o }"
	if !c.IsDefaultGraph(name) {
		pattern = "{ GRAPH " + rdf.IRI(name).String() + " " + pattern + " }"
		if err := c.checkHasGraph(ctx, name, pattern); err != nil {
			return nil, err
		}
	}
	response, err := c.query(ctx, name, "CONSTRUCT { ?s ?p ?o } WHERE "+pattern, acceptGraph)
	if err == nil {
		response.countOf = func(ctx context.Context, distinct bool) (int64, error) { return c.count(ctx, name, pattern, distinct) }
	}
	return response, err
}

// CheckWhole returns an error if an endpoint has more triples in a graph than it
// sent. Some cut a CONSTRUCT short and do not say so.
func (r *Response) CheckWhole(ctx context.Context, received int64, warn func(*source.Diagnostic)) error {
	if r.countOf == nil {
		return nil
	}
	held, err := r.countOf(ctx, false)
	if err == nil && held > received { // a default graph that merges others may match a triple twice
		if distinct, err := r.countOf(ctx, true); err == nil {
			held = distinct
		}
	}
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case err != nil:
		warn(source.Span{}.Errorf("the endpoint did not count its triples, so the %d that it sent may not be all: %v", received, err).AsWarning())
	case held > received:
		return r.Blame(fmt.Errorf("it sent %d of the graph's %d triples; raise its limit on results, load a dump of the graph, or ask it for less with SERVICE", received, held))
	}
	return nil
}

func (c *Client) count(ctx context.Context, name, pattern string, distinct bool) (int64, error) {
	if distinct {
		pattern = "{ SELECT DISTINCT ?s ?p ?o WHERE " + pattern + " }"
	}
	response, err := c.query(ctx, name, "SELECT (COUNT(*) AS ?n) WHERE "+pattern, acceptRows)
	if err != nil {
		return 0, err
	}
	defer response.Close()
	set, err := response.rows(ctx, results.Options{})
	if err != nil {
		return 0, err
	}
	if len(set.Rows) == 1 && len(set.Rows[0]) == 1 {
		if n, err := strconv.ParseInt(set.Rows[0][0].Value(), 10, 64); err == nil {
			return n, nil
		}
	}
	return 0, response.Blame(errors.New("its answer is not one number"))
}

// checkHasGraph is needed because an endpoint takes any unknown graph for an empty one.
func (c *Client) checkHasGraph(ctx context.Context, name, pattern string) error {
	response, err := c.query(ctx, name, "ASK "+pattern, acceptRows)
	if err != nil {
		return err
	}
	defer response.Close()
	set, err := response.rows(ctx, results.Options{})
	if err == nil && (set.Boolean == nil || !*set.Boolean) {
		err = response.Blame(errors.New("the endpoint has no such graph; for its default graph, write FROM <URL> and pass --endpoint URL=URL"))
	}
	return err
}

// GraphFormat returns the format that the server declares for a graph, or "" if
// it is better detected.
func (r *Response) GraphFormat() string {
	if f, ok := format.ByMediaType(r.header.Get("Content-Type")); ok && f.IsGraph() {
		return f.String()
	}
	return ""
}

// query sends a query by the SPARQL protocol.
func (c *Client) query(ctx context.Context, name, text, accept string) (*Response, error) {
	const longestInURL = 1800 // some servers refuse a URL of over 2,000 bytes
	form := url.Values{"query": {text}}
	if encoded := form.Encode(); len(encoded) > longestInURL {
		return c.do(ctx, request{name: name, accept: accept, contentType: "application/x-www-form-urlencoded", body: []byte(encoded)})
	}
	return c.do(ctx, request{name: name, accept: accept, parameters: form})
}

// rows reads the response to a SELECT or an ASK.
func (r *Response) rows(ctx context.Context, opts results.Options) (*results.Set, error) {
	declared := r.header.Get("Content-Type")
	f, _ := format.ByMediaType(declared)
	if f != format.JSON && f != format.XML && f != format.TSV {
		return nil, r.Blame(errors.New("it answered with " + strings.TrimSpace(declared+" content") + ", and not with SPARQL results; is it an endpoint?"))
	}
	opts.Name = "its answer"
	set, err := results.Read(ctx, r, f, opts)
	if err != nil {
		return nil, r.Blame(err)
	}
	return set, nil
}
