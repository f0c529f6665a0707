// Package vocab names the IRIs that several packages give a meaning to.
package vocab

// Namespaces.
const (
	RDF  = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
	RDFS = "http://www.w3.org/2000/01/rdf-schema#"
	OWL  = "http://www.w3.org/2002/07/owl#"
	XSD  = "http://www.w3.org/2001/XMLSchema#"
	Fn   = "http://www.w3.org/2005/xpath-functions#"
	// NetworkedGraphs is the namespace of g:definedBy.
	NetworkedGraphs = "http://isweb.uni-koblenz.de/ontologies/2006/11/ng#"
)

// Terms of those namespaces.
const (
	Type       = RDF + "type"
	First      = RDF + "first"
	Rest       = RDF + "rest"
	Nil        = RDF + "nil"
	LangString = RDF + "langString"
	Resource   = RDF + "Resource"

	String  = XSD + "string"
	Boolean = XSD + "boolean"
	Integer = XSD + "integer"
	Decimal = XSD + "decimal"
	Double  = XSD + "double"

	DefinedBy = NetworkedGraphs + "definedBy"
	ViewQuery = NetworkedGraphs + "query"
)

// A Prefix abbreviates a namespace. Name has no colon.
type Prefix struct {
	Name, IRI string
}

// WellKnown returns the prefixes that people use without thinking of them.
func WellKnown() []Prefix {
	return []Prefix{
		{"rdf", RDF},
		{"rdfs", RDFS},
		{"owl", OWL},
		{"xsd", XSD},
		{"fn", Fn},
		{"g", NetworkedGraphs},
		{"dc", "http://purl.org/dc/elements/1.1/"},
		{"dcat", "http://www.w3.org/ns/dcat#"},
		{"dcterms", "http://purl.org/dc/terms/"},
		{"foaf", "http://xmlns.com/foaf/0.1/"},
		{"prov", "http://www.w3.org/ns/prov#"},
		{"schema", "https://schema.org/"},
		{"sh", "http://www.w3.org/ns/shacl#"},
		{"skos", "http://www.w3.org/2004/02/skos/core#"},
		{"vcard", "http://www.w3.org/2006/vcard/ns#"},
	}
}
