package input

import (
	"bytes"
	"encoding/xml"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/format"
)

// A foreign kind of file is one that people take for RDF. Naming it helps more
// than a syntax error on line 1.
type foreign struct {
	what, advice string
}

func (f foreign) refuse(name string) error {
	return errorf(name, "this is %s", f.what).WithHint("%s", f.advice)
}

func junk() foreign {
	return foreign{"binary data, not text", "check that it is the right file; only gzip, zstd and bzip2 are unpacked"}
}

func otherOWL(syntax string) foreign {
	return foreign{syntax + ", which is not an RDF syntax", "save the ontology as Turtle or RDF/XML, with Protégé or: robot convert --input FILE --output FILE.ttl"}
}

func results() foreign {
	return foreign{"the result of a SPARQL query, not RDF data", "give the data that was queried, or the result of a CONSTRUCT query"}
}

func recogniseBinary(head []byte) (foreign, bool) {
	const unpack = "unpack it, and give the files or their folder"
	for _, known := range []struct {
		offset int
		magic  string
		foreign
	}{
		{0, "PK\x03\x04", foreign{"a zip archive", unpack}},
		{0, "PK\x05\x06", foreign{"an empty zip archive", "download the file again"}},
		{0, "7z\xbc\xaf\x27\x1c", foreign{"a 7z archive", unpack}},
		{0, "Rar!\x1a\x07", foreign{"a RAR archive", unpack}},
		{257, "ustar\x00", foreign{"a tar archive", unpack}},
		{257, "ustar  \x00", foreign{"a tar archive", unpack}},
		{0, "\xfd7zXZ\x00", foreign{"an xz archive", "unpack it with xz -d, or pipe xz -dc to --data -"}},
		{0, "\x04\x22\x4d\x18", foreign{"an LZ4 archive", "unpack it with lz4 -d, or pipe lz4 -dc to --data -"}},
		{0, "$HDT", foreign{"an HDT file", "convert it to N-Triples with hdt2rdf"}},
		{0, "%PDF-", foreign{"a PDF document", "check that it is the right file"}},
	} {
		if bytes.HasPrefix(head[min(known.offset, len(head)):], []byte(known.magic)) {
			return known.foreign, true
		}
	}
	return foreign{}, false
}

// recogniseFailedDownload finds what arrives in place of a file of any kind.
func recogniseFailedDownload(head string) (foreign, bool) {
	if strings.HasPrefix(head, "version https://git-lfs.github.com/spec/") {
		return foreign{"a Git LFS pointer, not the file that it points to", "fetch the file with: git lfs pull"}, true
	}
	if isHTML(head) {
		return foreign{"an HTML page", "a download probably gave an error, login or preview page: fetch the raw file again"}, true
	}
	return foreign{}, false
}

func isHTML(head string) bool {
	text := strings.TrimLeft(head, space)
	if !strings.HasPrefix(text, "<") {
		return false
	}
	start := strings.ToLower(text[:min(len(text), 100)])
	if strings.HasPrefix(start, "<!doctype html") {
		return true
	}
	if !looksLikeXML(text) {
		// <html> alone could be a relative IRI.
		return strings.HasPrefix(start, "<html>") && (strings.Contains(start, "<head>") || strings.Contains(start, "<body"))
	}
	root, _ := rootElement(text)
	name := strings.ToLower(root.Name.Local)
	return name == "html" || root.Name.Space == "" && slices.Contains([]string{"head", "body", "h1", "title", "script", "meta", "div"}, name)
}

// recogniseForeign finds text that is not RDF.
func recogniseForeign(head string, claimed format.Format) (foreign, bool) {
	switch line, next := firstLines(head); {
	case isJunk(head):
		return junk(), true
	case looksLikeXML(head):
		return recogniseForeignXML(head, claimed)
	case looksLikeJSON(head):
		return recogniseForeignJSON(head, claimed)
	case startsWithKeyword(line, "("):
		return otherOWL("OWL functional syntax"), true
	case startsWithKeyword(line, ": ") || line == "Ontology:":
		return otherOWL("OWL Manchester syntax"), true
	case strings.HasPrefix(line, "format-version:"):
		return otherOWL("an OBO ontology"), true
	case strings.HasPrefix(line, "?"):
		return results(), true
	case line != "" && LanguageOf("", head) == HEX:
		return foreign{"a HEX program, not RDF data or SPARQL rules", "run it with: sparql2dl solve FILE"}, true
	case isDelimited(line, next), (claimed == format.CSV || claimed == format.TSV) && tallyLines(head) == lineTally{}:
		return foreign{"a CSV or TSV table, not RDF data", "turn its rows into triples first, with a tool such as Tarql or an RML mapper"}, true
	default:
		return foreign{}, false
	}
}

