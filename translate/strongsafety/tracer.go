package strongsafety

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/digraph"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// A tracer follows the values through the Datalog of one rule, whose helper
// predicates are defined before they are read.
type tracer struct {
	*positions
	index int
	rule  Rule

	helpers map[string][]int // the nodes of their columns
	// constants has, for each column of a helper, the constants that it can be, or nil for any.
	constants map[string][][]rdf.Term
	// Of the Datalog rule at hand:
	variables   map[string]int
	body        []datalog.Literal
	isRecursive bool // it defines a helper, and reads it
}

// mostConstants bounds the constants that are told apart for one variable.
const mostConstants = 1000

func newTracer(g *positions, index int, rule Rule) *tracer {
	return &tracer{positions: g, index: index, rule: rule, helpers: map[string][]int{}, constants: map[string][][]rdf.Term{}}
}

func (t *tracer) trace() {
	for _, r := range t.rule.Datalog {
		if r.Head.Predicate != datalog.Triple && t.helpers[r.Head.Predicate] == nil {
			t.helpers[r.Head.Predicate] = []int{}
			for range r.Head.Args {
				t.helpers[r.Head.Predicate] = append(t.helpers[r.Head.Predicate], t.own(t.index, digraph.Union))
			}
		}
	}
	for _, r := range t.rule.Datalog {
		t.variables, t.body = map[string]int{}, r.Body
		t.isRecursive = r.Head.Predicate != datalog.Triple && slices.ContainsFunc(r.Body, func(l datalog.Literal) bool {
			a, ok := l.(datalog.Atom)
			return ok && a.Predicate == r.Head.Predicate
		})
		for _, l := range r.Body {
			t.traceLiteral(l)
		}
		t.traceHead(r.Head)
	}
}

// variable returns the node of a term. That of a constant has no values that matter.
func (t *tracer) variable(term datalog.Term) int {
	if _, ok := t.variables[term.Variable]; !ok || !term.IsNamed() {
		t.variables[term.Variable] = t.own(t.index, digraph.Intersection)
	}
	return t.variables[term.Variable]
}

func (t *tracer) traceLiteral(l datalog.Literal) {
	switch l := l.(type) {
	case datalog.Atom:
		t.bind(l)
	case datalog.Guard:
		t.bind(l.Atom)
	case datalog.Comparison:
		if !l.Differ {
			t.Link(t.variable(l.Left), t.variable(l.Right))
			t.Link(t.variable(l.Right), t.variable(l.Left))
		}
	case datalog.External:
		if !l.Negated && len(l.Outputs) > 0 {
			t.traceCall(l)
		}
	}
}

func (t *tracer) bind(a datalog.Atom) {
	for column, term := range a.Args {
		if term.IsNamed() {
			t.Link(t.read(a, column), t.variable(term))
		}
	}
}

func (t *tracer) traceCall(call datalog.External) {
	kind := digraph.Computed
	if len(call.Inputs) == 1 && (call.Name == datalog.Eval || call.Name == datalog.Assign) && onlyChooses(call.Inputs[0]) {
		kind = digraph.Union
	}
	if t.isRecursive { // it counts along a list, which has an end
		kind = digraph.Union
	}
	result := t.own(t.index, kind)
	for term := range datalog.InputTerms(call.Inputs...) {
		t.Link(t.variable(term), result)
	}
	for atom := range datalog.Reads(call) {
		for column := range atom.Args {
			t.Link(t.read(atom, column), result)
		}
	}
	for _, output := range call.Outputs {
		t.Link(result, t.variable(output))
	}
}

// onlyChooses reports whether an expression is an IF or a COALESCE that gives one of its own terms.
func onlyChooses(in datalog.Input) bool {
	call, ok := in.(datalog.Call)
	isNew := func(arg datalog.Input) bool {
		_, isTerm := arg.(datalog.Term)
		return !isTerm && !onlyChooses(arg)
	}
	return ok && choicesOf(call) != nil && !slices.ContainsFunc(choicesOf(call), isNew)
}

func choicesOf(call datalog.Call) []datalog.Input {
	switch {
	case call.Function == "coalesce":
		return call.Args
	case call.Function == "if" && len(call.Args) == 3:
		return call.Args[1:]
	}
	return nil
}

