package shapes

import (
	"strings"

	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// predicate returns the object of s as a path of one step.
func (b *builder) predicate(s *statement) ast.Term {
	step := b.iri(s)
	step.At = s.saying(s.spell(s.object))
	return step
}

// path returns the SPARQL path for the SHACL property path that is the object of s.
func (b *builder) path(s *statement) ast.Path {
	if s.object.Kind() != rdf.KindBlank {
		return b.predicate(s)
	}
	faulty := constant(rdfNil)
	if !b.enter(s, "a path contains itself") {
		return faulty
	}
	defer b.leave(s)
	if b.has(s.object, rdfFirst) {
		steps, at := b.paths(s, "/")
		return several(steps, &ast.Sequence{At: at, Steps: steps})
	}
	var found []ast.Path
	for _, inner := range b.bySubject[s.object] {
		switch name, _ := shaclName(inner.predicate); name {
		case "alternativePath":
			choices, at := b.paths(inner, "|")
			found = append(found, several(choices, &ast.Alternative{At: at, Choices: choices}))
		case "inversePath":
			path := b.path(inner)
			found = append(found, &ast.Inverse{At: inner.saying("^" + bracketed(path)), Path: path})
		case "zeroOrMorePath":
			found = append(found, b.repeat(inner, "*"))
		case "oneOrMorePath":
			found = append(found, b.repeat(inner, "+"))
		case "zeroOrOnePath":
			found = append(found, b.repeat(inner, "?"))
		}
	}
	if len(found) != 1 {
		b.fail(b.startOf(s), "the value of %s is not a property path", s.spell(s.predicate)).
			advise("a path is an IRI, a list, or has one of sh:inversePath, sh:alternativePath, sh:zeroOrMorePath, sh:oneOrMorePath and sh:zeroOrOnePath")
		return faulty
	}
	return found[0]
}

func (b *builder) repeat(s *statement, modifier string) ast.Path {
	path := b.path(s)
	return &ast.Repeat{At: s.saying(bracketed(path) + modifier), Path: path, Zero: modifier != "+", Many: modifier != "?"}
}

// paths returns the members of a list of paths, and the place of them all.
func (b *builder) paths(list *statement, separator string) ([]ast.Path, ast.At) {
	var paths []ast.Path
	var texts []string
	for _, member := range b.list(list) {
		path := b.path(member)
		paths, texts = append(paths, path), append(texts, bracketed(path))
	}
	if len(paths) == 0 {
		b.wrongValue(list, "a list of paths")
	}
	return paths, list.saying(strings.Join(texts, separator))
}

// several returns the combination of some paths, unless there is only one.
func several(paths []ast.Path, combined ast.Path) ast.Path {
	if len(paths) == 1 {
		return paths[0]
	}
	return combined
}

func bracketed(path ast.Path) string {
	switch path.(type) {
	case *ast.Sequence, *ast.Alternative:
		return "(" + path.Source().Text() + ")"
	}
	return path.Source().Text()
}

// follow returns the pattern that leads from one node to another along a path.
func follow(s *statement, from ast.Term, path ast.Path, to ast.Term) *ast.Group {
	return triple(s.saying(s.spellTerm(from)+" "+path.Source().Text()+" "+s.spellTerm(to)), from, path, to)
}
