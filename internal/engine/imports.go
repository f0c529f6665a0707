package engine

import (
	"github.com/sparql2dl/sparql2dl/internal/base/message"
	"github.com/sparql2dl/sparql2dl/internal/data/dataset"
	"github.com/sparql2dl/sparql2dl/source"
)

// warnOfIdleImports is for a regime that does not follow owl:imports. It names
// the imports that no given document stands for.
func (j *Job) warnOfIdleImports() {
	isAccountedFor := map[string]bool{}
	var importing []*dataset.Document
	for _, location := range j.Given.All() {
		document, ok := j.Loader.Loaded(location)
		if !ok {
			continue
		}
		for _, name := range document.Ontologies {
			isAccountedFor[name] = true
		}
		if len(document.Imports) > 0 {
			importing = append(importing, document)
		}
	}
	if len(importing) == 0 {
		return
	}
	for _, location := range j.Given.All() {
		isAccountedFor[j.IRI(location)] = true
	}
	for _, named := range j.Given.Named {
		isAccountedFor[named.IRI] = true
	}
	var first *source.Diagnostic
	others := 0
	for _, document := range importing {
		for _, name := range document.Imports {
			switch {
			case isAccountedFor[name]:
			case first == nil:
				first = source.Span{}.Errorf("owl:imports <%s> is not followed", name)
				first.File = document.Name
			default:
				others++
			}
			isAccountedFor[name] = true
		}
	}
	if first == nil {
		return
	}
	if others > 0 {
		first.Message += ", like " + message.Count(others, "other import")
	}
	j.warn(first.WithHint("only --entailment owl-rl and owl-direct follow imports; otherwise pass each imported file with -d"))
}
