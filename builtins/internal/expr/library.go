package expr

import (
	"crypto/md5"
	"crypto/sha1"
	"crypto/sha256"
	"crypto/sha512"
	"math"
	"strings"

	"golang.org/x/text/cases"

	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/base/xsd"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// A function is an entry of the library.
type function struct {
	names string // separated by spaces, with the prefixes of [namespaces]
	takes signature
	does  implementation
	spec  string // where it is defined
}

const (
	sparql   = "https://www.w3.org/TR/sparql11-query/#"
	sparql12 = "https://www.w3.org/TR/sparql12-query/#"
	xpath    = "https://www.w3.org/TR/xpath-functions-31/#func-"
	own      = "docs/functions.md"
)

var namespaces = [...]rdf.Prefix{
	{Name: "fn:", IRI: vocab.Fn},
	{Name: "math:", IRI: "http://www.w3.org/2005/xpath-functions/math#"},
	{Name: "xsd:", IRI: vocab.XSD},
	{Name: "rdf:", IRI: vocab.RDF},
	{Name: "afn:", IRI: jenaNamespace},
}

// functions lists every operator and function but the casts and Jena's.
func functions() []function {
	const quantity, reference = number | moment | duration, iri | text | token | opaque
	return []function{
		// Operators
		{"||", many(2, anything), connective(yes), sparql + "func-logical-or"},
		{"&&", many(2, anything), connective(no), sparql + "func-logical-and"},
		{"! fn:not", just(anything), form(not), sparql + "OperatorMapping"},
		{"=", just(anything, anything), form(equals), sparql + "func-RDFterm-equal"},
		{"!=", just(anything, anything), form(differs), sparql + "func-RDFterm-equal"},
		{"<", just(anything, anything), ordering(xsd.Less, xsd.Less), sparql + "OperatorMapping"},
		{"<=", just(anything, anything), ordering(xsd.Less, xsd.Equal), sparql + "OperatorMapping"},
		{">", just(anything, anything), ordering(xsd.Greater, xsd.Greater), sparql + "OperatorMapping"},
		{">=", just(anything, anything), ordering(xsd.Greater, xsd.Equal), sparql + "OperatorMapping"},
		{"+", upTo(1, quantity, quantity), signOrBinary(unchanged, xsd.Add), sparql + "OperatorMapping"},
		{"-", upTo(1, quantity, quantity), signOrBinary(xsd.Negate, xsd.Subtract), sparql + "OperatorMapping"},
		{"*", just(quantity, quantity), onTwo(xsd.Multiply), sparql + "OperatorMapping"},
		{"/", just(quantity, quantity), dividing(xsd.Divide), sparql + "OperatorMapping"},

		// Logic
		{"bound fn:exists", just(anything), form(bound), sparql + "func-bound"},
		{"if", just(anything, anything, anything), form(ifThenElse), sparql + "func-if"},
		{"coalesce", many(0, anything), form(coalesce), sparql + "func-coalesce"},
		{"sameterm", just(anyTerm, anyTerm), strict(sameTerm), sparql + "func-sameTerm"},
		{"in", many(1, anything), form(in), sparql + "func-in"},
		{"fn:boolean", just(anyTerm), strict(effectiveBoolean), sparql + "ebv"},
		{"ebv", just(anyTerm), strict(effectiveBoolean12), sparql12 + "ebv"},
		{"fn:true", just(), always(yes), xpath + "true"},
		{"fn:false", just(), always(no), xpath + "false"},

		// Terms
		{"isiri isuri", just(anyTerm), is(iri), sparql + "func-isIRI"},
		{"isblank", just(anyTerm), is(blank), sparql + "func-isBlank"},
		{"isliteral", just(anyTerm), is(literal), sparql + "func-isLiteral"},
		{"isnumeric", just(anyTerm), strict(isNumeric), sparql + "func-isNumeric"},
		{"str fn:string", just(iri | literal), strict(str), sparql + "func-str"},
		{"datatype", just(literal), strict(datatype), sparql + "func-datatype"},
		{"iri uri", upTo(1, iri|plain, iri|plain), strict(makeIRI), sparql + "func-iri"},
		{"rdf:Resource", upTo(1, reference, iri|plain), strict(makeIRI), own},
		{"fn:resolve-uri", just(reference, reference), strict(resolveURI), xpath + "resolve-uri"},
		{"strdt", just(plain, iri), strict(strDatatype), sparql + "func-strdt"},

		// Languages and base directions
		{"lang", just(literal), strict(lang), sparql + "func-lang"},
		{"langdir", just(literal), strict(langDir), sparql12 + "func-langdir"},
		{"haslang", just(anyTerm), is(tagged), sparql12 + "func-haslang"},
		{"haslangdir", just(anyTerm), strict(hasLangDir), sparql12 + "func-haslangdir"},
		{"strlang", just(plain, plain), strict(strLang), sparql + "func-strlang"},
		{"strlangdir", just(plain, plain, plain), strict(strLang), sparql12 + "func-strlangdir"},
		{"langmatches", just(plain, plain), strict(langMatches), sparql + "func-langMatches"},

		// Triple terms
		{"triple", just(iri|blank, iri, anyTerm), strict(makeTriple), sparql12 + "func-triple"},
		{"subject", just(triple), part(0), sparql12 + "func-subject"},
		{"predicate", just(triple), part(1), sparql12 + "func-predicate"},
		{"object", just(triple), part(2), sparql12 + "func-object"},
		{"istriple", just(anyTerm), is(triple), sparql12 + "func-isTriple"},

		// New values. The arguments identify the call and the solution.
		{"sk", many(0, anything), blankNode('s'), own},
		{"bnode", many(0, anything), blankNode('n'), sparql + "func-bnode"},
		{"labelled_bnode", many(1, plain, anything), blankNode('l'), sparql + "func-bnode"},
		{"uuid", many(0, anything), uuid(iri, "urn:uuid:"), sparql + "func-uuid"},
		{"struuid", many(0, anything), uuid(plain, ""), sparql + "func-struuid"},
		{"rand", many(0, anything), strict(random), sparql + "func-numerics"},

		// Strings
		{"strlen fn:string-length", just(text), strict(strLen), sparql + "func-strlen"},
		{"substr fn:substring", upTo(2, text, number, number), strict(substr), sparql + "func-substr"},
		{"ucase fn:upper-case", just(text), caseMapping(cases.Upper, 'a'), sparql + "func-ucase"},
		{"lcase fn:lower-case", just(text), caseMapping(cases.Lower, 'A'), sparql + "func-lcase"},
		{"strstarts fn:starts-with", just(text, text), stringTest(strings.HasPrefix), sparql + "func-strstarts"},
		{"strends fn:ends-with", just(text, text), stringTest(strings.HasSuffix), sparql + "func-strends"},
		{"contains fn:contains", just(text, text), stringTest(strings.Contains), sparql + "func-contains"},
		{"strbefore fn:substring-before", just(text, text), strict(strBefore), sparql + "func-strbefore"},
		{"strafter fn:substring-after", just(text, text), strict(strAfter), sparql + "func-strafter"},
		{"encode_for_uri fn:encode-for-uri", just(text), percentEncoding(unreservedMarks), sparql + "func-encode"},
		{"concat", many(0, text), strict(concat), sparql + "func-concat"},
		{"regex fn:matches", upTo(2, text, plain, plain), stateful(regex), sparql + "func-regex"},
		{"replace fn:replace", upTo(3, text, plain, plain, plain), stateful(replace), sparql + "func-replace"},
		{"fn:concat", many(0, anything), strict(lenientConcat), own},
		{"fn:string-join", many(1, iri|literal), strict(stringJoin), xpath + "string-join"},
		{"fn:compare", just(text, text), strict(compareStrings), xpath + "compare"},
		{"fn:codepoint-equal", just(text, text), stringTest(func(a, b string) bool { return a == b }), xpath + "codepoint-equal"},
		{"fn:codepoints-to-string", many(0, number), strict(codepointsToString), xpath + "codepoints-to-string"},
		{"fn:normalize-space", just(text), strict(normalizeSpace), xpath + "normalize-space"},
		{"fn:normalize-unicode", upTo(1, text, plain), strict(normalizeUnicode), xpath + "normalize-unicode"},
		{"fn:translate", just(text, text, text), strict(translate), xpath + "translate"},
		{"fn:iri-to-uri", just(reference), percentEncoding(uriMarks), xpath + "iri-to-uri"},
		{"fn:escape-html-uri", just(reference), percentEncoding(printableMarks), xpath + "escape-html-uri"},

		// Hashes
		{"md5", just(plain), checksum(md5.New), sparql + "func-md5"},
		{"sha1", just(plain), checksum(sha1.New), sparql + "func-sha1"},
		{"sha256", just(plain), checksum(sha256.New), sparql + "func-sha256"},
		{"sha384", just(plain), checksum(sha512.New384), sparql + "func-sha384"},
		{"sha512", just(plain), checksum(sha512.New), sparql + "func-sha512"},

		// Numbers
		{"abs fn:abs", just(number), onOne(xsd.Abs), sparql + "func-abs"},
		{"round", just(number), rounding(xsd.HalfUp), sparql + "func-round"},
		{"ceil fn:ceiling", just(number), rounding(xsd.Ceiling), sparql + "func-ceil"},
		{"floor fn:floor", just(number), rounding(xsd.Floor), sparql + "func-floor"},
		{"fn:round", upTo(1, number, number), rounding(xsd.HalfUp), xpath + "round"},
		{"fn:round-half-to-even", upTo(1, number, number), rounding(xsd.HalfEven), xpath + "round-half-to-even"},
		{"fn:numeric-integer-divide", just(number, number), dividing(xsd.IntegerDivide), xpath + "numeric-integer-divide"},
		{"fn:numeric-mod", just(number, number), dividing(xsd.Modulo), xpath + "numeric-mod"},
		{"fn:number", just(anything), stateful(toNumber), xpath + "number"},
		{"math:pi", just(), double(math.Pi), xpath + "math-pi"},
		{"math:exp", just(number), onDouble(math.Exp), xpath + "math-exp"},
		{"math:exp10", just(number), onDouble(exp10), xpath + "math-exp10"},
		{"math:log", just(number), onDouble(math.Log), xpath + "math-log"},
		{"math:log10", just(number), onDouble(log10), xpath + "math-log10"},
		{"math:pow", just(number, number), onDoubles(math.Pow), xpath + "math-pow"},
		{"math:sqrt", just(number), onDouble(math.Sqrt), xpath + "math-sqrt"},
		{"math:sin", just(number), onDouble(math.Sin), xpath + "math-sin"},
		{"math:cos", just(number), onDouble(math.Cos), xpath + "math-cos"},
		{"math:tan", just(number), onDouble(math.Tan), xpath + "math-tan"},
		{"math:asin", just(number), onDouble(math.Asin), xpath + "math-asin"},
		{"math:acos", just(number), onDouble(math.Acos), xpath + "math-acos"},
		{"math:atan", just(number), onDouble(math.Atan), xpath + "math-atan"},
		{"math:atan2", just(number, number), onDoubles(math.Atan2), xpath + "math-atan2"},

		// Dates, times and durations
		{"now fn:current-dateTime", just(), now(xsd.DateTime), sparql + "func-now"},
		{"year fn:year-from-dateTime fn:year-from-date", just(moment), field(xsd.Year), sparql + "func-year"},
		{"month fn:month-from-dateTime fn:month-from-date", just(moment), field(xsd.Month), sparql + "func-month"},
		{"day fn:day-from-dateTime fn:day-from-date", just(moment), field(xsd.Day), sparql + "func-day"},
		{"hours fn:hours-from-dateTime fn:hours-from-time", just(moment), field(xsd.Hour), sparql + "func-hours"},
		{"minutes fn:minutes-from-dateTime fn:minutes-from-time", just(moment), field(xsd.Minute), sparql + "func-minutes"},
		{"seconds fn:seconds-from-dateTime fn:seconds-from-time", just(moment), field(xsd.Second), sparql + "func-seconds"},
		{"timezone fn:timezone-from-dateTime fn:timezone-from-date fn:timezone-from-time",
			just(moment), onOne(xsd.Value.Zone), sparql + "func-timezone"},
		{"tz", just(moment), strict(tz), sparql + "func-tz"},
		{"fn:current-date", just(), now(xsd.Date), xpath + "current-date"},
		{"fn:current-time", just(), now(xsd.Time), xpath + "current-time"},
		{"fn:implicit-timezone", just(), strict(implicitZone), xpath + "implicit-timezone"},
		{"fn:dateTime", just(moment, moment), onTwo(xsd.Combine), xpath + "dateTime"},
		{"adjust fn:adjust-dateTime-to-timezone fn:adjust-date-to-timezone fn:adjust-time-to-timezone",
			upTo(1, moment, duration|plain), strict(adjustZone), xpath + "adjust-dateTime-to-timezone"},
		{"fn:years-from-duration", just(duration), field(xsd.Year), xpath + "years-from-duration"},
		{"fn:months-from-duration", just(duration), field(xsd.Month), xpath + "months-from-duration"},
		{"fn:days-from-duration", just(duration), field(xsd.Day), xpath + "days-from-duration"},
		{"fn:hours-from-duration", just(duration), field(xsd.Hour), xpath + "hours-from-duration"},
		{"fn:minutes-from-duration", just(duration), field(xsd.Minute), xpath + "minutes-from-duration"},
		{"fn:seconds-from-duration", just(duration), field(xsd.Second), xpath + "seconds-from-duration"},
	}
}
