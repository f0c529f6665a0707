package casefile

import (
	"cmp"
	"path/filepath"
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/base/iri"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// A place is the folder of a case. It makes what a run says independent of
// where the checkout is.
type place struct {
	folder string // absolute
	base   string // its IRI, ending in a slash
}

func placeOf(folder string) place {
	return place{folder, strings.TrimSuffix(iri.FromPath(folder), "/") + "/"}
}

const fileScheme = "file:"

// term makes the file IRIs in a term relative.
func (p place) term(t rdf.Term) rdf.Term {
	if t.Kind() == rdf.KindTriple {
		subject, predicate, object := t.Triple()
		return rdf.TripleTerm(p.term(subject), p.term(predicate), p.term(object))
	}
	value, datatype := t.Value(), t.Datatype()
	switch {
	case !strings.Contains(value, fileScheme) && !strings.HasPrefix(datatype, fileScheme):
		return t
	case t.Kind() == rdf.KindIRI:
		return rdf.IRI(p.inText(iri.Relative(p.base, value)))
	case t.Language() != "":
		return rdf.DirLangString(p.inText(value), t.Language(), t.Direction())
	case t.Kind() == rdf.KindLiteral:
		return rdf.Literal(p.inText(value), iri.Relative(p.base, datatype))
	}
	return t
}

// inText rewrites the file IRIs inside a text, to such as file:data.ttl.
func (p place) inText(text string) string {
	var out strings.Builder
	for {
		start := strings.Index(text, fileScheme+"///")
		if start < 0 {
			return out.String() + text
		}
		end := start + strings.IndexAny(text[start:]+" ", " \t\r\n<>\"")
		if next := strings.Index(text[start+1:end], fileScheme+"///"); next >= 0 {
			end = start + 1 + next
		}
		relative := iri.Relative(p.base, text[start:end])
		out.WriteString(text[:start] + fileScheme + strings.TrimPrefix(relative, fileScheme))
		text = text[end:]
	}
}

// message returns an error or a warning with relative paths, as whole lines.
func (p place) message(err error) string {
	text, up := p.inText(strings.TrimSpace(err.Error())), ""
	for folder := p.folder; folder != filepath.Dir(folder); folder, up = filepath.Dir(folder), up+"../" {
		text = replaceFolder(text, folder, up, filepath.Separator)
	}
	return text + "\n"
}

// replaceFolder rewrites each path that starts with folder to start with
// relative, and to have slashes.
func replaceFolder(text, folder, relative string, separator byte) string {
	const around = " \n\"'(),:;=<>"
	var out strings.Builder
	for {
		before, after, found := strings.Cut(text, folder)
		if out.WriteString(before); !found {
			return out.String()
		}
		written := out.String()
		startsPath := written == "" || strings.IndexByte(" \n\"'(=", written[len(written)-1]) >= 0
		end := strings.IndexAny(after+"\n", around)
		switch text = after; {
		case startsPath && end == 0:
			out.WriteString(strings.TrimSuffix(cmp.Or(relative, "."), "/"))
		case startsPath && after[0] == separator:
			end = strings.IndexAny(after+"\n", ":\n") // a path may hold spaces
			out.WriteString(relative)
			text = strings.ReplaceAll(after[1:end], string(separator), "/") + after[end:]
		default:
			out.WriteString(folder)
		}
	}
}
