package datalog

import (
	"strconv"
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
)

// A Term is a variable or a constant. The zero Term is the constant null,
// which stands for unbound and is otherwise an ordinary value: it equals itself.
type Term struct {
	Variable string // starts with an upper-case letter or _; empty for a constant
	Value    rdf.Term
}

// Null returns the constant that stands for unbound.
func Null() Term { return Term{} }

// Wildcard returns the variable _, which is a new variable wherever it stands.
func Wildcard() Term { return Term{Variable: "_"} }

// Var returns the variable with the given name.
func Var(name string) Term { return Term{Variable: name} }

// Const returns an RDF term as a constant.
func Const(value rdf.Term) Term { return Term{Value: value} }

// Int returns an xsd:integer constant.
func Int(n int64) Term { return Const(rdf.Literal(strconv.FormatInt(n, 10), vocab.Integer)) }

// Symbol returns a plain Datalog constant such as default. It is held as an
// IRI without a colon, which no RDF data can contain.
func Symbol(name string) Term { return Const(rdf.IRI(name)) }

// DefaultGraph returns the symbol that names the default graph in triple/4.
func DefaultGraph() Term { return Symbol("default") }

// IsSymbol reports whether value was made by [Symbol].
func IsSymbol(value rdf.Term) bool {
	return value.Kind() == rdf.KindIRI && !strings.Contains(value.Value(), ":")
}

// IsVariable reports whether t is a variable, the wildcard included.
func (t Term) IsVariable() bool { return t.Variable != "" }

// IsWildcard reports whether t is _.
func (t Term) IsWildcard() bool { return t.Variable == "_" }

// IsNamed reports whether t is a variable other than _.
func (t Term) IsNamed() bool { return t.IsVariable() && !t.IsWildcard() }

// An Input is what an external atom is given: a Term, a Call or a Selection.
type Input interface{ isInput() }

// A Call is an expression that the external atom evaluates. Function is an
// operator, a lower-case name or an absolute IRI. Args are Terms and Calls.
type Call struct {
	Function string
	Args     []Input
	// Origin is where the user wrote the call, if that is known. It is not printed.
	Origin source.Span
}

// A Selection is written {Template : Atom}. It hands a predicate to an external
// atom: one row of Template for each true fact that matches Atom, so rows may
// repeat. Its variables that also stand outside every selection of the rule
// are bound first and narrow it; the others are its own.
//
// A cycle of rules that passes through a selection is solved in steps. In each
// step the selection reads the model of the step before, until nothing changes.
type Selection struct {
	Template []Term
	Atom     Atom
}

func (Term) isInput()      {}
func (Call) isInput()      {}
func (Selection) isInput() {}
