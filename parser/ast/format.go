package ast

import (
	"strconv"
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/base/lexical"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// Format returns q as SPARQL++ that reads back as the same tree, but for its
// spans and for the labels that it gives to blank nodes that had none. Terms
// are written in full. What uses no extension is printed as standard SPARQL.
func Format(q *Query) string {
	p := printer{query: &Query{}}
	p.unit(q)
	return p.String() + "\n"
}

// FormatGroup returns g as Format would. The text needs no prologue.
func FormatGroup(g *Group) string {
	p := printer{query: &Query{}}
	p.avoidLabels(func(visit func(Node) bool) { Inspect(g, visit) })
	p.group(g)
	return p.String()
}

// FormatExpr is [FormatGroup] for an expression.
func FormatExpr(e Expr) string {
	p := printer{query: &Query{}}
	p.avoidLabels(func(visit func(Node) bool) { Inspect(e, visit) })
	p.expr(e, levelOr)
	return p.String()
}

// A printer writes one clause or pattern a line.
type printer struct {
	strings.Builder
	depth int
	query *Query          // the innermost that has a prologue
	taken map[string]bool // the blank node labels that the user chose
}

func (p *printer) print(parts ...string) {
	for _, part := range parts {
		p.WriteString(part)
	}
}

// line starts a new line with the parts.
func (p *printer) line(parts ...string) {
	const deepestIndent = 16 // keeps the text linear in the size of the tree
	if p.Len() > 0 {
		p.print("\n", strings.Repeat("  ", min(p.depth, deepestIndent)))
	}
	p.print(parts...)
}

// block prints braces around the lines that body prints.
func (p *printer) block(body func()) {
	p.print("{")
	p.depth++
	body()
	p.depth--
	p.line("}")
}

func printEach[T any](p *printer, items []T, separator string, printOne func(T)) {
	for i, item := range items {
		if i > 0 {
			p.print(separator)
		}
		printOne(item)
	}
}

// unit prints a query whose prologue and blank node labels are its own.
func (p *printer) unit(q *Query) {
	outer, taken := p.query, p.taken
	defer func() { p.query, p.taken = outer, taken }()
	p.query = q
	p.avoidLabels(func(visit func(Node) bool) { InspectQuery(q, visit) })
	p.prologue(q, outer)
	p.clauses(q)
}

func (p *printer) prologue(q, outer *Query) {
	if q.Version != outer.Version {
		p.line("VERSION ", rdf.String(q.Version).String())
	}
	if q.Base != outer.Base {
		p.line("BASE ", rdf.IRI(q.Base).String())
	}
	for _, prefix := range ownPrefixes(q.Prefixes, outer.Prefixes) {
		p.line("PREFIX ", prefix.Name, ": ", rdf.IRI(prefix.IRI).String())
	}
}

// ownPrefixes leaves out the leading prefixes that are inherited as they are.
func ownPrefixes(all, inherited []rdf.Prefix) []rdf.Prefix {
	for _, prefix := range inherited {
		if len(all) > 0 && all[0] == prefix {
			all = all[1:]
		}
	}
	return all
}

func (p *printer) clauses(q *Query) {
	p.line([...]string{Select: "SELECT", Ask: "ASK", Construct: "CONSTRUCT ", Describe: "DESCRIBE"}[q.Form])
	p.result(q)
	p.dataset("FROM ", q.Dataset)
	p.line("WHERE ")
	p.group(q.Where)
	p.modifiers(q)
}

func (p *printer) result(q *Query) {
	switch {
	case q.Distinct:
		p.print(" DISTINCT")
	case q.Reduced:
		p.print(" REDUCED")
	}
	if q.Star {
		p.print(" *")
	}
	for _, column := range q.Projection {
		if p.print(" "); column.Expr == nil {
			p.term(column.Variable)
		} else {
			p.bracketed(column.Expr, &column.Variable)
		}
	}
	for _, t := range q.Described {
		p.print(" ")
		p.term(t)
	}
	if q.Form == Construct {
		p.template(q.Template)
	}
}

func (p *printer) template(triples []TemplateTriple) {
	p.block(func() {
		for _, t := range triples {
			if !t.HasGraph() {
				p.triple(t.Subject, t.Predicate, t.Object)
				continue
			}
			p.line("GRAPH ")
			p.term(t.Graph)
			p.print(" ")
			p.block(func() { p.triple(t.Subject, t.Predicate, t.Object) })
		}
	})
}

func (p *printer) dataset(keyword string, dataset []From) {
	for _, from := range dataset {
		switch p.line(keyword); {
		case from.Construct != nil:
			p.block(func() { p.unit(from.Construct) })
		case from.Named:
			p.print("NAMED ", rdf.IRI(from.IRI).String())
		default:
			p.print(rdf.IRI(from.IRI).String())
		}
	}
}

func (p *printer) modifiers(q *Query) {
	if len(q.GroupBy) > 0 {
		p.line("GROUP BY ")
		printEach(p, q.GroupBy, " ", func(key GroupKey) { p.key(key.Expr, key.As) })
	}
	if len(q.Having) > 0 {
		p.line("HAVING ")
		printEach(p, q.Having, " ", func(condition Expr) { p.bracketed(condition, nil) })
	}
	if len(q.OrderBy) > 0 {
		p.line("ORDER BY ")
		printEach(p, q.OrderBy, " ", p.orderKey)
	}
	if q.Offset != 0 {
		p.line("OFFSET ", strconv.FormatInt(q.Offset, 10))
	}
	if q.Limit != NoLimit {
		p.line("LIMIT ", strconv.FormatInt(q.Limit, 10))
	}
	if q.Values != nil {
		p.line()
		p.values(q.Values)
	}
}

func (p *printer) key(e Expr, as *Term) {
	if t, ok := e.(Term); ok && t.IsVariable() && as == nil {
		p.term(t)
	} else {
		p.bracketed(e, as)
	}
}

func (p *printer) orderKey(key OrderKey) {
	if key.Descending {
		p.print("DESC")
		p.bracketed(key.Expr, nil)
	} else {
		p.key(key.Expr, nil)
	}
}

func (p *printer) avoidLabels(inspect func(visit func(Node) bool)) {
	p.taken = map[string]bool{}
	inspect(func(node Node) bool {
		if t, ok := node.(Term); ok && t.Value.Kind() == rdf.KindBlank {
			p.taken[t.Value.Value()] = true
		}
		return true
	})
}

func (p *printer) term(t Term) {
	switch {
	case t.IsVariable():
		p.print("?", t.Variable)
	case t.Triple != nil:
		p.print("<<( ")
		printEach(p, []Term{t.Triple.Subject, t.Triple.Predicate, t.Triple.Object}, " ", p.term)
		p.print(" )>>")
	default:
		p.constant(t.Value)
	}
}

func (p *printer) constant(t rdf.Term) {
	switch {
	case !t.IsBound():
		p.print("UNDEF")
	case t.Kind() == rdf.KindBlank && strings.HasPrefix(t.Value(), "-"):
		label := "b" + t.Value()[1:]
		for p.taken[label] {
			label += "_"
		}
		p.print("_:", label)
	case lexical.IsBare(t):
		p.print(t.Value())
	default:
		p.print(t.String())
	}
}
