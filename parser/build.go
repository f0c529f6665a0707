package parser

import (
	"math"
	"strconv"

	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/source"
)

// bytesPerPrefix is about what it costs to copy a prefix for a nested prologue.
const bytesPerPrefix = 128

// A builder turns the grammar's tree into the ast. After an error it puts
// something harmless in place and goes on.
type builder struct {
	text     *scanned
	problems *problems
	opts     Options

	names       namespaces
	undeclared  map[string]bool // prefixes that have been reported
	blankNodes  int             // made so far for [ ] and collections
	expansion   int             // bytes that prefixes and bases have added
	arithmetic  int             // operators in the expressions now being built
	tripleDepth int             // triple terms around the place now being built
}

func newBuilder(text *scanned, opts Options) *builder {
	b := &builder{text: text, problems: &problems{}, opts: opts, undeclared: map[string]bool{}}
	b.names = namespaces{base: opts.Base}.extend(func(names *namespaces) {
		for _, p := range opts.Prefixes {
			names.declare(p)
		}
	})
	return b
}

// token returns the first token of a stretch.
func (b *builder) token(stretch tokens) token { return b.text.tokens[stretch[0].Pos.Offset] }

func (b *builder) span(stretch tokens) source.Span {
	return b.text.file.Span(b.token(stretch).start, b.token(stretch[len(stretch)-1:]).end)
}

func (b *builder) at(stretch tokens) ast.At { return ast.At{Span: b.span(stretch)} }

// extension notes a use of SPARQL++ that the standard lacks.
func (b *builder) extension(at source.Span, name, standardWay string) {
	if b.opts.Strict {
		b.problems.add(at, "%s is SPARQL++, not SPARQL %s", name, b.opts.Version).advise("leave out --strict, or %s", standardWay)
	}
}

// since12 notes a use of SPARQL 1.2.
func (b *builder) since12(at source.Span, name string) {
	if b.opts.isOnly11() {
		b.problems.add(at, "%s is SPARQL 1.2, not SPARQL 1.1", name).advise("write --strict=1.2, or leave out --strict")
	}
}

func (b *builder) prologue(declarations []declaration) {
	if len(declarations) == 0 || !b.mayExpand(b.token(declarations[0].Tokens), len(b.names.prefixes)*bytesPerPrefix) {
		return
	}
	b.names = b.names.extend(func(names *namespaces) {
		for _, d := range declarations {
			b.declare(names, d)
		}
	})
}

// unit builds a query under its prologue, which holds for that query alone.
func (b *builder) unit(u *unit) *ast.Query {
	outer := b.names
	defer func() { b.names = outer }()
	b.prologue(u.Prologue)

	q := b.newQuery(u.Query.Tokens)
	switch form := u.Query; {
	case form.Select != nil:
		b.selectQuery(q, form.Select)
	case form.Construct != nil:
		b.constructQuery(q, form.Construct)
	case form.Describe != nil:
		b.describeQuery(q, form.Describe)
	default:
		q.Form, q.Dataset, q.Where = ast.Ask, b.dataset(form.Ask.Dataset), b.group(&form.Ask.Where)
	}
	b.modifiers(q, &u.Query.Modifiers)
	return q
}

func (b *builder) newQuery(stretch tokens) *ast.Query {
	return &ast.Query{Span: b.span(stretch), Version: b.names.version, Base: b.names.base, Prefixes: b.names.prefixes, Limit: ast.NoLimit}
}

func (b *builder) selectQuery(q *ast.Query, s *selectQuery) {
	q.Form, q.Distinct, q.Reduced, q.Star = ast.Select, s.Distinct, s.Reduced, s.Star
	for _, p := range s.Projection {
		column := ast.Projection{Span: b.span(p.Tokens)}
		if p.Assignment != nil {
			column.Expr, column.Variable = b.expression(&p.Assignment.Expr), b.term(p.Assignment.Variable)
		} else {
			column.Variable = b.term(p.Variable)
		}
		q.Projection = append(q.Projection, column)
	}
	q.Dataset, q.Where = b.dataset(s.Body.Dataset), b.group(&s.Body.Where)
}

