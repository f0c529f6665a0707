package shapes

import (
	"fmt"
	"strconv"

	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/base/xsd"
	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
)

// A builder makes the syntax tree of one rule. It keeps the first error and goes
// on, so that its methods need not pass errors along; the tree is then thrown away.
type builder struct {
	*compiler
	link *statement // from the shape to the rule
	err  error

	taken   map[string]bool // the names of variables
	numbers map[string]int  // the last number that each stem got
	open    map[rdf.Term]bool
	size    int
	sharing
}

// Limits on a rule once its functions, paths and node expressions are written out.
// A few lines can nest those so that they double at each level.
const (
	largestRule = 100_000
	deepestRule = 500
)

func (c *compiler) newBuilder(link *statement) *builder {
	return &builder{
		compiler: c, link: link,
		taken: map[string]bool{this.Variable: true}, numbers: map[string]int{}, open: map[rdf.Term]bool{},
	}
}

// shapeName is what messages and the printed program call the shape of a rule.
func shapeName(link *statement) string {
	if link.subject.Kind() == rdf.KindBlank {
		return "a shape with no name"
	}
	return link.spell(link.subject)
}

// ruleName is what messages call the rule.
func (b *builder) ruleName() string {
	if b.link.object.Kind() == rdf.KindIRI {
		return fmt.Sprintf("the rule %s of %s", b.link.spell(b.link.object), shapeName(b.link))
	}
	siblings := b.all(b.link.subject, b.link.predicate)
	for i, sibling := range siblings {
		if sibling == b.link && len(siblings) > 1 {
			return fmt.Sprintf("rule %d of %s", i+1, shapeName(b.link))
		}
	}
	return "the rule of " + shapeName(b.link)
}

// A recorded is a fault that has been reported, and may still get a hint.
type recorded struct{ fault *source.Diagnostic }

func (r recorded) advise(hint string) { r.fault.Hint = hint }

// fail records a fault in a statement.
func (b *builder) fail(at *statement, format string, args ...any) recorded {
	return b.report(&source.Diagnostic{Position: at.position(), Message: fmt.Sprintf(format, args...)})
}

func (b *builder) report(fault *source.Diagnostic) recorded {
	if b.err == nil {
		fault.Message = b.ruleName() + " cannot be run: " + fault.Message
		b.err = fault
	}
	return recorded{fault}
}

// grow counts one more part of the rule, and reports whether building may go on.
func (b *builder) grow(at *statement) bool {
	b.size++
	if b.size > largestRule || len(b.open) > deepestRule {
		b.fail(at, "written out, it has more than %d parts or %d levels", largestRule, deepestRule).
			advise("split it into rules that each derive one step")
	}
	return b.err == nil
}

// enter starts on the object of a statement, which must not contain itself. If it
// reports true, the caller must call leave.
func (b *builder) enter(s *statement, ifCircular string) bool {
	if b.open[s.object] {
		b.fail(s, "%s", ifCircular)
	}
	if !b.grow(s) {
		return false
	}
	b.open[s.object] = true
	return true
}

func (b *builder) leave(s *statement) { delete(b.open, s.object) }

// fresh returns a variable that the rule does not have yet.
func (b *builder) fresh(stem string) ast.Term {
	name := stem
	for b.taken[name] {
		b.numbers[stem]++
		name = stem + strconv.Itoa(b.numbers[stem]+1)
	}
	b.taken[name] = true
	return ast.Term{Variable: name}
}

// optional returns the one statement with a SHACL property at a node, or nil.
func (b *builder) optional(node rdf.Term, property string) *statement {
	var found *statement
	for _, s := range b.bySubject[node] {
		if name, ok := shaclName(s.predicate); !ok || name != property {
			continue
		}
		if found != nil {
			b.fail(s, "sh:%s has more than one value", property).advise("keep one of them")
		}
		found = s
	}
	return found
}

// required is optional for the object of a statement, which must have the property.
// After a fault it returns a statement without an object.
func (b *builder) required(owner *statement, property string) *statement {
	if s := b.optional(owner.object, property); s != nil {
		return s
	}
	b.fail(b.startOf(owner), "the value of %s has no sh:%s", owner.spell(owner.predicate), property)
	return &statement{document: owner.document}
}

// startOf returns the first statement about the object of s, or s if there is none.
func (g *Graph) startOf(s *statement) *statement {
	if about := g.bySubject[s.object]; len(about) > 0 {
		return about[0]
	}
	return s
}

// list returns the members of the list that is the object of s. Each is a
// statement with the predicate of s, so that messages about it can name that.
func (b *builder) list(s *statement) []*statement {
	var members []*statement
	seen := map[rdf.Term]bool{}
	for cell := s.object; cell != rdfNil; {
		first, rest := b.all(cell, rdfFirst), b.all(cell, rdfRest)
		if len(first) != 1 || len(rest) != 1 || seen[cell] {
			b.wrongValue(s, "a list").advise("write its members in round brackets")
			return nil
		}
		member := *first[0]
		member.predicate = s.predicate
		members = append(members, &member)
		seen[cell] = true
		cell = rest[0].object
	}
	return members
}

func (b *builder) wrongValue(s *statement, wanted string) recorded {
	if b.err != nil { // s may stand in for a missing statement
		return recorded{&source.Diagnostic{}}
	}
	return b.fail(s, "%s must be %s, not %s", s.spell(s.predicate), wanted, s.spell(s.object))
}

// isSet reports whether a boolean property of a node is true.
func (b *builder) isSet(node rdf.Term, property string) bool {
	s := b.optional(node, property)
	return s != nil && b.boolean(s)
}

func (b *builder) boolean(s *statement) bool {
	if valid, _ := xsd.Valid(s.object); !valid || s.object.Datatype() != vocab.Boolean {
		b.wrongValue(s, "true or false")
	}
	return s.object.Value() == "true" || s.object.Value() == "1"
}

func (b *builder) count(s *statement) int {
	n, err := strconv.Atoi(s.object.Value())
	if _, isNumber := number(s.object); !isNumber || err != nil || n < 0 {
		b.wrongValue(s, "a whole number")
	}
	return n
}

func (b *builder) text(s *statement) string {
	if s.object.Kind() != rdf.KindLiteral {
		b.wrongValue(s, "a string")
	}
	return s.object.Value()
}

func (b *builder) iri(s *statement) ast.Term {
	if s.object.Kind() != rdf.KindIRI {
		b.wrongValue(s, "an IRI")
	}
	return constant(s.object)
}

// order returns the sh:order of a node, which is 0 unless stated.
func (b *builder) order(node rdf.Term) xsd.Value {
	s := b.optional(node, "order")
	if s == nil {
		return xsd.NewInteger(0)
	}
	value, isNumber := number(s.object)
	if !isNumber {
		b.wrongValue(s, "a number")
	}
	return value
}

func number(t rdf.Term) (xsd.Value, bool) {
	value := xsd.Parse(t.Value(), t.Datatype())
	sign := xsd.Compare(value, xsd.NewInteger(0))
	return value, sign == xsd.Less || sign == xsd.Equal || sign == xsd.Greater
}
