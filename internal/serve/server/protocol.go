package server

import (
	"context"
	"errors"
	"io"
	"mime"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"
	"unicode/utf8"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/iri"
	"github.com/sparql2dl/sparql2dl/internal/engine/resolve"
	"github.com/sparql2dl/sparql2dl/internal/serve/served"
	"github.com/sparql2dl/sparql2dl/source"
)

const (
	allowedMethods = "GET, HEAD, POST, OPTIONS"
	formType       = "application/x-www-form-urlencoded"
	queryType      = "application/sparql-query"
	updateType     = "application/sparql-update"
	// rdflibDefault is what Python's rdflib sends as default-graph-uri for the default graph.
	rdflibDefault = "urn:x-rdflib:default"
)

// answer is the query operation of the SPARQL 1.1 Protocol.
func (s *Server) answer(w http.ResponseWriter, r *http.Request) error {
	w.Header().Add("Vary", "Accept")
	switch r.Method {
	case http.MethodGet, http.MethodHead, http.MethodPost:
	case http.MethodOptions:
		w.Header().Set("Allow", allowedMethods)
		w.WriteHeader(http.StatusNoContent)
		return nil
	default:
		w.Header().Set("Allow", allowedMethods)
		return statusError(http.StatusMethodNotAllowed, "send a query with GET or POST")
	}
	if isFromPeer(r) {
		return s.answerPeer(w, r)
	} else if asksForPeer(r) {
		replyToPeer(w, []byte("{}\n"))
		return nil
	}
	parameters, err := parametersOf(r)
	switch queries := parameters["query"]; {
	case err != nil:
		return err
	case parameters.Has("update"):
		return errReadOnly
	case len(parameters) == 0 && r.Method != http.MethodPost:
		return s.describe(w, r)
	case len(queries) != 1:
		return statusError(http.StatusBadRequest, "a request needs exactly one query parameter, and this one has %d", len(queries))
	case !utf8.ValidString(queries[0]):
		return statusError(http.StatusBadRequest, "the query is not in UTF-8")
	}
	return s.query(w, r, served.Request{
		Query: resolve.Input{Name: "<query>", Text: parameters.Get("query"), InText: true}, Base: EndpointURL(r),
		DefaultGraphs: nonEmpty(parameters["default-graph-uri"]), NamedGraphs: nonEmpty(parameters["named-graph-uri"]),
	})
}

var errReadOnly = statusError(http.StatusBadRequest, "this endpoint answers queries, and takes no updates")

// nonEmpty drops the values that a form sends for a field left blank.
func nonEmpty(values []string) (kept []string) {
	for _, value := range values {
		if value != "" {
			kept = append(kept, value)
		}
	}
	return kept
}

// EndpointURL returns the endpoint's URL as the client knows it, which is the
// base of its queries.
func EndpointURL(r *http.Request) string {
	if address := "http://" + r.Host + Path; r.Host != "" && iri.IsValid(address) {
		return address
	}
	return "http://localhost" + Path
}

// parametersOf returns the parameters of the URL together with those of the body.
func parametersOf(r *http.Request) (url.Values, error) {
	parameters, err := parseForm(r.URL.RawQuery)
	if err != nil || r.Method != http.MethodPost {
		return parameters, err
	}
	mediaType, options, _ := mime.ParseMediaType(r.Header.Get("Content-Type")) // what is malformed is no type of ours
	charset := strings.ToLower(options["charset"])
	isLatinForm := mediaType == formType && (charset == "iso-8859-1" || charset == "latin1")
	switch {
	case mediaType == updateType:
		return nil, errReadOnly
	case mediaType != formType && mediaType != queryType:
		return nil, statusError(http.StatusUnsupportedMediaType, "the Content-Type of a POST must be %s or %s", queryType, formType)
	case charset != "" && charset != "utf-8" && charset != "us-ascii" && !isLatinForm:
		return nil, statusError(http.StatusUnsupportedMediaType, "a query must be in UTF-8")
	}
	body, err := io.ReadAll(r.Body)
	if has[*http.MaxBytesError](err) {
		return nil, err
	} else if err != nil {
		return nil, statusError(http.StatusBadRequest, "the body of the request broke off")
	}
	if mediaType == queryType {
		parameters.Add("query", string(body))
		return parameters, nil
	}
	more, err := parseForm(string(body))
	for name, values := range more {
		for _, value := range values {
			if isLatinForm {
				value = fromLatin(value)
			}
			parameters.Add(name, value)
		}
	}
	return parameters, err
}

