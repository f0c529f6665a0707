package turtle

import (
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/base/lexical"
	"github.com/sparql2dl/sparql2dl/internal/base/message"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/token"
)

func (p *parser) expected(what string) *lexical.Fault {
	p.showLine()
	if p.Peek() == '#' { // next stops only at a comment that is not valid
		if fault, isFault := asFault(p.Comment()); isFault {
			return fault.AsFatal()
		}
	}
	fault := p.Expected(what)
	if p.AtEnd() && p.lastEnd >= p.cursor.Offset { // the last line says more than the empty one after it
		fault.Start, fault.End = p.lastEnd, p.lastEnd
	}
	return fault
}

// notATerm explains why what comes next cannot fill a role.
func (p *parser) notATerm(role string) *lexical.Fault {
	fault := p.expected(role)
	number, _ := lexical.Number(p.Rest())
	switch c, word := p.Peek(), p.keyword(); {
	case p.AtEnd():
		return fault.OrHint("finish the statement, or check whether the file is cut off")
	case role != "an object" && (c == '"' || c == '\'' || number > 0):
		return fault.OrHint(`only an object can be a literal; check the ".", ";" or "," before it`)
	case c == '_' || c == '[' || c == '(':
		return fault.OrHint("%s must be an IRI or a prefixed name", role)
	case strings.EqualFold(word, "true"), strings.EqualFold(word, "false"):
		return fault.OrHint("true and false are written in lower case, and only as objects")
	case word == "a":
		return fault.OrHint(`"a" can only be a predicate; check the ".", ";" or "," before it`)
	case word != "":
		return fault.OrHint(`write a name with a prefix (ex:name), an IRI between < and >, or a string in quotes`)
	default:
		return fault.OrHint(`a statement is a subject, a predicate and an object, and then "."`)
	}
}

// unfinished explains why a list of properties does not end with closing.
func (p *parser) unfinished(closing byte) *lexical.Fault {
	fault := p.expected(`"` + string(closing) + `", ";" or ","`)
	if fault.Hint != "" || p.lastEnd < max(p.cursor.Offset, 1) {
		return fault
	}
	switch gap, c := p.Text[p.lastEnd:p.At], p.Peek(); {
	case closing == ']' && (c == '.' || c == '}' || p.AtEnd()):
		return fault.WithHint(`close the blank node with "]"`)
	case p.AtEnd():
		return fault.WithHint(`end the statement with " ."`)
	case token.LineBreaks(gap) > 0:
		return lexical.Faultf(p.lastEnd, p.lastEnd, `expected "%c", ";" or "," at the end of this line`, closing).
			WithHint(`add "%c" to finish, ";" before another predicate, or "," before another object`, closing)
	case gap == "" && p.Text[p.lastEnd-1] == '"' && c != '^':
		return fault.WithHint(`write a quote inside a string as \"`)
	case gap == "" && lexical.IsDigit(rune(p.Text[p.lastEnd-1])) && (c == '-' || c == ':'):
		return fault.WithHint(`write a date or a time in quotes, like "2024-05-17"^^xsd:date`)
	case gap == "" && lexical.IsLocalEscape(c):
		return fault.WithHint(`in a prefixed name write \%c, or write the IRI in full between < and >`, c)
	case closing == '.' && (c == '<' || c == '_') && endsQuad(p.Rest()):
		return fault.WithHint(`if this is the graph of a quad, read the file with --input-format nquads; if it is another object, put "," before it`)
	default:
		return fault.WithHint(`separate objects with ",", and check that the statement before ends with "." and not ";"`)
	}
}

// endsQuad reports whether the line goes on with just one term and a dot.
func endsQuad(rest string) bool {
	words := strings.Fields(strings.TrimSuffix(strings.TrimSpace(rest[:lexical.LineEnd(rest, 0)]), "."))
	return len(words) == 1
}

// undeclared reports the prefix between two offsets.
func (p *parser) undeclared(start, colon int) *lexical.Fault {
	name := p.Text[start:colon]
	if strings.HasPrefix(p.Text[colon:], "://") {
		return lexical.Faultf(start, colon+len("://"), "this IRI has no angle brackets").WithHint("put the IRI between < and >")
	}
	if len(name) > token.ExcerptReach {
		return lexical.Faultf(start, p.At, "this prefix is not declared").WithHint("add a PREFIX line for it")
	}
	fault := lexical.Faultf(start, p.At, `prefix "%s:" is not declared`, name)
	for _, known := range vocab.WellKnown() {
		if known.Name == name {
			return fault.WithHint("add: PREFIX %s: <%s>", name, known.IRI)
		}
	}
	var declared []string
	for _, prefix := range p.scope.prefixes {
		declared = append(declared, prefix.Name)
	}
	if meant, found := message.Nearest(name, declared); found {
		return fault.WithHint(`did you mean "%s:"? If not, add: PREFIX %s: <its namespace>`, meant, name)
	}
	return fault.WithHint("add: PREFIX %s: <its namespace>", name)
}

// notAStatement explains a statement that starts with a bare word.
func (p *parser) notAStatement(word string) *lexical.Fault {
	fault := func(message string) *lexical.Fault {
		return lexical.Faultf(p.At, p.At+len(word), "%s", message).AsFatal()
	}
	if len(word) > token.ExcerptReach {
		return p.notATerm("a subject")
	}
	switch strings.ToUpper(word) {
	case "SELECT", "ASK", "DESCRIBE":
		return fault("a rule must be a CONSTRUCT; this is a query").
			WithHint("to run it, give it as the query (sparql2dl query FILE); to derive triples, write CONSTRUCT { … } WHERE { … }")
	case "LOAD", "CLEAR", "DROP", "CREATE", "COPY", "MOVE", "ADD":
		return fault("a rule must be a CONSTRUCT or an INSERT; this is another kind of update").
			WithHint("rules only add triples; to change a dataset in other ways, run: sparql2dl update FILE")
	case "FILTER", "OPTIONAL", "BIND", "MINUS", "UNION", "WHERE":
		return fault(word + " stands outside any rule").WithHint(`move it into the rule, or remove a "}" that closes the rule too soon`)
	}
	if _, near := message.Nearest(word, []string{"CONSTRUCT"}); near {
		return p.expected("a subject or CONSTRUCT").OrHint("did you mean CONSTRUCT?")
	}
	return p.notATerm("a subject")
}
