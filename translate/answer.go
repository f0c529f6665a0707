package translate

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/sparql/algebra"
	"github.com/sparql2dl/sparql2dl/parser/ast"
)

// result is the predicate that a translated program prints.
const result = "result"

// answer translates the query itself, and returns what its program prints.
func (sc scope) answer(query *ast.Query) datalog.Output {
	where := algebra.OfQuery(query)
	switch query.Form {
	case ast.Ask:
		s := sc.modified(where)
		sc.emit(sc.quote(s.clauses...), sc.derive(atom(result), s))
		return datalog.Output{Form: datalog.Ask, Atom: atom(result)}
	case ast.Construct:
		return sc.construct(where, query.Template)
	case ast.Describe:
		sc.describe(where, query)
	default:
		return sc.selectRows(where)
	}
	s, p, o, _ := spog()
	return datalog.Output{Form: datalog.Construct, Atom: atom(result, s, p, o)}
}

// selectRows leaves sorting and slicing to the output directive, so that the
// result predicate is a plain relation: the selected columns, then the rest.
func (sc scope) selectRows(n *algebra.Project) datalog.Output {
	output := datalog.Output{Form: datalog.Select}
	sc.bag = !n.Distinct
	var s solutions
	if sc.Settings.Stable && n.IsSliced() { // each answer set has a slice of its own
		s = sc.modified(n)
		output.OrderBy = []datalog.OrderKey{{Variable: s.tags[0]}}
	} else {
		s = sc.pattern(n.Input)
		output.OrderBy = sc.sortKeys(&s, n.OrderBy)
		output.Offset, output.Limit, output.Limited = n.Offset, max(n.Limit, 0), n.Limit != ast.NoLimit
	}
	s = sc.padded(s, algebra.Named(n.Variables...))

	var columns []string
	for _, v := range n.Variables {
		if !slices.Contains(output.Columns, v.Variable) {
			output.Columns, columns = append(output.Columns, v.Variable), append(columns, sc.names.of(v.Variable))
		}
	}
	for _, key := range output.OrderBy {
		columns = including(columns, key.Variable)
	}
	if n.Distinct {
		output.Distinct = len(columns) > len(output.Columns)
	} else {
		columns = including(columns, s.columns()...)
	}
	output.Atom = atom(result, variables(columns)...)
	comment := sc.quote(s.clauses...)
	if comment == "" {
		comment = "the answer"
	}
	sc.emit(comment, sc.derive(output.Atom, s))
	return output
}

// construct gives triples, or quads if the template has GRAPH.
func (sc scope) construct(where *algebra.Project, template []ast.TemplateTriple) datalog.Output {
	_, _, _, g := spog()
	output := anyTriple(result, g)
	if !slices.ContainsFunc(template, ast.TemplateTriple.HasGraph) {
		output.Args = output.Args[:datalog.GraphColumn]
	}
	sc.fillTemplate(where, template, func(_ int, filled instance) datalog.Atom {
		return atom(result, filled.quad(result, datalog.DefaultGraph()).Args[:len(output.Args)]...)
	})
	return datalog.Output{Form: datalog.Construct, Atom: output}
}

// describe gives the triples of the default graph that have a described
// resource as their subject, and describes the blank nodes they lead to.
func (sc scope) describe(where *algebra.Project, query *ast.Query) {
	targets := query.Described
	if query.Star {
		targets = where.Variables
	}
	described := func(t datalog.Term) datalog.Atom { return atom("described", t) }
	var found *solutions
	var rules []datalog.Rule
	for _, target := range targets {
		if !target.IsVariable() {
			rules = append(rules, rule(described(datalog.Const(target.Value))))
			continue
		}
		if found == nil {
			found = new(sc.named(sc.modified(where)))
		}
		if b, ok := found.binding(target.Variable); ok {
			rules = append(rules, sc.derive(described(datalog.Var(b.variable)), *found))
		}
	}
	s, p, o, _ := spog()
	about := solutions{}.and(described(s)).beside(sc.triple(s, p, o, query.Span))
	sc.emit(sc.quote(query.Span), append(rules,
		sc.derive(described(o), about.and(test(call("isblank", o)))),
		sc.derive(atom(result, s, p, o), about))...)
}
