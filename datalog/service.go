package datalog

// The external atoms that ask a SPARQL endpoint.
const (
	// &service[Endpoint, "?a ?b", "{ pattern }"](Row, A, B) gives the solutions of
	// the pattern, numbered to keep duplicates apart. Two more inputs,
	// "?a" and {A : atom}, keep only those with one of these values.
	Service = "service"
	// &service_silent gives one row of nulls where &service fails.
	SilentService = "service_silent"
)