// read returns a node for the values in a column of an atom of the body.
func (t *tracer) read(a datalog.Atom, column int) int {
	if columns, isHelper := t.helpers[a.Predicate]; isHelper {
		return columns[column]
	}
	values := t.own(t.index, digraph.Union)
	if len(a.Args) <= datalog.GraphColumn || column == datalog.GraphColumn { // the names of graphs
		if t.writesAnyGraph() {
			t.linkAllReads(values)
		}
		return values
	}
	for _, topic := range t.topics(a, t.rule.Reads) {
		t.Link(t.node(position{topic, column, false}), values)
	}
	return values
}

// writesAnyGraph reports whether the name of a graph may be a value that rules make.
func (t *tracer) writesAnyGraph() bool {
	return slices.ContainsFunc(t.rule.Datalog, func(r datalog.Rule) bool {
		return r.Head.Predicate == datalog.Triple && r.Head.Args[datalog.GraphColumn].IsVariable()
	})
}

func (t *tracer) linkAllReads(to int) {
	for _, read := range t.rule.Reads {
		for column := range datalog.GraphColumn {
			t.Link(t.node(position{read.Topic, column, false}), to)
		}
	}
}

// topics returns those of a triple atom, in each graph that an access which covers it names.
func (t *tracer) topics(a datalog.Atom, accesses []Access) []Topic {
	predicate, object := a.Args[datalog.PredicateColumn], a.Args[datalog.ObjectColumn]
	var graphs []rdf.Term
	for _, access := range accesses {
		if (predicate.IsVariable() || !access.Predicate.IsBound() || access.Predicate == predicate.Value) && !slices.Contains(graphs, access.Graph) {
			graphs = append(graphs, access.Graph)
		}
	}
	var topics []Topic
	for _, graph := range graphs {
		topics = append(topics, topicsOf(graph, t.constantsOf(predicate, nil), t.constantsOf(object, nil))...)
	}
	return topics
}

func (t *tracer) traceHead(head datalog.Atom) {
	columns, isHelper := t.helpers[head.Predicate]
	if !isHelper {
		for _, topic := range t.topics(head, t.rule.Writes) {
			for column, term := range head.Args[:datalog.GraphColumn] {
				t.Link(t.variable(term), t.node(position{topic, column, true}))
			}
		}
		return
	}
	before, seen := t.constants[head.Predicate]
	constants := make([][]rdf.Term, len(columns))
	for column, term := range head.Args {
		t.Link(t.variable(term), columns[column])
		constants[column] = t.constantsOf(term, nil)
		if seen {
			constants[column] = either(before[column], constants[column])
		}
	}
	if t.isRecursive {
		clear(constants) // a path can move its values from column to column
	}
	t.constants[head.Predicate] = constants
}

// constantsOf returns the constants that an input can be in the rule at hand,
// or nil if it can be anything. It does not look at the variables in asked again.
func (t *tracer) constantsOf(in datalog.Input, asked []datalog.Term) []rdf.Term {
	if call, ok := in.(datalog.Call); ok && choicesOf(call) != nil {
		constants := []rdf.Term{}
		for _, choice := range choicesOf(call) {
			constants = either(constants, t.constantsOf(choice, asked))
		}
		return constants
	}
	term, ok := in.(datalog.Term)
	switch {
	case !ok, term.IsWildcard(), slices.Contains(asked, term):
		return nil
	case term == datalog.Null():
		return []rdf.Term{}
	case !term.IsVariable():
		return []rdf.Term{term.Value}
	}
	for _, l := range t.body {
		if constants := t.givenBy(l, term, append(asked, term)); constants != nil {
			return constants
		}
	}
	return nil
}

// givenBy returns the constants to which one literal limits a variable, or nil.
func (t *tracer) givenBy(l datalog.Literal, variable datalog.Term, asked []datalog.Term) []rdf.Term {
	switch l := l.(type) {
	case datalog.Atom:
		if column := slices.Index(l.Args, variable); column >= 0 && t.constants[l.Predicate] != nil {
			return t.constants[l.Predicate][column]
		}
	case datalog.Comparison:
		if !l.Differ && l.Left == variable {
			return t.constantsOf(l.Right, asked)
		}
		if !l.Differ && l.Right == variable {
			return t.constantsOf(l.Left, asked)
		}
	case datalog.External:
		if (l.Name == datalog.Eval || l.Name == datalog.Assign) && !l.Negated && slices.Contains(l.Outputs, variable) {
			return t.constantsOf(l.Inputs[0], asked)
		}
	}
	return nil
}

func either(a, b []rdf.Term) []rdf.Term {
	if a == nil || b == nil || len(a)+len(b) > mostConstants {
		return nil
	}
	return append(slices.Clip(a), b...)
}
