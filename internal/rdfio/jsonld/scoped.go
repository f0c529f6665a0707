package jsonld

import (
	"maps"
	"slices"
	"strings"
)

// The library differs from the standard on two sorts of term that have a context
// of their own.

// keepContainers mends the terms whose own context starts with null. The library
// looks for a term's container in that context, and so would lose it. The term
// is therefore given there too, with its container and a meaning that RDF leaves out.
func keepContainers(definitions object) {
	for term, definition := range definitions {
		details, _ := definition.(object)
		own, isScoped := details["@context"]
		scoped := members(own)
		if own == nil {
			scoped = []any{nil}
		}
		if isScoped && details["@container"] != nil && len(scoped) > 0 && scoped[0] == nil && !strings.ContainsAny(term, ":/") {
			standIn := object{term: object{"@id": "_:" + term, "@container": details["@container"]}}
			details["@context"] = slices.Insert(slices.Clone(scoped), 1, any(standIn))
		}
	}
}

// scopedNests returns the aliases of "@nest" that have a context, which the library ignores.
func scopedNests(document any, loaded map[string]object) []string {
	found := map[string]bool{}
	note := func(definitions object) {
		for term, definition := range definitions {
			if details, _ := definition.(object); details["@id"] == "@nest" && details["@context"] != nil {
				found[term] = true
			}
		}
	}
	eachContext(document, note)
	for _, top := range loaded {
		eachContext(top, note)
	}
	return slices.Sorted(maps.Keys(found))
}

// forLibrary returns the copy of a document or a context that the library gets.
func forLibrary(value any) any {
	copied := masked(value, false)
	eachContext(copied, keepContainers)
	return copied
}
