package datalog

import "github.com/sparql2dl/sparql2dl/source"

// A Literal is one condition of a rule's body: an Atom, a Negation, a Guard,
// a Comparison or an External. Their order in a body has no meaning.
type Literal interface{ isLiteral() }

// An Atom holds for the facts of its predicate.
type Atom struct {
	Predicate string
	Args      []Term
}

// A Negation is written "not atom". It holds if no fact matches Atom. Its named
// variables are bound elsewhere; a wildcard matches anything. It is undefined
// where the best match is undefined.
type Negation struct {
	Atom Atom
	// OfTruth, written "not true atom", makes an undefined fact count as
	// absent. That is how a query sees only the true triples of its dataset.
	// A cycle through it must pass through a selection too.
	// Under stable semantics it is plain "not".
	OfTruth bool
}

// A Guard is written "possible atom". It binds variables as Atom would but adds no
// condition: it is true for every fact that is true or undefined, and may be
// true for more. It says which values a rule will be asked about, without
// making the answer undefined where the question is.
type Guard struct {
	Atom Atom
}

// A Comparison is written = or !=. It tests whether two terms are the same term.
// With = a bound side binds the other.
type Comparison struct {
	Left, Right Term
	Differ      bool
}

// An External is written &name[inputs](outputs). It is computed outside the
// program. Its inputs are bound first; it binds or tests its outputs. It gives
// the same outputs for the same inputs throughout a run, so a rewrite may copy
// or move it.
type External struct {
	Name    string // a lower-case name, an absolute IRI, or one of the infix names
	Inputs  []Input
	Outputs []Term
	Negated bool // holds if no output matches; binds nothing
	// Origin is where the user wrote it, if that is known. It is not printed.
	Origin source.Span
}

// The external atoms that the compiler and the rewrites know by name.
const (
	// &rdf[file, …](S, P, O) is the merged default graphs of the files, and
	// &rdf[file, …](S, P, O, G) their named graphs.
	ReadRDF = "rdf"
	// &graphs[file, …](G) names the files' named graphs, empty ones included.
	ListGraphs = "graphs"
	// &test[expression] holds if the effective boolean value is true.
	Test = "test"
	// &eval[expression](V) gives the value, and null for an error.
	Eval = "eval"
	// &sk[tag, term, …](B) gives the blank node that stands for its inputs.
	Skolem = "sk"
	// &slice[{Key, …, Column, … : atom}, Offset, Limit, asc or desc, …](Rank, Column, …)
	// sorts by one key for each direction given, then by the other columns, and
	// gives the rows in range with their rank. A null Limit is no limit.
	Slice = "slice"
	// &slice_distinct drops repeated columns after sorting and before counting.
	SliceDistinct = "slice_distinct"
	// &equality_keys[X, left](K) and &equality_keys[Y, right](K) share a K
	// wherever X = Y is true, and seldom elsewhere.
	EqualityKeys = "equality_keys"
)

// The external atoms that are written infix.
const (
	// V = expression has one input and one output, and fails on an error.
	Assign = "="
	// The others compare two inputs, which may be expressions, in the order of
	// ORDER BY. Between two plain terms, != is a [Comparison].
	NotEqual       = "!="
	Less           = "<"
	LessOrEqual    = "<="
	Greater        = ">"
	GreaterOrEqual = ">="
)

func (Atom) isLiteral()       {}
func (Negation) isLiteral()   {}
func (Guard) isLiteral()      {}
func (Comparison) isLiteral() {}
func (External) isLiteral()   {}
