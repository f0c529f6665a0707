// Package playground is the web page of the server.
//
// The page (page/) is plain HTML, CSS and ES modules, served as written. The
// server keeps nothing for it: each request is the whole draft (draft.go) and
// asks for one view of that (views.go), which is worked out in the server's
// sandbox and cut to a size that a browser can show (table.go). A fault in the
// draft is no failure of the request, and comes back as a problem (problems.go).
//
// The routes are the page's own, and change with it.
package playground

import (
	"embed"
	"encoding/json"
	"io/fs"
	"net/http"
	"path"

	"github.com/sparql2dl/sparql2dl/internal/serve/server"
)

//go:embed page
var page embed.FS

// policy lets the page run its own files and nothing else. With no trusted
// types, the browser also refuses to parse any string as HTML.
const policy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; " +
	"base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'; trusted-types 'none'"

type playground struct {
	server   *server.Server
	examples fs.FS
}

// Mount puts the playground at the root of s. Examples has the folder of that name.
func Mount(s *server.Server, examples fs.FS) {
	p := &playground{s, examples}
	for pattern, handler := range map[string]server.Handler{
		"GET /{$}":                  func(w http.ResponseWriter, _ *http.Request) error { return sendFile(w, "index.html") },
		"GET /playground/{file}":    serveFile,
		"GET /playground/setup":     p.setup,
		"POST /playground/run":      p.show(runView),
		"POST /playground/download": p.download,
		"POST /playground/check":    p.show(checkView),
		"POST /playground/derived":  p.show(derivedView),
		"POST /playground/proof":    p.show(proofView),
	} {
		s.Handle(pattern, func(w http.ResponseWriter, r *http.Request) error {
			w.Header().Set("Content-Security-Policy", policy)
			w.Header().Set("Referrer-Policy", "no-referrer")
			w.Header().Set("Cache-Control", "no-cache")
			return handler(w, r)
		})
	}
}

func serveFile(w http.ResponseWriter, r *http.Request) error {
	if name := r.PathValue("file"); name == "index.html" || sendFile(w, name) != nil {
		http.NotFound(w, r)
	}
	return nil
}

func sendFile(w http.ResponseWriter, name string) error {
	content, err := page.ReadFile("page/" + name)
	if err == nil {
		send(w, mediaType(name), content)
	}
	return err
}

// mediaType does not ask the system, where a wrong entry would stop the scripts.
func mediaType(name string) string {
	switch path.Ext(name) {
	case ".js":
		return "text/javascript"
	case ".css":
		return "text/css"
	case ".svg":
		return "image/svg+xml"
	}
	return "text/html"
}

// setup tells the page what it can offer. It starts with the first example.
func (p *playground) setup(w http.ResponseWriter, _ *http.Request) error {
	examples, err := readExamples(p.examples)
	if err != nil {
		return err
	}
	dataset := p.server.Dataset()
	if !dataset.IsEmpty() {
		examples = append([]example{{"The server’s data", firstDraft(dataset.Switches())}}, examples...)
	}
	return sendJSON(w, struct {
		Examples   []example `json:"examples"`
		HasData    bool      `json:"hasData"`
		ReachesOut bool      `json:"reachesOut"`
	}{examples, !dataset.IsEmpty(), len(dataset.Config().AllowRemote)+len(dataset.Config().Endpoints) > 0})
}

func sendJSON(w http.ResponseWriter, value any) error {
	content, err := json.Marshal(value)
	if err == nil {
		send(w, "application/json", content)
	}
	return err
}

func send(w http.ResponseWriter, mediaType string, content []byte) {
	w.Header().Set("Content-Type", mediaType+"; charset=utf-8")
	_, _ = w.Write(content) // it fails only if the client has left
}
