package sparql2dl

import (
	"github.com/sparql2dl/sparql2dl/internal/engine/resolve"
)

// A Source is where a query, a program, rules or data come from.
type Source struct {
	input   resolve.Input
	isQuery bool
}

// File returns the source at a path. "-" is standard input, and data may also
// be a folder or the IRI of a [DataSource].
func File(path string) Source {
	if path == "/dev/stdin" { // under one name, it is read only once
		path = "-"
	}
	return Source{input: resolve.Input{Name: path}}
}

// Text returns a source held in memory. Its name appears in messages, and its
// extension, if any, says what format data is in.
func Text(name, text string) Source {
	return Source{input: resolve.Input{Name: name, Text: text, InText: true}}
}

// Path returns what was given to [File], and false for any other source.
func (s Source) Path() (path string, isFile bool) {
	if s.input.InText {
		return "", false
	}
	return s.input.Name, true
}

// AsQuery tells [Check] that s is a query, even if it is a CONSTRUCT that could be a rule.
func (s Source) AsQuery() Source {
	s.isQuery = true
	return s
}

// A NamedGraph is a source whose triples go to a named graph.
type NamedGraph struct {
	IRI    string // if empty, the IRI of the file
	Source Source
}

func inputs(sources []Source) []resolve.Input {
	all := make([]resolve.Input, len(sources))
	for i, s := range sources {
		all[i] = s.input
	}
	return all
}
