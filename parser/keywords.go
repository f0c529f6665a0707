package parser

import (
	"maps"
	"slices"
)

// keywords are the reserved words that name no function, in the order in which
// an error lists them.
var keywords = []string{
	"PREFIX", "BASE", "VERSION", "SELECT", "CONSTRUCT", "ASK", "DESCRIBE", "DISTINCT", "REDUCED", "AS",
	"FROM", "NAMED", "WHERE", "OPTIONAL", "UNION", "MINUS", "GRAPH", "SERVICE", "SILENT", "FILTER", "BIND", "LATERAL",
	"GROUP", "HAVING", "ORDER", "BY", "ASC", "DESC", "LIMIT", "OFFSET", "VALUES", "UNDEF",
	"NOT", "EXISTS", "IN", "SEPARATOR",
}

// operationKeywords start an update operation, and updateKeywords are all that only an update has.
var (
	operationKeywords = []string{"INSERT", "DELETE", "WITH", "LOAD", "CLEAR", "DROP", "CREATE", "ADD", "MOVE", "COPY"}
	updateKeywords    = slices.Concat(operationKeywords, []string{"DATA", "USING", "INTO", "TO", "DEFAULT", "ALL"})
)

// functionsSince12 are the built-ins that SPARQL 1.1 lacks.
var functionsSince12 = []string{"TRIPLE", "SUBJECT", "PREDICATE", "OBJECT", "ISTRIPLE", "LANGDIR", "HASLANG", "HASLANGDIR", "STRLANGDIR"}

// A signature says how a built-in is called.
type signature struct {
	min, max int    // arguments
	params   string // as an error shows them
	role     role
}

const anyNumber = maxTokens

type role uint8

const (
	scalar           role = iota
	groupAggregate        // ranges over the groups of its query
	generalAggregate      // ranges over those, or over a pattern of its own
)

// builtins are the functions of SPARQL 1.1 section 17.4 and the aggregates of
// section 18.5.1.
var builtins = map[string]signature{
	// 17.4.1 Functional forms
	"BOUND":    {1, 1, "?variable", scalar},
	"IF":       {3, 3, "condition, then, else", scalar},
	"COALESCE": {0, anyNumber, "value, ...", scalar},
	"SAMETERM": {2, 2, "term, term", scalar},

	// 17.4.2 Terms
	"ISIRI":     {1, 1, "term", scalar},
	"ISURI":     {1, 1, "term", scalar},
	"ISBLANK":   {1, 1, "term", scalar},
	"ISLITERAL": {1, 1, "term", scalar},
	"ISNUMERIC": {1, 1, "term", scalar},
	"STR":       {1, 1, "term", scalar},
	"LANG":      {1, 1, "literal", scalar},
	"DATATYPE":  {1, 1, "literal", scalar},
	"IRI":       {1, 1, "text", scalar},
	"URI":       {1, 1, "text", scalar},
	"BNODE":     {0, 1, "[label]", scalar},
	"STRDT":     {2, 2, "text, datatype", scalar},
	"STRLANG":   {2, 2, "text, language", scalar},
	"UUID":      {0, 0, "", scalar},
	"STRUUID":   {0, 0, "", scalar},

	// SPARQL 1.2
	"TRIPLE":     {3, 3, "subject, predicate, object", scalar},
	"SUBJECT":    {1, 1, "triple", scalar},
	"PREDICATE":  {1, 1, "triple", scalar},
	"OBJECT":     {1, 1, "triple", scalar},
	"ISTRIPLE":   {1, 1, "term", scalar},
	"LANGDIR":    {1, 1, "literal", scalar},
	"HASLANG":    {1, 1, "term", scalar},
	"HASLANGDIR": {1, 1, "term", scalar},
	"STRLANGDIR": {3, 3, "text, language, direction", scalar},

	// 17.4.3 Strings
	"STRLEN":         {1, 1, "text", scalar},
	"SUBSTR":         {2, 3, "text, start[, length]", scalar},
	"UCASE":          {1, 1, "text", scalar},
	"LCASE":          {1, 1, "text", scalar},
	"STRSTARTS":      {2, 2, "text, part", scalar},
	"STRENDS":        {2, 2, "text, part", scalar},
	"CONTAINS":       {2, 2, "text, part", scalar},
	"STRBEFORE":      {2, 2, "text, part", scalar},
	"STRAFTER":       {2, 2, "text, part", scalar},
	"ENCODE_FOR_URI": {1, 1, "text", scalar},
	"CONCAT":         {0, anyNumber, "text, ...", scalar},
	"LANGMATCHES":    {2, 2, "tag, range", scalar},
	"REGEX":          {2, 3, "text, pattern[, flags]", scalar},
	"REPLACE":        {3, 4, "text, pattern, replacement[, flags]", scalar},

	// 17.4.4 Numbers
	"ABS":   {1, 1, "number", scalar},
	"ROUND": {1, 1, "number", scalar},
	"CEIL":  {1, 1, "number", scalar},
	"FLOOR": {1, 1, "number", scalar},
	"RAND":  {0, 0, "", scalar},

	// 17.4.5 Dates and times
	"NOW":      {0, 0, "", scalar},
	"YEAR":     {1, 1, "dateTime", scalar},
	"MONTH":    {1, 1, "dateTime", scalar},
	"DAY":      {1, 1, "dateTime", scalar},
	"HOURS":    {1, 1, "dateTime", scalar},
	"MINUTES":  {1, 1, "dateTime", scalar},
	"SECONDS":  {1, 1, "dateTime", scalar},
	"TIMEZONE": {1, 1, "dateTime", scalar},
	"TZ":       {1, 1, "dateTime", scalar},
	"ADJUST":   {2, 2, "dateTime, timezone", scalar}, // an extension

	// 17.4.6 Hashes
	"MD5":    {1, 1, "text", scalar},
	"SHA1":   {1, 1, "text", scalar},
	"SHA256": {1, 1, "text", scalar},
	"SHA384": {1, 1, "text", scalar},
	"SHA512": {1, 1, "text", scalar},

	// 18.5.1 Aggregates
	"COUNT":        {1, 1, "value", generalAggregate},
	"SUM":          {1, 1, "number", generalAggregate},
	"AVG":          {1, 1, "number", generalAggregate},
	"MIN":          {1, 1, "value", generalAggregate},
	"MAX":          {1, 1, "value", generalAggregate},
	"SAMPLE":       {1, 1, "value", groupAggregate},
	"GROUP_CONCAT": {1, 1, `text[; SEPARATOR = ", "]`, groupAggregate},
}

func builtinNames() []string { return slices.Sorted(maps.Keys(builtins)) }

// classify returns the kind of a word in upper case.
func classify(word string) kind {
	if _, ok := builtins[word]; ok {
		return kindFunction
	}
	switch {
	case word == "TRUE" || word == "FALSE":
		return kindLiteral
	case slices.Contains(keywords, word):
		return kindSymbol
	default:
		return kindWord
	}
}
