package dataset

import (
	"maps"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/termkey"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/rdf"
)

const typeKey = "<" + vocab.Type + ">"

// A Filter says which triples to keep. The others are checked and dropped. The
// zero Filter keeps none, which is enough to learn a document's rules and graphs.
type Filter struct {
	everything bool
	predicates keySet
	classes    keySet // of the rdf:type triples to keep, unless all of them are
}

type keySet map[string]bool

// Everything returns the filter that keeps all triples.
func Everything() Filter { return Filter{everything: true} }

// Needs returns the locations that a program's &rdf and &graphs atoms name, in
// order, and the triples that they can read there.
func Needs(program *datalog.Program) (locations []string, want Filter) {
	listed := map[string]bool{}
	for _, rule := range program.Rules {
		for _, literal := range rule.Body {
			call, isCall := literal.(datalog.External)
			if !isCall || call.Name != datalog.ReadRDF && call.Name != datalog.ListGraphs {
				continue
			}
			want.allow(call)
			for _, input := range call.Inputs {
				if location, err := constantLocation(input); err == nil && !listed[location] {
					listed[location] = true
					locations = append(locations, location)
				}
			}
		}
	}
	return locations, want
}

// allow widens f to what a call can read.
func (f *Filter) allow(call datalog.External) {
	if call.Name != datalog.ReadRDF || len(call.Outputs) <= datalog.ObjectColumn {
		return
	}
	switch predicate, object := call.Outputs[datalog.PredicateColumn], call.Outputs[datalog.ObjectColumn]; {
	case predicate.IsVariable():
		f.everything = true
	case termkey.Of(predicate.Value) == typeKey && !object.IsVariable():
		f.classes = f.classes.with(object.Value)
	default:
		f.predicates = f.predicates.with(predicate.Value)
	}
}

func (f *Filter) keeps(predicate, object rdf.Term) bool {
	return f.everything || f.predicates[termkey.Of(predicate)] ||
		termkey.Of(predicate) == typeKey && f.classes[termkey.Of(object)]
}

// covers reports whether f keeps all that other does.
func (f Filter) covers(other Filter) bool {
	if f.everything || other.everything {
		return f.everything
	}
	return f.predicates.contains(other.predicates) && (f.predicates[typeKey] || f.classes.contains(other.classes))
}

func (f Filter) union(other Filter) Filter {
	return Filter{f.everything || other.everything, f.predicates.union(other.predicates), f.classes.union(other.classes)}
}

func (s keySet) with(term rdf.Term) keySet {
	if s == nil {
		s = keySet{}
	}
	s[termkey.Of(term)] = true
	return s
}

func (s keySet) contains(other keySet) bool {
	for key := range other {
		if !s[key] {
			return false
		}
	}
	return true
}

func (s keySet) union(other keySet) keySet {
	both := keySet{}
	maps.Copy(both, s)
	maps.Copy(both, other)
	return both
}
