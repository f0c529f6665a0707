package values

import "github.com/sparql2dl/sparql2dl/rdf"

// IsIn is &in_datatype: it reports whether a literal is known to have a value of a datatype.
func IsIn(literal rdf.Term, datatype string) bool { return isIn(literal, datatype) }
