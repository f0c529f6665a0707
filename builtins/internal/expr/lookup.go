package expr

import (
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/sparql2dl/sparql2dl/internal/base/xsd"
)

// The libraries have each function under each of its names, with prefixes expanded.
var (
	standardLibrary = sync.OnceValue(func() map[string]*function { return byName(functions(), casts()) })
	extendedLibrary = sync.OnceValue(func() map[string]*function { return byName(functions(), casts(), jenaFunctions()) })
)

func casts() (all []function) {
	for _, to := range xsd.Datatypes() {
		all = append(all, function{to.IRI, just(iri | literal), cast(&to), sparql + "FunctionMapping"})
	}
	return all
}

func byName(lists ...[]function) map[string]*function {
	all := slices.Concat(lists...)
	named := make(map[string]*function, 2*len(all))
	for i, f := range all {
		for name := range strings.FieldsSeq(f.names) {
			named[expand(name)] = &all[i]
		}
	}
	return named
}

func (env *Environment) library() map[string]*function {
	if env.Strict {
		return standardLibrary()
	}
	return extendedLibrary()
}

// lookup returns the bundled function with the given name, or nil.
func (env *Environment) lookup(name string) *function {
	if local, ok := strings.CutPrefix(name, formerJenaNamespace); ok {
		name = jenaNamespace + local
	}
	return env.library()[name]
}

// Names returns the names of the bundled operators and functions, sorted.
func (env *Environment) Names() []string { return slices.Sorted(maps.Keys(env.library())) }

// Arity returns how many arguments a bundled function takes. A negative most means any number.
func (env *Environment) Arity(name string) (least, most int, known bool) {
	f := env.lookup(name)
	if f == nil {
		return 0, 0, false
	}
	return f.takes.least, f.takes.most, true
}

func expand(name string) string {
	for _, ns := range namespaces {
		if local, ok := strings.CutPrefix(name, ns.Name); ok {
			return ns.IRI + local
		}
	}
	return name
}

func abbreviate(name string) string {
	for _, ns := range namespaces {
		if local, ok := strings.CutPrefix(name, ns.IRI); ok {
			return ns.Name + local
		}
	}
	return name
}
