// Package jsonld reads and writes JSON-LD 1.1.
//
// json-gold does what depends on contexts: expansion and compaction. The step
// between expanded form and quads is short and is done here, because the
// library's is ordered by map iteration, is quadratic in the values of a
// property, and drops valid IRIs without a word.
package jsonld

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/piprate/json-gold/ld"

	"github.com/sparql2dl/sparql2dl/internal/base/iri"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/input"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/read"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
)

// Read reads a document, which it holds in memory whole. What the standard says
// to leave out, such as a key that no context defines, gets a warning.
func Read(ctx context.Context, r io.Reader, opts read.Options, sink read.Sink, contexts Contexts) error {
	file, err := input.TextFromReader(opts.Name, r, input.Options{})
	if err != nil {
		return err
	}
	document, err := parseJSON(file)
	if err != nil {
		return err
	}
	loader := &contextLoader{Contexts: contexts, ctx: ctx, document: file, loaded: map[string]object{}}
	expanded, dropsKeys, err := expand(document, opts.Base, loader)
	if err != nil {
		return err
	}
	if sink.Prefix != nil {
		reportPrefixes(document, sink.Prefix)
	}
	c := &converter{ctx: ctx, sink: sink, blankPrefix: opts.BlankPrefix, directions: !opts.OnlyRDF11(), labels: map[string]rdf.Term{}, dropped: map[string]bool{}}
	if c.values(expanded, rdf.Term{}, func(rdf.Term) {}); c.err != nil || sink.Warning == nil {
		return c.err
	}
	if dropsKeys {
		sink.Warning(leftOut(file, "keys that no context defines are left out, with their values", undefinedKeys(document, loader.loaded)).
			WithHint(`map each to an IRI in "@context", or set "@vocab" there`))
	}
	if nests := scopedNests(document, loader.loaded); len(nests) > 0 {
		sink.Warning(leftOut(file, `the context of an alias of "@nest" is not applied to the keys in it`, nests).
			WithHint("define those keys in the enclosing context"))
	}
	if len(c.dropped) > 0 {
		sink.Warning(leftOut(file, "triples with a malformed IRI or language tag are left out", slices.Sorted(maps.Keys(c.dropped))).
			WithHint("an IRI must be absolute and have no spaces, and a tag looks like pt-BR"))
	}
	return nil
}

// expand also reports whether keys were dropped. The library tells that only by
// failing in its safe mode, so such a document is expanded twice.
func expand(document any, base string, loader *contextLoader) (expanded []any, dropsKeys bool, err error) {
	switch document.(type) {
	case object, []any:
	default: // the library would take a string for the URL of the document
		return nil, false, loader.document.Span(0, 1).Errorf("JSON-LD is an object or an array").WithHint("check that this is the right file")
	}
	if top, ok := document.(object); ok && top["@context"] != nil { // or the library would resolve them against "@base"
		top["@context"] = resolved(top["@context"], base)
		resolveReferences(top["@context"], base)
	}
	expanded, err = expandOnce(document, base, loader, true)
	if fault, ok := errors.AsType[*ld.JsonLdError](err); ok && fault.Code == ld.InvalidProperty {
		dropsKeys = true
		expanded, err = expandOnce(document, base, loader, false)
	}
	switch {
	case loader.ctx.Err() != nil:
		return nil, false, loader.ctx.Err()
	case loader.failure != nil:
		return nil, false, loader.failure
	case err != nil:
		return nil, false, explainExpansion(loader.document, err)
	default:
		return expanded, dropsKeys, nil
	}
}

func expandOnce(document any, base string, loader *contextLoader, safe bool) (expanded []any, err error) {
	defer recoverInto(&err)
	opts := libraryOptions(maskBase(base), loader)
	opts.SafeMode = safe
	opts.ExpandedElementHandler = func(string, any) {
		if err := loader.ctx.Err(); err != nil {
			panic(err) // the only way out of the library
		}
	}
	expanded, err = ld.NewJsonLdProcessor().Expand(forLibrary(document), opts)
	return members(unmasked(expanded)), err
}

func explainExpansion(file *source.File, err error) error {
	culprit := ""
	if fault, ok := errors.AsType[*ld.JsonLdError](err); ok {
		culprit, _ = fault.Details.(string)
	}
	return locate(file, unmaskText(culprit)).Errorf("not valid JSON-LD: %.200s", unmaskText(err.Error())).
		WithHint("the errors are explained at https://www.w3.org/TR/json-ld11-api/#jsonlderrorcode")
}

// leftOut returns a warning that names a few of the culprits, at the first.
func leftOut(file *source.File, message string, culprits []string) *source.Diagnostic {
	const shown = 5
	if len(culprits) == 0 {
		return locate(file, "").Errorf("%s", message).AsWarning()
	}
	var names []string
	for _, culprit := range culprits[:min(len(culprits), shown)] {
		names = append(names, fmt.Sprintf("%.80q", culprit))
	}
	if len(culprits) > shown {
		names = append(names, fmt.Sprintf("and %d more", len(culprits)-shown))
	}
	return locate(file, culprits[0]).Errorf("%s: %s", message, strings.Join(names, ", ")).AsWarning()
}

// reportPrefixes reports the namespaces in the document's own top-level context.
func reportPrefixes(document any, report func(rdf.Prefix)) {
	top, _ := document.(object)
	for _, context := range members(top["@context"]) {
		definitions, _ := context.(object)
		for _, term := range slices.Sorted(maps.Keys(definitions)) {
			namespace, _ := definitions[term].(string)
			switch {
			case !iri.IsAbsolute(namespace) || !strings.ContainsAny(namespace[len(namespace)-1:], "/#:"):
			case term == "@vocab":
				report(rdf.Prefix{IRI: namespace})
			case !strings.HasPrefix(term, "@"):
				report(rdf.Prefix{Name: term, IRI: namespace})
			}
		}
	}
}

// undefinedKeys returns the plain keys of nodes that no context at all defines.
func undefinedKeys(document any, loaded map[string]object) []string {
	defined := map[string]bool{}
	holdsData := map[string]bool{"@context": true, "@value": true} // so that the keys inside are not terms
	note := func(definitions object) {
		for term, definition := range definitions {
			details, _ := definition.(object)
			defined[term] = true
			holdsData[term] = holdsData[term] || details["@container"] != nil || details["@type"] == "@json"
		}
	}
	eachContext(document, note)
	for _, top := range loaded {
		eachContext(top, note)
	}
	undefined := map[string]bool{}
	eachMember(document, func(key string, _ any) bool {
		if !defined[key] && !strings.HasPrefix(key, "@") && !strings.Contains(key, ":") {
			undefined[key] = true
			return false
		}
		return !holdsData[key]
	})
	return slices.Sorted(maps.Keys(undefined))
}

// eachContext visits every context that is written out in value.
func eachContext(value any, visit func(definitions object)) {
	eachMember(value, func(key string, member any) bool {
		if key == "@context" {
			for _, context := range members(member) {
				definitions, _ := context.(object)
				visit(definitions)
			}
		}
		return true
	})
}

// eachMember visits the members of the objects in value, in no fixed order. It
// looks inside a member if visit returns true.
func eachMember(value any, visit func(key string, member any) bool) {
	switch value := value.(type) {
	case []any:
		for _, item := range value {
			eachMember(item, visit)
		}
	case object:
		for key, member := range value {
			if visit(key, member) {
				eachMember(member, visit)
			}
		}
	}
}
