package remote

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"github.com/sparql2dl/sparql2dl/source"
)

func TestARefusedProbeMakesNoEndpointADocument(t *testing.T) {
	const (
		description = `[] a <http://www.w3.org/ns/sparql-service-description#Service> .`
		triples     = `<urn:a> <urn:b> <urn:c> .`
	)
	for _, c := range []struct {
		status            int
		mediaType, answer string // to a query
		document, want    string
	}{
		{200, rowsType, yes, description, "endpoint"},
		{200, "text/turtle", triples, triples, "document"},
		{200, "application/octet-stream", triples, triples, "document"},
		{400, "", "", triples, "document"},
		{403, "", "", triples, "document"},
		{404, "", "", triples, "document"},
		{401, "", "", triples, "401"},
		{408, "", "", triples, "408"},
		{429, "", "", triples, "429"},
		{500, "", "", triples, "500"},
		{400, "text/plain", "too costly", description, "takes no query: it answered 400 Bad Request: too costly"},
		{403, "", "", description, "403"},
		{405, "", "", description, "405"},
		{200, "text/html", "<html>", description, "takes no query"},
		{200, rowsType, `{"head"`, triples, "its answer"},
	} {
		address, _ := mock(t, func(w http.ResponseWriter, r *http.Request) {
			if r.FormValue("query") != "" {
				reply(w, c.status, c.mediaType, c.answer)
			} else {
				reply(w, 200, "text/turtle", c.document)
			}
		})
		kind, err := clientFor(t, address).KindOf(t.Context(), graphName)
		got := [...]string{Document: "document", Endpoint: "endpoint", Peer: "peer"}[kind]
		if err != nil {
			got = err.Error()
		}
		if !strings.Contains(got, c.want) {
			t.Errorf("%+v: got %s", c, got)
		}
	}
}

func TestAGraphIsCounted(t *testing.T) {
	const received = 3
	for _, c := range []struct{ all, distinct, want string }{
		{"3", "", "whole"},
		{"6", "3", "whole"},
		{"5", "5", "it sent 3 of the graph's 5 triples"},
		{"5", "", "it sent 3 of the graph's 5 triples"},
		{"", "", "warning: the endpoint did not count"},
		{"many", "", "not one number"},
	} {
		address, _ := mock(t, func(w http.ResponseWriter, r *http.Request) {
			query, count := r.FormValue("query"), c.all
			if strings.Contains(query, "DISTINCT") {
				count = c.distinct
			}
			switch {
			case !strings.Contains(query, "COUNT"):
				reply(w, 200, rowsType, yes)
			case count == "":
				w.WriteHeader(http.StatusBadRequest)
			default:
				reply(w, 200, rowsType, fmt.Sprintf(`{"head": {"vars": ["n"]}, "results": {"bindings": [{"n": {"type": "literal", "value": %q}}]}}`, count))
			}
		})
		response, err := clientFor(t, address).Graph(t.Context(), graphName, Endpoint)
		if err != nil {
			t.Fatal(err)
		}
		got := "whole"
		if err := response.CheckWhole(t.Context(), received, func(d *source.Diagnostic) { got = d.Error() }); err != nil {
			got = err.Error()
		}
		response.Close()
		expect(t, got, c.want)
	}
}
