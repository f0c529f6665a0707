package datalog

import (
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
)

// Triple is the predicate triple(S, P, O, Graph), which holds RDF data.
const Triple = "triple"

// The columns of [Triple].
const (
	SubjectColumn = iota
	PredicateColumn
	ObjectColumn
	GraphColumn
)

// A Program is a set of rules and what to print of their model. A predicate
// is known by its name alone, so it has one arity.
type Program struct {
	Prefixes []rdf.Prefix
	Settings Settings
	Rules    []Rule
	Parts    []Part
	Output   Output
}

// Settings carry the flags that a printed program needs to mean the same when
// it is solved later.
type Settings struct {
	Stable      bool   // cautious answers over all answer sets, not the well-founded model
	Ordered     bool   // what the well-founded model leaves undefined is decided by [Rule.Order]
	Rounds      Rounds // whether a recursion that may never end is stopped after many rounds
	Strict      bool   // data files are read with no extension or leniency
	RDF12       bool   // Strict means RDF 1.2, and not 1.1
	SkipInvalid bool   // bad lines in data files are counted and passed over
	DataBase    string // the base IRI of data files, in place of their own
	InputFormat string
	Encoding    string
}

// Rounds says which cycles of rules have a bound on their rounds. It applies
// only to those that cannot be proved to end, which also have a bound on facts.
type Rounds uint8

// The choices of [Settings.Rounds].
const (
	// DefaultRounds bounds only the cycles that pass through a selection.
	DefaultRounds Rounds = iota
	// LimitedRounds bounds those that compute new values too.
	LimitedRounds
	// UnlimitedRounds bounds none.
	UnlimitedRounds
)

// A Rule derives its head wherever its body holds. With no body it is a fact.
// With the zero Head it is a constraint: its body must never hold.
type Rule struct {
	Head Atom
	Body []Literal
	// Order is the rule's turn under [Settings.Ordered], from 1 up. A rule with
	// none is a helper: its body counts as part of the rules that read it.
	Order int
	// Comment is printed above the rule, and opens a new group of rules.
	Comment string
	// Origin is the query, SPARQL++ rule or HEX rule that this rule stems from.
	Origin source.Span
}

// IsConstraint reports whether r has no head.
func (r Rule) IsConstraint() bool { return r.Head.Predicate == "" }

// A Part records that a predicate was split off a larger one: the facts of
// Atom are the facts of Of, whose variables they share.
type Part struct {
	Atom, Of Atom
}

// A Form is the kind of answer that a program prints.
type Form uint8

// The output forms.
const (
	// ShowAll prints every derived fact: the form of a program that names no output.
	ShowAll Form = iota
	// Select prints a row for each fact that matches Atom: its first
	// len(Columns) arguments. The others keep duplicates apart or are sort keys.
	Select
	// Ask prints whether any fact matches Atom.
	Ask
	// Construct prints the facts that match Atom as triples or, with a fourth
	// argument, quads.
	Construct
)

// Output says what a program prints.
type Output struct {
	Form Form
	Atom Atom

	Shown []string // of ShowAll: the predicates to print; all of them if empty

	Columns  []string // of Select, without the ?
	Distinct bool     // of Select: repeated rows are dropped after sorting
	OrderBy  []OrderKey
	Offset   int64
	Limit    int64 // counts only if Limited
	Limited  bool

	Undefined bool // print the undefined facts in place of the true ones

	Origin source.Span // the directive of a program that was parsed
}

// An OrderKey sorts by a variable of the output atom.
type OrderKey struct {
	Variable   string
	Descending bool
}
