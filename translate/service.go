package translate

import (
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/sparql/algebra"
	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// following translates a pattern of which only the solutions matter that fit
// one of left. A SERVICE or a property function makes use of that, and may
// name left to do so.
func (sc scope) following(left *solutions, node algebra.Node) solutions {
	if n, ok := node.(*algebra.Service); ok {
		return sc.service(n, left)
	}
	if sc.hasInputs {
		if inputs := algebra.Inputs(node); len(inputs) > 0 {
			return sc.givenInputs(left, node, inputs)
		}
	}
	return sc.pattern(node)
}

// servicesLast orders the parts of a join so that each SERVICE follows what
// binds its endpoint, and as much else as possible.
func servicesLast(parts []algebra.Node) []algebra.Node {
	var ordered, services []algebra.Node
	for _, part := range parts {
		if _, ok := part.(*algebra.Service); ok {
			services = append(services, part)
		} else {
			ordered = append(ordered, part)
		}
	}
	if len(services) == 0 {
		return parts
	}
	bound := algebra.InScope(&algebra.Join{Parts: ordered})
	for len(services) > 0 {
		next := max(0, slices.IndexFunc(services, func(n algebra.Node) bool {
			endpoint := n.(*algebra.Service).Endpoint
			return !endpoint.IsVariable() || bound[endpoint.Variable]
		}))
		bound = bound.With(algebra.InScope(services[next]))
		ordered = append(ordered, services[next])
		services = slices.Delete(services, next, next+1)
	}
	return ordered
}

// service translates SERVICE. The pattern stays text, for the endpoint to read:
//
//	service(Row, X, Y) :- &service[:endpoint, "?x ?y", "{ ?x :p ?y }", "?x", {X1 : left(X1)}](Row, X, Y).
//
// The last two inputs send along the values that left has.
func (sc scope) service(n *algebra.Service, left *solutions) solutions {
	s, endpoint := sc.endpointOf(n, left)
	certain := algebra.Certain(algebra.OfGroup(n.Group))
	row := sc.names.fresh("Row")
	outputs := []datalog.Term{datalog.Var(row)}
	var columns, given []string
	var values []datalog.Term
	for _, v := range ast.InScope(n.Group) {
		columns, outputs = append(columns, "?"+v.Variable), append(outputs, sc.names.term(v.Variable))
		if v.Variable == n.Endpoint.Variable {
			sc.fail(v.Span.Errorf("?%s names the endpoint, so the pattern sent there cannot bind it too", v.Variable).
				WithHint("use another variable here, and compare the two in a filter"))
		}
		// Following one endpoint to the next may never end.
		b := binding{v.Variable, sc.names.of(v.Variable), traits{anyTerm, n.Endpoint.IsVariable()}}
		if n.Silent || !certain[v.Variable] {
			b.kinds |= mayBeNull
		}
		s = s.with(b)
		// VALUES is a join, and a mere restriction only if the pattern is sure to bind
		// the variable. The atom leaves out a column in which left has a null.
		if mine, shared := left.binding(v.Variable); shared && certain[v.Variable] {
			given, values = append(given, "?"+v.Variable), append(values, datalog.Var(mine.variable))
		}
	}
	text := func(words ...string) datalog.Term { return datalog.Const(rdf.String(strings.Join(words, " "))) }
	in := inputs(endpoint, text(columns...), text(onOneLine(ast.FormatGroup(n.Group))))

	// In a rule, left may depend on the answer, and so cannot be complete first.
	// Without values, the selection still keeps the solver from asking an
	// endpoint before it has checked that left names it.
	_, leftNamesEndpoint := left.binding(n.Endpoint.Variable)
	if !sc.isRule && (leftNamesEndpoint || len(given) > 0 && !sc.Settings.Stable) {
		*left = sc.named(*left)
		var keys []string
		if leftNamesEndpoint {
			keys = []string{endpoint.Variable}
		}
		in = append(in, text(given...), sc.selection(values, sc.atomOf(*left), keys, false))
	}
	name := datalog.Service
	if n.Silent {
		name = datalog.SilentService
	}
	if s = s.and(external(name, in, outputs...)).quoting(n.Span); sc.keepsDuplicates() {
		s = s.tagged(row)
	}
	head := sc.newAtom("service", s.columns())
	sc.section.add(sc.quote(n.Span), n.Span, sc.derive(head, s))
	return sc.substituted(sc.noted(s.heldBy(head), NotesService, n.Span, outputs[1:]...))
}

// endpointOf returns the endpoint, and for a variable the solutions that bind it.
func (sc scope) endpointOf(n *algebra.Service, left *solutions) (solutions, datalog.Term) {
	if !n.Endpoint.IsVariable() {
		return solutions{}, datalog.Const(n.Endpoint.Value)
	}
	if b, ok := left.binding(n.Endpoint.Variable); ok {
		*left = sc.named(*left)
		b.kinds &^= mayBeNull // the atom fails the run on that
		return solutions{}.with(b).and(sc.candidates(keeping(sc.atomOf(*left), []string{b.variable}))), datalog.Var(b.variable)
	}
	if p := sc.outer[n.Endpoint.Variable]; p != nil {
		return solutions{}.dependingOn(p), datalog.Var(p.variable)
	}
	sc.fail(n.Endpoint.Span.Errorf("nothing beside this SERVICE binds ?%s, so its endpoint is not known", n.Endpoint.Variable).
		WithHint("bind it in the same group, with a triple pattern, VALUES or BIND"))
	return solutions{}, datalog.Null()
}

// onOneLine joins the lines of formatted SPARQL, whose strings hold no line break.
func onOneLine(text string) string {
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		lines[i] = strings.TrimLeft(line, " ")
	}
	return strings.Join(lines, " ")
}
