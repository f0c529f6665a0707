package xsd

import (
	"strings"
	"testing"

	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// spellings has, for each datatype, forms that are valid, written "form" or
// "form>canonical form", and forms that are not.
var spellings = map[string]struct{ valid, invalid []string }{
	"boolean": {[]string{"true", "0>false"}, []string{"", "True", "2", " true"}},
	"integer": {
		[]string{"0", "-0>0", "+007>7", "9223372036854775807", "-9223372036854775808", "99999999999999999999"},
		[]string{"", "+", "1.", "1.0", "1e3", " 1", "1 ", "+-1", "1_000", "٣"},
	},
	"decimal": {
		[]string{"1>1.0", "1.>1.0", "-.50>-0.5", "-0.0>0.0", "0.000000000000000000000000012", "12345678901234567890.1230>12345678901234567890.123"},
		[]string{"", ".", "1e0", "1,5", "1.2.3", "INF"},
	},
	"double": {
		[]string{"100>1.0E2", "-0>-0.0E0", ".5e-9>5.0E-10", "1.e+1>1.0E1", "+INF>INF", "-INF", "NaN", "1e400>INF", "1e-400>0.0E0", "4.9E-324>5.0E-324"},
		[]string{"", "e1", "1e", "1e1.5", "inf", "Infinity", "-NaN", "nan", "0x1p3", "1_0", "1f"},
	},
	"float":              {[]string{"0.1>1.0E-1", "16777217>1.6777216E7", "1e39>INF"}, []string{"one"}},
	"long":               {[]string{"-9223372036854775808"}, []string{"9223372036854775808", "1" + strings.Repeat("0", MaxDigits)}},
	"int":                {[]string{"2147483647"}, []string{"2147483648", "-2147483649"}},
	"short":              {[]string{"-32768"}, []string{"32768"}},
	"byte":               {[]string{"-128", "127"}, []string{"-129", "128"}},
	"unsignedLong":       {[]string{"18446744073709551615"}, []string{"18446744073709551616", "-1"}},
	"unsignedInt":        {[]string{"4294967295"}, []string{"4294967296"}},
	"unsignedShort":      {[]string{"65535"}, []string{"65536"}},
	"unsignedByte":       {[]string{"255", "-0>0"}, []string{"256", "-1"}},
	"positiveInteger":    {[]string{"1"}, []string{"0"}},
	"nonNegativeInteger": {[]string{"0"}, []string{"-1"}},
	"nonPositiveInteger": {[]string{"0"}, []string{"1"}},
	"negativeInteger":    {[]string{"-1"}, []string{"-0"}},
	"dateTime": {
		[]string{
			"2031-05-06T07:08:09", "2031-12-31T24:00:00.0-00:00>2032-01-01T00:00:00Z", "0000-02-29T00:00:00+14:00",
			"-0001-01-01T00:00:00.250-03:30>-0001-01-01T00:00:00.25-03:30", "2031-05-06T07:08:09.1234567890123456789012345Z",
			"99999999999-12-31T23:59:59.9-14:00", "-99999999999-01-01T00:00:00+14:00",
		},
		[]string{
			"2031-05-06", "2031-05-06T07:08", "2031-05-06 07:08:09", "2031-5-06T07:08:09", "031-05-06T07:08:09", "02031-05-06T07:08:09",
			"+2031-05-06T07:08:09", "2031-05-06T24:00:01", "2031-05-06T24:00:00.1", "2031-05-06T07:60:09", "2031-05-06T07:08:60",
			"2031-05-06T07:08:09.", "2031-05-06T07:08:09z", "2031-05-06T07:08:09+14:01", "2031-05-06T07:08:09+0200",
		},
	},
	"dateTimeStamp":     {[]string{"2031-05-06T07:08:09Z"}, []string{"2031-05-06T07:08:09"}},
	"date":              {[]string{"2000-02-29", "2031-08-31-05:00"}, []string{"1900-02-29", "2031-09-31", "2031-13-01", "2031-00-01", "2031-01-00"}},
	"time":              {[]string{"24:00:00>00:00:00", "00:30:00+02:00"}, []string{"7:08:09", "25:00:00"}},
	"gYearMonth":        {[]string{"2031-05", "2031-05-05:00"}, []string{"2031", "2031-05-06"}},
	"gYear":             {[]string{"2031", "-0044", "2031-05:00"}, []string{"31", "2031-05"}},
	"gMonthDay":         {[]string{"--02-29", "--12-31Z"}, []string{"--02-30", "02-28"}},
	"gMonth":            {[]string{"--02"}, []string{"--13", "--02--"}},
	"gDay":              {[]string{"---31"}, []string{"---32", "--31"}},
	"duration":          {[]string{"P1Y2M3DT4H5M6.7S", "-P0D>PT0S", "PT90M>PT1H30M", "-P25M>-P2Y1M", "PT86400S>P1D"}, []string{"", "P", "PT", "P1DT", "P1S", "P1M1Y", "P-1D", "P1.5D", "PT1.S", "+P1D", "P1W"}},
	"yearMonthDuration": {[]string{"P0Y>P0M"}, []string{"P1D", "P1YT0S"}},
	"dayTimeDuration":   {[]string{"P2DT1M"}, []string{"P1M", "P0Y1D"}},
	"string":            {[]string{"", " té\n"}, []string{"\x00", "\uFFFF", "\xff"}},
	"normalizedString":  {[]string{" a  b"}, []string{"a\tb"}},
	"token":             {[]string{"a b"}, []string{"a  b", " a"}},
	"language":          {[]string{"de-AT-1996"}, []string{"", "de_AT", "ninelettr"}},
	"NMTOKEN":           {[]string{"1.a:-"}, []string{"", "a b"}},
	"Name":              {[]string{":a.1"}, []string{"1a"}},
	"NCName":            {[]string{"_é"}, []string{"a:b"}},
	"anyURI":            {[]string{"", "../a b"}, []string{"\x00"}},
	"hexBinary":         {[]string{"", "0aFF"}, []string{"0", "0g", "0g00"}},
	"base64Binary":      {[]string{"", "dGVh", "dA = ="}, []string{"dGV", "dB==", " dGVh", "dG\nVh"}},
}

func TestSpellings(t *testing.T) {
	for _, datatype := range Datatypes() {
		forms, ok := spellings[strings.TrimPrefix(datatype.IRI, vocab.XSD)]
		if !ok {
			t.Errorf("no cases for %s", datatype.IRI)
		}
		for _, form := range forms.valid {
			lexical, canonical, differs := strings.Cut(form, ">")
			if !differs {
				canonical = lexical
			}
			v := Parse(lexical, datatype.IRI)
			if v.Kind() != datatype.Kind || v.Kind().HasValue() && v.Term().Value() != canonical {
				t.Errorf("%q as %s is of kind %d and spelled %s, want %q", lexical, datatype.IRI, v.Kind(), v.Append(nil), canonical)
			}
		}
		for _, lexical := range forms.invalid {
			if valid, known := Valid(rdf.Literal(lexical, datatype.IRI)); valid || !known {
				t.Errorf("%.40q is taken for a valid %s", lexical, datatype.IRI)
			}
		}
	}
}

func TestValid(t *testing.T) {
	for term, want := range map[rdf.Term][2]bool{
		rdf.LangString("tea", "en"):                                  {true, true},
		rdf.Literal("tea", vocab.LangString):                         {false, true},
		rdf.Literal(strings.Repeat("9", MaxDigits+1), vocab.Integer): {true, true},
		rdf.Literal("tea", "http://example.org/unit"):                {false, false},
		rdf.IRI("http://example.org/tea"):                            {false, false},
	} {
		if valid, known := Valid(term); [2]bool{valid, known} != want {
			t.Errorf("Valid(%.60v) = %v, %v", term, valid, known)
		}
	}
}

func TestSumAndMean(t *testing.T) {
	for terms, want := range map[string]string{
		"1 integer, 2.5 decimal":                        "3.5 1.75",
		"PT1H dayTimeDuration, PT30M dayTimeDuration":   "PT1H30M PT45M",
		"P1Y yearMonthDuration, -P2M yearMonthDuration": "P10M P5M",
		"PT1H duration, PT2H dayTimeDuration":           "PT3H PT1H30M",
		"P1M yearMonthDuration, P2D dayTimeDuration":    "P1M2D error",
		"P1M duration, -P1D duration, P1D duration":     "P1M PT0S",
		"P1M yearMonthDuration, -P1D dayTimeDuration":   "error error",
		"PT1H dayTimeDuration, 0 integer":               "error error",
		"PT1H dayTimeDuration, 2031-05-06 date":         "error error",
	} {
		var sum Sum
		literals := strings.Split(terms, ", ")
		for _, literal := range literals {
			lexical, datatype, _ := strings.Cut(literal, " ")
			sum.Add(Parse(lexical, vocab.XSD+datatype))
		}
		var got []string
		for _, v := range []Value{sum.Value(), Mean(sum.Value(), int64(len(literals)))} {
			if v.Kind().HasValue() {
				got = append(got, v.Term().Value())
			} else {
				got = append(got, "error")
			}
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%s: got %s, want %s", terms, got, want)
		}
	}
}

func TestKey(t *testing.T) {
	values := [][]string{
		{"1 integer", "01 byte", "1.00 decimal"}, {"1.5 decimal", "+1.50 decimal"}, {"1 float", "1e0 float"}, {"1 double"},
		{"0 double"}, {"-0 double"}, {"NaN double"}, {"1 boolean", "true boolean"}, {"1 string", "1 token"}, {"1 anyURI"},
		{"0aff hexBinary", "0AFF hexBinary"}, {"Cv8= base64Binary"},
		{"2031-05-06T24:00:00Z dateTime", "2031-05-07T00:00:00.0+00:00 dateTimeStamp"},
		{"2031-05-07T01:00:00+01:00 dateTime"}, {"2031-05-07T00:00:00 dateTime"}, {"2031-05-07 date"},
		{"P0M yearMonthDuration", "PT0S dayTimeDuration", "P0D duration"}, {"P1Y duration", "P12M yearMonthDuration"},
	}
	valueOf := map[rdf.Term]int{}
	for i, literals := range values {
		for j, literal := range literals {
			lexical, datatype, _ := strings.Cut(literal, " ")
			key, ok := Key(rdf.Literal(lexical, vocab.XSD+datatype))
			if earlier, seen := valueOf[key]; !ok || seen != (j > 0) || seen && earlier != i {
				t.Errorf("%s has the key %v", literal, key)
			}
			valueOf[key] = i
		}
	}
	if key, ok := Key(rdf.Literal("one", vocab.Integer)); ok {
		t.Errorf("an ill-typed literal has the key %v", key)
	}
}

// FuzzParse checks that whatever parses is spelled in a form that parses to the same value.
func FuzzParse(f *testing.F) {
	for _, forms := range spellings {
		for _, form := range forms.valid {
			lexical, _, _ := strings.Cut(form, ">")
			f.Add(lexical)
		}
	}
	f.Fuzz(func(t *testing.T, lexical string) {
		for _, datatype := range Datatypes() {
			v := datatype.Parse(lexical)
			if !v.Kind().HasValue() {
				continue
			}
			canonical := string(v.Append(nil))
			again := datatype.Parse(canonical)
			if again.Kind() != v.Kind() || Order(v, again) != 0 || string(again.Append(nil)) != canonical {
				t.Errorf("%q as %s is spelled %q, which is another value", lexical, datatype.IRI, canonical)
			}
		}
	})
}
