package sparql2dl

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"iter"
	"strings"
	"sync"

	"github.com/sparql2dl/sparql2dl/internal/engine/resolve"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// A Source is where a query, a program, rules or data come from.
type Source struct {
	input   resolve.Input
	isQuery bool
	other   *otherSource // set if it is neither a path nor a text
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
	if s.input.InText || s.other != nil {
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

// An otherSource stands for some texts, or for quads.
type otherSource struct {
	texts func() ([]resolve.Input, error)
	quads iter.Seq[rdf.Quad]
}

// Reader returns the source that r gives, under a name as in [Text]. It is read
// to its end when first needed, and kept in memory.
func Reader(name string, r io.Reader) Source {
	texts := sync.OnceValues(func() ([]resolve.Input, error) {
		var text strings.Builder
		if _, err := io.Copy(&text, r); err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
		return []resolve.Input{Text(name, text.String()).input}, nil
	})
	return Source{other: &otherSource{texts: texts}}
}

// FS returns the files of fsys that match a pattern of [fs.Glob], such as
// "rules/*.rq". A folder that matches stands for all files below it that are not
// hidden. FROM can name those files, and no others of fsys.
func FS(fsys fs.FS, pattern string) Source {
	texts := func() (texts []resolve.Input, err error) {
		matches, err := fs.Glob(fsys, pattern)
		for _, match := range matches {
			err = cmp.Or(err, fs.WalkDir(fsys, match, func(path string, entry fs.DirEntry, err error) error {
				switch isHidden := err == nil && path != match && strings.HasPrefix(entry.Name(), "."); {
				case isHidden && entry.IsDir():
					return fs.SkipDir
				case err != nil || isHidden || entry.IsDir():
					return err
				}
				content, err := fs.ReadFile(fsys, path)
				texts = append(texts, Text(path, string(content)).input)
				return err
			}))
		}
		if err == nil && len(texts) == 0 {
			err = fmt.Errorf("no file matches %s", pattern)
		}
		return texts, err
	}
	return Source{other: &otherSource{texts: texts}}
}

// Quads returns data that is in memory already. Its name appears in messages and
// in printed programs. The quads are read once for each call that needs them.
func Quads(name string, quads iter.Seq[rdf.Quad]) Source {
	return Source{input: resolve.Input{Name: name}, other: &otherSource{quads: quads}}
}

// An opener turns sources into the engine's inputs, and keeps the errors.
type opener struct {
	plugins map[string]resolve.DataSource // receives those made by [Quads]
	err     error
}

func (o *opener) inputs(sources ...Source) (inputs []resolve.Input) {
	for _, s := range sources {
		switch {
		case s.other == nil:
			inputs = append(inputs, s.input)
		case s.other.texts != nil:
			texts, err := s.other.texts()
			inputs, o.err = append(inputs, texts...), errors.Join(o.err, err)
		case o.plugins == nil:
			o.err = errors.Join(o.err, fmt.Errorf("%s is quads, where a text is needed", s.input.Name))
		case o.plugins[s.input.Name] != nil:
			o.err = errors.Join(o.err, fmt.Errorf("two sources are both named %q", s.input.Name))
		default:
			inputs = append(inputs, s.input)
			o.plugins[s.input.Name] = func(ctx context.Context, add func(rdf.Quad)) error {
				s.other.quads(func(q rdf.Quad) bool {
					add(q)
					return ctx.Err() == nil
				})
				return ctx.Err()
			}
		}
	}
	return inputs
}

// text returns the input for a query, a request or a program.
func (s Source) text() (resolve.Input, error) {
	var o opener
	inputs := o.inputs(s)
	if o.err == nil && len(inputs) > 1 {
		o.err = fmt.Errorf("one file is needed, and both %s and %s match", inputs[0].Name, inputs[1].Name)
	}
	if o.err != nil {
		return resolve.Input{}, o.err
	}
	return inputs[0], nil
}
