package read

import (
	"fmt"
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// OnlyRDF11 reports whether all that RDF 1.2 adds is an error.
func (o *Options) OnlyRDF11() bool { return o.Strict && !o.RDF12 }

// Wording that several readers share.
const (
	AllowRDF12 = "pass --strict=1.2, or leave out --strict"
	NestLess   = "give an inner triple a reifier, and mention that in its place"
)

// TooDeep is the message for triple terms nested beyond [rdf.MaxNesting].
var TooDeep = fmt.Sprintf("triple terms are nested deeper than the limit of %d", rdf.MaxNesting)

// Refuses says why the standard has no such literal, or returns "".
func (o *Options) Refuses(literal rdf.Term) (message, hint string) {
	switch language := literal.Language(); {
	case !o.Strict:
	case !o.RDF12 && literal.Direction() != "":
		return "a base direction is RDF 1.2, and --strict means RDF 1.1", AllowRDF12
	case !o.RDF12:
	case language == "" && (literal.Datatype() == vocab.LangString || literal.Datatype() == vocab.DirLangString):
		return "a literal of this datatype needs a language tag", `write the tag in place of the datatype, as in "chat"@fr`
	case language != "" && !isWellFormedTag(language):
		return "this language tag is not well-formed by BCP 47", "write it like @en or @en-GB, with at most 8 characters in each part"
	}
	return "", ""
}

// isWellFormedTag checks what BCP 47 asks of every tag: parts of at most eight
// characters, and more after a part of one.
func isWellFormedTag(tag string) bool {
	parts := strings.Split(tag, "-")
	for _, part := range parts {
		if len(part) > 8 {
			return false
		}
	}
	isPrivate := strings.HasPrefix(tag, "x-") || strings.Contains(tag, "-x-")
	return len(parts[len(parts)-1]) > 1 || isPrivate
}
