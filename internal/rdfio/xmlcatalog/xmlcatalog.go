// Package xmlcatalog reads OASIS XML catalogs, in which Protégé and ROBOT note
// the file that stands for each imported ontology.
package xmlcatalog

import (
	"encoding/xml"
	"errors"
	"io"
	"net/url"
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/base/iri"
	"github.com/sparql2dl/sparql2dl/internal/base/lexical"
	"github.com/sparql2dl/sparql2dl/source"
)

// A Catalog maps IRIs to those of the documents to read in their place.
type Catalog struct {
	// Next has the IRIs of the catalogs to try where this one has no entry.
	Next []string

	exact              map[string]string
	prefixes, suffixes []entry
}

type entry struct{ match, target string }

// Parse reads a catalog, whose relative references resolve against base. It
// ignores the entries for public identifiers, which no import has.
func Parse(file *source.File, base string) (*Catalog, error) {
	c := &Catalog{exact: map[string]string{}}
	decoder := xml.NewDecoder(strings.NewReader(file.Text))
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	bases := []string{base} // one for each open element, after the file's own
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return c, nil
		}
		if err != nil {
			at := int(decoder.InputOffset())
			return nil, file.Span(at, at).Errorf("the catalog is not well-formed: %v", err)
		}
		switch token := token.(type) {
		case xml.StartElement:
			base := resolve(bases[len(bases)-1], attribute(token, "base"))
			bases = append(bases, base)
			c.add(token, base)
		case xml.EndElement:
			bases = bases[:len(bases)-1]
		}
	}
}

func (c *Catalog) add(element xml.StartElement, base string) {
	// The entries for URIs and for system identifiers differ only in these names.
	entryBy := func(matchName, otherMatchName, targetName string) entry {
		return entry{attribute(element, matchName) + attribute(element, otherMatchName), resolve(base, attribute(element, targetName))}
	}
	switch element.Name.Local {
	case "uri", "system":
		e := entryBy("name", "systemId", "uri")
		if _, known := c.exact[e.match]; !known {
			c.exact[e.match] = e.target
		}
	case "rewriteURI", "rewriteSystem":
		c.prefixes = append(c.prefixes, entryBy("uriStartString", "systemIdStartString", "rewritePrefix"))
	case "uriSuffix", "systemSuffix":
		c.suffixes = append(c.suffixes, entryBy("uriSuffix", "systemIdSuffix", "uri"))
	case "nextCatalog":
		c.Next = append(c.Next, resolve(base, attribute(element, "catalog")))
	}
}

// Lookup returns the IRI to read in place of name. An exact entry comes first,
// then the longest prefix, then the longest suffix.
func (c *Catalog) Lookup(name string) (target string, found bool) {
	if target, found = c.exact[name]; found {
		return target, true
	}
	if e, found := longest(c.prefixes, name, strings.HasPrefix); found {
		return e.target + name[len(e.match):], true
	}
	e, found := longest(c.suffixes, name, strings.HasSuffix)
	return e.target, found
}

func longest(entries []entry, name string, matches func(name, part string) bool) (best entry, found bool) {
	for _, e := range entries {
		if len(e.match) > len(best.match) && matches(name, e.match) {
			best = e
		}
	}
	return best, best.match != ""
}

// resolve takes a reference as people write it: perhaps a path of Windows, or one with spaces.
func resolve(base, reference string) string {
	var escaped strings.Builder
	for _, r := range strings.ReplaceAll(strings.TrimSpace(reference), `\`, "/") {
		if lexical.IsIRIChar(r) {
			escaped.WriteRune(r)
		} else {
			escaped.WriteString(url.PathEscape(string(r)))
		}
	}
	return iri.Resolve(base, escaped.String())
}

func attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}
