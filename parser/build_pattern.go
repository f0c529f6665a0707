package parser

import (
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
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
	case c.Lateral != nil:
		b.extension(b.span(c.Tokens[:1]), "LATERAL", "repeat the outer pattern inside, and join on its variables")
		return &ast.Lateral{At: at, Group: b.group(c.Lateral)}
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
	for _, value := range b.cells(data.Column) {
		values.Rows = append(values.Rows, []rdf.Term{value})
	}
	for _, written := range data.Rows {
		row := b.cells(written.Cells)
		if width := len(values.Variables); len(row) != width {
			b.problems.add(b.span(written.Tokens), "this row has %s, but VALUES lists %s",
				quantity(len(row), "value"), quantity(width, "variable")).
				advise("give one value for each variable; UNDEF leaves one unbound")
		}
		values.Rows = append(values.Rows, row)
	}
	return values
}

func (b *builder) cells(runs []cells) []rdf.Term {
	var row []rdf.Term
	for _, run := range runs {
		for i := range run.Plain {
			row = append(row, b.constant(b.token(run.Plain[i:])))
		}
		if run.Triple == nil {
			continue
		}
		triple := b.tripleValue(run.Triple)
		ast.Inspect(triple, func(node ast.Node) bool {
			if part := node.(ast.Term); part.IsVariable() {
				b.problems.add(part.Span, "VALUES holds only constants, not %s", spell(part)).advise("to build a triple term of variables, use BIND")
			}
			return true
		})
		row = append(row, triple.Value)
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
	if len(s.Modifier) > 1 {
		step = b.counted(b.at(forward), step, s.Modifier)
	} else if len(s.Modifier) > 0 {
		modifier := s.Modifier[0].Value
		step = &ast.Repeat{At: b.at(forward), Path: step, Zero: modifier != "+", Many: modifier != "?"}
	}
	if s.Inverse {
		step = &ast.Inverse{At: b.at(s.Tokens), Path: step}
	}
	return step
}

// counted builds path{n}, path{n,m}, path{n,} and path{,m}.
func (b *builder) counted(at ast.At, path ast.Path, braces tokens) ast.Path {
	b.extension(b.span(braces), "a count on a path", "write the steps out, as in :next/:next")
	counted := &ast.Counted{At: at, Path: path}
	bounds := []*int{&counted.Min, &counted.Max}
	for i := 1; i < len(braces)-1; i++ {
		t := b.token(braces[i:])
		if t.is(",") {
			counted.Max, bounds = ast.NoLimit, bounds[1:]
			continue
		}
		if t.text != t.value || t.datatype.value != vocab.Integer {
			b.problems.add(b.text.span(t), "a count is a whole number").advise("write digits only, as in :next{2,3}")
			return path
		}
		for _, bound := range bounds {
			*bound = int(min(b.count("", t), maxPathSteps+1))
		}
	}
	switch {
	case counted.Max != ast.NoLimit && counted.Max < counted.Min:
		b.problems.add(b.span(braces), "the second count is less than the first").advise("write the least number of steps first")
	case stepsOf(counted) > maxPathSteps:
		b.problems.add(at.Span, "this path is written out as more steps than the limit of %d", maxPathSteps).
			advise("for any number of steps, use + or *")
	default:
		return counted
	}
	return path
}

// stepsOf returns how many plain steps a path has once its counts are written out.
func stepsOf(path ast.Path) int {
	steps := 0
	ast.Inspect(path, func(node ast.Node) bool {
		switch n := node.(type) {
		case *ast.Counted:
			steps += max(n.Min, n.Max, 1) * stepsOf(n.Path)
			return false
		case ast.Term, *ast.NegatedSet:
			steps++
		}
		return true
	})
	return steps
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
