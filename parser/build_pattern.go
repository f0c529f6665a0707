package parser

import (
	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/rdf"
)

func (b *builder) group(g *group) *ast.Group {
	return &ast.Group{At: b.at(g.Tokens), Elements: b.elements(&g.Body)}
}

func (b *builder) elements(body *groupBody) []ast.Pattern {
	if body.Select != nil {
		return []ast.Pattern{b.subquery(body)}
	}
	var elements []ast.Pattern
	var run *ast.Triples
	for _, e := range body.Elements {
		if e.Clause != nil {
			elements, run = append(elements, b.clause(e.Clause)), nil
			continue
		}
		if run == nil {
			run = &ast.Triples{At: b.at(e.Triples.Tokens)}
			elements = append(elements, run)
		}
		run.Span = run.Span.To(b.span(e.Triples.Tokens))
		b.addPatternTriples(run, e.Triples)
	}
	return elements
}

func (b *builder) subquery(body *groupBody) *ast.Subquery {
	q := b.newQuery(body.Tokens)
	b.selectQuery(q, body.Select)
	b.modifiers(q, &body.Modifiers)
	if len(q.Dataset) > 0 {
		b.problems.add(q.Dataset[0].Span, "a nested SELECT cannot have FROM").
			advise("move it to the outermost query, or use GRAPH inside this one")
	}
	return &ast.Subquery{At: b.at(body.Tokens), Query: q}
}

func (b *builder) clause(c *clause) ast.Pattern {
	switch at := b.at(c.Tokens); {
	case c.Filter != nil:
		return &ast.Filter{At: at, Condition: b.constraint(c.Filter)}
	case c.Optional != nil:
		return &ast.Optional{At: at, Group: b.group(c.Optional)}
	case c.Minus != nil:
		return &ast.Minus{At: at, Group: b.group(c.Minus)}
	case c.Bind != nil:
		return &ast.Bind{At: at, Expr: b.expression(&c.Bind.Expr), Variable: b.term(c.Bind.Variable)}
	case c.Values != nil:
		return b.values(c.Values)
	case c.Graph != nil:
		return &ast.Graph{At: at, Name: b.term(c.Graph.Name), Group: b.group(&c.Graph.Group)}
	case c.Service != nil:
		return &ast.Service{At: at, Silent: c.Silent, Endpoint: b.term(c.Service.Name), Group: b.group(&c.Service.Group)}
	case len(c.Branches) == 1:
		return b.group(&c.Branches[0])
	default:
		union := &ast.Union{At: at}
		for i := range c.Branches {
			union.Branches = append(union.Branches, b.group(&c.Branches[i]))
		}
		return union
	}
}

func (b *builder) values(data *inlineData) *ast.Values {
	values := &ast.Values{At: b.at(data.Tokens), Variables: append(b.terms(data.Variable), b.terms(data.Variables)...)}
	for i := range data.Column {
		values.Rows = append(values.Rows, b.row(data.Column[i:i+1]))
	}
	for _, row := range data.Rows {
		if width := len(values.Variables); len(row.Cells) != width {
			b.problems.add(b.span(row.Tokens), "this row has %s, but VALUES lists %s",
				quantity(len(row.Cells), "value"), quantity(width, "variable")).
				advise("give one value for each variable; UNDEF leaves one unbound")
		}
		values.Rows = append(values.Rows, b.row(row.Cells))
	}
	return values
}

func (b *builder) row(cells tokens) []rdf.Term {
	row := make([]rdf.Term, len(cells))
	for i := range cells {
		row[i] = b.constant(b.token(cells[i:]))
	}
	return row
}

func (b *builder) path(p *path) ast.Path {
	if len(p.Choices) == 1 {
		return b.pathSequence(&p.Choices[0])
	}
	alternative := &ast.Alternative{At: b.at(p.Tokens)}
	for i := range p.Choices {
		alternative.Choices = append(alternative.Choices, b.pathSequence(&p.Choices[i]))
	}
	return alternative
}

func (b *builder) pathSequence(s *pathSequence) ast.Path {
	if len(s.Steps) == 1 {
		return b.pathStep(&s.Steps[0])
	}
	sequence := &ast.Sequence{At: b.at(s.Tokens)}
	for i := range s.Steps {
		sequence.Steps = append(sequence.Steps, b.pathStep(&s.Steps[i]))
	}
	return sequence
}

func (b *builder) pathStep(s *pathStep) ast.Path {
	forward := s.Tokens
	if s.Inverse {
		forward = forward[1:]
	}
	var step ast.Path
	switch {
	case len(s.IRI) > 0:
		step = b.term(s.IRI)
	case s.Nested != nil:
		step = b.path(s.Nested)
	default:
		step = b.negatedSet(b.at(forward[:len(forward)-len(s.Modifier)]), s.Negated)
	}
	if len(s.Modifier) > 0 {
		modifier := s.Modifier[0].Value
		step = &ast.Repeat{At: b.at(forward), Path: step, Zero: modifier != "+", Many: modifier != "?"}
	}
	if s.Inverse {
		step = &ast.Inverse{At: b.at(s.Tokens), Path: step}
	}
	return step
}

func (b *builder) negatedSet(at ast.At, members []negatedStep) *ast.NegatedSet {
	set := &ast.NegatedSet{At: at}
	for _, m := range members {
		if predicate := b.constant(b.token(m.IRI)); m.Inverse {
			set.Backward = append(set.Backward, predicate)
		} else {
			set.Forward = append(set.Forward, predicate)
		}
	}
	return set
}
