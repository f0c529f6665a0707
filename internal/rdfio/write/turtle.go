package write

import (
	"fmt"
	"io"
	"iter"
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/base/lexical"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/rdf"
)

const (
	indentWidth = 4
	lineWidth   = 100
	// maxNesting is the depth at which a chain of blank nodes goes on under a
	// label, so that neither the stack nor the indentation grows with the data.
	maxNesting = 12
)

// A turtleWriter writes Turtle, and TriG if there are named graphs.
//
// A blank node with one reference is written inside it. If none of the others
// leads to it, it is on or below a cycle, and gets a label at the end of its graph.
type turtleWriter struct {
	out    *output
	names  *lexical.Abbreviator
	blanks blankNodes

	graph     rdf.Term
	margin    int      // of the graph's statements, in levels
	separator string   // before the next statement or graph
	nested    []*blank // subjects in this graph that belong inside their reference
	tooDeep   []*blank // those that the current statement left for later
}

func turtle(out *output, quads iter.Seq[rdf.Quad], prefixes []rdf.Prefix) {
	names, blanks := lexical.NewAbbreviator(prefixes), findBlanks(quads)
	// A rehearsal finds exactly the prefixes that the text uses.
	(&turtleWriter{out: &output{to: io.Discard}, names: names, blanks: blanks}).document(quads)
	blanks.forgetPlaces()

	w := &turtleWriter{out: out, names: names, blanks: blanks}
	for _, p := range names.Used() {
		out.put("@prefix ", p.Name, ": ", harmless(rdf.IRI(p.IRI).String()), " .\n")
		w.separator = "\n"
	}
	w.document(quads)
}

func (w *turtleWriter) document(quads iter.Seq[rdf.Quad]) {
	var subject rdf.Term
	var properties []property
	for q := range quads {
		if q.Subject != subject || q.Graph != w.graph {
			if w.subject(subject, properties); !w.out.ok() {
				return
			}
			subject, properties = q.Subject, properties[:0]
		}
		if q.Graph != w.graph {
			w.closeGraph()
			w.openGraph(q.Graph)
		}
		properties = append(properties, property{q.Predicate, q.Object})
	}
	w.subject(subject, properties)
	w.closeGraph()
}

func (w *turtleWriter) openGraph(graph rdf.Term) {
	w.graph, w.margin = graph, 0
	if graph.IsBound() {
		w.out.put(w.separator, w.spell(graph), " {\n")
		w.margin, w.separator = 1, ""
	}
}

func (w *turtleWriter) closeGraph() {
	for _, b := range w.nested {
		if !b.placed {
			b.placed = true
			w.statements(b.term.String(), b.properties)
		}
	}
	w.nested = w.nested[:0]
	if w.graph.IsBound() {
		w.out.put("}\n")
	}
}

func (w *turtleWriter) subject(t rdf.Term, properties []property) {
	switch b := w.blanks.anonymous(t); {
	case len(properties) == 0:
	case b == nil:
		w.statements(w.spell(t), properties)
	case b.references == 1:
		w.nested = append(w.nested, b)
	case !b.placed:
		b.placed = true
		w.statements("[]", b.properties)
	}
}

// statements writes one statement, and then those for what it could not nest.
func (w *turtleWriter) statements(subject string, properties []property) {
	for {
		w.out.put(w.separator)
		w.out.pad(w.margin * indentWidth)
		w.out.put(subject, " ")
		w.properties(properties, w.margin+1)
		w.out.put(" .\n")
		w.separator = "\n"
		if len(w.tooDeep) == 0 || !w.out.ok() {
			return
		}
		subject, properties, w.tooDeep = w.tooDeep[0].term.String(), w.tooDeep[0].properties, w.tooDeep[1:]
	}
}

// properties writes a list of predicates with their objects. Each predicate but
// the first starts a line at the given level.
func (w *turtleWriter) properties(properties []property, level int) {
	slices.SortStableFunc(properties, func(a, b property) int { return strings.Compare(sortKey(a.predicate), sortKey(b.predicate)) })
	for rest := properties; len(rest) > 0; {
		if len(rest) < len(properties) {
			w.out.put(" ;")
			w.newLine(level)
		}
		count := 1
		for count < len(rest) && rest[count].predicate == rest[0].predicate {
			count++
		}
		w.predicate(rest[:count], level)
		rest = rest[count:]
	}
}

func sortKey(predicate rdf.Term) string {
	if isIRI(predicate, vocab.Type) {
		return ""
	}
	return predicate.Value()
}

