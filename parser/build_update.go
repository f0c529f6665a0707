package parser

import (
	"cmp"

	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// request builds an update. A declaration holds for all that follows it.
func (b *builder) request(r *request) *ast.Update {
	update := &ast.Update{}
	b.prologue(r.Prologue)
	for i := range r.Steps {
		update.Operations = append(update.Operations, b.operation(&r.Steps[i].Operation))
		b.prologue(r.Steps[i].Prologue)
	}
	update.Prefixes = b.names.prefixes
	return update
}

func (b *builder) operation(op *updateOperation) ast.Operation {
	if op.Graphs != nil {
		return b.graphOperation(op.Graphs)
	}
	m := &ast.Modify{At: b.at(op.Tokens), Version: b.names.version, Base: b.names.base, Prefixes: b.names.prefixes}
	switch {
	case op.DeleteWhere != nil:
		m.Where = b.group(op.DeleteWhere)
		m.Delete = b.patternAsTemplate(m.Where, "DELETE")
	case op.Modify != nil:
		b.modify(m, op.Modify)
	case op.Tokens[0].Value == "INSERT":
		m.Insert = b.template(op.Data)
	default:
		m.Delete = b.template(op.Data)
	}
	return m
}

func (b *builder) modify(m *ast.Modify, tree *modify) {
	if len(tree.With) > 0 {
		m.With = b.term(tree.With)
	}
	m.Delete = b.template(tree.Delete)
	m.Insert = b.template(cmp.Or(tree.Insert, tree.ThenInsert))
	for _, c := range tree.Using {
		m.Using = append(m.Using, ast.From{Span: b.span(c.Tokens), Named: c.Named, IRI: b.iri(b.token(c.IRI))})
	}
	m.Where = b.group(&tree.Where)
}

func (b *builder) graphOperation(tree *graphOperation) *ast.GraphOperation {
	op := &ast.GraphOperation{At: b.at(tree.Tokens), Verb: ast.Verb(tree.Tokens[0].Value), Silent: tree.Tokens[1].Value == "SILENT"}
	switch op.Verb {
	case ast.Load:
		op.From, op.To = b.graphRef(tree.Document), ast.GraphRef{At: op.At, Default: true}
		if len(tree.Into) > 0 {
			op.To = b.graphRef(tree.Into)
		}
	case ast.Clear, ast.Drop:
		op.To = b.graphRef(tree.Cleared)
	case ast.Create:
		op.To = b.graphRef(tree.Created)
	default:
		op.From, op.To = b.graphRef(tree.From), b.graphRef(tree.To)
	}
	return op
}

func (b *builder) graphRef(stretch tokens) ast.GraphRef {
	t := b.token(stretch)
	ref := ast.GraphRef{At: b.at(stretch), Default: t.is("DEFAULT", "ALL"), Named: t.is("NAMED", "ALL")}
	if t.kind == kindIRI {
		ref.IRI = b.iri(t)
	}
	return ref
}

// checkUpdate applies the notes of section 19.8 that concern updates.
func checkUpdate(update *ast.Update, c checker) {
	insertedBy := map[rdf.Term]*ast.Modify{}
	for _, op := range update.Operations {
		m, ok := op.(*ast.Modify)
		if !ok {
			continue
		}
		c.unit(m.Query())
		eachTerm(m.Delete, func(t ast.Term) {
			if t.Value.Kind() == rdf.KindBlank {
				c.add(t.Span, "a blank node cannot be deleted by its label").
					advise("match it with a variable: DELETE { ... ?node ... } WHERE { ... }")
			}
		})
		if m.Where != nil {
			continue
		}
		eachTerm(m.Query().Template, func(t ast.Term) {
			if t.IsVariable() {
				c.add(t.Span, "DATA cannot hold a variable").advise("write a constant, or leave out DATA and bind %s in WHERE { ... }", spell(t))
			}
			if t.Value.Kind() != rdf.KindBlank {
				return
			}
			if first, seen := insertedBy[t.Value]; seen && first != m {
				c.add(t.Span, "the blank node %s is already used in an earlier operation", shorten(t.Value.String())).
					advise("to mean the same node, insert the triples together; otherwise choose another label")
			}
			insertedBy[t.Value] = m
		})
	}
}

// eachTerm visits each term of a template once, however many triples share it.
func eachTerm(template []ast.TemplateTriple, visit func(ast.Term)) {
	seen := map[ast.Term]bool{}
	ast.InspectQuery(&ast.Query{Template: template}, func(node ast.Node) bool {
		t, isTerm := node.(ast.Term)
		if isTerm && !seen[t] {
			seen[t] = true
			visit(t)
		}
		_, isPattern := node.(*ast.Group)
		return !isPattern
	})
}
