// Package iri resolves IRI references and converts between IRIs and file paths.
//
// It does not use net/url for resolving, which would re-encode and so change
// IRIs that RDF must keep as written.
package iri

import (
	"strings"
	"unicode/utf8"

	"github.com/sparql2dl/sparql2dl/internal/base/lexical"
)

// IsAbsolute reports whether ref starts with a scheme.
func IsAbsolute(ref string) bool { return schemeLength(ref) > 0 }

// IsValid reports whether text is absolute and could be written between < and >.
func IsValid(text string) bool {
	return IsAbsolute(text) && utf8.ValidString(text) &&
		!strings.ContainsFunc(text, func(r rune) bool { return !lexical.IsIRIChar(r) })
}

// Split cuts an IRI after its last #, / or colon.
func Split(text string) (namespace, local string) {
	at := strings.LastIndexAny(text, "#/:") + 1
	return text[:at], text[at:]
}

// schemeLength returns the length of ref's scheme with its colon, or 0.
func schemeLength(ref string) int {
	for i := range len(ref) {
		switch c := ref[i]; {
		case 'a' <= c|0x20 && c|0x20 <= 'z':
		case i == 0:
			return 0
		case c == ':':
			return i + 1
		case '0' <= c && c <= '9', c == '+', c == '-', c == '.':
		default:
			return 0
		}
	}
	return 0
}

// parts are the components of a reference, each with its delimiter, so that an
// empty component differs from an absent one.
type parts struct {
	scheme, authority, path, query, fragment string
}

func split(ref string) parts {
	var p parts
	n := schemeLength(ref)
	p.scheme, ref = ref[:n], ref[n:]
	if at := strings.IndexByte(ref, '#'); at >= 0 {
		ref, p.fragment = ref[:at], ref[at:]
	}
	if at := strings.IndexByte(ref, '?'); at >= 0 {
		ref, p.query = ref[:at], ref[at:]
	}
	if rest, ok := strings.CutPrefix(ref, "//"); ok {
		end := strings.IndexByte(rest+"/", '/') + len("//")
		p.authority, ref = ref[:end], ref[end:]
	}
	p.path = ref
	return p
}

// Resolve returns ref resolved against the absolute IRI base, by RFC 3986
// section 5.2. An absolute ref is returned as written.
func Resolve(base, ref string) string {
	if IsAbsolute(ref) {
		return ref
	}
	b, r := split(base), split(ref)
	switch {
	case r.authority != "":
		b.authority, b.path, b.query = r.authority, removeDotSegments(r.path), r.query
	case r.path == "":
		if r.query != "" {
			b.query = r.query
		}
	case r.path[0] == '/':
		b.path, b.query = removeDotSegments(r.path), r.query
	default:
		b.path, b.query = removeDotSegments(b.folder()+r.path), r.query
	}
	return b.scheme + b.authority + b.path + b.query + r.fragment
}

// folder returns the path up to and including its last slash.
func (p parts) folder() string {
	if p.authority != "" && p.path == "" {
		return "/"
	}
	return p.path[:strings.LastIndexByte(p.path, '/')+1]
}

func removeDotSegments(path string) string {
	if !strings.HasPrefix(path, ".") && !strings.Contains(path, "/.") {
		return path
	}
	path, rooted := strings.CutPrefix(path, "/")
	segments := strings.Split(path, "/")
	var kept []string
	for i, segment := range segments {
		if segment != "." && segment != ".." {
			kept = append(kept, segment)
			continue
		}
		if segment == ".." && len(kept) > 0 {
			kept = kept[:len(kept)-1]
		}
		if i == len(segments)-1 {
			kept = append(kept, "")
		}
	}
	if rooted {
		return "/" + strings.Join(kept, "/")
	}
	return strings.Join(kept, "/")
}

// Relative returns a reference that resolves to target against base. It
// returns target itself unless the two share more than the root folder.
func Relative(base, target string) string {
	b, t := split(base), split(target)
	if b.scheme != t.scheme || b.authority != t.authority {
		return target
	}
	folder, up := b.folder(), ""
	for len(folder) > 1 && !strings.HasPrefix(t.path, folder) {
		folder = folder[:strings.LastIndexByte(folder[:len(folder)-1], '/')+1]
		up += "../"
	}
	if len(folder) <= 1 {
		return target
	}
	ref := up + t.path[len(folder):]
	if ref == "" || strings.Contains(ref[:strings.IndexByte(ref+"/", '/')], ":") {
		ref = "./" + ref
	}
	if ref += t.query + t.fragment; Resolve(base, ref) != target {
		return target
	}
	return ref
}
