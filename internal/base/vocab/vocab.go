// Package vocab names the IRIs that several packages give a meaning to.
package vocab

import "github.com/sparql2dl/sparql2dl/rdf"

// Namespaces.
const (
	RDF  = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
	RDFS = "http://www.w3.org/2000/01/rdf-schema#"
	OWL  = "http://www.w3.org/2002/07/owl#"
	XSD  = "http://www.w3.org/2001/XMLSchema#"
	Fn   = "http://www.w3.org/2005/xpath-functions#"
	// ITS is the XML namespace of its:dir, a base direction.
	ITS = "http://www.w3.org/2005/11/its"
	// NetworkedGraphs is the namespace of g:definedBy.
	NetworkedGraphs = "http://isweb.uni-koblenz.de/ontologies/2006/11/ng#"
)

// Terms of those namespaces.
const (
	Type          = RDF + "type"
	First         = RDF + "first"
	Rest          = RDF + "rest"
	Nil           = RDF + "nil"
	LangString    = RDF + "langString"
	DirLangString = RDF + "dirLangString"
	Reifies       = RDF + "reifies"
	Resource      = RDF + "Resource"

	String  = XSD + "string"
	Boolean = XSD + "boolean"
	Integer = XSD + "integer"
	Decimal = XSD + "decimal"
	Double  = XSD + "double"

	DefinedBy = NetworkedGraphs + "definedBy"
	ViewQuery = NetworkedGraphs + "query"
)

// Standard returns the prefixes that need no introduction.
func Standard() []rdf.Prefix {
	return []rdf.Prefix{
		{Name: "rdf", IRI: RDF},
		{Name: "rdfs", IRI: RDFS},
		{Name: "owl", IRI: OWL},
		{Name: "xsd", IRI: XSD},
	}
}

// WellKnown returns the prefixes that people use without thinking of them.
func WellKnown() []rdf.Prefix {
	return append(Standard(), []rdf.Prefix{
		{Name: "fn", IRI: Fn},
		{Name: "g", IRI: NetworkedGraphs},
		{Name: "dc", IRI: "http://purl.org/dc/elements/1.1/"},
		{Name: "dcat", IRI: "http://www.w3.org/ns/dcat#"},
		{Name: "dcterms", IRI: "http://purl.org/dc/terms/"},
		{Name: "foaf", IRI: "http://xmlns.com/foaf/0.1/"},
		{Name: "prov", IRI: "http://www.w3.org/ns/prov#"},
		{Name: "schema", IRI: "https://schema.org/"},
		{Name: "sh", IRI: "http://www.w3.org/ns/shacl#"},
		{Name: "skos", IRI: "http://www.w3.org/2004/02/skos/core#"},
		{Name: "vcard", IRI: "http://www.w3.org/2006/vcard/ns#"},
	}...)
}
