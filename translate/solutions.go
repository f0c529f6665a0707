package translate

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
)

// solutions is a translated pattern: a rule body, and the variables of that
// body that are its columns. The pattern has one solution for each distinct
// row of columns that satisfies the body.
//
// It is a value: its slices are shared, and never changed in place.
type solutions struct {
	body     []datalog.Literal
	bindings []binding
	// tags are the columns that no SPARQL variable shows: blank nodes, path
	// steps, UNION branches, VALUES rows. They keep equal solutions apart.
	tags []string
	// parameters are the outer values on which the solutions depend. The body
	// need not bind them; [scope.bodyOf] sees to that.
	parameters []*parameter
	// identity tells a solution from every other of the query, for functions
	// such as RAND. It is set on first use, and lasts until solutions combine.
	identity []datalog.Term
	// clauses are the parts of the source that the body stands for and that no
	// comment has quoted yet.
	clauses []source.Span
}

// A binding is a SPARQL variable in scope.
type binding struct {
	name, variable string // in SPARQL and in Datalog
	traits
}

// traits are what is known of a value before any data is seen.
type traits struct {
	kinds    kinds
	invented bool // it may be a term that is in neither the data nor the query
}

// kinds is a set of the kinds of term that a value may be.
type kinds uint8

const (
	mayBeNull    = kinds(1) << rdf.KindUnbound
	mayBeBlank   = kinds(1) << rdf.KindBlank
	mayBeIRI     = kinds(1) << rdf.KindIRI
	mayBeLiteral = kinds(1) << rdf.KindLiteral
	mayBeTriple  = kinds(1) << rdf.KindTriple

	anyResource = mayBeIRI | mayBeBlank
	anyTerm     = anyResource | mayBeLiteral | mayBeTriple
)

func kindOf(value rdf.Term) kinds { return kinds(1) << value.Kind() }

func (t traits) nullable() bool      { return t.kinds&mayBeNull != 0 }
func (t traits) isOnly(k kinds) bool { return t.kinds&^k == 0 }

// or returns the traits of a value that is one or the other.
func (t traits) or(other traits) traits {
	return traits{t.kinds | other.kinds, t.invented || other.invented}
}

// and returns the traits of a value that is both.
func (t traits) and(other traits) traits {
	return traits{t.kinds & other.kinds, t.invented && other.invented}
}

// orElse returns the traits of a value that is the first unless that is null.
func (t traits) orElse(other traits) traits {
	if !t.nullable() {
		return t
	}
	t.kinds &^= mayBeNull
	return t.or(other)
}

func (s solutions) binding(name string) (binding, bool) {
	at := slices.IndexFunc(s.bindings, func(b binding) bool { return b.name == name })
	if at < 0 {
		return binding{}, false
	}
	return s.bindings[at], true
}

// columns returns the variables that tell the solutions apart.
func (s solutions) columns() []string {
	columns := make([]string, 0, len(s.bindings)+len(s.tags))
	for _, b := range s.bindings {
		columns = append(columns, b.variable)
	}
	return including(append(columns, s.tags...), variablesOf(s.parameters)...)
}

// and returns s with more conditions.
func (s solutions) and(literals ...datalog.Literal) solutions {
	if len(literals) > 0 {
		s.body = slices.Concat(s.body, literals)
	}
	return s
}

// with returns s with b in scope, in place of any binding of that name.
func (s solutions) with(b binding) solutions {
	s.bindings = slices.Clone(s.bindings)
	if at := slices.IndexFunc(s.bindings, func(old binding) bool { return old.name == b.name }); at >= 0 {
		s.bindings[at] = b
	} else {
		s.bindings = append(s.bindings, b)
	}
	return s
}

// without returns s with a variable no longer in scope.
func (s solutions) without(name string) solutions {
	s.bindings = slices.DeleteFunc(slices.Clone(s.bindings), func(b binding) bool { return b.name == name })
	return s
}

func (s solutions) tagged(tags ...string) solutions {
	s.tags = including(s.tags, tags...)
	return s
}

func (s solutions) dependingOn(parameters ...*parameter) solutions {
	s.parameters = including(s.parameters, parameters...)
	return s
}

func (s solutions) quoting(clauses ...source.Span) solutions {
	if len(s.clauses) <= mostQuotes { // more would not be shown
		s.clauses = including(s.clauses, clauses...)
	}
	return s
}

// renamed returns s with a binding turned into a tag of another name.
func (s solutions) renamed(b binding, tag string) solutions {
	s.body = datalog.Substitution{b.variable: datalog.Var(tag)}.Body(s.body)
	return s.without(b.name).tagged(tag)
}

// heldBy returns s with its body replaced by an atom that has its columns.
func (s solutions) heldBy(a datalog.Atom) solutions {
	s.body, s.clauses = []datalog.Literal{a}, nil
	return s
}

// beside puts two bodies side by side, which joins them on the variables that
// both have; null then equals null and nothing else.
func (s solutions) beside(other solutions) solutions {
	s = s.and(other.body...).tagged(other.tags...).dependingOn(other.parameters...)
	for _, b := range other.bindings {
		if mine, shared := s.binding(b.name); shared {
			b.traits = b.and(mine.traits)
		}
		s = s.with(b)
	}
	s.identity = nil
	return s.quoting(other.clauses...)
}

// onlyAtom returns the body of s, if that is a single atom.
func (s solutions) onlyAtom() (datalog.Atom, bool) {
	if len(s.body) != 1 {
		return datalog.Atom{}, false
	}
	a, ok := s.body[0].(datalog.Atom)
	return a, ok && holdsAll(a, s.columns())
}
