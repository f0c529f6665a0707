package input

import "strings"

// A lineTally counts the lines that speak for each syntax of the Turtle family.
// A damaged line speaks for none.
type lineTally struct {
	triples, quads int // whole statements of N-Triples and N-Quads
	turtle         int // directives, and statements that go on after a semicolon
	abbreviated    int // lines with a short form of Turtle, or else a slip in a dump
}

func (t lineTally) onlyTriples() bool { return t == lineTally{triples: t.triples} }

func tallyLines(head string) lineTally {
	var tally lineTally
	continued := false
	for line := range strings.Lines(strings.ReplaceAll(head, "\r", "\n")) {
		if line = strings.TrimSpace(line); line == "" || line[0] == '#' {
			continue
		}
		terms, rest := skipFullTerms(line)
		switch ended := strings.HasPrefix(rest, "."); {
		case terms == 3 && ended:
			tally.triples++
		case terms == 4 && ended:
			tally.quads++
		case isDirective(line), continued && terms == 2 && ended:
			tally.turtle++
		case isAbbreviated(terms, rest):
			tally.abbreviated++
		}
		continued = strings.HasSuffix(line, ";")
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
	case strings.HasPrefix(text, "<<"):
		return tripleTermSize(text)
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

// tripleTermSize measures to the last )>> of a line, which has at most one
// outermost triple term.
func tripleTermSize(text string) int {
	end := strings.LastIndex(text, ")>>")
	if end < 0 || !strings.HasPrefix(text, "<<(") {
		return 0
	}
	return end + len(")>>")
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
	case "@version", "version":
		return strings.ContainsAny(line, `"'`)
	default:
		return (keyword == "construct" || keyword == "insert" || keyword == "graph") && strings.Contains(line, "{")
	}
}

// isAbbreviated reports whether what follows a line's full terms is Turtle.
func isAbbreviated(terms int, rest string) bool {
	switch {
	case rest == "":
		return false
	case strings.ContainsAny(rest[:1], ";,[]({}:~"), strings.HasPrefix(rest, "<<") && !strings.HasPrefix(rest, "<<("), strings.HasPrefix(rest, `"""`):
		return true
	case terms <= 1:
		return strings.HasPrefix(rest, "a ") || strings.HasPrefix(rest, "a\t")
	default:
		bare := strings.ContainsAny(rest[:1], "+-0123456789'") || strings.HasPrefix(rest, "true") || strings.HasPrefix(rest, "false")
		return terms == 2 && bare
	}
}
