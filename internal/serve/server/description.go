package server

import (
	"io"
	"net/http"
	"slices"

	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/write"
	"github.com/sparql2dl/sparql2dl/rdf"
)

const (
	sd      = "http://www.w3.org/ns/sparql-service-description#"
	formats = "http://www.w3.org/ns/formats/"
	regimes = "http://www.w3.org/ns/entailment/"
)

// describe answers with a SPARQL 1.1 Service Description.
func (s *Server) describe(w http.ResponseWriter, r *http.Request) error {
	offers, err := negotiate(r, true)
	if err != nil {
		return err
	}
	var quads []rdf.Quad
	say := func(predicate, object string) {
		quads = append(quads, rdf.Quad{Subject: rdf.Blank("service"), Predicate: rdf.IRI(predicate), Object: rdf.IRI(object)})
	}
	say(vocab.Type, sd+"Service")
	say(sd+"endpoint", EndpointURL(r))
	say(sd+"supportedLanguage", sd+"SPARQL11Query")
	for _, name := range []string{
		"SPARQL_Results_JSON", "SPARQL_Results_XML", "SPARQL_Results_TSV", "SPARQL_Results_CSV",
		"Turtle", "N-Triples", "N-Quads", "TriG", "JSON-LD", "RDF_XML",
	} {
		say(sd+"resultFormat", formats+name)
	}
	config := s.Dataset().Config()
	say(sd+"feature", sd+"EmptyGraphs")
	if len(config.AllowRemote) > 0 {
		say(sd+"feature", sd+"DereferencesURIs")
	}
	if len(config.AllowRemote)+len(config.Endpoints) > 0 {
		say(sd+"feature", sd+"BasicFederatedQuery")
	}
	if name, ok := map[string]string{
		"simple": "Simple", "rdf": "RDF", "rdfs": "RDFS", "d": "D", "owl-rl": "OWL-RDF-Based", "owl-direct": "OWL-Direct",
	}[config.Entailment]; ok {
		say(sd+"defaultEntailmentRegime", regimes+name)
	}
	if config.Entailment == "owl-rl" { // the regime alone would promise all of OWL 2 Full
		say(sd+"defaultSupportedEntailmentProfile", "http://www.w3.org/ns/owl-profile/RL")
	}
	options := write.Options{Prefixes: []rdf.Prefix{{Name: "sd", IRI: sd}, {Name: "formats", IRI: formats}, {Name: "ent", IRI: regimes}}}
	return respond(r.Context(), w, offers, func(out io.Writer, o offer) error {
		return write.Quads(out, o.format, slices.Values(quads), options)
	})
}
