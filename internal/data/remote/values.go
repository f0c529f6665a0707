package remote

import (
	"regexp"
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// values are a VALUES clause, spelled out. With no variables there is no clause.
type values struct {
	variables, rows []string
}

// spellValues returns the distinct rows in order, less those with a blank node,
// which no other machine has. It leaves out each column that has a value which
// cannot be sent: the answer then has more rows, and the local join drops them.
func spellValues(terms *store.Dictionary, variables []string, rows store.Rows) values {
	var v values
	var columns []int
	for column, variable := range variables {
		sendable := true
		for row := 0; row < rows.Len() && sendable; row++ {
			sendable = isSendable(terms.Term(rows.At(row, column)))
		}
		if sendable {
			v.variables, columns = append(v.variables, variable), append(columns, column)
		}
	}
	if len(columns) == 0 {
		return values{}
	}
next:
	for row := range rows.Len() {
		var text []byte
		for _, column := range columns {
			term := terms.Term(rows.At(row, column))
			if term.Kind() == rdf.KindBlank {
				continue next
			}
			text = term.Append(append(text, ' '))
		}
		v.rows = append(v.rows, "("+string(text[1:])+")")
	}
	slices.Sort(v.rows)
	v.rows = slices.Compact(v.rows)
	return v
}

// isSendable is false for an unbound value, which fits any; for the terms of RDF
// 1.2; and for those that need an escape which endpoints read differently.
func isSendable(term rdf.Term) bool {
	const inTag = "abcdefghijklmnopqrstuvwxyz0123456789-"
	if !term.IsBound() || datalog.IsSymbol(term) || term.Kind() == rdf.KindTriple || term.Direction() != "" {
		return false
	}
	text := term.String()
	return strings.Trim(term.Language(), inTag) == "" && !strings.Contains(text, `\u`) && !strings.Contains(text, `\U`)
}

// quotedText matches the parts of a query in which an @ may stand: an IRI, a
// comment, an escape in a name, or a string. Its group is the string's language tag.
var quotedText = regexp.MustCompile(`(?s)<[^<>"\x00-\x20]*>|#[^\r\n]*|\\.|` +
	`(?:"""(?:\\.|[^\\])*?"""|'''(?:\\.|[^\\])*?'''|"(?:\\.|[^\\"])*"|'(?:\\.|[^\\'])*')(@[a-zA-Z]+(?:-[a-zA-Z0-9]+)*)?`)

// withUsualTags respells the language tags of a query. Terms keep them in lower
// case, but some endpoints hold en-GB and do not match it with en-gb.
func withUsualTags(query string) string {
	if !strings.Contains(query, "@") {
		return query
	}
	text := []byte(query)
	for _, match := range quotedText.FindAllStringSubmatchIndex(query, -1) {
		if start, end := match[2], match[3]; start >= 0 {
			copy(text[start+1:end], usualCase(query[start+1:end]))
		}
	}
	return string(text)
}

// usualCase spells a tag as RFC 5646 recommends in section 2.1.1: a region in
// capitals and a script with one, up to the first extension.
func usualCase(tag string) string {
	subtags := strings.Split(strings.ToLower(tag), "-")
	for i := 1; i < len(subtags) && len(subtags[i-1]) > 1; i++ {
		switch subtag := subtags[i]; len(subtag) {
		case 2:
			subtags[i] = strings.ToUpper(subtag)
		case 4:
			subtags[i] = strings.ToUpper(subtag[:1]) + subtag[1:]
		}
	}
	return strings.Join(subtags, "-")
}
