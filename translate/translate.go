// Package translate compiles SPARQL++ to Datalog: a query with [Query], an update
// with [Update], and a dataset with its rules with [Dataset]. It reads no data:
// the program names the documents, and a solver reads them.
//
// Each operator of the algebra becomes a rule body, a [solutions]. Bodies grow
// by concatenation for as long as they can, and get a predicate of their own
// only where a second rule or a negation needs one. Three conventions carry
// SPARQL's meaning over:
//
//   - Unbound is the constant null. Each variable knows whether it can be null,
//     and only those that can make a join more than a shared variable (join.go).
//   - A bag is a set with extra columns, the tags, that tell equal solutions
//     apart until something consumes them (solutions.go).
//   - A pattern inside EXISTS or GRAPH ?g is answered for all outer values at
//     once, with those values as parameter columns (parameter.go).
//
// The data is the predicate triple/4. A graph's files and rules join the
// program when a pattern first reads that graph (dataset.go).
package translate

import (
	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/parser"
	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/source"
	"github.com/sparql2dl/sparql2dl/translate/graphs"
	"github.com/sparql2dl/sparql2dl/translate/internal/resolver"
	"github.com/sparql2dl/sparql2dl/translate/strongsafety"
)

// Options say what a query means and where its data is. With the zero
// Options it has its standard meaning, and nothing gives triple/4 a fact.
type Options struct {
	Sources  graphs.Sources
	Catalog  graphs.Catalog // if nil, the sources hold only triples, and FROM finds no other document
	Syntax   parser.Options // for parsing rules
	Settings datalog.Settings

	Join          Join
	ClosedDataset bool
	// UnionGraph merges the named graphs of the sources into their default graph.
	UnionGraph  bool
	AllowUnsafe bool
	// UnderRegime says that a regime's rules will join the program, and may close cycles.
	UnderRegime bool
	// LabelByPlace makes a rule give the same blank nodes in every program.
	LabelByPlace bool
	// Annotate ties the literals of rules to their clauses, for proofs (notes.go).
	Annotate bool
	// Patterns, if set, rewrites each basic graph pattern for an entailment regime.
	Patterns func([]ast.Triple) ([]ast.Triple, error)
}

// A Translation is a program and what went into it.
type Translation struct {
	Program *datalog.Program
	// Rules are the SPARQL++ rules in the program, each once.
	Rules []*ast.Query
	// Flow says what each rule reads and writes, per graph.
	Flow []strongsafety.Rule
	// Notes are the clauses, if [Options.Annotate] asked for them.
	Notes []Note
}

// Query translates a query, with the rules of every graph that it can reach.
// The tree may be built or changed by hand.
func Query(query *ast.Query, opts Options) (*Translation, error) {
	if err := validate(query); err != nil {
		return nil, err
	}
	t := newTranslator(opts)
	dataset, err := t.graphs.ForQuery(query.Dataset, opts.ClosedDataset)
	if err != nil {
		return nil, err
	}
	if _, isOntology := opts.Catalog.(graphs.Ontologies); isOntology {
		t.layout.use(dataset.Default) // it may be inconsistent, whatever the query asks
	}
	t.mainFile = query.Span.File
	return t.finish(t.newScope(query, dataset, "", &t.program.query).answer(query))
}

// A translator holds the state of one translation.
type translator struct {
	Options
	builder
	graphs *resolver.Resolver
	layout layout

	rules     []*ast.Query
	flow      []strongsafety.Rule
	variables map[source.Span]*names // of each query and rule
	notes     []Note
	skolems   map[skolemKey]datalog.Term
	// relations are those that some Include has needed so far.
	relations map[relationKey]*definedRelation
	// sites numbers the calls of volatile functions and the patterns they are in.
	sites     int64
	callSites map[*ast.Call]datalog.Term
	err       error
}

func newTranslator(opts Options) *translator {
	return &translator{
		Options:   opts,
		graphs:    resolver.New(opts.Sources, opts.Catalog, opts.Syntax),
		layout:    newLayout(),
		skolems:   map[skolemKey]datalog.Term{},
		relations: map[relationKey]*definedRelation{},
		callSites: map[*ast.Call]datalog.Term{},
	}
}

// fail records the first error. Translation goes on, so that the operators
// need not pass errors along, and its result is thrown away.
func (t *translator) fail(err error) {
	if t.err == nil {
		t.err = err
	}
}

func (t *translator) finish(output datalog.Output) (*Translation, error) {
	t.defineGraphs()
	t.loadUndefined()
	if t.err != nil {
		return nil, t.err
	}
	return &Translation{Program: t.readable(t.assemble(t.Settings, output, t.Annotate)), Rules: t.rules, Flow: t.flow, Notes: t.notes}, nil
}
