package sparql2dl

import "github.com/sparql2dl/sparql2dl/internal/engine"

// A Source is where a query, a program, rules or data come from.
type Source struct{ input engine.Input }

// File returns the source at a path. "-" is standard input, and data may also
// be a folder or the IRI of a [DataSource].
func File(path string) Source {
	if path == "/dev/stdin" { // under one name, it is read only once
		path = "-"
	}
	return Source{input: engine.Input{Name: path}}
}

// Text returns a source held in memory. Its name appears in messages, and its
// extension, if any, says what format data is in.
func Text(name, text string) Source {
	return Source{input: engine.Input{Name: name, Text: text, InText: true}}
}

// A NamedGraph is a source whose triples go to a named graph.
type NamedGraph struct {
	IRI    string // if empty, the IRI of the file
	Source Source
}

func inputs(sources []Source) []engine.Input {
	all := make([]engine.Input, len(sources))
	for i, s := range sources {
		all[i] = s.input
	}
	return all
}
