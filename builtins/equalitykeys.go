package builtins

import (
	"context"
	"errors"
	"strconv"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/base/xsd"
	"github.com/sparql2dl/sparql2dl/internal/data/native"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// equalityKeys is [datalog.EqualityKeys].
func equalityKeys(call datalog.External, terms *store.Dictionary) (native.Evaluator, error) {
	if !hasShape(call, 2, 1) {
		return nil, errors.New("&equality_keys takes a term and a side; write it as &equality_keys[X, left](Key)")
	}
	isLeft := call.Inputs[1] == datalog.Input(datalog.Symbol("left"))
	key := make([]store.ID, 1)
	return func(_ context.Context, in *native.Arguments, emit func([]store.ID)) error {
		if in.Values[0] == store.Null {
			return nil
		}
		return yieldKeys(terms.Term(in.Values[0]), isLeft, func(t rdf.Term) {
			key[0] = terms.Intern(t)
			emit(key)
		})
	}, nil
}

// yieldKeys gives most terms one key. = is not transitive between numbers: an
// integer or a decimal is rounded to meet a float. So those get a second key,
// which only a float from the other side shares.
func yieldKeys(t rdf.Term, isLeft bool, yield func(rdf.Term)) error {
	if subject, predicate, object := t.Triple(); object.IsBound() {
		return yieldKeys(object, isLeft, func(key rdf.Term) { yield(rdf.TripleTerm(subject, predicate, key)) })
	}
	if t.Kind() != rdf.KindLiteral || t.Language() != "" || t.Datatype() == vocab.String {
		yield(t)
		return nil
	}
	numbered := func(family string, number uint64) { yield(rdf.Blank(family + strconv.FormatUint(number, 36))) }
	v := xsd.Parse(t.Value(), t.Datatype())
	switch kind := v.Kind(); {
	case kind == xsd.TooLarge:
		return v.Err()
	case kind.HasValue():
		numbered("=", v.RoughOrder())
		if kind.IsNumeric() && kind != xsd.Double {
			numbered(roundedFamily(isLeft == (kind == xsd.Float)), v.AsFloat().RoughOrder())
		}
	case kind > xsd.String:
		canonical, _ := xsd.Key(t)
		yield(canonical)
	case kind == xsd.String:
		yield(rdf.Literal(t.Value(), vocab.String))
	default:
		yield(t)
	}
	return nil
}

func roundedFamily(floatIsLeft bool) string {
	if floatIsLeft {
		return "<"
	}
	return ">"
}
