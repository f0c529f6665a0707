package algebra

import (
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// A PropertyFunction is a predicate that computes its matches, as in Jena.
type PropertyFunction uint8

// The property functions.
const (
	NoFunction PropertyFunction = iota
	StrSplit                    // ?piece apf:strSplit (?text "regex")
	ListMember                  // ?list list:member ?item
	ListIndex                   // ?list list:index (?position ?item)
	ListLength                  // ?list list:length ?n
)

// propertyFunctions has their IRIs, less the start that Jena has changed over the years.
var propertyFunctions = map[string]PropertyFunction{
	"property#strSplit": StrSplit, "list#member": ListMember, "list#index": ListIndex, "list#length": ListLength,
}

// FunctionOf returns the property function that a predicate names, if any.
func FunctionOf(predicate ast.Path) PropertyFunction {
	term, _ := predicate.(ast.Term)
	for _, start := range [...]string{"http://jena.apache.org/ARQ/", "http://jena.hpl.hp.com/ARQ/"} {
		if name, ok := strings.CutPrefix(term.Value.Value(), start); ok && term.Value.Kind() == rdf.KindIRI {
			return propertyFunctions[name]
		}
	}
	return NoFunction
}

// A PropertyCall is a triple pattern whose predicate is a property function.
type PropertyCall struct {
	ast.Triple
	Function PropertyFunction
	// Args are the items of the collection that is its object, or else the object itself.
	Args []ast.Term
}

// SplitCalls takes the calls out of a basic graph pattern, along with the
// triples that spell their argument lists.
func SplitCalls(triples []ast.Triple) (plain []ast.Triple, calls []PropertyCall) {
	plain = slices.Clone(triples)
	// take removes the triple that gives a blank node a property, and returns its object.
	take := func(node ast.Term, property string) (ast.Term, bool) {
		at := slices.IndexFunc(plain, func(t ast.Triple) bool {
			predicate, _ := t.Predicate.(ast.Term)
			return node.Value.Kind() == rdf.KindBlank && t.Subject.Value == node.Value && predicate.Value == rdf.IRI(property)
		})
		if at < 0 {
			return ast.Term{}, false
		}
		object := plain[at].Object
		plain = slices.Delete(plain, at, at+1)
		return object, true
	}
	for _, t := range triples {
		call := PropertyCall{Triple: t, Function: FunctionOf(t.Predicate)}
		switch call.Function {
		case NoFunction:
			continue
		case StrSplit, ListIndex:
			for cell := t.Object; ; cell, _ = take(cell, vocab.Rest) {
				item, ok := take(cell, vocab.First)
				if !ok {
					break
				}
				call.Args = append(call.Args, item)
			}
		default:
			call.Args = []ast.Term{t.Object}
		}
		calls = append(calls, call)
	}
	return slices.DeleteFunc(plain, func(t ast.Triple) bool { return FunctionOf(t.Predicate) != NoFunction }), calls
}

// Inputs returns the variables that a property function in n starts from,
// and that its own basic graph pattern does not give one.
func Inputs(n Node) Variables {
	inputs := Variables{}
	Walk(n, func(n Node) {
		bgp, ok := n.(*BGP)
		if !ok {
			return
		}
		plain, calls := SplitCalls(bgp.Triples)
		bound := Mentioned(&BGP{Triples: plain})
		for _, call := range calls {
			if call.Function == StrSplit {
				inputs = inputs.With(Named(call.Args...).Without(bound))
			} else {
				inputs = inputs.With(Named(call.Subject).Without(bound))
				bound.add(call.Args...)
			}
			bound.add(call.Subject)
		}
	})
	return inputs
}
