package write

import (
	"encoding/json"
	"errors"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/format"
	"github.com/sparql2dl/sparql2dl/internal/testing/rdftest"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// printRows passes the rows in one reused slice, as callers do.
func printRows(t *testing.T, f format.Format, opts Options, columns []string, rows ...[]rdf.Term) string {
	t.Helper()
	var out strings.Builder
	reused := make([]rdf.Term, len(columns))
	err := Rows(&out, f, columns, func(yield func([]rdf.Term) bool) {
		for _, row := range rows {
			if copy(reused, row); !yield(reused) {
				return
			}
		}
	}, opts)
	if err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestRowLayouts(t *testing.T) {
	rows := [][]rdf.Term{
		{plant("fig"), rdf.Literal("7", vocab.Integer)},
		{rdf.LangString("a,\"b\"\t<\r\n", "en"), {}},
		{rdf.Blank("b0"), rdf.Literal("12", vocab.Decimal)},
	}
	for f, want := range map[format.Format]string{
		format.TSV: "?plant\t?n\n<http://garden.example/fig>\t7\n" + `"a,\"b\"\t<\r\n"@en` + "\t\n_:b0\t\"12\"^^<" + vocab.Decimal + ">\n",
		format.CSV: "plant,n\r\nhttp://garden.example/fig,7\r\n\"a,\"\"b\"\"\t<\r\n\",\r\n_:b0,12\r\n",
		format.JSON: `{
  "head": {"vars": ["plant", "n"]},
  "results": {"bindings": [
    {"plant": {"type": "uri", "value": "http://garden.example/fig"}, "n": {"type": "literal", "value": "7", "datatype": "` + vocab.Integer + `"}},
    {"plant": {"type": "literal", "value": "a,\"b\"\t<\u000D\n", "xml:lang": "en"}},
    {"plant": {"type": "bnode", "value": "b0"}, "n": {"type": "literal", "value": "12", "datatype": "` + vocab.Decimal + `"}}
  ]}
}
`,
		format.XML: `<?xml version="1.0" encoding="UTF-8"?>
<sparql xmlns="http://www.w3.org/2005/sparql-results#">
  <head>
    <variable name="plant"/>
    <variable name="n"/>
  </head>
  <results>
    <result>
      <binding name="plant"><uri>http://garden.example/fig</uri></binding>
      <binding name="n"><literal datatype="` + vocab.Integer + `">7</literal></binding>
    </result>
    <result>
      <binding name="plant"><literal xml:lang="en">a,"b"` + "\t" + `&lt;&#xD;
</literal></binding>
    </result>
    <result>
      <binding name="plant"><bnode>b0</bnode></binding>
      <binding name="n"><literal datatype="` + vocab.Decimal + `">12</literal></binding>
    </result>
  </results>
</sparql>
`,
	} {
		expect(t, printRows(t, f, gardenOptions(), []string{"plant", "n"}, rows...), want)
	}
}

func TestTable(t *testing.T) {
	long := strings.Repeat("x", maxColumnWidth)
	got := printRows(t, format.Table, gardenOptions(), []string{"plant", "n", "note"},
		[]rdf.Term{plant("fig"), rdf.Literal("7", vocab.Integer), rdf.String("\x1b[2J\u009b\u202e\n")},
		[]rdf.Term{rdf.String("無花果"), rdf.Literal("120", vocab.Integer), {}},
		[]rdf.Term{rdf.IRI("default"), {}, rdf.String(long)})
	expect(t, got, `?plant     ?n  ?note
--------  ---  -------------------------
g:fig       7  "\u001B[2J\u009B\u202E\n"
"無花果"  120
default        "`+long+`"
(3 rows)
`)
}

func TestEmptyResults(t *testing.T) {
	expect(t, printRows(t, format.Table, Options{}, []string{"a"}), "?a\n--\n(0 rows)\n")
	expect(t, printRows(t, format.Table, Options{}, nil, nil), "(1 row)\n")
	expect(t, printRows(t, format.TSV, Options{}, nil, nil), "\n\n")
	expect(t, printRows(t, format.CSV, Options{}, []string{"a"}, []rdf.Term{{}}), "a\r\n\"\"\r\n")
	for _, text := range []string{printRows(t, format.JSON, Options{}, nil), printRows(t, format.JSON, Options{}, nil, nil, nil)} {
		if !json.Valid([]byte(text)) {
			t.Errorf("not JSON: %s", text)
		}
	}
}

func TestSpreadsheetSafe(t *testing.T) {
	row := []rdf.Term{rdf.String("=1+1"), rdf.String(" @a"), rdf.Literal("-5", vocab.Integer), rdf.Literal("-5+A1", vocab.Integer), rdf.String("a;=b")}
	columns, safe := strings.Split("abcde", ""), Options{SpreadsheetSafe: true}
	expect(t, printRows(t, format.CSV, Options{}, columns, row), "a,b,c,d,e\r\n=1+1, @a,-5,-5+A1,a;=b\r\n")
	expect(t, printRows(t, format.CSV, safe, columns, row), "a,b,c,d,e\r\n'=1+1,' @a,-5,'-5+A1,\"a;=b\"\r\n")
	expect(t, printRows(t, format.TSV, safe, columns[:3], row), "?a\t?b\t?c\n\"'=1+1\"\t\"' @a\"\t-5\n")
}

func TestBoolean(t *testing.T) {
	for f, want := range map[format.Format]string{
		format.Table: "true\n", format.TSV: "true\n", format.CSV: "true\r\n",
		format.JSON: "{\n  \"head\": {},\n  \"boolean\": true\n}\n",
		format.XML:  xmlResultsStart + "  <head/>\n  <boolean>true</boolean>\n</sparql>\n",
	} {
		var out strings.Builder
		if err := errors.Join(Boolean(&out, f, true), Boolean(&out, f, false)); err != nil {
			t.Fatal(err)
		}
		expect(t, out.String(), want+strings.Replace(want, "true", "false", 1))
	}
	rdftest.Fails(t, Boolean(io.Discard, format.Turtle, true), "Turtle cannot hold", "table, tsv")
}

func TestRowErrors(t *testing.T) {
	rows := append(slices.Repeat([][]rdf.Term{{plant("fig")}}, 10_000), []rdf.Term{rdf.String("\x00")})
	for _, f := range append(format.ForRows(), format.Turtle) {
		var disk fullDisk
		err := Rows(&disk, f, []string{"a"}, slices.Values(rows), Options{})
		want, writes := errFull.Error(), 1
		switch f {
		case format.XML:
			want, writes = "XML cannot hold the character U+0000", 0
		case format.Turtle:
			want, writes = "Turtle cannot hold rows", 0
		}
		if rdftest.Fails(t, err, want); disk.writes != writes {
			t.Errorf("%v wrote %d times", f, disk.writes)
		}
	}
}

func BenchmarkRows(b *testing.B) {
	all, row := pairs(), make([]rdf.Term, 2)
	rows := func(yield func([]rdf.Term) bool) {
		all(func(from, to rdf.Term) bool {
			row[0], row[1] = from, to
			return yield(row)
		})
	}
	for _, f := range []format.Format{format.TSV, format.CSV, format.JSON} {
		b.Run(f.String(), func(b *testing.B) {
			for b.Loop() {
				if err := Rows(io.Discard, f, []string{"from", "to"}, rows, Options{}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
