package translate

import (
	"errors"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/sparql/algebra"
	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
	"github.com/sparql2dl/sparql2dl/translate/graphs"
)

// The predicates for what an update does to the stated triples.
const (
	deleted  = "deleted"
	inserted = "inserted"
)

// Steps cuts a request into the parts that one program can apply: a run of
// INSERT DATA and DELETE DATA, or any other operation alone.
func Steps(request *ast.Update) [][]ast.Operation {
	var steps [][]ast.Operation
	for i, op := range request.Operations {
		if i > 0 && isData(op) && isData(request.Operations[i-1]) {
			steps[len(steps)-1] = append(steps[len(steps)-1], op)
		} else {
			steps = append(steps, []ast.Operation{op})
		}
	}
	return steps
}

// isData reports whether an operation lists its triples, and computes nothing.
func isData(op ast.Operation) bool {
	m, ok := op.(*ast.Modify)
	return ok && m.Where == nil && !slices.ContainsFunc(m.Query().Template, func(t ast.TemplateTriple) bool {
		_, plainSubject := t.Subject.(ast.Term)
		_, plainObject := t.Object.(ast.Term)
		return !plainSubject || !plainObject
	})
}

// Update translates one of the [Steps] of a request, or none, into the program
// that prints the changed dataset:
//
//	result(S, P, O, G) :- stated(S, P, O, G), not deleted(S, P, O, G).
//	result(S, P, O, G) :- inserted(S, P, O, G).
//
// A WHERE clause also sees what the rules derive. Only the data and the named
// sources are stated. A graph without triples is like one that does not exist,
// so it is for the caller to refuse a DROP of none, or a second CREATE.
func Update(step []ast.Operation, opts Options) (*Translation, error) {
	if len(Steps(&ast.Update{Operations: step})) > 1 {
		return nil, errors.New("translate: these operations are more than one step")
	}
	t := newTranslator(opts)
	var deletedLater []ast.TemplateTriple
	for _, op := range step {
		t.mainFile = op.Source().File
		if m, ok := op.(*ast.Modify); ok && len(step) > 1 {
			deletedLater = append(deletedLater, m.Delete...)
		}
	}
	pending := countQuads(deletedLater)
	for _, op := range step {
		switch op := op.(type) {
		case *ast.Modify:
			t.modify(pending.lasting(op))
		case *ast.GraphOperation:
			t.graphOperation(op)
		}
	}

	_, _, _, g := spog()
	changed := anyTriple(result, g)
	kept := rule(changed, anyTriple(stated, g))
	if t.defines(deleted) {
		kept.Body = append(kept.Body, datalog.Negation{Atom: anyTriple(deleted, g), OfTruth: true})
	}
	t.program.query.add("what the files state", source.Span{}, t.loadStated()...)
	var rules []datalog.Rule
	if t.defines(stated) {
		rules = append(rules, kept)
	}
	if t.defines(inserted) {
		rules = append(rules, rule(changed, anyTriple(inserted, g)))
	}
	t.program.query.add("the changed dataset", source.Span{}, rules...)
	return t.finish(datalog.Output{Form: datalog.Construct, Atom: changed})
}

func (t *translator) defines(predicate string) bool {
	return slices.ContainsFunc(t.program.query, func(r datalog.Rule) bool { return r.Head.Predicate == predicate })
}

// loadStated returns the rules that read the data and the named sources, and not the rule files.
func (t *translator) loadStated() []datalog.Rule {
	sources := t.Sources
	if sources.Changed != "" {
		sources = graphs.Sources{Data: []string{sources.Changed}}
	}
	rules := readDefaultGraphs(stated, datalog.DefaultGraph(), sources.Data)
	documents := slices.Clone(sources.Data)
	for _, named := range sources.Named {
		rules = append(rules, readDefaultGraphs(stated, datalog.Const(rdf.IRI(named.IRI)), []string{named.Location})...)
		documents = append(documents, named.Location)
	}
	slices.Sort(documents)
	withGraphs := slices.DeleteFunc(slices.Clone(t.graphs.QuadFiles()), func(location string) bool {
		_, isStated := slices.BinarySearch(documents, location)
		return !isStated
	})
	return append(rules, readNamedGraphs(stated, withGraphs)...)
}

