package dialecttest

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"text/scanner"

	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// A decoder reads ground terms as both engines print them.
type decoder struct {
	scanner.Scanner
	next   rune
	err    error
	blanks map[string]rdf.Term // for Skolem terms and tuples
}

var (
	// Prolog writes the characters that it takes for unprintable as \x1F600\.
	prologEscape = regexp.MustCompile(`\\\\|\\x[0-9A-Fa-f]+\\`)
	escapedByte  = regexp.MustCompile(`␛[0-9A-F]{2}`)
)

func decodeRows(text string) ([][]rdf.Term, error) {
	text = prologEscape.ReplaceAllStringFunc(text, func(escape string) string {
		if code, err := strconv.ParseInt(strings.Trim(escape, `\x`), 16, 32); err == nil {
			return string(rune(code))
		}
		return escape
	})
	d := &decoder{blanks: map[string]rdf.Term{}}
	d.Init(strings.NewReader(text))
	d.Mode = scanner.ScanIdents | scanner.ScanInts | scanner.ScanStrings
	d.Error = func(_ *scanner.Scanner, message string) { d.fail(message) }
	var rows [][]rdf.Term
	for d.next = d.Scan(); d.next != scanner.EOF && d.err == nil; d.skip('.') {
		if d.take() != "answer" {
			d.fail("expected an answer")
		}
		rows = append(rows, d.arguments())
	}
	return rows, d.err
}

func (d *decoder) fail(message string) {
	if d.err == nil {
		d.err = fmt.Errorf("reading the engine's output: %s: %s", d.Pos(), message)
	}
}

func (d *decoder) take() string {
	text := d.TokenText()
	d.next = d.Scan()
	return text
}

func (d *decoder) skip(mark rune) bool {
	found := d.next == mark
	if found {
		d.take()
	}
	return found
}

func (d *decoder) arguments() []rdf.Term {
	var args []rdf.Term
	for more := d.skip('('); more && d.err == nil; {
		args = append(args, d.term())
		if more = d.skip(','); !more && !d.skip(')') {
			d.fail("expected )")
		}
	}
	return args
}

func (d *decoder) term() rdf.Term {
	switch {
	case d.skip('-'):
		return rdf.Literal("-"+d.take(), vocab.Integer)
	case d.next == scanner.Int:
		return rdf.Literal(d.take(), vocab.Integer)
	case d.next == scanner.String:
		return rdf.String(d.unquote(d.take()))
	}
	name := d.take()
	args := d.arguments()
	switch fmt.Sprintf("%s/%d", name, len(args)) {
	case "null/0":
		return rdf.Term{}
	case "true/0", "false/0":
		return rdf.Literal(name, vocab.Boolean)
	case "iri/1", "symbol/1":
		return rdf.IRI(args[0].Value())
	case "bnode/1":
		return rdf.Blank(args[0].Value())
	case "lang/2":
		return rdf.LangString(args[0].Value(), args[1].Value())
	case "triple_term/3":
		return rdf.TripleTerm(args[0], args[1], args[2])
	case "lit/2":
		return rdf.Literal(args[0].Value(), args[1].Value())
	}
	if name != "sk" && name != "row" {
		d.fail("unknown term " + name)
	}
	key := fmt.Sprintf("%s%q", name, args)
	if _, seen := d.blanks[key]; !seen {
		d.blanks[key] = rdf.Blank("made-" + strconv.Itoa(len(d.blanks)))
	}
	return d.blanks[key]
}

func (d *decoder) unquote(quoted string) string {
	text, err := strconv.Unquote(quoted)
	if err != nil {
		d.fail(err.Error())
	}
	return escapedByte.ReplaceAllStringFunc(text, func(escape string) string {
		b, _ := strconv.ParseUint(strings.TrimPrefix(escape, "␛"), 16, 8)
		return string([]byte{byte(b)})
	})
}
