package write

import (
	"slices"
	"strings"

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

// A turtleWriter writes one page of a document.
type turtleWriter struct {
	*turtleDocument
	out *output

	graph     rdf.Term
	separator string   // before the next statement or graph
	tooDeep   []*blank // those that the current statement left for later

	stated []property // reused for each subject
	text   []byte     // reused for each object
}

func (w *turtleWriter) enterGraph(graph rdf.Term) {
	if w.graph.IsBound() {
		w.out.put("}\n")
	}
	w.graph = graph
	if graph.IsBound() {
		w.out.put(w.separator)
		w.spell(graph)
		w.out.put(" {\n")
		w.separator = ""
	}
}

// subject writes the quads of one subject.
func (w *turtleWriter) subject(quads []rdf.Quad) {
	if quads[0].Graph != w.graph {
		w.enterGraph(quads[0].Graph)
	}
	if !quads[0].Subject.IsBound() {
		w.cycles()
		return
	}
	w.stated = w.stated[:0]
	for _, q := range quads {
		w.stated = append(w.stated, property{q.Predicate, q.Object})
	}
	w.statements(quads[0].Subject, w.stated)
}

func (w *turtleWriter) cycles() {
	for _, b := range w.cyclic[w.graph] {
		if !b.placed {
			b.placed = true
			w.statements(b.term, b.properties)
		}
	}
}

// statements writes one statement, and then those for what it could not nest.
func (w *turtleWriter) statements(subject rdf.Term, properties []property) {
	margin := 0
	if w.graph.IsBound() {
		margin = 1
	}
	for {
		w.out.put(w.separator)
		w.out.pad(margin * indentWidth)
		if b := w.blanks.anonymous(subject); b != nil && b.references == 0 {
			w.out.put("[]")
		} else {
			w.spell(subject)
		}
		w.out.put(" ")
		w.properties(properties, margin+1)
		w.out.put(" .\n")
		w.separator = "\n"
		if len(w.tooDeep) == 0 {
			return
		}
		subject, properties, w.tooDeep = w.tooDeep[0].term, w.tooDeep[0].properties, w.tooDeep[1:]
	}
}

// properties writes a list of predicates with their objects. Each predicate but
// the first starts a line at the given level.
func (w *turtleWriter) properties(properties []property, level int) {
	sortProperties(properties)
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

// sortProperties sorts by predicate, with rdf:type first. They mostly come
// sorted but for that.
func sortProperties(properties []property) {
	byPredicate := func(a, b property) int { return strings.Compare(a.predicate.Value(), b.predicate.Value()) }
	if !slices.IsSortedFunc(properties, byPredicate) {
		slices.SortStableFunc(properties, byPredicate)
	}
	isType := func(p property) bool { return isIRI(p.predicate, vocab.Type) }
	start := slices.IndexFunc(properties, isType)
	if start <= 0 {
		return
	}
	end := start + 1
	for end < len(properties) && isType(properties[end]) {
		end++
	}
	// Three reversals swap the types with what stands before them.
	slices.Reverse(properties[:start])
	slices.Reverse(properties[start:end])
	slices.Reverse(properties[:end])
}

// predicate writes one predicate and its objects, filling lines.
func (w *turtleWriter) predicate(same []property, level int) {
	if isIRI(same[0].predicate, vocab.Type) {
		w.out.put("a")
	} else {
		w.spell(same[0].predicate)
	}
	w.out.put(" ")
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
	w.text = w.appendObject(w.text[:0], t)
	if w.fits(len(w.text) + len(" ,")) {
		w.out.put(" ")
	} else {
		w.newLine(level + 1)
	}
	w.out.buf = append(w.out.buf, w.text...)
}

// fits reports whether size more bytes fit on the line. A page starts with a line.
func (w *turtleWriter) fits(size int) bool {
	room := lineWidth - size
	return room > 0 && (len(w.out.buf) <= room || slices.Contains(w.out.buf[len(w.out.buf)-room-1:], '\n'))
}

func (w *turtleWriter) newLine(level int) {
	w.out.put("\n")
	w.out.pad(level * indentWidth)
}

func (w *turtleWriter) object(t rdf.Term, level int) {
	b := w.blanks.anonymous(t)
	switch {
	case b == nil || b.placed:
		w.out.buf = w.appendObject(w.out.buf, t)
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

func (w *turtleWriter) spell(t rdf.Term) {
	w.out.buf = harmless(w.names.Append(w.out.buf, t), len(w.out.buf))
}

// appendObject spells an object that has nothing nested in it.
func (w *turtleWriter) appendObject(buf []byte, t rdf.Term) []byte {
	if isIRI(t, vocab.Nil) {
		return append(buf, "()"...)
	}
	start := len(buf)
	buf = harmless(w.names.Append(buf, t), start)
	if t.Kind() != rdf.KindLiteral || !strings.Contains(t.Value(), "\n") {
		return buf
	}
	return append(buf[:start], longString(string(buf[start:]))...)
}