// deletions counts how often the operations still to come delete each quad.
type deletions map[[4]rdf.Term]int

func quadOf(t ast.TemplateTriple) [4]rdf.Term {
	subject, _ := t.Subject.(ast.Term)
	object, _ := t.Object.(ast.Term)
	return [4]rdf.Term{subject.Value, t.Predicate.Value, object.Value, t.Graph.Value}
}

func countQuads(triples []ast.TemplateTriple) deletions {
	counts := deletions{}
	for _, t := range triples {
		counts[quadOf(t)]++
	}
	return counts
}

// lasting returns the next operation without the insertions that a later one undoes.
func (pending deletions) lasting(m *ast.Modify) *ast.Modify {
	for _, t := range m.Delete {
		pending[quadOf(t)]--
	}
	lasting := *m
	lasting.Insert = slices.DeleteFunc(slices.Clone(m.Insert), func(t ast.TemplateTriple) bool { return pending[quadOf(t)] > 0 })
	return &lasting
}

// modify fills in both templates from the same solutions, like a CONSTRUCT.
func (t *translator) modify(m *ast.Modify) {
	query := m.Query()
	dataset, err := t.graphs.ForUpdate(m, t.ClosedDataset)
	if err != nil {
		t.fail(err)
		return
	}
	sc := t.newScope(query, dataset, "", &t.program.query)
	sc.fillTemplate(algebra.OfQuery(query), query.Template, func(i int, filled instance) datalog.Atom {
		if i < len(m.Delete) {
			return filled.quad(deleted, datalog.DefaultGraph())
		}
		return filled.quad(inserted, datalog.DefaultGraph())
	})
}

// graphOperation translates LOAD, CLEAR, DROP, ADD, COPY and MOVE. CREATE changes no triple.
func (t *translator) graphOperation(op *ast.GraphOperation) {
	from, to := graphName(op.From), graphName(op.To)
	var rules []datalog.Rule
	switch op.Verb {
	case ast.Load:
		location, contents, err := t.graphs.Document(op.From)
		if err != nil {
			t.fail(err)
			return
		}
		rules = readDefaultGraphs(inserted, to, []string{location})
		if contents.Unread || len(contents.Graphs) > 0 {
			rules = append(rules, readNamedGraphs(inserted, []string{location})...)
		}
	case ast.Clear, ast.Drop:
		rules = append(rules, deleteAll(op.To))
	case ast.Add, ast.Copy, ast.Move: // what is both deleted and inserted stays, so from may be to
		rules = append(rules, rule(anyTriple(inserted, to), anyTriple(stated, from)))
		if op.Verb != ast.Add {
			rules = append(rules, deleteAll(op.To))
		}
		if op.Verb == ast.Move {
			rules = append(rules, deleteAll(op.From))
		}
	}
	t.program.query.add(t.quote(op.Span), op.Span, rules...)
}

// graphName returns the last column for the graphs that a reference stands for.
func graphName(ref ast.GraphRef) datalog.Term {
	_, _, _, g := spog()
	switch {
	case ref.Named:
		return g
	case ref.Default:
		return datalog.DefaultGraph()
	default:
		return datalog.Const(rdf.IRI(ref.IRI))
	}
}

func deleteAll(ref ast.GraphRef) datalog.Rule {
	g := graphName(ref)
	r := rule(anyTriple(deleted, g), anyTriple(stated, g))
	if ref.Named && !ref.Default {
		r.Body = append(r.Body, differ(g, datalog.DefaultGraph()))
	}
	return r
}