// firstLines returns the first two lines that are neither blank nor comments.
func firstLines(head string) (first, second string) {
	for line := range strings.Lines(head) {
		switch line = strings.Trim(line, space); {
		case line == "" || line[0] == '#':
		case first == "":
			first = line
		default:
			return first, line
		}
	}
	return first, ""
}

func startsWithKeyword(line, then string) bool {
	// Turtle's "Prefix : <…>" has a space before its colon.
	return strings.HasPrefix(line, "Ontology"+then) || strings.HasPrefix(line, "Prefix"+then) && !strings.HasPrefix(line, "Prefix: <")
}

// isDelimited reports whether two lines are a table's header and its first row.
func isDelimited(header, row string) bool {
	if strings.ContainsAny(header, "<:{[") || strings.Contains(header, "(?") { // the second starts a rule of Jena's
		return false
	}
	return slices.ContainsFunc([]string{",", "\t", ";"}, func(delimiter string) bool {
		count := strings.Count(header, delimiter)
		return count > 0 && strings.Count(row, delimiter) >= count && !isDirective(header)
	})
}

// isJunk reports whether head has control codes where no syntax allows them, or
// is full of both those and bytes that are not UTF-8.
func isJunk(head string) bool {
	head = head[:min(len(head), 1024)]
	controls, invalid, mayBeQuoted := 0, 0, false
	for _, r := range head {
		switch {
		case r == '"' || r == '\'' || r == '#' || r == '<':
			mayBeQuoted = true
		case r == utf8.RuneError:
			invalid++
		case r < ' ' && !strings.ContainsRune(space+"\f", r):
			if controls++; !mayBeQuoted {
				return true
			}
		}
	}
	return min(controls, invalid) > len(head)/32
}

func recogniseForeignXML(head string, claimed format.Format) (foreign, bool) {
	root, found := rootElement(head)
	isNode := slices.ContainsFunc(root.Attr, func(a xml.Attr) bool { return a.Name.Space == vocab.RDF })
	switch name := root.Name.Local; {
	case !found || isNode || name == "RDF":
		return foreign{}, false
	case name == "Ontology" && (root.Name.Space == vocab.OWL || root.Name.Space == ""):
		return otherOWL("OWL/XML"), true
	case name == "sparql":
		return results(), true
	case strings.EqualFold(name, "TriX"):
		return foreign{"TriX, which cannot be read", "convert it to TriG or N-Quads"}, true
	case root.Name.Space == "" || claimed != format.RDFXML && !strings.Contains(head, vocab.RDF):
		return foreign{"XML with the root <" + name + ">, not RDF/XML", "check that it is the right file, and not a server's error message; if it is RDF/XML, add --input-format rdfxml"}, true
	default:
		return foreign{}, false
	}
}

func rootElement(head string) (xml.StartElement, bool) {
	decoder := xml.NewDecoder(strings.NewReader(head))
	decoder.Strict = false
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	for {
		token, err := decoder.Token()
		if root, ok := token.(xml.StartElement); ok || err != nil {
			return root, ok
		}
	}
}

func recogniseForeignJSON(head string, claimed format.Format) (foreign, bool) {
	has := func(text string) bool { return strings.Contains(head, text) }
	switch {
	case has(`"@`) || !has(`"`):
		return foreign{}, false
	case has(`"head"`) && (has(`"vars"`) || has(`"boolean"`)):
		return results(), true
	case claimed == format.JSONLD, len(head) >= headSize-len(byteOrderMark): // its context may come later
		return foreign{}, false
	default:
		return foreign{"plain JSON, not JSON-LD", `add a "@context" that maps its keys to IRIs; if the keys are IRIs already, add --input-format jsonld`}, true
	}
}
