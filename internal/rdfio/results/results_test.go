package results_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/sparql2dl/sparql2dl/internal/rdfio/format"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/results"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/write"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
)

func show(set *results.Set) string {
	if set.Boolean != nil {
		return fmt.Sprint(*set.Boolean)
	}
	return fmt.Sprint(set.Columns, set.Rows)
}

const xmlStart = `<sparql xmlns="http://www.w3.org/2005/sparql-results#">`

var documents = []struct {
	format     format.Format
	text, want string // want is a set, or the start of an error
}{
	{format.TSV, "?a\t?b\n<kiln>\t'hot'@EN\n\t_:x\n", `[a b] [[<http://e/kiln> "hot"@en] [ _:px]]`},
	{format.TSV, "\uFEFF?a\r\n\r\n1.50", `[a] [[] ["1.50"^^<http://www.w3.org/2001/XMLSchema#decimal>]]`},
	{format.TSV, "?a\n\"a\\tb\"^^<t>\n", `[a] [["a\tb"^^<http://e/t>]]`},
	{format.TSV, "\n\n\n", `[] [[] []]`},
	{format.TSV, "false\n", `false`},
	{format.TSV, "", `r:1:1: the document is empty`},
	{format.TSV, "a\n", `r:1:1: expected a variable`},
	{format.TSV, "?a\t?a\n", `r:1:4: the variable ?a is listed twice`},
	{format.TSV, "?a\t?b\n1\t2\n1\n", `r:3:2: the row ends before the value of ?b`},
	{format.TSV, "?a\n1\t2\n", `r:2:2: the row goes on`},
	{format.TSV, "?a\nkiln\n", `r:2:1: this is not an RDF term`},
	{format.CSV, "a,b\r\n\"x,\"\"y\"\"\r\nz\",_:n\r\n,7\r\n", `[a b] [["x,\"y\"\r\nz" _:pn] [ "7"]]`},
	{format.CSV, "a\n\"x\ny\"\n\"z\n", `r:4:1: this quote is never closed`},
	{format.CSV, "a\n\xff\n", `r:2: this line is not valid UTF-8`},
	{format.JSON, `{"results":{"ordered":true,"bindings":[{"b":{"type":"bnode","value":"n:1"}},{}]},"head":{"vars":["a","b"]}}`, `[a b] [[ _:phex-6e3a31] [ ]]`},
	{format.JSON, `{"head":{"vars":["a"]},"results":{"bindings":[{"a":{"type":"typed-literal","value":"1","datatype":"u:t"}}]}}`, `[a] [["1"^^<u:t>]]`},
	{format.JSON, `{"head":null,"boolean":true}`, `true`},
	{format.JSON, `{"error":"busy"}`, `r:1:17: SPARQL's JSON results have either`},
	{format.JSON, "{\"head\":{},\n\"results\":{\"bindings\":[\n{", `r:3:1: the JSON ends before`},
	{format.JSON, "{\"head\":{},\n\"boolean\":3}", `r:2:12: expected true or false`},
	{format.JSON, `{"head":{},"results":{"bindings":[{"a":{"type":"uri","value":"u:a"}}]}}`, `r:1:69: the variable "a" has a value, but`},
	{format.JSON, `<html>`, `r:1:1: this is not valid JSON`},
	{format.XML, xmlStart + `<head><variable name="a"/><link href="x"/></head><results><result><binding name="a"><literal xml:lang="de"> a&amp;<![CDATA[<]]></literal></binding></result><result/></results></sparql>`, `[a] [[" a&<"@de] []]`},
	{format.XML, `<?xml version="1.0" encoding="ISO-8859-1"?><sparql><head><variable name="` + "\xe9" + `"/></head><results/></sparql>`, `[é] []`},
	{format.XML, xmlStart + `<head/><boolean> true </boolean></sparql>`, `true`},
	{format.XML, "\n <html></html>", `r:2:2: expected one <sparql>`},
	{format.XML, xmlStart + "<head/>\n<results>", `r:2: this is not well-formed XML`},
	{format.XML, `<sparql><head><variable name="a"/></head><results><result><binding name="a"><literal xml:lang="a b"/>`, `r:1:102: "a b" is not a language tag`},
	{format.Turtle, ``, `r: query results cannot be read from Turtle`},
}

