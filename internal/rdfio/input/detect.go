package input

import (
	"bufio"
	"errors"
	"io"
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/rdfio/format"
)

const space = " \t\r\n"

// chooseFormat returns the syntax that the user named, or else the one that the
// extension stands for, unless the head of the text plainly contradicts it.
func chooseFormat(name, head string, opts Options) (format.Format, error) {
	if opts.Format != "" {
		return namedFormat(opts.Format)
	}
	claimed := byExtension(name)
	if kind, ok := recogniseForeign(head, claimed); ok {
		return format.Unknown, kind.refuse(name)
	}
	if opts.Strict && claimed.IsGraph() {
		return claimed, nil
	}
	return formatByContent(head, claimed), nil
}

func byExtension(name string) format.Format {
	if LanguageOfName(name) == SPARQL {
		return format.TriG // rules, and perhaps triples among them
	}
	f, _ := format.ByExtension(name)
	return f
}

// maxLookAhead is how far into plain triples detection looks for a quad.
const maxLookAhead = 32 << 20

// lookPastTriples returns the piece of the text in which plain triples give way
// to quads, or else head. N-Quads often list their whole default graph first.
func (s *Stream) lookPastTriples(head string) (string, error) {
	if tally := tallyLines(head); tally.triples == 0 || !tally.onlyTriples() {
		return head, nil
	}
	var pieces []io.Reader
	var err error
	ahead := bufio.NewReader(s.text)
	for size := 0; size < maxLookAhead && err == nil; {
		var piece string
		piece, err = readLines(ahead)
		pieces, size = append(pieces, strings.NewReader(piece)), size+len(piece)
		if tally := tallyLines(piece); !tally.onlyTriples() {
			if tally.quads > 0 {
				head = piece
			}
			break
		}
	}
	if err != nil && !errors.Is(err, io.EOF) {
		return "", s.named(err)
	}
	s.text = ahead
	s.unread(io.MultiReader(pieces...), errors.Is(err, io.EOF))
	return head, nil
}

// readLines reads about headSize bytes, ending at a line break if one comes soon.
func readLines(r *bufio.Reader) (string, error) {
	var piece strings.Builder
	piece.Grow(headSize + r.Size())
	for piece.Len() < headSize {
		line, err := r.ReadSlice('\n')
		if piece.Write(line); err != nil && !errors.Is(err, bufio.ErrBufferFull) {
			return piece.String(), err
		}
	}
	return piece.String(), nil
}

func namedFormat(name string) (format.Format, error) {
	f, err := format.Parse(name)
	if err == nil && !f.AsGraph().IsGraph() {
		err = errorf("", "%s holds rows, and cannot be read as data", f.Title()).
			WithHint("give --input-format one of %s", format.Names(format.ForGraphs()))
	}
	return f.AsGraph(), err
}

func formatByContent(head string, claimed format.Format) format.Format {
	switch {
	case looksLikeXML(head):
		return format.RDFXML
	case looksLikeJSON(head):
		return format.JSONLD
	}
	lines := tallyLines(head)
	switch {
	case lines.turtle > 0, lines.abbreviated > lines.triples+lines.quads:
		return format.TriG
	case lines.quads > 0 && lines.abbreviated == 0, claimed == format.NTriples, claimed == format.NQuads:
		return format.NQuads
	case lines == lineTally{} && (claimed == format.RDFXML || claimed == format.JSONLD):
		return claimed
	default:
		// Lines that look like N-Triples prove nothing: Turtle may follow.
		return format.TriG
	}
}

// looksLikeXML tells a tag from an IRI, which has no space and no end tag.
func looksLikeXML(head string) bool {
	rest, ok := strings.CutPrefix(strings.TrimLeft(head, space), "<")
	if !ok || strings.HasPrefix(rest, "<") {
		return false
	}
	tag, _, _ := strings.Cut(rest, ">")
	end := strings.IndexAny(tag, space)
	switch {
	case strings.HasPrefix(tag, "!--"):
		return true
	case end < 0:
		return tag != "" && strings.Contains(rest, "</"+tag+">") && tallyLines(head) == lineTally{}
	default: // an IRI with a stray space has a slash before it, or no attribute after it
		return end > 0 && !strings.Contains(tag[:end], "/") && (strings.ContainsAny(tag[:1], "?!") || strings.Contains(tag[end:], "="))
	}
}

// looksLikeJSON tells JSON from a TriG graph or a Turtle blank node, neither of
// which starts with a string.
func looksLikeJSON(head string) bool {
	text := strings.TrimLeft(head, space)
	if text == "" {
		return false
	}
	rest := strings.Trim(text[1:], space)
	switch text[0] {
	case '{':
		return strings.HasPrefix(rest, `"`)
	case '[':
		return strings.HasPrefix(rest, "{") || strings.HasPrefix(rest, `"`) || rest == "]"
	default:
		return false
	}
}