// fromLatin decodes a field of a form that is labelled ISO-8859-1. Many clients put
// that label on UTF-8, and real Latin-1 text is hardly ever valid UTF-8.
func fromLatin(value string) string {
	if utf8.ValidString(value) {
		return value
	}
	var text strings.Builder
	for _, b := range []byte(value) {
		text.WriteRune(rune(b))
	}
	return text.String()
}

// parseForm takes a semicolon for itself, since hand-written queries have them.
func parseForm(encoded string) (url.Values, error) {
	values, err := url.ParseQuery(strings.ReplaceAll(encoded, ";", "%3B"))
	if err != nil {
		return nil, statusError(http.StatusBadRequest, "the parameters are not URL-encoded: %v", err)
	}
	return values, nil
}

func (s *Server) query(w http.ResponseWriter, r *http.Request, request served.Request) error {
	request.Warn = warnIn(w.Header())
	return s.Run(r.Context(), request, func(ctx context.Context, q *served.Query) error {
		program, err := q.Compile(ctx)
		if err != nil && len(request.NamedGraphs) == 0 && slices.Equal(request.DefaultGraphs, []string{rdflibDefault}) {
			q.DefaultGraphs = nil // no loaded graph has that name
			program, err = q.Compile(ctx)
		}
		if err != nil {
			return err
		}
		offers, err := negotiate(r, program.Direct.Program.Output.Form == datalog.Construct)
		if err != nil {
			return err
		}
		result, err := program.Run(ctx)
		if err := q.Job.Conclude(err); err != nil {
			return err
		}
		return respond(ctx, w, offers, func(out io.Writer, o offer) error { return result.Write(out, o.format, false) })
	})
}

// warningHeader carries what the command line would print as a warning.
const warningHeader = "Sparql2dl-Warning"

func warnIn(header http.Header) func(*source.Diagnostic) {
	const most, longest = 5, 300
	var mu sync.Mutex
	return func(warning *source.Diagnostic) {
		mu.Lock()
		defer mu.Unlock()
		if text := warning.Message; len(header[warningHeader]) < most {
			header.Add(warningHeader, strconv.QuoteToASCII(text[:min(len(text), longest)]))
		}
	}
}

// respond writes in the first of the offered formats that can express the
// result. A writer finds out that it cannot before its first byte.
func respond(ctx context.Context, w http.ResponseWriter, offers []offer, write func(io.Writer, offer) error) error {
	var reasons []error
	for _, o := range offers {
		out := &body{ctx: ctx, w: w, contentType: o.contentType()}
		err := write(out, o)
		out.finish()
		switch {
		case err == nil:
			w.Header().Set("Content-Type", out.contentType) // for a result of no bytes
			return nil
		case out.begun:
			panic(http.ErrAbortHandler) // breaks the connection, so that a part is not taken for the whole
		case ctx.Err() != nil:
			return err
		}
		reasons = append(reasons, err)
	}
	return refusal{http.StatusNotAcceptable, errors.Join(reasons...)}
}

// A body is a response that fails once its context has ended, even while it
// waits for a client that does not read.
type body struct {
	ctx         context.Context
	w           http.ResponseWriter
	contentType string
	begun       bool
	unwatch     func() bool
	expired     chan struct{}
}

func (b *body) Write(p []byte) (int, error) {
	if err := b.ctx.Err(); err != nil {
		return 0, err
	}
	if !b.begun {
		b.begun, b.expired = true, make(chan struct{})
		b.w.Header().Set("Content-Type", b.contentType)
		b.unwatch = context.AfterFunc(b.ctx, func() {
			defer close(b.expired)
			_ = http.NewResponseController(b.w).SetWriteDeadline(time.Now()) // it fails only if the connection has
		})
	}
	return b.w.Write(p)
}

func (b *body) finish() {
	if b.begun && !b.unwatch() {
		<-b.expired
		panic(http.ErrAbortHandler) // the connection can take no more
	}
}