func TestRead(t *testing.T) {
	for _, doc := range documents {
		in := iotest.OneByteReader(strings.NewReader(doc.text))
		set, err := results.Read(t.Context(), in, doc.format, results.Options{Name: "r", Base: "http://e/", BlankPrefix: "p"})
		if err != nil && !strings.HasPrefix(err.Error(), doc.want) {
			t.Errorf("%q: got %v, want %s", doc.text, err, doc.want)
		}
		if err == nil && show(set) != doc.want {
			t.Errorf("%q: got %s, want %s", doc.text, show(set), doc.want)
		}
	}
}

func TestInterruptionIsNotAnEnd(t *testing.T) {
	cutOff := io.MultiReader(strings.NewReader("?a\n1\n"), iotest.ErrReader(io.ErrUnexpectedEOF))
	if _, err := results.Read(t.Context(), cutOff, format.TSV, results.Options{}); !errors.Is(err, io.ErrUnexpectedEOF) {
		t.Errorf("a cut-off input gave %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := results.Read(ctx, strings.NewReader("?a\n"), format.TSV, results.Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled read gave %v", err)
	}
}

func FuzzRead(f *testing.F) {
	formats := []format.Format{format.TSV, format.CSV, format.JSON, format.XML}
	for i := range formats {
		f.Add(uint8(i), "?t\n<<( _:a <x:p> <<(<x:s> <x:p> 'a'@en--ltr)>> )>>")
		f.Add(uint8(i), `{"head": {"vars": ["t"]}, "results": {"bindings": [{"t": {"type": "triple", "value": {"subject": {"type": "bnode", "value": "a"},
			"predicate": {"type": "uri", "value": "x:p"}, "object": {"type": "literal", "value": "a", "xml:lang": "en", "its:dir": "ltr"}}}}]}}`)
		f.Add(uint8(i), xmlStart+`<head><variable name="t"/></head><results><result><binding name="t"><triple><subject><bnode>a</bnode></subject>
			<predicate><uri>x:p</uri></predicate><object><uri>x:o</uri></object></triple></binding></result></results></sparql>`)
	}
	for _, doc := range documents {
		f.Add(uint8(max(slices.Index(formats, doc.format), 0)), doc.text)
	}
	f.Fuzz(func(t *testing.T, choice uint8, text string) {
		syntax := formats[int(choice)%len(formats)]
		set, err := results.Read(t.Context(), strings.NewReader(text), syntax, results.Options{})
		if err != nil {
			if problem, ok := errors.AsType[*source.Diagnostic](err); !ok || problem.Line == 0 {
				t.Fatalf("an error without a place: %v", err)
			}
			return
		}
		var written bytes.Buffer
		if set.Boolean != nil {
			err = write.Boolean(&written, syntax, *set.Boolean)
		} else {
			err = write.Rows(&written, syntax, set.Columns, slices.Values(set.Rows), write.Options{})
		}
		if err != nil {
			t.Fatal(err)
		}
		again, err := results.Read(t.Context(), bytes.NewReader(written.Bytes()), syntax, results.Options{})
		if err != nil {
			t.Fatalf("%q does not read back: %v", written.String(), err)
		}
		if first, second := show(numberBlanks(set)), show(numberBlanks(again)); first != second {
			t.Fatalf("%s reads back as %s", first, second)
		}
	})
}

func numberBlanks(set *results.Set) *results.Set {
	numbered := map[rdf.Term]rdf.Term{}
	for _, row := range set.Rows {
		for i, term := range row {
			if term.Kind() == rdf.KindBlank {
				if !numbered[term].IsBound() {
					numbered[term] = rdf.Blank(fmt.Sprint(len(numbered)))
				}
				row[i] = numbered[term]
			}
		}
	}
	return set
}
