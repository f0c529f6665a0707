// Package results reads the results of SELECT and ASK in SPARQL's XML, JSON,
// TSV and CSV formats.
//
// Each reader decodes its input as it arrives and keeps only the terms. Where a
// format lets an endpoint write what is no RDF term, such as a blank node label
// with a colon in it, the reader mends or refuses it, so that every term can be
// printed safely.
package results

import (
	"bufio"
	"context"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/base/iri"
	"github.com/sparql2dl/sparql2dl/internal/base/lexical"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/format"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/read"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
)

// Options say how to read one document.
type Options struct {
	Name string // of the document, for diagnostics
	Base string // what relative IRIs resolve against; without it they stay as they are
	// BlankPrefix goes before every blank node's label, to keep the blank nodes
	// of different documents apart. It must itself be valid as a label, or empty.
	BlankPrefix string
}

// A Set is the result of one query.
type Set struct {
	Columns []string     // without "?"
	Rows    [][]rdf.Term // each as long as Columns; an unbound value is the zero Term
	Boolean *bool        // the answer of ASK, and nil for SELECT
}

// Read reads a document in UTF-8. An error is a *source.Diagnostic, or else the
// error of ctx or of r.
//
// CSV does not say what its values are: "_:label" is read as a blank node, an
// empty cell as unbound, and all else as a string. In TSV, as the write package
// has it, the single line "true" or "false" is the answer of ASK; in CSV it is a
// heading.
func Read(ctx context.Context, r io.Reader, f format.Format, opts Options) (*Set, error) {
	watched := &watchedReader{ctx: ctx, from: r}
	in := bufio.NewReaderSize(watched, 64<<10)
	if mark, _ := in.Peek(len(lexical.ByteOrderMark)); string(mark) == lexical.ByteOrderMark {
		_, _ = in.Discard(len(mark)) // it was just peeked
	}
	b := &builder{Options: opts, places: map[string]int{}}
	var err error
	switch f {
	case format.XML:
		err = readXML(in, b)
	case format.JSON:
		err = readJSON(in, b)
	case format.TSV:
		err = readTSV(in, b)
	case format.CSV:
		err = readCSV(in, b)
	default:
		err = b.errorAt(0, 0, "query results cannot be read from %s", f.Title()).WithHint("use xml, json, tsv or csv")
	}
	if watched.err != nil {
		return nil, watched.err
	}
	if err != nil {
		return nil, err
	}
	return &b.set, nil
}

// A watchedReader notices cancellation, and remembers a failure, which the
// decoders would otherwise blame on the syntax.
type watchedReader struct {
	ctx  context.Context //nolint:containedctx // Read has no other way to get it
	from io.Reader
	err  error
}

func (w *watchedReader) Read(p []byte) (int, error) {
	if w.err == nil {
		w.err = w.ctx.Err()
	}
	if w.err != nil {
		return 0, w.err
	}
	n, err := w.from.Read(p)
	if err != nil && !errors.Is(err, io.EOF) {
		w.err = err
	}
	return n, err
}

// A builder collects a Set. Its errors have no place: a reader adds that.
type builder struct {
	Options
	set    Set
	places map[string]int // of the columns
}

func (b *builder) errorAt(line, column int, format string, args ...any) *source.Diagnostic {
	return &source.Diagnostic{
		Position: source.Position{File: b.Name, Line: line, Column: column},
		Message:  fmt.Sprintf(format, args...),
	}
}

func (b *builder) addColumn(name string) error {
	if !isVariableName(name) {
		return fmt.Errorf("%.80q is not the name of a variable", name)
	}
	if _, repeated := b.places[name]; repeated {
		return fmt.Errorf("the variable ?%s is listed twice", name)
	}
	b.places[name] = len(b.set.Columns)
	b.set.Columns = append(b.set.Columns, name)
	return nil
}

func isVariableName(name string) bool {
	return name != "" && lexical.NameLength(name, lexical.IsLabelStart) == len(name) && !strings.ContainsAny(name, ".-")
}

// addRow returns a new row in which nothing is bound.
func (b *builder) addRow() []rdf.Term {
	row := make([]rdf.Term, len(b.set.Columns))
	b.set.Rows = append(b.set.Rows, row)
	return row
}

func (b *builder) bind(row []rdf.Term, name string, value rdf.Term) error {
	at, listed := b.places[name]
	if !listed {
		return fmt.Errorf("the variable %.80q has a value, but the head does not list it", name)
	}
	if row[at].IsBound() {
		return fmt.Errorf("the variable ?%s has two values in one result", name)
	}
	row[at] = value
	return nil
}

// parts are what XML and JSON say of a term that is not a triple term.
type parts struct {
	kind, value, language, direction, datatype string
}

func (b *builder) term(p parts) (rdf.Term, error) {
	switch p.kind {
	case "uri":
		return rdf.IRI(b.resolve(p.value)), nil
	case "bnode":
		return b.blank(p.value), nil
	case "literal", "typed-literal": // the second is from before the standard, and still served
		return b.literal(p)
	default:
		return rdf.Term{}, fmt.Errorf("a value must be a uri, a bnode, a literal or a triple, not %.80q", p.kind)
	}
}

func (b *builder) literal(p parts) (rdf.Term, error) {
	switch {
	case p.language != "" && !lexical.IsLanguageTag(p.language):
		return rdf.Term{}, fmt.Errorf("%.80q is not a language tag", p.language)
	case p.direction != "" && p.direction != "ltr" && p.direction != "rtl":
		return rdf.Term{}, fmt.Errorf("a base direction is ltr or rtl, not %.80q", p.direction)
	case p.language != "":
		return rdf.DirLangString(p.value, p.language, rdf.Direction(p.direction)), nil
	case p.datatype != "":
		return rdf.Literal(p.value, b.resolve(p.datatype)), nil
	default:
		return rdf.String(p.value), nil
	}
}

// tripleParts are what XML and JSON call the parts of a triple term.
var tripleParts = []string{"subject", "predicate", "object"}

var errTooDeep = errors.New(read.TooDeep)

func tripleTerm(triple [3]rdf.Term) (rdf.Term, error) {
	term := rdf.TripleTerm(triple[0], triple[1], triple[2])
	if !term.IsBound() {
		return term, errors.New("a triple term needs an IRI or a blank node as subject, an IRI as predicate, and an object")
	}
	return term, nil
}

func (b *builder) resolve(reference string) string {
	if b.Base == "" || iri.IsAbsolute(reference) {
		return reference
	}
	return iri.Resolve(b.Base, reference)
}

// blank keeps a label that N-Triples can spell, and encodes any other.
func (b *builder) blank(label string) rdf.Term {
	const encoded = "hex-"
	if label == "" || lexical.NameLength(label, lexical.IsLabelStart) < len(label) || strings.HasPrefix(label, encoded) {
		label = encoded + hex.EncodeToString([]byte(label))
	}
	return rdf.Blank(b.BlankPrefix + label)
}
