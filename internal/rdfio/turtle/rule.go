package turtle

import (
	"errors"
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/base/lexical"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/read"
	sparql "github.com/sparql2dl/sparql2dl/parser"
)

// startsRule reports whether a statement that starts with word is SPARQL's to
// read. DELETE is, so that its parser can say why that is no rule.
func startsRule(word string) bool {
	return slices.ContainsFunc([]string{"CONSTRUCT", "INSERT", "WITH", "DELETE"}, func(keyword string) bool { return strings.EqualFold(word, keyword) })
}

// rule hands the rule at At to the sink, unparsed.
func (p *parser) rule(keyword string) error {
	if p.Options.Strict {
		return lexical.Faultf(p.At, p.At+len(keyword), "a rule among the triples is not standard").
			WithHint("leave out --strict, or take the rule out of this file").AsFatal()
	}
	length, needsMore, err := sparql.RuleLength(p.Rest())
	for needsMore && p.extend() {
		length, needsMore, err = sparql.RuleLength(p.Rest())
	}
	if bad, ok := errors.AsType[*sparql.RuleError](err); ok {
		return &lexical.Fault{Start: p.At + bad.Start, End: p.At + bad.End, Message: bad.Message, Hint: bad.Hint, Fatal: true}
	}
	if fault := p.CheckUTF8(p.At + length); fault != nil {
		return fault.AsFatal()
	}
	p.cursor.MoveTo(p.Text, p.At)
	if p.sink.Rule != nil {
		file := p.cursor.File(p.Rest()[:length])
		p.sink.Rule(read.Rule{File: file, Base: p.scope.base, Prefixes: p.scope.snapshot(), Graph: p.graph})
	}
	p.At += length
	if !p.take(";") { // which separates the operations of an update
		p.optionalDot()
	}
	return nil
}
