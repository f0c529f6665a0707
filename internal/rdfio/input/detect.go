package input

import (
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
	byExtension, _ := format.ByExtension(name)
	if extension := format.Extension(name); extension == ".rq" || extension == ".sparql" {
		byExtension = format.TriG // rules, and perhaps triples among them
	}
	if kind, ok := recogniseForeign(head, byExtension); ok {
		return format.Unknown, kind.refuse(name)
	}
	if opts.Strict && byExtension.IsGraph() {
		return byExtension, nil
	}
	return formatByContent(head, byExtension), nil
}

func namedFormat(name string) (format.Format, error) {
	f, err := format.Parse(name)
	if err == nil && !f.AsGraph().IsGraph() {
		err = errorf("", "%s holds rows, and cannot be read as data", f.Title()).
			WithHint("give --input-format one of %s", format.Names(format.ForGraphs()))
	}
	return f.AsGraph(), err
}

func formatByContent(head string, byExtension format.Format) format.Format {
	switch {
	case looksLikeXML(head):
		return format.RDFXML
	case looksLikeJSON(head):
		return format.JSONLD
	}
	lines := tallyLines(head)
	switch {
	case lines.directives > 0, lines.abbreviated > lines.triples+lines.quads:
		return format.TriG
	case lines.quads > 0 && lines.abbreviated == 0, byExtension == format.NTriples, byExtension == format.NQuads:
		return format.NQuads
	case lines == lineTally{} && (byExtension == format.RDFXML || byExtension == format.JSONLD):
		return byExtension
	default:
		// Lines that look like N-Triples prove nothing: Turtle may follow.
		return format.TriG
	}
}

// looksLikeXML tells a tag from an IRI, which has no space and no end tag.
func looksLikeXML(head string) bool {
	rest, ok := strings.CutPrefix(strings.TrimLeft(head, space), "<")
	if !ok {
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

// A lineTally counts the lines that speak for each syntax of the Turtle family.
// A damaged line speaks for none.
type lineTally struct {
	triples, quads int // whole statements of N-Triples and N-Quads
	directives     int
	abbreviated    int // lines with a short form that only Turtle has
}

func tallyLines(head string) lineTally {
	var tally lineTally
	for line := range strings.FieldsFuncSeq(head, func(r rune) bool { return r == '\n' || r == '\r' }) {
		line = strings.Trim(line, space)
		terms, rest := skipFullTerms(line)
		switch ended := strings.HasPrefix(rest, "."); {
		case line == "" || line[0] == '#':
		case terms == 3 && ended:
			tally.triples++
		case terms == 4 && ended:
			tally.quads++
		case isDirective(line):
			tally.directives++
		case isAbbreviated(terms, rest):
			tally.abbreviated++
		}
	}
	return tally
}

// skipFullTerms counts the terms in N-Triples syntax that line starts with.
func skipFullTerms(line string) (terms int, rest string) {
	for {
		size := fullTermSize(line)
		if size == 0 {
			return terms, line
		}
		terms, line = terms+1, strings.TrimLeft(line[size:], space)
	}
}

func fullTermSize(text string) int {
	switch {
	case strings.HasPrefix(text, "<"):
		return strings.IndexByte(text, '>') + 1
	case strings.HasPrefix(text, "_:"):
		return wordSize(text)
	case !strings.HasPrefix(text, `"`) || strings.HasPrefix(text, `"""`):
		return 0
	}
	for i := 1; i < len(text); i++ {
		switch rest := text[i+1:]; {
		case text[i] == '\\':
			i++
		case text[i] != '"':
		case strings.HasPrefix(rest, "^^<"):
			return i + 1 + strings.IndexByte(rest, '>') + 1
		case strings.HasPrefix(rest, "@"):
			return i + 1 + wordSize(rest)
		default:
			return i + 1
		}
	}
	return 0
}

// wordSize measures a blank node's label or a language tag.
func wordSize(text string) int {
	if end := strings.IndexAny(text, space+"<;,"); end >= 0 {
		text = text[:end]
	}
	return len(strings.TrimRight(text, "."))
}

func isDirective(line string) bool {
	keyword := strings.ToLower(line[:max(strings.IndexAny(line, space+"<:"), 0)])
	switch keyword {
	case "@prefix", "@base", "prefix", "base":
		return strings.Contains(line, "<")
	default:
		return keyword == "construct" || keyword == "graph"
	}
}

// isAbbreviated reports whether what follows a line's full terms is Turtle.
func isAbbreviated(terms int, rest string) bool {
	switch {
	case rest == "":
		return false
	case strings.ContainsAny(rest[:1], ";,[]({}:"), strings.HasPrefix(rest, `"""`):
		return true
	case terms <= 1:
		return strings.HasPrefix(rest, "a ") || strings.HasPrefix(rest, "a\t")
	default:
		bare := strings.ContainsAny(rest[:1], "+-0123456789'") || strings.HasPrefix(rest, "true") || strings.HasPrefix(rest, "false")
		return terms == 2 && bare
	}
}
