package why

import (
	"cmp"
	"errors"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/blanks"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/explain/why/search"
	"github.com/sparql2dl/sparql2dl/parser"
	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
)

// A Goal is the triple that a user asks about: three terms, or four with a graph.
// Any may be a variable.
type Goal []ast.Term

const goalHint = `write a subject, a predicate, an object and perhaps a graph, as in ':kiln a :Oven'`

// ParseGoal reads a triple in Turtle's syntax for terms.
func ParseGoal(text, base string, prefixes []rdf.Prefix) (Goal, error) {
	file := &source.File{Name: "<triple>", Text: text}
	if !utf8.ValidString(text) {
		return nil, file.Span(0, 0).Errorf("the triple is not valid UTF-8")
	}
	var goal Goal
	for column, word := range words(file) {
		if column > datalog.GraphColumn {
			return nil, word.Errorf("this is a fifth term").WithHint("ask about one triple at a time, and put quotes around a string")
		}
		term, err := parseTerm(word, column, parser.Options{Base: base, Prefixes: prefixes})
		if err != nil {
			return nil, err
		}
		term.Span = word
		goal = append(goal, term)
	}
	if len(goal) < datalog.GraphColumn {
		return nil, file.Span(len(text), len(text)).Errorf("the triple has no %s", columnName(len(goal))).WithHint(goalHint)
	}
	return goal, nil
}

func columnName(column int) string {
	return [...]string{"subject", "predicate", "object", "graph"}[column]
}

// words cuts a text at the white space outside strings, and drops a final dot.
func words(file *source.File) []source.Span {
	text := strings.TrimRightFunc(file.Text, unicode.IsSpace)
	if !strings.HasSuffix(text, `\.`) {
		text = strings.TrimSuffix(text, ".")
	}
	var spans []source.Span
	for at := 0; ; {
		at = len(text) - len(strings.TrimLeftFunc(text[at:], unicode.IsSpace))
		if at == len(text) {
			return spans
		}
		end := at + termLength(text[at:])
		if space := strings.IndexFunc(text[end:], unicode.IsSpace); space >= 0 {
			end += space
		} else {
			end = len(text)
		}
		spans, at = append(spans, file.Span(at, end)), end
	}
}

// termLength returns the length of the string or the triple term that text starts with, or 0.
func termLength(text string) int {
	if !strings.HasPrefix(text, "<<(") {
		return stringLength(text)
	}
	for at, depth := 0, 0; at < len(text); at += max(stringLength(text[at:]), 1) {
		if strings.HasPrefix(text[at:], "<<(") {
			depth++
		} else if strings.HasPrefix(text[at:], ")>>") {
			depth--
		}
		if depth == 0 {
			return at
		}
	}
	return len(text)
}

// stringLength returns the length of the quoted string that text starts with, or 0.
func stringLength(text string) int {
	for _, quote := range []string{`"""`, `'''`, `"`, `'`} {
		if !strings.HasPrefix(text, quote) {
			continue
		}
		for at := len(quote); at < len(text); at++ {
			if text[at] == '\\' {
				at++
			} else if strings.HasPrefix(text[at:], quote) {
				return at + len(quote)
			}
		}
		return len(text)
	}
	return 0
}

func parseTerm(word source.Span, column int, syntax parser.Options) (ast.Term, error) {
	if word.Text() == "a" && column == datalog.PredicateColumn {
		return ast.Term{Value: rdf.IRI(vocab.Type)}, nil
	}
	term, err := parseObject(word, syntax)
	if err == nil && !term.IsVariable() {
		term = ast.Term{Value: valueOf(term)}
	}
	switch kind := term.Value.Kind(); {
	case err != nil:
		return ast.Term{}, err
	case kind == rdf.KindUnbound && strings.HasPrefix(word.Text(), "<<("):
		return ast.Term{}, word.Errorf("this triple term has a variable or a [] in it").WithHint("write a variable for the whole of it")
	case kind == rdf.KindTriple && column != datalog.ObjectColumn:
		return ast.Term{}, word.Errorf("a triple term can only be the object").WithHint(goalHint)
	case kind == rdf.KindUnbound && !term.IsVariable():
		return ast.Term{}, word.Errorf("this blank node has no label").WithHint(labelHint)
	case kind == rdf.KindLiteral && column != datalog.ObjectColumn:
		return ast.Term{}, word.Errorf("a literal cannot be the %s", columnName(column)).WithHint(goalHint)
	case kind == rdf.KindBlank && column == datalog.PredicateColumn:
		return ast.Term{}, word.Errorf("a blank node cannot be the predicate").WithHint(goalHint)
	}
	return term, nil
}

// valueOf returns a parsed term with its blank nodes labelled as written, or the
// zero Term if it has a variable or a node without a label.
func valueOf(term ast.Term) rdf.Term {
	label, isLabelled := strings.CutPrefix(term.Span.Text(), "_:")
	switch {
	case term.Triple != nil:
		return rdf.TripleTerm(valueOf(term.Triple.Subject), valueOf(term.Triple.Predicate), valueOf(term.Triple.Object))
	case term.Value.Kind() != rdf.KindBlank:
		return term.Value
	case isLabelled:
		return rdf.Blank(label)
	}
	return rdf.Term{}
}

// parseObject has the SPARQL parser read a word as the object of a pattern.
func parseObject(word source.Span, syntax parser.Options) (ast.Term, error) {
	const before = "ASK { ?s ?p "
	query, err := parser.Parse(&source.File{Text: before + word.Text() + "\n}"}, syntax)
	if err == nil && len(query.Where.Elements) == 1 {
		if run, ok := query.Where.Elements[0].(*ast.Triples); ok && len(run.Triples) == 1 && run.Triples[0].Object.Span.Text() == word.Text() {
			return run.Triples[0].Object, nil
		}
	}
	placed := word.Errorf("this is not an RDF term").
		WithHint(`write an IRI as <http://example.org/kiln> or prefix:name, and a string in quotes that the shell leaves alone`)
	prefix, _, isName := strings.Cut(word.Text(), ":")
	d, ok := errors.AsType[*source.Diagnostic](err)
	switch {
	case !ok:
	case isName && strings.HasPrefix(word.Text(), prefix+"://"):
		placed.Message, placed.Hint = "an IRI needs angle brackets", "write <"+word.Text()+">"
	case errors.Is(err, parser.ErrUndeclaredPrefix):
		placed.Message, placed.Hint = d.Message, "use a prefix that a data or rule file declares, or write the whole IRI in <...>"
	case stringLength(word.Text()) > 0:
		placed.Message = d.Message
	}
	return ast.Term{}, placed
}

const labelHint = "use the labels that materialize prints with the same flags: _:b1, _:b2, ..."

// resolve returns the fact that a goal stands for.
func (x *explainer) resolve(goal Goal) (quad, error) {
	q := quad{datalog.GraphColumn: x.Terms.Intern(datalog.DefaultGraph().Value)}
	for column, t := range goal {
		if t.IsVariable() {
			q[column] = search.Free
			continue
		}
		var unknown rdf.Term
		value := blanks.Replace(t.Value, func(label rdf.Term) rdf.Term {
			node, known := x.blankLabels().Node(label)
			if !known {
				unknown = label
			}
			return node
		})
		if unknown.IsBound() || x.err != nil {
			return q, cmp.Or[error](x.err, t.Span.Errorf("the dataset has no blank node %s", unknown).WithHint(labelHint))
		}
		q[column] = x.Terms.Intern(value)
	}
	return q, x.Terms.Err()
}
