package rdf_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/sparql2dl/sparql2dl/rdf"
)

const xsd = "http://www.w3.org/2001/XMLSchema#"

func ExampleTerm_Int() {
	for _, term := range []rdf.Term{rdf.Int(12), rdf.String("12")} {
		fmt.Println(term.Int())
	}
	// Output:
	// 12 <nil>
	// 0 "12" is not an integer that fits in 64 bits
}

func ExampleTerm_MarshalJSON() {
	row, _ := json.Marshal([]rdf.Term{rdf.IRI("urn:x:tea"), {}, rdf.LangString("thé", "fr")})
	fmt.Println(string(row))
	// Output: [{"type":"uri","value":"urn:x:tea"},null,{"type":"literal","value":"thé","xml:lang":"fr"}]
}

func TestTermsGiveGoValues(t *testing.T) {
	for _, c := range []struct{ text, datatype, want string }{
		{"+007", "unsignedByte", "7 7 - -"},
		{"9223372036854775808", "integer", "- 9.223372036854776e+18 - -"},
		{"1.5", "integer", "- - - -"},
		{"-.50", "decimal", "- -0.5 - -"},
		{"1e2", "decimal", "- - - -"},
		{"1e2", "float", "- 100 - -"},
		{"-INF", "double", "- -Inf - -"},
		{"Infinity", "double", "- - - -"},
		{"0x1p2", "double", "- - - -"},
		{"1", "boolean", "- - true -"},
		{"True", "boolean", "- - - -"},
		{"1", "string", "- - - -"},
		{"2031-12-31T24:00:00+02:00", "dateTime", "- - - 2032-01-01T00:00:00+02:00"},
		{"2031-03-04T05:06:07.25", "dateTime", "- - - 2031-03-04T05:06:07.25Z"},
		{"2031-03-04-05:00", "date", "- - - 2031-03-04T00:00:00-05:00"},
		{"2031-02-30", "date", "- - - -"},
		{"", "string", "- - - -"},
	} {
		show := func(value any, err error) string {
			if moment, ok := value.(time.Time); ok {
				value = moment.Format(time.RFC3339Nano)
			}
			if err != nil {
				return "-"
			}
			return fmt.Sprint(value)
		}
		term := rdf.Literal(c.text, xsd+c.datatype)
		if got := strings.Join([]string{show(term.Int()), show(term.Float()), show(term.Bool()), show(term.Time())}, " "); got != c.want {
			t.Errorf("%v: got %s, want %s", term, got, c.want)
		}
	}
}

func TestGoValuesGiveTerms(t *testing.T) {
	for want, term := range map[string]rdf.Term{
		"-3": rdf.Int(-3), "1E+21": rdf.Float(1e21), "INF": rdf.Float(math.Inf(1)), "-INF": rdf.Float(math.Inf(-1)), "NaN": rdf.Float(math.NaN()),
		"false":                       rdf.Bool(false),
		"2031-03-04T05:06:07.5+01:00": rdf.Time(time.Date(2031, 3, 4, 5, 6, 7, 5e8, time.FixedZone("", 3600))),
		"1901-01-01T11:59:30Z":        rdf.Time(time.Date(1901, 1, 1, 12, 0, 0, 0, time.FixedZone("", 30))),
	} {
		if term.Value() != want {
			t.Errorf("got %v, want %s", term, want)
		}
	}
}

func TestTermsSurviveJSON(t *testing.T) {
	name := rdf.IRI("urn:x:a")
	want := []rdf.Term{
		{}, name, rdf.Blank("b"), rdf.String("\"<\n"), rdf.Int(1), rdf.DirLangString("a", "ar", rdf.RightToLeft),
		rdf.TripleTerm(name, name, rdf.TripleTerm(rdf.Blank("b"), name, rdf.Bool(true))),
	}
	text, err := json.Marshal(want)
	var got []rdf.Term
	if err := errors.Join(err, json.Unmarshal(text, &got)); err != nil || !slices.Equal(got, want) {
		t.Errorf("got %v, %v from %s", got, err, text)
	}
	for _, bad := range []string{`{}`, `"urn:x:a"`, `{"type":"url","value":"a"}`, `{"type":"triple","value":{}}`} {
		if err := json.Unmarshal([]byte(bad), new(rdf.Term)); err == nil {
			t.Errorf("%s was read", bad)
		}
	}
}