// predicate writes one predicate and its objects, filling lines.
func (w *turtleWriter) predicate(same []property, level int) {
	verb := "a"
	if !isIRI(same[0].predicate, vocab.Type) {
		verb = w.spell(same[0].predicate)
	}
	w.out.put(verb, " ")
	w.object(same[0].object, level)
	for _, p := range same[1:] {
		w.out.put(",")
		w.nextObject(p.object, level)
	}
}

// nextObject writes t after a space, or on a new line if this one is full.
func (w *turtleWriter) nextObject(t rdf.Term, level int) {
	if w.blanks.anonymous(t) != nil {
		w.out.put(" ")
		w.object(t, level)
		return
	}
	if text := w.term(t); w.fits(len(text) + len(" ,")) {
		w.out.put(" ", text)
	} else {
		w.newLine(level + 1)
		w.out.put(text)
	}
}

// fits reports whether size more bytes fit on the line. The buffer always holds
// its start, since it is flushed only between lines.
func (w *turtleWriter) fits(size int) bool {
	room := lineWidth - size
	return room > 0 && (len(w.out.buf) <= room || slices.Contains(w.out.buf[len(w.out.buf)-room-1:], '\n'))
}

func (w *turtleWriter) newLine(level int) {
	w.out.put("\n")
	w.out.ok()
	w.out.pad(level * indentWidth)
}

func (w *turtleWriter) object(t rdf.Term, level int) {
	b := w.blanks.anonymous(t)
	switch {
	case b == nil || b.placed:
		w.out.put(w.term(t))
	case len(b.properties) == 0:
		w.out.put("[]")
	case level > maxNesting:
		b.placed, w.tooDeep = true, append(w.tooDeep, b)
		w.out.put(t.String())
	default:
		if members, ok := w.blanks.takeList(b); ok {
			w.list(members, level)
		} else {
			w.brackets(b, level)
		}
	}
}

func (w *turtleWriter) list(members []rdf.Term, level int) {
	w.out.put("(")
	if !slices.ContainsFunc(members, w.nests) {
		for _, member := range members {
			w.nextObject(member, level)
		}
		w.out.put(" )")
		return
	}
	for _, member := range members {
		w.newLine(level + 1)
		w.object(member, level+1)
	}
	w.newLine(level)
	w.out.put(")")
}

func (w *turtleWriter) brackets(b *blank, level int) {
	b.placed = true
	if len(b.properties) == 1 && !w.nests(b.properties[0].object) {
		w.out.put("[ ")
		w.properties(b.properties, level)
		w.out.put(" ]")
		return
	}
	w.out.put("[")
	w.newLine(level + 1)
	w.properties(b.properties, level+1)
	w.newLine(level)
	w.out.put("]")
}

// nests reports whether t would be written as [ … ] or ( … ).
func (w *turtleWriter) nests(t rdf.Term) bool {
	b := w.blanks.anonymous(t)
	return b != nil && !b.placed && len(b.properties) > 0
}

// term spells an object that has nothing nested in it.
func (w *turtleWriter) term(t rdf.Term) string {
	if isIRI(t, vocab.Nil) {
		return "()"
	}
	short := w.spell(t)
	if t.Kind() != rdf.KindLiteral || !strings.Contains(t.Value(), "\n") {
		return short
	}
	return longString(short)
}

func (w *turtleWriter) spell(t rdf.Term) string { return harmless(w.names.Term(t)) }

// harmless escapes the characters beyond ASCII that a terminal would obey, since
// Turtle is what a terminal gets. They can stand only in a string or an IRI.
func harmless(spelled string) string {
	if !strings.ContainsFunc(spelled, isCommand) {
		return spelled
	}
	var out strings.Builder
	for _, r := range spelled {
		if isCommand(r) {
			fmt.Fprintf(&out, `\u%04X`, r)
		} else {
			out.WriteRune(r)
		}
	}
	return out.String()
}

// isCommand reports whether r is a C1 control, or overrides the direction of text.
func isCommand(r rune) bool {
	return r >= 0x80 && (r < 0xA0 || 0x202A <= r && r <= 0x202E || 0x2066 <= r && r <= 0x2069)
}

// longString respells a literal in triple quotes, with real line breaks. Only a
// quote that might close it stays escaped.
func longString(short string) string {
	var long strings.Builder
	long.WriteString(`"""`)
	rest := short[1:]
	for rest[0] != '"' {
		size := 1
		if rest[0] == '\\' {
			size = 2
		}
		switch piece, next := rest[:size], rest[size:]; {
		case piece == `\n`:
			long.WriteByte('\n')
		case piece == `\"` && next[0] != '"' && !strings.HasPrefix(next, `\"`):
			long.WriteByte('"')
		default:
			long.WriteString(piece)
		}
		rest = rest[size:]
	}
	return long.String() + `""` + rest
}
