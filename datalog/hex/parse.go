// Package hex prints Datalog programs for people, and parses them back.
//
// [Parse] reads a program and [Print] writes one; what is printed reads back as
// the same program. docs/hex.md describes the language.
//
// Parsing goes one statement at a time, so it needs little memory beyond the
// program itself. The scanner decodes the statement's tokens (scan.go), the
// grammar makes a tree of them (grammar.go), and rule.go, expr.go and
// directive.go add that tree to the program.
package hex

import (
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/source"
)

const byteOrderMark = "\uFEFF"

// Parse reads a program, resolving relative IRIs against base. It checks
// syntax only; the error is a *source.Diagnostic.
func Parse(file *source.File, base string) (*datalog.Program, error) {
	p := &parser{scanner: scanner{file: file, base: base, namespaces: map[string]string{}}}
	if strings.HasPrefix(file.Text, byteOrderMark) {
		p.at = len(byteOrderMark)
	}
	for p.scanStatement(); p.tokens[0].kind != endOfText; p.scanStatement() {
		if err := p.addStatement(); err != nil {
			return nil, p.orOtherLanguage(err)
		}
	}
	if err := p.checkShown(); err != nil {
		return nil, err
	}
	program := p.program // a copy, so that the program does not keep the parser alive
	return &program, nil
}

// A parser adds statements to a program.
type parser struct {
	scanner
	grammar grammar
	program datalog.Program
	output  source.Span // the directive that set the output, if any
	shown   []signature
}

func (p *parser) addStatement() error {
	if len(p.tokens) > maxTokens {
		return p.span(p.tokens[0]).Errorf("a statement may hold at most %d terms and symbols", maxTokens).
			WithHint("write the items of a long list as facts")
	}
	statement, err := p.parseStatement()
	if err != nil {
		return err
	}
	if statement.Rule == nil {
		return p.addDirective(&statement)
	}
	rule, err := p.rule(statement.Rule)
	if err != nil {
		return err
	}
	rule.Origin = p.file.Span(p.tokens[0].start, p.at)
	if rules := p.program.Rules; len(rules) == cap(rules) {
		p.program.Rules = slices.Grow(rules, len(rules)) // append grows a long slice by only a quarter
	}
	p.program.Rules = append(p.program.Rules, rule)
	return nil
}

func (p *parser) place(t *token) source.Span { return p.span(*t) }
