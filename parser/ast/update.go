package ast

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/rdf"
)

// An Update is a SPARQL Update request. Each operation sees what those before it have done.
type Update struct {
	Prefixes   []rdf.Prefix // those in force at its end
	Operations []Operation
}

// An Operation is a *Modify or a *GraphOperation.
type Operation interface {
	Node
	isOperation()
}

func (*Modify) isOperation()         {}
func (*GraphOperation) isOperation() {}

// A Modify deletes and then inserts triples, for each solution of a pattern.
// DELETE WHERE has its pattern as Delete too.
type Modify struct {
	At
	Version, Base  string
	Prefixes       []rdf.Prefix
	With           Term // the zero Term if absent
	Delete, Insert []TemplateTriple
	Using          []From
	Where          *Group // nil for INSERT DATA and DELETE DATA
}

// Query returns the CONSTRUCT query for the triples that m deletes, followed by
// those that it inserts. WITH names the graph of each triple that has none, but
// is not applied to the pattern.
func (m *Modify) Query() *Query {
	q := &Query{
		Span: m.Span, Form: Construct, Version: m.Version, Base: m.Base, Prefixes: m.Prefixes,
		Template: slices.Concat(m.Delete, m.Insert), Dataset: m.Using, Where: m.Where, Limit: NoLimit,
	}
	if q.Where == nil {
		q.Where = &Group{At: m.At}
	}
	for i, t := range q.Template {
		if !t.HasGraph() {
			q.Template[i].Graph = m.With
		}
	}
	return q
}

// A GraphOperation works on whole graphs. LOAD has its document as From, and
// CLEAR, DROP and CREATE have only a To.
type GraphOperation struct {
	At
	Verb     Verb
	Silent   bool
	From, To GraphRef
}

// A Verb is the keyword of a [GraphOperation].
type Verb string

// The verbs.
const (
	Load   Verb = "LOAD"
	Clear  Verb = "CLEAR"
	Drop   Verb = "DROP"
	Create Verb = "CREATE"
	Add    Verb = "ADD"
	Copy   Verb = "COPY"
	Move   Verb = "MOVE"
)

// A GraphRef names one graph by its IRI, or else stands for DEFAULT, NAMED or,
// with both flags, ALL.
type GraphRef struct {
	At
	IRI            string
	Default, Named bool
}