func (b *builder) constructQuery(q *ast.Query, c *constructQuery) {
	q.Form = ast.Construct
	if c.ShortWhere != nil {
		q.Dataset, q.Where = b.dataset(c.ShortDataset), b.group(c.ShortWhere)
		q.Template = b.patternAsTemplate(q.Where, "CONSTRUCT")
		return
	}
	q.Template = b.template(c.Template)
	q.Dataset, q.Where = b.dataset(c.Body.Dataset), b.group(&c.Body.Where)
}

func (b *builder) describeQuery(q *ast.Query, d *describeQuery) {
	q.Form, q.Star, q.Described, q.Dataset = ast.Describe, d.Star, b.terms(d.Terms), b.dataset(d.Dataset)
	q.Where = &ast.Group{At: ast.At{Span: q.Span}}
	if d.Where != nil {
		q.Where = b.group(d.Where)
	}
}

func (b *builder) dataset(clauses []datasetClause) []ast.From {
	var dataset []ast.From
	for _, c := range clauses {
		from := ast.From{Span: b.span(c.Tokens), Named: c.Named}
		if c.Nested == nil {
			from.IRI = b.iri(b.token(c.IRI))
		} else {
			b.extension(b.span(c.Tokens[:2]), "FROM { CONSTRUCT ... }", "save the inner query's result and name that file")
			if from.Construct = b.unit(c.Nested); from.Construct.Form != ast.Construct {
				keyword := c.Nested.Query.Tokens[:1]
				b.problems.add(b.span(keyword), "FROM { ... } needs a graph, which %s does not give", keyword[0].Value).
					advise("write a CONSTRUCT query here; a nested SELECT goes inside WHERE { ... }")
			}
		}
		dataset = append(dataset, from)
	}
	return dataset
}

func (b *builder) modifiers(q *ast.Query, m *modifiers) {
	for _, c := range m.GroupBy {
		key := ast.GroupKey{Expr: b.condition(c.Variable, c.Expr, c.Call)}
		if len(c.As) > 0 {
			key.As = new(b.term(c.As))
		}
		q.GroupBy = append(q.GroupBy, key)
	}
	for _, c := range m.Having {
		q.Having = append(q.Having, b.constraint(&c))
	}
	q.OrderBy = b.orderKeys(m.OrderBy)
	for rest := m.Slice; len(rest) > 0; rest = rest[2:] {
		if keyword := rest[0].Value; keyword == "LIMIT" {
			q.Limit = b.count(keyword, b.token(rest[1:]))
		} else {
			q.Offset = b.count(keyword, b.token(rest[1:]))
		}
	}
	if m.Values != nil {
		q.Values = b.values(m.Values)
	}
}

func (b *builder) orderKeys(conditions []orderCondition) []ast.OrderKey {
	var keys []ast.OrderKey
	for _, c := range conditions {
		keys = append(keys, ast.OrderKey{Expr: b.condition(c.Variable, c.Expr, c.Constraint), Descending: c.Descending})
	}
	return keys
}

// condition builds whichever form of a grouping or sorting key is present.
func (b *builder) condition(variable tokens, bracketed *expression, other *constraint) ast.Expr {
	switch {
	case bracketed != nil:
		return b.expression(bracketed)
	case other != nil:
		return b.constraint(other)
	default:
		return b.term(variable)
	}
}

// count returns the number after LIMIT or OFFSET.
func (b *builder) count(keyword string, t token) int64 {
	if t.text != t.value || t.datatype.value != vocab.Integer {
		b.problems.add(b.text.span(t), "%s takes a whole number", keyword).advise("write digits only, as in %s 10", keyword)
		return 0
	}
	n, err := strconv.ParseInt(t.value, 10, 64)
	if err != nil {
		return math.MaxInt64
	}
	return n
}
