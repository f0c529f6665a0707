package rdf

// A Prefix abbreviates a namespace. Name has no colon.
type Prefix struct {
	Name, IRI string
}
