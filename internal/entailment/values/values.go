// Package values is the external atoms that the regimes' rules ask about terms:
// what value a literal has, and which datatypes hold that value.
package values

import (
	"context"
	"fmt"
	"strings"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/base/xsd"
	"github.com/sparql2dl/sparql2dl/internal/data/native"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// The names of the atoms.
const (
	// &value[V](K) gives the [Key] of a literal that has one.
	Value = "value"
	// &one_value[V, W] holds if two literals are known to have the same value.
	OneValue = "one_value"
	// &in_datatype[V, D] holds if V is known to have a value of the datatype D.
	InDatatype = "in_datatype"
	// &outside_datatype[V, D] holds if V is known to have none.
	OutsideDatatype = "outside_datatype"
	// &is_ill_typed[V] is [IsIllTyped].
	IllTyped = "is_ill_typed"
	// &is_numbered[P] is [IsNumbered].
	Numbered = "is_numbered"
)

// External returns the atom with the given name.
func External(name string) (native.External, bool) {
	switch name {
	case Value:
		return valueAtom{}, true
	case OneValue:
		return test{2, HaveOneValue}, true
	case InDatatype:
		return test{2, func(v, datatype rdf.Term) bool { return isIn(v, datatype.Value()) }}, true
	case OutsideDatatype:
		return test{2, func(v, datatype rdf.Term) bool { return isOutside(v, datatype.Value()) }}, true
	case IllTyped:
		return test{1, func(v, _ rdf.Term) bool { return IsIllTyped(v) }}, true
	case Numbered:
		return test{1, func(p, _ rdf.Term) bool { return IsNumbered(p) }}, true
	}
	return nil, false
}

// Key returns the one literal that stands for all those with t's value. It
// reports false if t is no literal or its value is not known.
func Key(t rdf.Term) (rdf.Term, bool) {
	switch t.Datatype() {
	case "":
		return rdf.Term{}, false
	case vocab.String, vocab.LangString:
		return t, true
	case xmlLiteral:
		return xmlKey(t.Value())
	case plainLiteral:
		at := strings.LastIndexByte(t.Value(), '@')
		if at < 0 {
			return rdf.Term{}, false
		}
		return rdf.LangString(t.Value()[:at], t.Value()[at+1:]), true
	}
	return xsd.Key(t)
}

// HaveOneValue is &one_value.
func HaveOneValue(a, b rdf.Term) bool {
	key, known := Key(a)
	if !known {
		return false
	}
	other, known := Key(b)
	return known && key == other
}

const (
	plainLiteral = vocab.RDF + "PlainLiteral"
	anyLiteral   = vocab.RDFS + "Literal"
)

// IsIllTyped reports whether t is a literal that its own datatype does not allow.
func IsIllTyped(t rdf.Term) bool {
	valid, known := xsd.Valid(t)
	return known && !valid
}

// IsNumbered reports whether t is one of rdf:_1, rdf:_2 and so on.
func IsNumbered(t rdf.Term) bool {
	if t.Kind() != rdf.KindIRI {
		return false
	}
	number, ok := strings.CutPrefix(t.Value(), vocab.RDF+"_")
	return ok && number != "" && number[0] != '0' && strings.Trim(number, "0123456789") == ""
}

// isIn reports whether v is known to have a value of the datatype.
func isIn(v rdf.Term, datatype string) bool {
	if v.Kind() != rdf.KindLiteral {
		return false
	}
	if datatype == anyLiteral || datatype == v.Datatype() {
		return !IsIllTyped(v)
	}
	key, known := Key(v)
	switch own := key.Datatype(); {
	case !known:
		return false
	case datatype == own:
		return true
	case datatype == plainLiteral:
		return own == vocab.String || own == vocab.LangString
	}
	wanted, own := xsd.Lookup(datatype), xsd.Lookup(key.Datatype())
	if wanted == nil || own == nil || primitive(wanted.Kind) != primitive(own.Kind) {
		return false
	}
	// Every sort of duration has zero, though not all can spell it so.
	const noTime = "PT0S"
	return wanted.Kind.IsDuration() && key.Value() == noTime || !IsIllTyped(rdf.Literal(key.Value(), datatype))
}

// primitive returns one kind for all those that share values.
func primitive(kind xsd.Kind) xsd.Kind {
	switch {
	case kind == xsd.Integer:
		return xsd.Decimal
	case kind.IsDuration():
		return xsd.Duration
	}
	return kind
}

// isOutside reports whether v is known to have no value of the datatype.
func isOutside(v rdf.Term, datatype string) bool {
	if _, known := Key(v); known {
		return !isIn(v, datatype)
	}
	return IsIllTyped(v)
}

// checkShape rejects a use of an atom with other than so many plain terms.
func checkShape(call datalog.External, inputs, outputs int) error {
	plain := len(call.Inputs) == inputs && len(call.Outputs) == outputs
	for _, in := range call.Inputs {
		_, isTerm := in.(datalog.Term)
		plain = plain && isTerm
	}
	if !plain {
		return fmt.Errorf("&%s takes %d in its square brackets and %d in round ones, all variables or constants", call.Name, inputs, outputs)
	}
	return nil
}

// A test is an atom with one or two inputs and no output.
type test struct {
	inputs int
	holds  func(first, last rdf.Term) bool
}

func (t test) Prepare(call datalog.External, terms *store.Dictionary) (native.Evaluator, error) {
	return func(_ context.Context, in *native.Arguments, emit func([]store.ID)) error {
		if t.holds(terms.Term(in.Values[0]), terms.Term(in.Values[t.inputs-1])) {
			emit(nil)
		}
		return nil
	}, checkShape(call, t.inputs, 0)
}

type valueAtom struct{}

func (valueAtom) Prepare(call datalog.External, terms *store.Dictionary) (native.Evaluator, error) {
	output := make([]store.ID, 1)
	return func(_ context.Context, in *native.Arguments, emit func([]store.ID)) error {
		v := terms.Term(in.Values[0])
		key, known := Key(v)
		if !known {
			return nil
		}
		if output[0] = in.Values[0]; key != v {
			output[0] = terms.Intern(key)
		}
		emit(output)
		return nil
	}, checkShape(call, 1, 1)
}
